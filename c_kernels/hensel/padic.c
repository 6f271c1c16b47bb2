/* Linear Hensel lifting in one variable, one digit at a time (Zassenhaus 1969), with the products of the factors
 * kept digit by digit on a tree. */
#include "field/word.h"
#include "include/hensel.h"
#include "integers/limbs.h"
#include "poly/poly.h"

/* A factor, or the product of two earlier nodes. */
typedef struct {
    size_t length;
    sf_word *digits; /* [length][order] */
    sf_wide *sums;   /* of a product: each coefficient's carry, and what is known of its next digit */
    sf_word *image;  /* itself modulo the base, padded */
    sf_word *rest;   /* the remainder by that of the root's, with room for its parent's */
    sf_word *weight; /* of a factor: the inverse modulo it of all the others, padded */
} node;

typedef struct {
    node *nodes; /* the factors; then node count + i is the product of nodes 2 i and 2 i + 1 */
    size_t count, order, length;
    sf_word *spare, *product;
    size_t power;
    const sf_field *prime, *field; /* modulo p, and the ring modulo the base, which never inverts */
} tree;

/* Adds a[s] b[digit - s] to each coefficient's sum, for `terms` values of s from `first` on, `step` apart. */
static sf_status add_products(const tree *t, size_t index, size_t digit, size_t first, size_t terms, size_t step)
{
    const node *a = t->nodes + 2 * index, *b = a + 1, *out = t->nodes + t->count + index;
    for (size_t c = 0; c < out->length; c++) {
        sf_wide sum = out->sums[c];
        size_t low = c < b->length ? 0 : c - b->length + 1, high = sf_min(c + 1, a->length);
        for (size_t i = low; i < high; i++) {
            const sf_word *x = a->digits + i * t->order, *y = b->digits + (c - i) * t->order;
            for (size_t k = 0, s = first; k < terms; k++, s += step)
                sum = sf_wide_sum(sum, sf_wide_product(x[s], y[digit - s]));
        }
        out->sums[c] = sum;
        SF_TRY(sf_poll((high - low) * (terms + 2)));
    }
    return SF_OK;
}

/* Sets a digit of each product from its factors' digits. Unless it `is_final`, the sums are left as they were. */
static sf_status multiply_digit(const tree *t, size_t digit, bool is_final, sf_wide *saved)
{
    sf_word_modulus m = sf_modulus_of(t->field);
    for (size_t index = 0; index + 1 < t->count; index++) {
        const node *out = t->nodes + t->count + index;
        if (!is_final)
            SF_TRY(add_products(t, index, digit, 1, digit - 1, 1));
        for (size_t c = 0; c < out->length; c++)
            saved[c] = out->sums[c];
        /* Until the factors have this digit, nothing comes from them. */
        if (is_final || 2 * index + 1 >= t->count)
            SF_TRY(add_products(t, index, digit, 0, digit ? 2 : 1, digit));
        for (size_t c = 0; c < out->length; c++) {
            sf_wide sum = out->sums[c], carry;
            sum.high = sf_word_divide(&carry.high, (sf_wide){sum.high, 0}, m);
            out->digits[c * t->order + digit] = sf_word_divide(&carry.low, sum, m);
            out->sums[c] = is_final ? carry : saved[c];
        }
    }
    return SF_OK;
}

/* Takes the root's `rest` modulo each factor, down the tree. */
static sf_status take_remainders(const tree *t)
{
    for (size_t i = 2 * t->count - 2; i-- > 0;) {
        const node *g = t->nodes + i, *parent = t->nodes + t->count + i / 2;
        sf_copy(g->rest, parent->rest, parent->length - 1, t->field);
        SF_TRY(sf_poly_long_divide(g->rest, parent->length - 1, g->image, g->length, NULL, 1, t->field));
    }
    return SF_OK;
}

/* Leaves in t->product a residue times the weight, modulo a factor. */
static sf_status weigh(const tree *t, const sf_word *a, const node *g)
{
    const size_t degree = g->length - 1;
    SF_TRY(sf_poly_convolve(t->product, SF_SET, 0, 2 * degree - 1, g->weight, degree, a, degree, 1, t->field));
    return sf_poly_long_divide(t->product, 2 * degree - 1, g->image, g->length, NULL, 1, t->field);
}

/* Modulo a factor g of f, the product of the others is f' / g'. f' is inverted modulo p, and then by Newton's iteration. */
static sf_status find_weights(const tree *t, const node *root)
{
    sf_poly_derivative(root->rest, root->image, t->length, 1, t->field);
    SF_TRY(take_remainders(t));
    for (const node *g = t->nodes; g < t->nodes + t->count; g++) {
        const size_t degree = g->length - 1;
        t->prime->ops->from_integers(t->spare, g->rest, 1, degree, t->prime);
        t->prime->ops->from_integers(t->product, g->image, 1, g->length, t->prime);
        SF_TRY(sf_poly_invert_modulo(g->weight, t->spare, degree, t->product, g->length, 1, t->prime));
        for (size_t known = 1; known < t->power; known *= 2) {
            SF_TRY(weigh(t, g->rest, g));
            sf_copy(t->spare, t->product, degree, t->field);
            sf_subtract(t->spare, t->spare, &(sf_word){1}, 1, t->field);
            SF_TRY(weigh(t, t->spare, g));
            sf_subtract(g->weight, g->weight, t->product, degree, t->field);
        }
        sf_poly_derivative(t->spare, g->image, g->length, 1, t->field);
        SF_TRY(weigh(t, t->spare, g));
        sf_copy(g->weight, t->product, degree, t->field);
    }
    return SF_OK;
}

