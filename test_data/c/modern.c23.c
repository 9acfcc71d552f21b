/* C23. */
struct A { int x; };
struct B { int x; } b;
enum small : unsigned char;
enum small : unsigned char { ONE = 1, TWO };
struct fields { enum small : 2; enum small named : 2; bool flag; unsigned _BitInt(TWO) bits; };
constexpr int count = 0b1'0;
static_assert(count == TWO);
alignas(count * 2) thread_local int local;
[[deprecated("old"), gnu::aligned(count * 2), vendor::unknown(anything + [goes])]] int attributed [[maybe_unused]];

int modern(int, const struct A *a, ...) {
    auto inferred = &b;
    auto int plain = u8'a';
    typeof_unqual(*a) copy = {};
    struct { int numbers[count]; struct B b; } elided = { 1, 2, { .x = 3 } };
    switch (plain) {
    case 1: [[fallthrough]];
    default:
    }
    [[maybe_unused]] label: int after = true;
    return inferred->x + (after ? nullptr : a)->x + _Generic(false, bool: copy, default: b).x + alignof(bool);
    end:
}
