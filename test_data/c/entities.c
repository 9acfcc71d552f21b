/* Many declarations, one entity. */
int tentative;
int tentative;
extern int tentative;
int tentative = 1;

static int internal(void);
int internal(void);
static int internal(void) { return tentative; }

void first(void) { extern int later; int hidden(int); later = hidden(1); }
void second(int later) { { extern int later; later++; } later++; }
void third(void) { int tentative; { extern int tentative; tentative++; } static int later; later++; }
int later;
int hidden(int n) { extern int hidden(int); return hidden(n); }

struct forward;
struct forward *pointer;
struct forward { int a; };
struct forward;
struct mentioned *mention;
struct mentioned { int b; };

void tags(struct only_here { int c; } *p, struct only_here *q) {
    struct forward *outer = pointer;
    struct forward;
    struct forward *inner;
    struct forward { int a; };
    struct only_here *r = p;
    outer->a = inner->a + q->c + r->c;
    { union forward { int a; } u; u.a = 0; }
}
struct only_here { int c; };

struct outer { struct inner { enum colour { RED, GREEN = RED + 1 } colour; } inner; struct escapes *e; };
struct inner inner = { GREEN };
enum colour colour = RED;
struct escapes { int d; };
void prototype(struct in_prototype *);
struct in_prototype { int e; };

extern struct forward table[];
struct forward table[2];
extern inline __attribute__((gnu_inline)) int twice(void) { return 1; }
int twice(void) { return table->a + mention->b; }

void labels(int n) {
    void *target = &&end;
    goto end;
    { inner: goto inner; }
    n = ({ __label__ end, again; again: if (n) goto end; goto again; end: 1; });
    { __label__ inner; goto inner; inner: ; }
    goto *target;
end:
    goto inner;
}
void other_labels(void) { end: goto end; }
