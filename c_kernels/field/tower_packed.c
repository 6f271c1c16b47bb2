/* Towers over a prime so small that a word holds an element, and another the sum of many products. */
#include "field/composite.h"

#define KERNEL static
#define INLINE static SF_ALWAYS_INLINE

enum { MOST_WORDS = 1 };

typedef sf_word operand, partial;
typedef struct {
    sf_word p, reciprocal, constant;
} base;

INLINE base base_of(const sf_field *field, const sf_tower *tower)
{
    /* floor(2^64 / p), from the reciprocal of the shifted prime. */
    sf_word_modulus m = sf_modulus_of(field);
    return (base){m.p, (sf_word)1 << m.shift | m.reciprocal >> (64 - m.shift), tower->constant};
}

INLINE sf_word base_add(sf_word a, sf_word b, const base *f) { return sf_word_add(a, b, f->p); }
INLINE sf_word base_subtract(sf_word a, sf_word b, const base *f) { return sf_word_subtract(a, b, f->p); }

INLINE operand operand_of(sf_word a, const base *f) { return (void)f, a; }
INLINE partial partial_of(sf_word a, const base *f) { return (void)f, a; }
INLINE partial partial_sum(partial a, partial b) { return a + b; }
INLINE partial plus_product(partial sum, operand a, operand b, const base *f) { return (void)f, sum + a * b; }
INLINE partial plus_constant_times(partial sum, partial a, const base *f) { return sum + f->constant * a; }

/* With the reciprocal rounded up, the quotient is exact for sums below 2^64 / p. */
INLINE sf_word reduced(partial sum, const base *f) { return sum - sf_wide_product(sum, f->reciprocal + 1).high * f->p; }

#include "field/tower_ops.h"

EXTENSION(height_2, 2);
EXTENSION(height_3, 3);
EXTENSION(height_4, 4);
EXTENSION(height_5, 5);
EXTENSION(height_6, 6);

static const sf_field_ops *const by_height[] = {&height_2, &height_3, &height_4, &height_5, &height_6};

void sf_init_packed_tower(sf_field *field, const sf_tower *tower)
{
    init_tower(field, by_height[tower->height - 2], tower, *field->characteristic);
}
