/* Towers over a small field GF(p^m) that multiplies by logarithms, and adds its digits side by side in a word. */
#include "field/composite.h"

#define KERNEL static
#define INLINE static SF_ALWAYS_INLINE

enum { MOST_WORDS = 1, QUARTER = 1 << 16 };

typedef size_t operand;
typedef sf_word partial;
typedef struct {
    sf_tower tables;
    operand constant;
    partial all_p; /* p in every digit */
} base;

INLINE base base_of(const sf_field *field, const sf_tower *tower)
{
    partial ones = tower->spread[tower->all_ones];
    return (base){*tower, tower->logarithms[tower->constant], ones * field->constants[SF_PRIME]};
}

INLINE operand operand_of(sf_word a, const base *f) { return f->tables.logarithms[a]; }
INLINE partial partial_of(sf_word a, const base *f) { return f->tables.spread[a]; }
INLINE partial partial_sum(partial a, partial b) { return a + b; }
INLINE partial plus_product(partial sum, operand a, operand b, const base *f) { return sum + f->tables.powers[a + b]; }

INLINE sf_word reduced(partial sum, const base *f)
{
    sf_word number = 0;
    for (size_t i = 0; i < 4; i++)
        number += f->tables.gather[i * QUARTER + (sum >> 16 * i) % QUARTER];
    return number;
}

INLINE partial plus_constant_times(partial sum, partial a, const base *f)
{
    return plus_product(sum, f->constant, operand_of(reduced(a, f), f), f);
}

INLINE sf_word base_add(sf_word a, sf_word b, const base *f) { return reduced(partial_of(a, f) + partial_of(b, f), f); }

INLINE sf_word base_subtract(sf_word a, sf_word b, const base *f)
{
    return reduced(partial_of(a, f) + f->all_p - partial_of(b, f), f);
}

#include "field/tower_ops.h"

EXTENSION(height_2, 2);
EXTENSION(height_3, 3);
EXTENSION(height_4, 4);
EXTENSION(height_5, 5);
EXTENSION(height_6, 6);

static const sf_field_ops *const by_height[] = {&height_2, &height_3, &height_4, &height_5, &height_6};

void sf_init_tabulated_tower(sf_field *field, const sf_tower *tower, sf_word base_order)
{
    init_tower(field, by_height[tower->height - 2], tower, base_order);
}
