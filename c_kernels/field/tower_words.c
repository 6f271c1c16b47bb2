/* Towers over a word-size prime, with a word for each coefficient. */
#include "field/composite.h"

#define KERNEL static
#define INLINE static SF_ALWAYS_INLINE

enum { MOST_WORDS = 3 };

typedef sf_word operand;
typedef sf_wide partial;
typedef struct {
    sf_word_modulus modulus;
    sf_word constant;
} base;

INLINE base base_of(const sf_field *field, const sf_tower *tower)
{
    return (base){sf_modulus_of(field), tower->constant};
}

INLINE sf_word base_add(sf_word a, sf_word b, const base *f) { return sf_word_add(a, b, f->modulus.p); }
INLINE sf_word base_subtract(sf_word a, sf_word b, const base *f) { return sf_word_subtract(a, b, f->modulus.p); }

INLINE operand operand_of(sf_word a, const base *f) { return (void)f, a; }
INLINE partial partial_of(sf_word a, const base *f) { return (void)f, (sf_wide){a, 0}; }
INLINE partial partial_sum(partial a, partial b) { return sf_wide_sum(a, b); }
INLINE sf_word reduced(partial sum, const base *f) { return sf_word_reduce(sum, f->modulus); }

INLINE partial plus_product(partial sum, operand a, operand b, const base *f)
{
    return (void)f, sf_wide_sum(sum, sf_wide_product(a, b));
}

INLINE partial plus_constant_times(partial sum, partial a, const base *f)
{
    return plus_product(sum, f->constant, reduced(a, f), f);
}

#include "field/tower_ops.h"

EXTENSION(height_2, 2);
EXTENSION(height_3, 3);

void sf_init_word_tower(sf_field *field, const sf_tower *tower)
{
    init_tower(field, tower->height == 2 ? &height_2 : &height_3, tower, *field->characteristic);
}
