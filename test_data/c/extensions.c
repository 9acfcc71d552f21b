/* GNU C and Clang. */
#pragma GCC diagnostic ignored "-Wunused"
enum { WIDTH = 16 };
typedef float Vector __attribute__((vector_size(WIDTH)));
typedef int __attribute__((mode(DI))) Wide;
__extension__ typedef __int128 Huge;
__uint128_t huge;
_Static_assert(sizeof(Wide) == 8, "wide");
asm(".text");

int printf(const char *, ...) __asm__("" "printf") __attribute__((format(printf, 1, 2), nonnull(1)));
static void release(int *resource) {}
struct __attribute__((packed)) packed { char c; _Alignas(WIDTH) int i; int last[]; } __attribute__((aligned(sizeof(Wide))));
struct empty {};
enum __attribute__((packed)) flags { OLD __attribute__((deprecated)) = 1, NEW };
void (__attribute__((noreturn)) *handler)(int), *__attribute__((unused)) __restrict other;
void arrays(int n, int a[static const n], int b[*], int (*c)[n]);
struct lanes { Vector v; struct packed *p; } lanes = { { 1, 2, 3, 4 }, .p = 0 };

int statements(int in, __builtin_va_list list) <%
    __attribute__((cleanup(release))) int resource;
    int out<:1:>;
    register int fixed asm("ebx");
    _Complex double z = 1.0i;
    _Atomic(Wide) atom;
    _Atomic Wide qualified;
    asm volatile("" : [result] "=r"(fixed) : "r"(in), "i"(WIDTH) : "memory");
    asm goto("" :: "r"(in) :: failed);
    asm("" ::: "cc");
    switch (in) {
    case 0 ... WIDTH: in++; __attribute__((fallthrough));
    case WIDTH + 1: default: break;
    }
failed: __attribute__((unused));
    printf(__func__, __real__ z + __imag__ z, __alignof__(in), _Alignof(Wide), L"wide" "joined");
    return __builtin_expect(in, 0) + __builtin_va_arg(list, struct packed *)->i + lanes.v[0];
%>

int café, $dollar;
int spellings(void) { return caf\u00e9 + $dol\
lar; }
