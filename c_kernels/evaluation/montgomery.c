/* Applying the tables of a substitution modulo an odd prime of one word, a group of windows to a loop. Montgomery's (1985)
 * signed product takes any word as an operand, so coefficients are not reduced first. It divides by 2^64, which the part
 * common to a chunk makes up for. Values at a single point are summed with their last product unreduced. */
#include "evaluation/substitution.h"
#include "field/word.h"

enum { GROUP = 4 }; /* windows in one loop */

typedef enum { NO_RATIOS, ADDED_RATIOS, MULTIPLIED_RATIOS } ratio_kind;

/* A chunk on its way through the windows. */
typedef struct {
    sf_montgomery m;
    const sf_word *entries, *values; /* the values are the coefficients, or the starts so far */
    const sf_word *ahead;            /* the exponents of a later chunk, which are fetched meanwhile */
    sf_word *starts, *ratios, *places;
    sf_word (*factors)[SF_CHUNK]; /* [2 GROUP]: the entries' starts, and then their ratios */
    size_t n, count, words;
    bool opens;                        /* whether the group is the first */
    sf_word start, ratio, place;       /* common to the terms; the start is times 2^64 */
    uint32_t indices[GROUP][SF_CHUNK]; /* of each term's entries for the group's `count` windows, in words */
} pass;

/* x / 2^64 modulo p, in (-p, p) if |x| < 2^63 p. */
static inline sf_word reduce(sf_wide x, sf_montgomery m) { return x.high - sf_signed_product(x.low * m.inverse, m.p).high; }

static inline sf_word multiply(sf_word a, sf_word b, sf_montgomery m) { return reduce(sf_signed_product(a, b), m); }

static inline sf_word residue(sf_word a, sf_word b, sf_montgomery m) { return sf_word_lift_negative(multiply(a, b, m), m.p); }

static inline sf_word times_radix(sf_word a, sf_montgomery m) { return residue(a, m.squared_radix, m); }

static inline sf_word add(sf_word a, sf_word b, sf_montgomery m)
{
    const sf_word sum = a + b, less = sum - m.p;
    return less < sum ? less : sum;
}

void sf_prepare_montgomery(sf_tables *tables)
{
    const sf_field *field = tables->field;
    if (field->degree != 1 || field->words != 1 || *field->characteristic == 2 || *field->characteristic >> 62 != 0)
        return;
    if (tables->windows.entries > UINT32_MAX / 4)
        return;
    const sf_word_modulus modulus = sf_modulus_of(field);
    sf_montgomery m = {modulus.p, sf_odd_inverse(modulus.p), sf_word_reduce((sf_wide){0, 1}, modulus), 0};
    m.squared_radix = sf_word_multiply(m.radix, m.radix, modulus);
    tables->montgomery = m;
}

/* All arguments but the first are constants once inlined. The group that `opens` a chunk brings in the common part.
 * What adds up is added here, and what multiplies is copied out for the field's vector operations. */
static SF_ALWAYS_INLINE void read_group(const pass *restrict job, const size_t count, const bool opens,
                                        const ratio_kind kind, const bool has_places)
{
    const sf_montgomery m = job->m;
    const size_t stride = sf_entry_words(1, kind != NO_RATIOS, has_places);
    for (size_t i = 0; i < job->n; i++) {
        if (opens) {
            SF_PREFETCH(job->ahead + i * job->words);
            job->starts[i] = residue(job->values[i], job->start, m);
        }
        sf_word ratio = opens || kind != ADDED_RATIOS ? job->ratio : job->ratios[i];
        sf_word place = opens || !has_places ? job->place : job->places[i];
        for (size_t k = 0; k < count; k++) {
            const sf_word *entry = job->entries + job->indices[k][i];
            job->factors[k][i] = entry[0];
            if (kind == ADDED_RATIOS)
                ratio = add(ratio, entry[1], m);
            if (kind == MULTIPLIED_RATIOS)
                job->factors[GROUP + k][i] = entry[1];
            if (has_places)
                place += entry[stride - 1];
        }
        if (kind == ADDED_RATIOS || (kind == MULTIPLIED_RATIOS && opens))
            job->ratios[i] = ratio;
        if (has_places)
            job->places[i] = place;
    }
}

