/* Binary fields in plain C. */
#include "field/composite.h"

#define KERNEL static
#define INLINE static SF_ALWAYS_INLINE

/* Integer products of every fourth bit: at most 15 bits meet in one place, so no carry reaches the next one. */
static const sf_word EVERY_FOURTH = 0x1111111111111111;

enum { TILE = 1 };

typedef struct {
    sf_wide parts[4]; /* only the bits at i modulo 4 of part i count */
} accumulator;

INLINE accumulator accumulator_of(sf_word x) { return (accumulator){{{x, 0}, {x, 0}, {x, 0}, {x, 0}}}; }

INLINE accumulator plus_product(accumulator sum, sf_word a, sf_word b)
{
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 4; j++) {
            sf_wide product = sf_wide_product(a & EVERY_FOURTH << i, b & EVERY_FOURTH << j);
            sum.parts[(i + j) % 4].low ^= product.low;
            sum.parts[(i + j) % 4].high ^= product.high;
        }
    return sum;
}

INLINE sf_wide bits_of(accumulator sum)
{
    sf_wide bits = {0, 0};
    for (size_t i = 0; i < 4; i++) {
        bits.low |= sum.parts[i].low & EVERY_FOURTH << i;
        bits.high |= sum.parts[i].high & EVERY_FOURTH << i;
    }
    return bits;
}

#include "field/binary_ops.h"

void sf_init_binary_field(sf_field *field, sf_instruction_set set)
{
    const sf_field_ops *ops = set == SF_PORTABLE ? NULL : sf_pclmul_ops(field->degree);
    if (ops == NULL)
        ops = field->degree == 30 ? &degree_30 : &degree_60;
    sf_init_extension(field, ops, 1, *field->order, 1);
}
