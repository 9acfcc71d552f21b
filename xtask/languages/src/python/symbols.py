"""Prints where each name of each scope in the standard library lives, as CPython's symtable has it.

A file starts with the line `file<TAB>module<TAB>path`. Each other line is `scope<TAB>name<TAB>local|free|global`,
where a scope is named by the lines of the definitions around it, with 0 for a lambda or a comprehension.
"""

import _symtable as flags
import pathlib
import sys
import sysconfig
import warnings

if sys.version_info[:2] != (3, 11):
    sys.exit("the binder follows Python 3.11, whose comprehensions are scopes; this is " + sys.version.split()[0])

MENTIONED = flags.USE | flags.DEF_BOUND | flags.DEF_GLOBAL | flags.DEF_NONLOCAL | flags.DEF_ANNOT
HOMES = {flags.LOCAL: "local", flags.CELL: "local", flags.FREE: "free"}


def assigned_globals(table):
    """The names that some scope declares global and binds, which makes them the module's."""
    own = {name for name, bits in table.symbols.items() if bits & flags.DEF_GLOBAL and bits & flags.DEF_BOUND}
    return own.union(*map(assigned_globals, table.children))


def print_scope(table, scope, assigned):
    for name, bits in table.symbols.items():
        home = HOMES.get(bits >> flags.SCOPE_OFF & flags.SCOPE_MASK, "global")
        if not scope:
            # The module lists every name that any scope declares global.
            home = "local" if bits & flags.DEF_BOUND or name in assigned else "global"
            bits = bits if home == "local" else bits & ~flags.DEF_GLOBAL
        if bits & MENTIONED and name != ".0":
            print(scope, name, home, sep="\t")
    for child in table.children:
        is_anonymous = child.name == "lambda" or ".0" in child.symbols
        print_scope(child, f"{scope}/{0 if is_anonymous else child.lineno}", assigned)


warnings.simplefilter("ignore")
sys.stdout.reconfigure(encoding="utf-8")
root = pathlib.Path(sysconfig.get_path("stdlib"))
for path in sorted(root.rglob("*.py")):
    if "site-packages" not in path.parts:
        try:
            module = flags.symtable(path.read_bytes().decode("utf-8"), str(path), "exec")
        except (SyntaxError, ValueError):
            continue  # The library's tests hold files that are invalid on purpose, or in other encodings.
        print("file", ".".join(path.relative_to(root).with_suffix("").parts), path, sep="\t")
        print_scope(module, "", assigned_globals(module))