static SF_ALWAYS_INLINE void read_of_kind(const pass *job, bool opens, const ratio_kind kind, const bool has_places)
{
    switch (opens ? job->count : 0) {
    case 1: read_group(job, 1, true, kind, has_places); break;
    case 2: read_group(job, 2, true, kind, has_places); break;
    case 3: read_group(job, 3, true, kind, has_places); break;
    case 4: read_group(job, 4, true, kind, has_places); break;
    default: read_group(job, GROUP, false, kind, has_places); /* only the first group can be short */
    }
}

static ratio_kind kind_of(const sf_tables *tables)
{
    return !tables->has_ratios ? NO_RATIOS : tables->substitution->additive ? ADDED_RATIOS : MULTIPLIED_RATIOS;
}

static sf_status apply_group(pass *job, bool opens, const sf_tables *tables)
{
    sf_word factors[2 * GROUP][SF_CHUNK];
    job->factors = factors;
    switch (2 * kind_of(tables) + tables->has_places) {
    case 2 * NO_RATIOS: read_of_kind(job, opens, NO_RATIOS, false); break;
    case 2 * NO_RATIOS + 1: read_of_kind(job, opens, NO_RATIOS, true); break;
    case 2 * ADDED_RATIOS: read_of_kind(job, opens, ADDED_RATIOS, false); break;
    case 2 * ADDED_RATIOS + 1: read_of_kind(job, opens, ADDED_RATIOS, true); break;
    case 2 * MULTIPLIED_RATIOS: read_of_kind(job, opens, MULTIPLIED_RATIOS, false); break;
    default: read_of_kind(job, opens, MULTIPLIED_RATIOS, true);
    }
    job->factors = NULL;
    for (size_t k = 0; k < job->count; k++) {
        sf_multiply(job->starts, job->starts, factors[k], job->n, tables->field);
        if (kind_of(tables) == MULTIPLIED_RATIOS)
            sf_multiply(job->ratios, job->ratios, factors[GROUP + k], job->n, tables->field);
    }
    return sf_poll(4 * job->n * job->count);
}

static void read_coefficients(pass *job, size_t first, const sf_tables *tables)
{
    const sf_terms *terms = tables->terms;
    const size_t limbs = tables->substitution->coefficients_in_field ? 1 : terms->limbs;
    if (terms->coefficients == NULL) {
        sf_set_one(job->starts, job->n, tables->field);
        return;
    }
    const sf_word *from = terms->coefficients + first * limbs;
    const sf_montgomery m = job->m;
    if (limbs == 1) {
        job->values = from;
    } else if (limbs == 2) {
        for (size_t i = 0, n = job->n; i < n; i++) {
            const sf_wide high = sf_signed_product(from[2 * i + 1], m.radix);
            const sf_word low = high.low + from[2 * i];
            job->starts[i] = reduce((sf_wide){low, high.high + (low < high.low)}, m);
        }
        job->start = times_radix(job->start, m);
    } else {
        tables->field->ops->from_integers(job->starts, from, limbs, job->n, tables->field);
    }
}

/* Reads the coefficients, and the leading windows that all the terms share. Returns how many windows are left, which is
 * at least one. They are the first of `tables->windows`. */
