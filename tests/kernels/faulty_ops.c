/* A table of field operations that spoils the results of a true one, on chosen calls. */
#include "include/field.h"

#include <fenv.h>
#include <stdatomic.h>

typedef enum { ZEROS, ONES, OFF_BY_ONE, LOST_TAIL, NOISE, ROUNDED_DOWN } kind;
enum { ADD = 1, SUBTRACT = 2, MULTIPLY = 4, SUM_PRODUCTS = 8, INVERT = 16, FROM_INTEGERS = 32, SCATTER = 64 };

static const sf_field_ops *real;
static kind fault;
static int operations;
static long first, last;
static atomic_long calls;

/* Spoils the calls from `from` up to `to`, counting those of the `chosen` operations. Returns the previous count. */
long plan_faults(int which, int chosen, long from, long to)
{
    fault = (kind)which, operations = chosen, first = from, last = to;
    return atomic_exchange(&calls, 0);
}

static int begin(int operation)
{
    const long number = operations & operation ? calls++ : -1;
    const int is_due = first <= number && number < last;
    if (is_due && fault == ROUNDED_DOWN)
        fesetround(FE_DOWNWARD);
    return is_due;
}

static void spoil(sf_word *out, size_t n, const sf_field *field)
{
    const sf_word p = *field->characteristic;
    fesetround(FE_TONEAREST);
    for (size_t i = 0; i < n; i++) {
        if (fault == ZEROS || (fault == LOST_TAIL && i >= n - n % 8))
            out[i] = 0;
        else if (fault == ONES)
            out[i] = 1;
        else if (fault == OFF_BY_ONE && i == n / 2)
            out[i] = (out[i] + 1) % p;
        else if (fault == NOISE)
            out[i] = (out[i] + i + 1) * 0x9e3779b97f4a7c15 % p;
    }
}

#define SPOILED(operation, call, out, n) \
    const int is_due = begin(operation); \
    real->call;                          \
    if (is_due)                          \
    spoil(out, n, field)

#define ELEMENTWISE(name, operation)                                                                    \
    static void name(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field) \
    {                                                                                                   \
        SPOILED(operation, name(out, a, b, n, field), out, n);                                          \
    }

ELEMENTWISE(add, ADD)
ELEMENTWISE(subtract, SUBTRACT)
ELEMENTWISE(multiply, MULTIPLY)

static void sum_products(sf_word *out, sf_mode mode, const sf_products *products, const sf_field *field)
{
    SPOILED(SUM_PRODUCTS, sum_products(out, mode, products, field), out, products->rows * products->lanes);
}

static void invert(sf_word *out, const sf_word *a, const sf_field *field) { SPOILED(INVERT, invert(out, a, field), out, 1); }

static void from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    SPOILED(FROM_INTEGERS, from_integers(out, integers, limbs, n, field), out, n);
}

/* A table is in a private form until it is settled, so that is where its entries are spoiled. */
static void settle(sf_word *table, size_t n, const sf_field *field) { SPOILED(SCATTER, settle(table, n, field), table, n); }

const sf_field_ops *faulty_ops(const sf_field_ops *true_ops)
{
    static sf_field_ops ops;
    real = true_ops;
    ops = (sf_field_ops){add, subtract, multiply, sum_products, invert, from_integers, real->scatter_powers, settle,
                         real->unsettle, real->butterflies, real->product_cost, real->transform_cost};
    return &ops;
}
