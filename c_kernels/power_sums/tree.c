#include "power_sums/tree.h"
#include "poly/points.h"

/* A block that has two halves, with room for two spectra. */
typedef struct {
    sf_word *data, *left, *right, *room;
    size_t size, half, count;
    const sf_ntt *ntt;
} block;

static sf_status visit_level(sf_status (*visit)(block), sf_word *data, size_t level, sf_word *room, const sf_tree *tree)
{
    const sf_field *field = tree->ntt->field;
    const size_t half = (size_t)SF_LEAF << level, size = 2 * half;
    for (size_t first = 0; first + half < tree->count; first += size) {
        sf_word *left = SF_AT(tree->spectra[level], 2 * first, field);
        SF_TRY(visit((block){SF_AT(data, first, field), left, SF_AT(left, size, field), room, size, half,
                             sf_min(size, tree->count - first), tree->ntt}));
    }
    return SF_OK;
}

static sf_status visit_tree(sf_status (*visit)(block), sf_word *data, bool upwards, const sf_tree *tree)
{
    sf_scratch scratch = {0};
    sf_word *room = sf_take_elements(&scratch, 2 * sf_ntt_size(tree->count), tree->ntt->field);
    sf_status status = scratch.failed ? SF_NO_MEMORY : SF_OK;
    for (size_t i = 0; i < tree->levels && status == SF_OK; i++)
        status = visit_level(visit, data, upwards ? i : tree->levels - 1 - i, room, tree);
    return sf_release(&scratch, status);
}

static sf_status transform_denominator(sf_word *spectrum, size_t first, size_t count, block b)
{
    const sf_field *field = b.ntt->field;
    sf_set_one(spectrum, 1, field);
    sf_copy(SF_AT(spectrum, 1, field), SF_AT(b.data, first, field), count, field);
    return sf_ntt_forward(spectrum, b.size, spectrum, count + 1, b.ntt);
}

static sf_status multiply_denominators(block b)
{
    const sf_field *field = b.ntt->field;
    SF_TRY(transform_denominator(b.left, 0, b.half, b));
    SF_TRY(transform_denominator(b.right, b.half, b.count - b.half, b));
    sf_multiply(b.room, b.left, b.right, b.size, field);
    SF_TRY(sf_ntt_inverse(b.data, 1, b.count, b.room, b.size, b.ntt));
    if (b.count == b.size) {
        /* The last coefficient has wrapped around onto the constant 1. */
        sf_word *last = SF_AT(b.data, b.count - 1, field);
        sf_set_one(b.room, 1, field);
        sf_subtract(last, last, b.room, 1, field);
    }
    return SF_OK;
}

sf_status sf_build_tree(sf_tree *tree, sf_scratch *scratch, const sf_word *nodes, size_t count, const sf_ntt *ntt)
{
    const sf_field *field = ntt->field;
    *tree = (sf_tree){.count = count, .ntt = ntt, .leaves = sf_take_elements(scratch, count, field)};
    tree->denominator = sf_take_elements(scratch, count + 1, field);
    for (size_t half = SF_LEAF; half < count; half *= 2)
        tree->spectra[tree->levels++] = sf_take_elements(scratch, 2 * sf_round_up(count, 2 * half), field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    for (size_t first = 0; first < count; first += SF_LEAF) {
        size_t n = sf_min(SF_LEAF, count - first);
        SF_TRY(sf_poly_from_roots(tree->denominator, SF_AT(nodes, first, field), n, field));
        sf_poly_reverse(SF_AT(tree->leaves, first, field), tree->denominator, n, 1, field);
    }
    sf_word *rest = SF_AT(tree->denominator, 1, field);
    sf_set_one(tree->denominator, 1, field);
    sf_copy(rest, tree->leaves, count, field);
    return visit_tree(multiply_denominators, rest, true, tree);
}

static sf_status add_halves(block b)
{
    const sf_field *field = b.ntt->field;
    sf_word *sum = b.room, *other = SF_AT(b.room, b.size, field);
    SF_TRY(sf_ntt_forward(sum, b.size, b.data, b.half, b.ntt));
    SF_TRY(sf_ntt_forward(other, b.size, SF_AT(b.data, b.half, field), b.count - b.half, b.ntt));
    sf_multiply(sum, sum, b.right, b.size, field);
    sf_scale(sum, SF_ADD, other, b.left, 1, b.size, field);
    return sf_ntt_inverse(b.data, 0, b.count, sum, b.size, b.ntt);
}

sf_status sf_add_fractions(sf_word *numerators, const sf_tree *tree)
{
    return visit_tree(add_halves, numerators, true, tree);
}

/* Each half's denominator is a recurrence that cancels that half's terms. */
static sf_status separate_halves(block b)
{
    const sf_field *field = b.ntt->field;
    const size_t right_count = b.count - b.half;
    sf_word *sums = b.room, *filtered = SF_AT(b.room, b.size, field);
    SF_TRY(sf_ntt_forward(sums, b.size, b.data, b.count, b.ntt));
    sf_multiply(filtered, sums, b.right, b.size, field);
    SF_TRY(sf_ntt_inverse(b.data, right_count, b.half, filtered, b.size, b.ntt));
    sf_multiply(filtered, sums, b.left, b.size, field);
    return sf_ntt_inverse(SF_AT(b.data, b.half, field), b.half, right_count, filtered, b.size, b.ntt);
}

sf_status sf_separate_sums(sf_word *sums, const sf_tree *tree)
{
    return visit_tree(separate_halves, sums, false, tree);
}