static size_t open_chunk(pass *job, const sf_chunk *chunk, sf_word *places, size_t first, size_t n, const sf_tables *tables)
{
    const sf_montgomery m = tables->montgomery;
    const ratio_kind kind = kind_of(tables);
    const size_t words = tables->terms->words, stride = sf_entry_words(1, tables->has_ratios, tables->has_places);
    job->m = m, job->n = n, job->words = words, job->entries = tables->entries;
    job->values = job->starts = chunk->starts, job->ratios = chunk->ratios, job->places = places;
    job->ratio = tables->common.ratio[0], job->place = tables->common.place;
    job->start = times_radix(tables->common.start[0], m);
    read_coefficients(job, first, tables);
    const sf_word *exponents = tables->terms->exponents + first * words;
    job->ahead = exponents + (first + 2 * n <= tables->terms->length ? n * words : 0);
    sf_word varying = 0;
    size_t left = tables->windows.count;
    for (size_t word = words; left > 1; left--) {
        const sf_window *window = &tables->windows.windows[left - 1];
        if (window->word != word)
            word = window->word, varying = sf_varying_bits(exponents + word, n, words);
        if (varying >> window->shift != 0)
            break;
        const sf_word *entry = tables->entries + (window->offset + sf_key_of(exponents[word], window)) * stride;
        job->start = residue(job->start, times_radix(entry[0], m), m);
        if (kind == ADDED_RATIOS)
            job->ratio = add(job->ratio, entry[1], m);
        if (kind == MULTIPLIED_RATIOS)
            job->ratio = residue(job->ratio, times_radix(entry[1], m), m);
        if (tables->has_places)
            job->place += entry[stride - 1];
    }
    return left;
}

static SF_ALWAYS_INLINE void read_indices(uint32_t *restrict indices, const sf_word *restrict column, size_t n,
                                          const size_t words, const sf_window *window, size_t scale)
{
    const size_t shift = window->shift;
    const uint32_t mask = (uint32_t)sf_key_of(UINT64_MAX, window), offset = (uint32_t)window->offset;
    for (size_t i = 0; i < n; i++)
        indices[i] = (((uint32_t)(column[i * words] >> shift) & mask) + offset) << scale;
}

/* Aims the pass at the last few of the windows that are `left`, and returns how many others there are. */
static size_t next_group(pass *job, size_t left, size_t first, const sf_tables *tables)
{
    const size_t words = tables->terms->words;
    const size_t scale = sf_word_length(sf_entry_words(1, tables->has_ratios, tables->has_places)) - 1;
    job->count = (left - 1) % GROUP + 1;
    for (size_t k = 0; k < job->count; k++) {
        const sf_window *window = &tables->windows.windows[--left];
        const sf_word *column = tables->terms->exponents + first * words + window->word;
        if (words == 1) /* a constant stride vectorises */
            read_indices(job->indices[k], column, job->n, 1, window, scale);
        else
            read_indices(job->indices[k], column, job->n, words, window, scale);
    }
    return left;
}

sf_status sf_montgomery_chunk(const sf_chunk *chunk, sf_word *places, size_t first, size_t n, const sf_tables *tables)
{
    pass job;
    size_t left = open_chunk(&job, chunk, places, first, n, tables);
    for (bool opens = true; left > 0; opens = false) {
        left = next_group(&job, left, first, tables);
        SF_TRY(apply_group(&job, opens, tables));
    }
    return sf_poll(n * tables->terms->limbs);
}

/* Opens a chunk, and applies all its groups but the last. */
static sf_status open_last_group(pass *job, const sf_chunk *chunk, sf_word *places, size_t first, size_t n,
                                 const sf_tables *tables)
{
    size_t left = open_chunk(job, chunk, places, first, n, tables);
    for (job->opens = true; (left = next_group(job, left, first, tables)) > 0; job->opens = false)
        SF_TRY(apply_group(job, job->opens, tables));
    return sf_poll(n * (4 * job->count + tables->terms->limbs));
}

/* The product of `start` and term i's entries, with all but the last product reduced. A tree waits less than a chain. */
static SF_ALWAYS_INLINE sf_wide product_of(sf_word start, size_t i, const pass *job, const size_t count, sf_montgomery m)
{
    sf_word other = job->entries[job->indices[0][i]];
    for (size_t k = 1; k < count; k++)
        if (k == 1)
            other = multiply(other, job->entries[job->indices[k][i]], m);
        else
            start = multiply(start, job->entries[job->indices[k][i]], m);
    return sf_signed_product(start, other);
}