static sf_status lift(const tree *t, const sf_word *target, sf_wide *saved)
{
    const node *root = t->nodes + 2 * t->count - 2;
    sf_word base = sf_modulus_of(t->field).p;
    SF_TRY(multiply_digit(t, 0, true, saved));
    for (const node *g = t->nodes; g <= root; g++)
        sf_copy_rows(g->image, 1, g->digits, t->order, g->length, 1, t->field);
    SF_TRY(t->order > 1 ? find_weights(t, root) : SF_OK);
    for (size_t digit = 1; digit < t->order; digit++) {
        SF_TRY(multiply_digit(t, digit, false, saved));
        for (size_t c = 0, at = digit; c < t->length; c++, at += t->order)
            root->rest[c] = sf_word_subtract(target[at], root->digits[at], base);
        SF_TRY(take_remainders(t));
        for (const node *g = t->nodes; g < t->nodes + t->count; g++) {
            SF_TRY(weigh(t, g->rest, g));
            sf_copy_rows(g->digits + digit, t->order, t->product, 1, g->length - 1, 1, t->field);
        }
        SF_TRY(multiply_digit(t, digit, true, saved));
    }
    return SF_OK;
}

/* The first `count` digits in the base of n integers, with room for `order` digits each. */
static sf_word *take_digits(sf_scratch *scratch, const sf_word *integers, size_t n, size_t limbs, size_t count, const tree *t)
{
    sf_word *digits = sf_take(scratch, n, t->order * sizeof(sf_word)), *rest = sf_take(scratch, limbs, sizeof(sf_word));
    for (size_t i = 0; i < n && !scratch->failed; i++) {
        memcpy(rest, integers + i * limbs, limbs * sizeof *rest);
        for (sf_word *digit = digits + i * t->order; digit < digits + i * t->order + count; digit++)
            for (size_t k = sf_limbs_used(rest, limbs); k-- > 0;)
                *digit = sf_word_divide(rest + k, (sf_wide){rest[k], *digit}, sf_modulus_of(t->field));
    }
    return digits;
}

static void join_digits(sf_word *integers, const sf_word *digits, size_t n, size_t limbs, const tree *t)
{
    memset(integers, 0, n * limbs * sizeof *integers);
    for (size_t i = 0; i < n; i++, integers += limbs)
        for (size_t place = t->order; place-- > 0;) {
            sf_wide sum = {0, digits[i * t->order + place]};
            for (size_t k = 0; k < limbs; integers[k++] = sum.low)
                sum = sf_wide_sum(sf_wide_product(integers[k], *t->field->characteristic), (sf_wide){sum.high, 0});
        }
}

sf_status sf_lift_padically(sf_word *factors, const int64_t *degrees, size_t count, const sf_word *target, size_t limbs,
                            size_t order, size_t power, const sf_field *prime)
{
    if (power > 1)
        SF_TRY(sf_lift_padically(factors, degrees, count, target, limbs, power, 1, prime));
    /* An order of zero tells the transforms that the ring has no roots of unity. */
    sf_word base[2] = {1}, no_order[2] = {0};
    for (size_t i = 0; i < power; i++)
        base[0] *= prime->characteristic[0];
    sf_field ring = {.characteristic = base, .order = no_order};
    sf_init_word_field(&ring, SF_PORTABLE);
    sf_scratch scratch = {0};
    tree t = {.count = count, .order = order, .power = power, .prime = prime, .field = &ring};
    size_t rows = count;
    for (size_t i = 0; i < count; i++)
        rows += (size_t)degrees[i];
    sf_word *const stacked = take_digits(&scratch, factors, rows, limbs, 1, &t), *digits = stacked;
    target = take_digits(&scratch, target, rows - count + 1, limbs, order, &t);
    t.nodes = sf_take(&scratch, 2 * count - 1, sizeof(node));
    for (size_t i = 0; !scratch.failed && i < 2 * count - 1; i++) {
        node *n = t.nodes + i;
        if (i < count) {
            n->length = (size_t)degrees[i] + 1, n->digits = digits, digits += n->length * order;
            n->weight = sf_take_padded(&scratch, n->length, &ring);
        } else {
            node *children = t.nodes + 2 * (i - count);
            t.length = n->length = children[0].length + children[1].length - 1;
            n->digits = sf_take(&scratch, n->length, order * sizeof(sf_word));
            n->sums = sf_take(&scratch, n->length, sizeof(sf_wide));
            for (size_t k = 0; k < 2; k++)
                children[k].rest = sf_take(&scratch, n->length, sizeof(sf_word));
            n->rest = i == 2 * count - 2 ? sf_take(&scratch, n->length, sizeof(sf_word)) : NULL;
        }
        n->image = sf_take_padded(&scratch, n->length, &ring);
    }
    t.spare = sf_take(&scratch, t.length, sizeof(sf_word));
    t.product = sf_take(&scratch, 2 * t.length, sizeof(sf_word));
    sf_wide *saved = sf_take(&scratch, t.length, sizeof(sf_wide));
    const sf_status status = scratch.failed ? SF_NO_MEMORY : lift(&t, target, saved);
    if (status == SF_OK)
        join_digits(factors, stacked, rows, limbs, &t);
    return sf_release(&scratch, status);
}
