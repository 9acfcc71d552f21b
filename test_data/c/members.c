/* Each record has a member `x`, so only the right type gives the right entity. */
struct A { int x; struct B *b; };
struct B { int x; struct A a[2]; struct A *(*get)(void); };
union U { int x; struct A a; };
typedef struct { int x; } Unnamed, *Pointer, Array[2];

struct A a, *pa, make(void), *(*factory(void))(int);
struct B b, *pb, grid[2][3];

int expressions(Pointer p, Array array, struct A function(void), int i) {
    __auto_type inferred = pb;
    __auto_type decayed = b.a;
    typeof(*pa) copy;
    __typeof__(struct B *) named;
    typeof(make) *maker = make;
    return a.x + pa->b->x + (*pb).a[1].x + pb->a->x + 1[pb->a].x + (&a)->x + p->x + array->x
        + make().x + (*make)().x + (***factory())(1)->x + pb->get()->x + function().x + maker().x
        + grid[1][2].x + (*grid)->x + (**grid).x + (pa + 1)->x + (1 + pb)->x + (pb - 1)->x + (pa + (pb - pb))->x
        + (pa++)->x + (--pb)->x + (pa = 0)->x + (pb += 1)->x + (pa, pb)->x + (a = make()).x
        + ((struct B *)pa)->x + ((union U)a).x + (struct A){ .x = 1 }.x + (struct B[]){ { 1 } }->x
        + (i ? pa : 0)->x + (i ? 0 : pb)->x + (i ? (void *)0 : pa)->x + (pb ?: 0)->x + (i ? a : a).x
        + (i ? 0 : i ? pb : (void *)(1 - 1))->x + (i ? b.a : pa)->x
        + inferred->x + decayed->x + copy.x + named->x + ({ pa; pb; })->x + ({ struct A t; done: t; }).x
        + (__extension__ pa)->x + sizeof(struct A){ 0 }.x + sizeof pb->x + sizeof (pa)->x
        + __atomic_load_n(&pb, 0)->x + __sync_val_compare_and_swap(&pa, 0, 0)->x;
}

enum small { ONE = 1 };
int selections(const char *text, float real, short narrow, enum small e) {
    return _Generic(1, int: a, default: b).x + _Generic(1L, int: a, default: b).x
        + _Generic(narrow + narrow, short: a, int: b).x + _Generic(1u + 1L, long: a, unsigned long: b).x
        + _Generic(real * 2, float: a, double: b).x + _Generic(real * 2.0, float: a, double: b).x
        + _Generic(text, char *: a, const char *: b).x + _Generic("s", char *: a, const char *: b).x
        + _Generic(*text, char: a, signed char: b).x + _Generic('c', char: a, int: b).x
        + _Generic(0xFFFFFFFF, unsigned: a, long: b).x + _Generic(4294967295, unsigned: a, long: b).x
        + _Generic(e, unsigned: a, int: b).x + _Generic(ONE, unsigned: a, int: b).x
        + _Generic(make, struct A (*)(): pa, default: pb)->x + _Generic(&b.a, struct A (*)[]: a, default: b).x
        + _Generic(sizeof 1, unsigned long: a, default: b).x + _Generic(0x1.fp1f, float: a, default: b).x
        + __builtin_choose_expr(sizeof(struct A) == 16, a, b).x + __builtin_choose_expr(-1 < 0u, a, b).x
        + __builtin_choose_expr(sizeof(struct { char c; int f : 30; short s; }) == 12, a, b).x
        + __builtin_choose_expr(__builtin_types_compatible_p(typeof(pa), struct B *), a, b).x;
}

struct Nest { int first; struct { int x; union { struct A a; struct { struct B b; int deep; }; }; struct A after; }; struct B last; };
int anonymous(struct Nest *n) { return n->x + n->a.x + n->b.x + n->deep; }
unsigned long offsets = __builtin_offsetof(struct Nest, b.a[1].x) + __builtin_offsetof(struct B, x);

enum { COUNT = 1 << 1 };
struct Mixed { int numbers[COUNT]; struct A a; char name[4]; int : 3; struct B b; union U u; Unnamed end; };
struct Mixed elided = { 1, 2, { .x = 3 }, "abc", { .x = 4, { [1].x = 5 } }, 6, { .x = 7 } };
struct Mixed resumed = { .a.b = 0, "abc", { .x = 1 }, .b.a[0] = { .x = 2 }, { .x = 3 }, 0, { .a.x = 4 }, { .x = 5 } };
struct Mixed spelled = { .name = 'a', 'b', 'c', 0, { .x = 1 } };
struct Mixed ranges[] = { [0 ... 2] = { .u = { .x = 1 } }, [4].end.x = 1, { .a = { x: 1 } } };
struct Nest through = { .deep = 1, { .x = 2 }, { .x = 3 } }, braced = { 1, { .x = 2, { .b.x = 3 } } };
struct { int counted[sizeof ranges / sizeof ranges[0]]; struct A a; struct B b; } sized = { 1, 2, 3, 4, 5, 6, { .x = 1 } };
void whole_values(void) { struct Mixed local = { 1, 2, a, "", b, { .x = 1 }, { .x = 2 } }; }
