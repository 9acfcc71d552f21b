/* Names that are a type in one place and not in the next. */
typedef int T, U;
typedef int T;
int f(unsigned long);

void declaration_or_product(int a) {
    T * x;
    { int T, x; T * x; }
    T * y;
    { int a, T; a = T; }
    { T T; T = 1; }
    { T *T = (void *)(long)f(sizeof *T); }
    { T (T); T++; }
    { unsigned T; T = 2; }
    { const T U; (void)U; }
    { T const T = 1, z = T; }
    { typedef long T; T t; }
    { typedef T T; T t; }
    { enum { T = sizeof(T), V = T }; a = T * V; }
    { a = (T) + a; int T = 1; a = (T) + a; }
    { int U = sizeof(U); }
    { int U[sizeof(U)]; }
}

struct members { T T; T : 3; unsigned U : 2; const U : 1; T after; };

int parameters(T T, int U, int array[T + U]);
T after_parameters;
int abstract(int (T), T (x), int (*U)(T T), T last);
T (*returns_function(T T, int y))(U U) { U u = T + y; return 0; }
void takes_enum(enum { T } e, int a[T]);
T after_enum;

void scopes_of_statements(void) {
    for (int T = 0; T < 1; T++)
        if (T) ;
    T * a;
    if (sizeof(enum { T })) a = (void *)T; else a = (void *)(T + 1);
    T * b;
    if (a) (void)(enum { U })0; else { U * c; }
    while ((enum { T })0) (void)T;
    do (void)(enum { T })0; while ((T)0);
    switch (sizeof(enum { U = 4 })) { case U: ; }
    U * d;
T:  goto T;
U:  { T U; }
}

struct T { struct T *T; } *T_pointer;
int tag_member_and_type(void) { return sizeof(T) + sizeof(struct T) + sizeof T_pointer->T->T; }
typedef int Function(int T);
Function declared_by_typedef;
int declared_by_typedef(int U) { return U; }
