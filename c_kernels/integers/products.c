/* Schoolbook multiplication a column at a time (Comba 1990), which keeps the running sum in registers. */
#include "integers/limbs.h"

enum { LONG_COLUMN = 64 };

typedef struct {
    sf_wide low;
    sf_word top;
} column_sum;

static inline void add_to_column(column_sum *sum, sf_word a, sf_word b)
{
#if defined(__SIZEOF_INT128__) && !defined(SF_NO_INT128)
    sf_uint128 product = (sf_uint128)a * b, low = ((sf_uint128)sum->low.high << 64 | sum->low.low) + product;
    sum->top += low < product;
    sum->low = (sf_wide){(sf_word)low, (sf_word)(low >> 64)};
#else
    sf_wide product = sf_wide_product(a, b);
    sum->low = sf_wide_sum(sum->low, product);
    sum->top += sum->low.high < product.high || (sum->low.high == product.high && sum->low.low < product.low);
#endif
}

sf_status sf_limbs_add_product(sf_word *total, size_t total_limbs, const sf_word *a, size_t a_limbs, const sf_word *b,
                               size_t b_limbs, sf_word sign)
{
    /* t - x is the complement of (the complement of t) + x. */
    sf_wide carry = {0, 0};
    size_t k = 0;
    for (; k < total_limbs && k + 1 < a_limbs + b_limbs; k++) {
        size_t first = k < b_limbs ? 0 : k + 1 - b_limbs, end = sf_min(k + 1, a_limbs), i = first;
        column_sum sum = {sf_wide_sum(carry, (sf_wide){total[k] ^ sign, 0}), 0};
        for (; i + 2 <= end; i += 2) {
            add_to_column(&sum, a[i], b[k - i]);
            add_to_column(&sum, a[i + 1], b[k - i - 1]);
        }
        if (i < end)
            add_to_column(&sum, a[i], b[k - i]);
        total[k] = sum.low.low ^ sign;
        carry = (sf_wide){sum.low.high, sum.top};
        if (end - first >= LONG_COLUMN)
            SF_TRY(sf_poll(end - first));
    }
    for (; k < total_limbs && (carry.low | carry.high) != 0; k++) {
        carry = sf_wide_sum(carry, (sf_wide){total[k] ^ sign, 0});
        total[k] = carry.low ^ sign;
        carry = (sf_wide){carry.high, 0};
    }
    return SF_OK;
}
