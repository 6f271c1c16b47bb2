#include "small/division.h"

enum { STEPS_PER_PRODUCT = 6, STEPS_PER_NEW_MONOMIAL = 20, STEPS_PER_HEAP_LEVEL = 8 };

/* A running sum of terms that gives up its greatest term on demand. A hash table finds a monomial's entry, and a heap
 * orders the entries. The first ones come sorted and need no heap, and in an exact division they are nearly all. */
typedef struct {
    const sm_ring *ring;
    sm_term *entries;
    uint32_t *slots, *heap; /* a slot holds an entry's index plus one */
    size_t count, capacity, shift, sorted, taken, heaped;
} running_sum;

static inline size_t first_slot(const running_sum *sum, sm_monomial m)
{
    sf_word mixed = m.words[0] * 0x9e3779b97f4a7c15 + m.words[1] * 0xc2b2ae3d27d4eb4f;
    return (size_t)((mixed ^ mixed >> 32) * 0xd6e8feb86659fd93 >> sum->shift);
}

/* A quarter of the slots at most are used, so that few searches take a second step. */
static void reserve(running_sum *sum, size_t least)
{
    sm_work *work = sum->ring->work;
    size_t bits = sf_word_length(least | 7), capacity = (size_t)1 << bits, mask = 4 * capacity - 1;
    sm_spend(work, STEPS_PER_PRODUCT * (double)sum->count);
    sum->slots = SM_ZEROS(work, uint32_t, 4 * capacity);
    sum->entries = memcpy(SM_NEW(work, sm_term, capacity), sum->entries, sum->count * sizeof(sm_term));
    uint32_t *heap = SM_NEW(work, uint32_t, capacity);
    sum->heap = sum->heaped == 0 ? heap : memcpy(heap, sum->heap, sum->heaped * sizeof *heap);
    sum->capacity = capacity, sum->shift = 62 - bits;
    for (size_t i = 0; i < sum->count; i++) {
        size_t slot = first_slot(sum, sum->entries[i].monomial);
        while (sum->slots[slot] != 0)
            slot = (slot + 1) & mask;
        sum->slots[slot] = (uint32_t)i + 1;
    }
}

static running_sum starting_at(const sm_ring *ring, sm_poly f, size_t expected)
{
    running_sum sum = {.ring = ring, .entries = f.terms, .count = f.length, .sorted = f.length};
    reserve(&sum, sf_max(f.length, expected));
    return sum;
}

static void add_entry(running_sum *sum, size_t slot, sm_term term)
{
    sm_spend(sum->ring->work, STEPS_PER_NEW_MONOMIAL + STEPS_PER_HEAP_LEVEL * (double)sf_word_length(sum->heaped));
    size_t hole = sum->heaped++;
    for (; hole > 0 && sm_above(term.monomial, sum->entries[sum->heap[(hole - 1) / 2]].monomial); hole = (hole - 1) / 2)
        sum->heap[hole] = sum->heap[(hole - 1) / 2];
    sum->heap[hole] = (uint32_t)sum->count;
    sum->entries[sum->count++] = term;
    sum->slots[slot] = (uint32_t)sum->count;
    if (sum->count == sum->capacity)
        reserve(sum, sum->count);
}

/* Adds `factor` times the terms. None of those monomials may have been taken. */
static void add_multiple(running_sum *sum, sm_term factor, const sm_term *terms, size_t count)
{
    const sm_ring *ring = sum->ring;
    sm_spend(ring->work, STEPS_PER_PRODUCT * (double)count + 10);
    for (size_t i = 0; i < count; i++) {
        sm_term term = {sm_times(factor.monomial, terms[i].monomial),
                        sm_ring_mul(ring, factor.coefficient, terms[i].coefficient)};
        for (size_t slot = first_slot(sum, term.monomial);; slot = (slot + 1) & (4 * sum->capacity - 1)) {
            if (sum->slots[slot] == 0) {
                add_entry(sum, slot, term);
                break;
            }
            sm_term *entry = sum->entries + sum->slots[slot] - 1;
            if (sm_same(entry->monomial, term.monomial)) {
                entry->coefficient = sm_ring_add(ring, entry->coefficient, term.coefficient);
                break;
            }
        }
    }
}