/* The sum of the terms' values after the last group. The last products are summed unreduced, as many as two words hold. */
static SF_ALWAYS_INLINE sf_word sum_group(const pass *job, const size_t count)
{
    const sf_montgomery m = job->m;
    const size_t most = (size_t)1 << sf_min(63 - sf_word_length(m.p), 16);
    sf_word total = 0;
    for (size_t i = 0; i < job->n;) {
        sf_word low = 0, high = 0;
        for (const size_t end = sf_min(i + most, job->n); i < end; i++) {
            SF_PREFETCH(job->ahead + i * job->words);
            const sf_wide product = product_of(job->values[i], i, job, count, m);
            low += product.low;
            high += product.high + (low < product.low);
        }
        total = add(total, residue(reduce((sf_wide){low, high}, m), job->start, m), m);
    }
    return total;
}

sf_status sf_montgomery_sum(sf_word *sum, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables)
{
    pass job;
    SF_TRY(open_last_group(&job, chunk, NULL, first, n, tables));
    if (!job.opens)
        job.values = job.starts, job.start = job.m.radix;
    for (size_t k = 0; k < job.count; k++)
        job.start = times_radix(job.start, job.m);
    switch (job.count) {
    case 1: *sum = add(*sum, sum_group(&job, 1), job.m); break;
    case 2: *sum = add(*sum, sum_group(&job, 2), job.m); break;
    case 3: *sum = add(*sum, sum_group(&job, 3), job.m); break;
    default: *sum = add(*sum, sum_group(&job, GROUP), job.m);
    }
    return SF_OK;
}

bool sf_has_wide_cells(const sf_tables *tables)
{
    const sf_word p = tables->montgomery.p;
    return p != 0 && tables->has_places && !tables->has_ratios &&
           2 * sf_word_length(p) + sf_word_length(tables->terms->length) <= 126;
}

static SF_ALWAYS_INLINE sf_status add_group(sf_word *restrict sums, const pass *job, const size_t count, const bool opens,
                                            const sf_tables *tables)
{
    const sf_montgomery m = job->m;
    const size_t rows = tables->substitution->rows;
    const uint32_t *column_cells = tables->column_cells;
    /* Loads wait for the addresses of earlier stores, so the cells are found first. */
    sf_word *cells[SF_CHUNK];
    for (size_t i = 0; i < job->n; i++) {
        sf_word place = opens ? job->place : job->places[i];
        for (size_t k = 0; k < count; k++)
            place += job->entries[job->indices[k][i] + (size_t)1];
        if (place >> 32 >= rows)
            return SF_OVERFLOW;
        cells[i] = sums + 2 * ((place >> 32) + column_cells[(uint32_t)place]);
    }
    for (size_t i = 0; i < job->n; i++) {
        SF_PREFETCH(job->ahead + i * job->words);
        sf_word start = opens ? multiply(job->values[i], job->start, m) : job->starts[i], *sum = cells[i];
        const sf_wide product = product_of(start, i, job, count, m);
        const sf_word low = sum[0] + product.low;
        sum[1] += product.high + (low < product.low);
        sum[0] = low;
    }
    return SF_OK;
}

/* The sums are kept over 2^192, which is what a whole group's three reductions leave. */
sf_status sf_add_to_cells(sf_word *sums, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables)
{
    pass job;
    sf_word places[SF_CHUNK];
    SF_TRY(open_last_group(&job, chunk, places, first, n, tables));
    for (size_t k = job.count; k < GROUP; k++)
        job.start = multiply(job.start, 1, job.m);
    switch (job.opens ? job.count : 0) {
    case 1: return add_group(sums, &job, 1, true, tables);
    case 2: return add_group(sums, &job, 2, true, tables);
    case 3: return add_group(sums, &job, 3, true, tables);
    case 4: return add_group(sums, &job, 4, true, tables);
    default: return add_group(sums, &job, GROUP, false, tables);
    }
}

void sf_gather_cells(sf_word *table, const sf_word *sums, size_t n, const sf_tables *tables)
{
    const sf_montgomery m = tables->montgomery;
    sf_word scale = m.squared_radix; /* for the two reductions here */
    for (size_t k = 1; k < GROUP; k++)
        scale = times_radix(scale, m);
    for (size_t i = 0; i < n; i++)
        table[i] = add(table[i], residue(reduce((sf_wide){sums[2 * i], sums[2 * i + 1]}, m), scale, m), m);
}
