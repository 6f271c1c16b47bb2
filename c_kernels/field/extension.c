/* GF(p)[y] modulo any irreducible polynomial, on the operations of GF(p). It serves the degrees that no tower has. */
#include "field/composite.h"

#define KERNEL static
#define INLINE static SF_ALWAYS_INLINE

enum { MOST_WORDS = SF_MOST_WORDS, TILE = 1 };

typedef struct {
    size_t words, most_terms, degree;
    const sf_extension *extension;
} context;

typedef struct {
    sf_word coefficients[2 * MOST_WORDS];
} accumulator;

INLINE context context_of(const sf_field *field, size_t words)
{
    return (context){words, SIZE_MAX / 2, field->degree, (const void *)field->tables};
}

INLINE void add(sf_word *out, const sf_word *a, const sf_word *b, const context *c)
{
    sf_add(out, a, b, c->degree, c->extension->base);
}

INLINE void subtract(sf_word *out, const sf_word *a, const sf_word *b, const context *c)
{
    sf_subtract(out, a, b, c->degree, c->extension->base);
}

INLINE void clear(accumulator *sum, const context *c) { memset(sum->coefficients, 0, 2 * c->words * sizeof(sf_word)); }

INLINE void start(accumulator *sum, const sf_word *a, const context *c)
{
    clear(sum, c);
    memcpy(sum->coefficients, a, c->words * sizeof(sf_word));
}

/* The product is a convolution with one operand between zeros. */
INLINE void accumulate(accumulator *sum, const sf_word *a, const sf_word *b, const context *c)
{
    const sf_field *base = c->extension->base;
    sf_word padded[3 * MOST_WORDS];
    memset(padded, 0, 3 * c->words * sizeof(sf_word));
    memcpy(padded + c->words, a, c->words * sizeof(sf_word));
    const sf_products product = {padded + c->words, b, -1, 1, c->degree, 2 * c->degree - 1, 1};
    base->ops->sum_products(sum->coefficients, SF_ADD, &product, base);
}

INLINE void finish(sf_word *out, accumulator *sum, const context *c)
{
    const sf_field *base = c->extension->base;
    const sf_word *high = sum->coefficients + c->words;
    const sf_products fold = {c->extension->powers, high, (ptrdiff_t)c->degree, 1, c->degree - 1, c->degree, 1};
    base->ops->sum_products(sum->coefficients, SF_ADD, &fold, base);
    memcpy(out, sum->coefficients, c->words * sizeof(sf_word));
}

static void from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    const sf_field *base = context_of(field, field->words).extension->base;
    sf_set_zero(out, n, field);
    for (size_t i = 0; i < n; i++)
        base->ops->from_integers(SF_AT(out, i, field), integers + i * limbs, limbs, 1, base);
}

#include "field/composite_ops.h"

INSTANCE(any_degree, field->words, sf_extension_invert, from_integers);

void sf_init_general_extension(sf_field *field, const sf_extension *extension)
{
    field->ops = &any_degree;
    field->words = field->degree * extension->base->words;
    field->tables = (const void *)extension;
    field->constants[SF_PARTS] = 0;
}
