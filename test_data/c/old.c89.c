/* K&R definitions, implicit int, implicit declarations, and no scopes for statements. */
typedef int T;
struct point { int x; };
static counter;
limit = 10, *pointer;
int inline, restrict, asm, typeof;

add(a, b) { return a + b + later(a); }

int reorder(point, count, text)
    register count;
    char *text;
    struct point *point;
{
    extern counter;
    auto local = later(count);
    return point->x + count + *text + local + counter;
}

int (*pick(which))() T which; { return add; }
later(n) { return n + inline + restrict; }

void no_scope() {
    if (sizeof(enum { T })) ;
    counter = T * limit;
}