static sm_term pop_heap(running_sum *sum)
{
    const sm_term *entries = sum->entries;
    uint32_t *heap = sum->heap, top = heap[0], last = heap[--sum->heaped];
    size_t hole = 0;
    for (size_t child = 1; child < sum->heaped; hole = child, child = 2 * child + 1) {
        child += sm_above(entries[heap[child + 1]].monomial, entries[heap[child]].monomial);
        if (!sm_above(entries[heap[child]].monomial, entries[last].monomial))
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = last;
    return entries[top];
}

/* Takes the greatest nonzero term. False if none is left. */
static bool take_greatest(running_sum *sum, sm_term *term)
{
    do {
        if (sum->taken < sum->sorted &&
            (sum->heaped == 0 || sm_above(sum->entries[sum->taken].monomial, sum->entries[sum->heap[0]].monomial)))
            *term = sum->entries[sum->taken++];
        else if (sum->heaped > 0)
            *term = pop_heap(sum);
        else
            return false;
    } while (term->coefficient == 0);
    return true;
}

static sm_poly kept(const sm_ring *ring, sm_mark mark, sm_poly f)
{
    return (sm_poly){sm_rewind_keeping(ring->work, mark, f.terms, f.length * sizeof *f.terms), f.length};
}

static sm_poly total(running_sum *sum, sm_mark mark)
{
    sm_poly f = sm_new_poly(sum->ring, sum->count);
    f.length = 0;
    for (sm_term term; take_greatest(sum, &term);)
        f.terms[f.length++] = term;
    return kept(sum->ring, mark, f);
}

/* Merge sort, which soon passes over what is in order. `spare` has room for half of the terms. */
static void sort_terms(sm_work *work, sm_term *terms, size_t count, sm_term *spare)
{
    if (count < 2)
        return;
    size_t half = count / 2;
    sort_terms(work, terms, half, spare);
    sort_terms(work, terms + half, count - half, spare);
    if (!sm_above(terms[half].monomial, terms[half - 1].monomial))
        return;
    sm_spend(work, 3 * (double)count + 10);
    const sm_term *left = memcpy(spare, terms, half * sizeof *terms), *right = terms + half;
    for (sm_term *out = terms; out < right;)
        *out++ = right < terms + count && sm_above(right->monomial, left->monomial) ? *right++ : *left++;
}

sm_poly sm_collected(const sm_ring *ring, sm_term *terms, size_t count)
{
    size_t length = 0;
    while (length < count && terms[length].coefficient != 0 &&
           (length == 0 || sm_above(terms[length - 1].monomial, terms[length].monomial)))
        length++;
    if (length == count)
        return (sm_poly){terms, count};
    if (!sm_is_short(sm_norms_of(ring, (sm_poly){terms, count}).sum))
        sm_leave(ring->work, SF_DECLINED);
    sm_mark mark = ring->work->top;
    sort_terms(ring->work, terms, count, sm_new_poly(ring, count / 2).terms);
    sm_rewind(ring->work, mark);
    length = 0;
    for (size_t i = 0; i < count; length += terms[length].coefficient != 0)
        for (terms[length] = terms[i++]; i < count && sm_same(terms[i].monomial, terms[length].monomial); i++)
            terms[length].coefficient = sm_ring_add(ring, terms[length].coefficient, terms[i].coefficient);
    return (sm_poly){terms, length};
}

sm_poly sm_product(const sm_ring *ring, sm_poly f, sm_poly g)
{
    if (f.length > g.length)
        return sm_product(ring, g, f);
    if (f.length <= 1)
        return f.length == 0 ? f : sm_scaled(ring, g, f.terms[0]);
    sm_require(ring->work, STEPS_PER_PRODUCT * (double)f.length * (double)g.length);
    if (!sm_fits(ring, sm_times(sm_extents_of(ring, f).high, sm_extents_of(ring, g).high)) ||
        !sm_is_short(sm_norms_of(ring, f).sum * sm_norms_of(ring, g).height))
        sm_leave(ring->work, SF_DECLINED);
    sm_mark mark = ring->work->top;
    running_sum sum = starting_at(ring, sm_scaled(ring, g, f.terms[0]), sf_min(f.length, 4) * g.length);
    for (size_t i = 1; i < f.length; i++)
        add_multiple(&sum, f.terms[i], g.terms, g.length);
    return total(&sum, mark);
}

static sm_term negated(const sm_ring *ring, sm_term term)
{
    return (sm_term){term.monomial, sm_ring_negate(ring, term.coefficient)};
}

static bool term_divides(const sm_ring *ring, sm_term divisor, sm_term term)
{
    return sm_monomial_divides(ring, divisor.monomial, term.monomial) &&
           (ring->field || sm_magnitude(term.coefficient) % sm_magnitude(divisor.coefficient) == 0);
}

/* The value of f over ZZ where every variable is 1. False if that may not fit a word. */
static bool sum_coefficients(sm_poly f, sf_word *sum)
{
    sf_word bits = *sum = 0;
    for (size_t i = 0; i < f.length; i++)
        *sum += f.terms[i].coefficient, bits |= sm_magnitude(f.terms[i].coefficient);
    *sum = sm_magnitude(*sum);
    return sf_word_length(bits) + sf_word_length(f.length) < 64;
}

static bool sums_refute_division(const sm_ring *ring, sm_poly f, sm_poly g)
{
    sf_word of_f, of_g;
    sm_spend(ring->work, (double)f.length);
    return !ring->field && sum_coefficients(g, &of_g) && sum_coefficients(f, &of_f) && (of_g ? of_f % of_g : of_f) != 0;
}

static sm_outcome conclude(const sm_ring *ring, sm_mark mark, sm_outcome outcome, sm_poly found, sm_poly *result)
{
    if (outcome == SM_EXACT)
        *result = kept(ring, mark, found);
    else
        sm_rewind(ring->work, mark);
    return outcome;
}

static sm_term_divisor divisor_of(const sm_ring *ring, sm_term term, sm_monomial most)
{
    sf_word inverse = ring->field ? sm_invert(ring->field, term.coefficient) : 0;
    return (sm_term_divisor){.term = term, .inverse = inverse, .most = most, .most_terms = SIZE_MAX};
}

static sm_outcome divide_by_hashing(const sm_ring *ring, sm_poly f, sm_poly g, const sm_term_divisor *divisor,
                                    sm_poly *quotient)
{
    running_sum rest = starting_at(ring, f, 0);
    sm_outcome outcome = SM_EXACT;
    for (sm_term term; outcome == SM_EXACT && take_greatest(&rest, &term);)
        if ((outcome = sm_extend_quotient(ring, divisor, &term, quotient)) == SM_EXACT)
            add_multiple(&rest, negated(ring, term), g.terms + 1, g.length - 1);
    return outcome;
}

sm_outcome sm_divide_within(const sm_ring *ring, sm_poly f, sm_poly g, size_t most_terms, sm_poly *quotient)
{
    if (f.length == 0) {
        *quotient = f;
        return SM_EXACT;
    }
    if (!term_divides(ring, g.terms[0], f.terms[0]) || !term_divides(ring, sm_last_term(g), sm_last_term(f)))
        return SM_INEXACT;
    /* Only a trial has a limit. It most likely fails, and a table of f's terms costs more than this. */
    if (most_terms != SIZE_MAX && sums_refute_division(ring, f, g))
        return SM_INEXACT;
    sm_monomial degrees = sm_extents_of(ring, f).high, most = sm_over(degrees, sm_extents_of(ring, g).high);
    if (!sm_fits(ring, most))
        return SM_INEXACT;
    sm_term_divisor divisor = divisor_of(ring, g.terms[0], most);
    divisor.last = sm_over(sm_last_term(f).monomial, sm_last_term(g).monomial);
    divisor.norm = sm_norms_of(ring, g).sum, divisor.most_terms = most_terms;
    sm_mark mark = ring->work->top;
    sm_poly found = {NULL, 0};
    sm_outcome outcome = sm_box_repays(ring, degrees, f, g) ? sm_divide_in_box(ring, degrees, f, g, &divisor, &found)
                                                            : divide_by_hashing(ring, f, g, &divisor, &found);
    return conclude(ring, mark, outcome, found, quotient);
}

sm_poly sm_quotient(const sm_ring *ring, sm_poly f, sm_poly g)
{
    bool is_one = sm_is_constant(g) && g.terms[0].coefficient == sm_ring_one(ring);
    if (!is_one && sm_divide(ring, f, g, &f) != SM_EXACT)
        sm_leave(ring->work, SF_DECLINED);
    return f;
}

static sm_monomial halved(const sm_ring *ring, sm_monomial m)
{
    return (sm_monomial){{m.words[0] >> 1 & ~ring->guards[0], m.words[1] >> 1 & ~ring->guards[1]}};
}

sm_outcome sm_square_root(const sm_ring *ring, sm_poly f, sf_word lead, sm_poly *root)
{
    sm_term first = {halved(ring, f.terms[0].monomial), lead};
    if (!sm_same(sm_times(first.monomial, first.monomial), f.terms[0].monomial))
        return SM_INEXACT;
    /* By Parseval's identity, the squares of a root's coefficients add up to at most this. */
    double squares_left = 1.001 * sm_norms_of(ring, f).sum;
    if (!sm_is_short(squares_left))
        return SM_UNDECIDED;
    sm_term_divisor divisor = divisor_of(ring, (sm_term){first.monomial, sm_ring_add(ring, lead, lead)},
                                      halved(ring, sm_extents_of(ring, f).high));
    sm_mark mark = ring->work->top;
    running_sum rest = starting_at(ring, (sm_poly){f.terms + 1, f.length - 1}, 0);
    sm_poly found = {NULL, 0};
    sm_append(ring, &found, first);
    for (sm_term term; take_greatest(&rest, &term);) {
        if (sm_extend_quotient(ring, &divisor, &term, &found) != SM_EXACT)
            return conclude(ring, mark, SM_INEXACT, found, root);
        double magnitude = ring->field ? 0 : (double)sm_magnitude(term.coefficient);
        if ((squares_left -= magnitude * magnitude) < 0)
            return conclude(ring, mark, SM_INEXACT, found, root);
        sm_term minus = negated(ring, term);
        add_multiple(&rest, minus, &term, 1);
        minus.coefficient = sm_ring_add(ring, minus.coefficient, minus.coefficient);
        add_multiple(&rest, minus, found.terms + 1, found.length - 2);
    }
    return conclude(ring, mark, SM_EXACT, found, root);
}
