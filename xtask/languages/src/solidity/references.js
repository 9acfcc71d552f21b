// For each line of JSON that maps names to texts, compiles those files and prints a line: {Err: messages} or {Ok: rows}.
// A row is what solc says of a name: [what, file, offset, file of the declaration, offset of its name]. A builtin has
// `null` for the last two.
const readline = require('readline');
const solc = require('solc');

// Of the present request.
let sources, nodes, rows;

const start = location => Number(location.split(':')[0]);
function collect(node, file) {
  if (node?.nodeType && node.id !== undefined) {
    nodes.set(node.id, { node, file });
  }
  for (const child of typeof node == 'object' && node ? Object.values(node) : []) {
    collect(child, file);
  }
}

function add(what, file, offset, id) {
  const target = nodes.get(id);
  rows.push([what, file, offset, target?.file ?? null, target ? start(target.node.nameLocation) : null]);
}

function addLabels(call, file) {
  const callee = nodes.get(call.expression.referencedDeclaration ?? call.expression.typeName?.referencedDeclaration)?.node;
  const holder = callee?.nodes?.find(member => member.kind == 'constructor') ?? callee;
  const named = holder?.members ?? holder?.parameters?.parameters;
  call.names.forEach((name, index) => {
    const parameter = named?.find(parameter => parameter.name == name);
    if (parameter) {
      add('named arguments', file, start(call.nameLocations[index]), parameter.id);
    }
  });
}

// solc gives no ids to what `assembly` declares. No such name may shadow another, so any that is around is the one.
function addAssembly(node, file, around, outside) {
  const statements = node.statements ?? node.pre?.statements ?? [];
  const declared = statements.flatMap(it => it.nodeType == 'YulFunctionDefinition' ? [it] : it.nodeType == 'YulVariableDeclaration' ? it.variables : []);
  const names = [...declared, ...node.parameters ?? [], ...node.returnVariables ?? []];
  if (node.nodeType == 'YulIdentifier' && !outside.has(start(node.nativeSrc))) {
    const isEarlier = it => it.nodeType == 'YulFunctionDefinition' || start(it.nativeSrc) < start(node.nativeSrc);
    const target = around.find(it => it.name == node.name && isEarlier(it));
    const offset = target && Buffer.from(sources[file].content).indexOf(node.name, start(target.nativeSrc) + (target.body ? 'function'.length : 0));
    rows.push(['names within assembly', file, start(node.nativeSrc), target ? file : null, offset ?? null]);
  }
  for (const child of Object.values(node).flat().filter(child => child?.nodeType)) {
    addAssembly(child, file, [...names, ...around], outside);
  }
}

function addRows(node, file) {
  // In an import, the name of an overloaded function has no one declaration. To us, `type` is a keyword.
  if (node.nodeType == 'Identifier' && node.referencedDeclaration != null && node.name != 'type') {
    add(node.overloadedDeclarations.length > 0 ? 'overloaded names' : 'names', file, start(node.src), node.referencedDeclaration);
  } else if (node.nodeType == 'IdentifierPath') {
    add('paths', file, start(node.nameLocations.at(-1)), node.referencedDeclaration);
  } else if (node.nodeType == 'MemberAccess') {
    // A member that is a module has no id.
    if (!node.typeDescriptions.typeIdentifier.startsWith('t_module')) {
      add('members', file, start(node.memberLocation), node.referencedDeclaration);
    }
  } else if (node.nodeType == 'FunctionCall') {
    addLabels(node, file);
  } else if (node.nodeType == 'InlineAssembly') {
    for (const reference of node.externalReferences) {
      add('names from outside assembly', file, start(reference.src), reference.declaration);
    }
    addAssembly(node.AST, file, [], new Set(node.externalReferences.map(reference => start(reference.src))));
  } else if (node.function != null && node.operator) {
    const [from, length] = node.leftExpression?.src.split(':').map(Number) ?? [start(node.src), 0];
    add('defined operators', file, Buffer.from(sources[file].content).indexOf(node.operator, from + length), node.function);
  }
  // `receive` and `fallback` have no place for a name.
  for (const base of node.name ? node.baseFunctions ?? node.baseModifiers ?? [] : []) {
    add('overrides', file, start(node.nameLocation), base);
  }
}

function answer(files) {
  sources = Object.fromEntries(Object.entries(files).map(([name, content]) => [name, { content }]));
  const settings = { outputSelection: { '*': { '': ['ast'] } } };
  const output = JSON.parse(solc.compile(JSON.stringify({ language: 'Solidity', sources, settings })));
  const errors = (output.errors ?? []).filter(error => error.severity == 'error');
  if (errors.length > 0) {
    return { Err: errors.map(error => error.formattedMessage).join('\n') };
  }
  [nodes, rows] = [new Map(), []];
  for (const file in sources) {
    collect(output.sources[file].ast, file);
  }
  for (const { node, file } of nodes.values()) {
    addRows(node, file);
  }
  return { Ok: rows };
}

readline.createInterface({ input: process.stdin }).on('line', line => console.log(JSON.stringify(answer(JSON.parse(line)))));
