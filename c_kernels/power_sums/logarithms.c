/* Let g be the base, S its order and R_j the product of the radices before j. For i >= j, table (j, i) has the powers
 * of g^(-R_j S / R_(i + 1)). It takes digit j out of value^(S / R_(i + 1)), and once the digits before i are out, what
 * is left is in table (i, i), which is hashed. Baby steps are the powers of 1 / g, stored as table (0, 0). */
#include "include/logarithms.h"
#include "poly/poly.h"

enum { CANDIDATES = 16, BLOCK = 256 };

static size_t first_slot(const sf_word *value, const sf_logarithm_tables *t, const sf_field *field)
{
    sf_word hash = 0;
    for (size_t i = 0; i < field->words; i++)
        hash = (hash ^ hash >> 32 ^ value[i]) * 0x9e3779b97f4a7c15;
    return hash >> (64 - t->slot_bits);
}

/* The slot that holds one more than the index of `value` in `keys`, or else the empty one where that belongs. */
static uint32_t *find_slot(const sf_word *value, const sf_word *keys, size_t digit, const sf_logarithm_tables *t,
                           const sf_field *field)
{
    uint32_t *slots = t->slots + (digit << t->slot_bits);
    for (size_t i = first_slot(value, t, field);; i = (i + 1) & (((size_t)1 << t->slot_bits) - 1)) {
        if (slots[i] == 0)
            return slots + i;
        const sf_word *key = SF_AT(keys, slots[i] - 1, field);
        if (*key == *value && (field->words == 1 || memcmp(key, value, field->words * sizeof(sf_word)) == 0))
            return slots + i;
    }
}

/* out[i][l] = values[l]^(S / R_(i + 1)) */
static sf_status raise_to_digits(sf_word *out, const sf_word *values, size_t n, const sf_logarithm_tables *t,
                                 const sf_field *field)
{
    sf_copy(SF_ROW(out, t->digits - 1, n, field), values, n, field);
    for (size_t i = t->digits - 1; i > 0; i--) {
        const sf_word radix = (sf_word)t->radices[i];
        SF_TRY(sf_power_all(SF_ROW(out, i - 1, n, field), SF_ROW(out, i, n, field), n, &radix, 1, field));
    }
    return SF_OK;
}

static sf_status fill_tables(const sf_logarithm_tables *t, sf_word *ratios, const sf_field *field)
{
    sf_word *table = t->powers, *spare = SF_AT(ratios, t->digits, field);
    field->ops->invert(spare, t->base, field);
    SF_TRY(raise_to_digits(ratios, spare, 1, t, field));
    memset(t->slots, 0, (t->digits << t->slot_bits) * sizeof(uint32_t));
    for (size_t j = 0; j < t->digits; j++) {
        const sf_word radix = (sf_word)t->radices[j], *keys = table;
        for (size_t i = j; i < t->digits; i++, table = SF_AT(table, radix, field))
            SF_TRY(sf_geometric(table, NULL, SF_AT(ratios, i, field), radix, 1, field));
        for (size_t d = radix; d-- > 0;)
            *find_slot(SF_AT(keys, d, field), keys, j, t, field) = (uint32_t)d + 1;
        SF_TRY(sf_power_all(spare, ratios, t->digits, &radix, 1, field));
        sf_copy(ratios, spare, t->digits, field);
    }
    return SF_OK;
}

/* `room` holds digits + 1 rows of n elements. */
static sf_status read_digits(int64_t *out, const sf_word *values, size_t n, sf_word *room, const sf_logarithm_tables *t,
                             const sf_field *field)
{
    const sf_word *table = t->powers;
    sf_word *corrections = SF_ROW(room, t->digits, n, field);
    size_t digits[BLOCK];
    SF_TRY(raise_to_digits(room, values, n, t, field));
    memset(out, 0, n * sizeof *out);
    int64_t unit = 1;
    for (size_t j = 0; j < t->digits; unit *= t->radices[j++]) {
        const size_t radix = (size_t)t->radices[j];
        for (size_t l = 0; l < n; l++) {
            size_t slot = *find_slot(SF_AT(room, j * n + l, field), table, j, t, field);
            if (slot == 0)
                return SF_UNLUCKY;
            digits[l] = slot == 1 ? 0 : radix + 1 - slot;
            out[l] += unit * (int64_t)digits[l];
        }
        table = SF_AT(table, radix, field);
        for (size_t i = j + 1; i < t->digits; i++, table = SF_AT(table, radix, field)) {
            for (size_t l = 0; l < n; l++)
                sf_copy(SF_AT(corrections, l, field), SF_AT(table, digits[l], field), 1, field);
            sf_multiply(SF_ROW(room, i, n, field), SF_ROW(room, i, n, field), corrections, n, field);
        }
    }
    return sf_poll(128 * n * field->words * field->words);
}

/* Writes the least logarithm of each value, or -1 if it has none within the giant steps. `room` holds n elements. */
static sf_status take_giant_steps(int64_t *out, const sf_word *values, size_t n, sf_word *room,
                                  const sf_logarithm_tables *t, const sf_field *field)
{
    const size_t babies = (size_t)t->radices[0];
    const sf_word *last = SF_AT(t->powers, babies - 1, field);
    sf_word stride[SF_MOST_WORDS];
    sf_multiply(stride, last, SF_AT(t->powers, 1, field), 1, field);
    sf_scale(room, SF_SET, values, last, n, 1, field);
    memset(out, -1, n * sizeof *out);
    for (size_t step = 1, open = n; step <= t->giant_steps && open > 0; step++) {
        for (size_t l = 0; l < n; l++) {
            size_t slot = out[l] < 0 ? *find_slot(SF_AT(room, l, field), t->powers, 0, t, field) : 0;
            if (slot != 0)
                out[l] = (int64_t)(step * babies - slot), open--;
        }
        sf_scale(room, SF_SET, room, stride, n, 1, field);
        SF_TRY(sf_poll(16 * n * field->words * field->words));
    }
    return SF_OK;
}

/* Whether the order of a base, whose baby steps are in place, reaches the capacity. */
static sf_status check_order(bool *suffices, sf_word *room, const sf_logarithm_tables *t, const sf_field *field)
{
    for (int64_t d = 1; d < t->radices[0]; d++)
        if (sf_is_one(SF_AT(t->powers, d, field), field))
            return *suffices = false, SF_OK;
    int64_t order_less_one;
    SF_TRY(take_giant_steps(&order_less_one, SF_AT(t->powers, 1, field), 1, room, t, field));
    *suffices = order_less_one < 0 || (sf_word)order_less_one + 1 >= t->capacity;
    return SF_OK;
}

static sf_status find_base(const sf_logarithm_tables *t, const int64_t *primes, size_t prime_count,
                           const sf_word *cofactor, size_t limbs, sf_word *room, const sf_field *field)
{
    sf_word seed = 0, *candidates = room, *spare = SF_AT(room, CANDIDATES, field);
    for (size_t draws = 0; draws < SF_MOST_DRAWS; draws++) {
        sf_random_elements(spare, CANDIDATES, &seed, field);
        SF_TRY(sf_power_all(candidates, spare, CANDIDATES, cofactor, limbs, field));
        for (size_t i = 0; i < prime_count; i++) {
            SF_TRY(sf_power_all(spare, candidates, CANDIDATES, &(sf_word){t->capacity / (sf_word)primes[i]}, 1, field));
            for (size_t c = 0; c < CANDIDATES; c++)
                if (sf_is_one(SF_AT(spare, c, field), field))
                    sf_set_zero(SF_AT(candidates, c, field), 1, field);
        }
        for (size_t c = 0; c < CANDIDATES; c++) {
            if (sf_is_zero(SF_AT(candidates, c, field), 1, field))
                continue;
            bool suffices = true;
            sf_copy(t->base, SF_AT(candidates, c, field), 1, field);
            SF_TRY(fill_tables(t, spare, field));
            if (t->giant_steps > 0)
                SF_TRY(check_order(&suffices, spare, t, field));
            if (suffices)
                return SF_OK;
        }
    }
    return SF_FAULTY;
}

sf_status sf_prepare_logarithms(const sf_logarithm_tables *tables, const int64_t *primes, size_t prime_count,
                                const sf_word *cofactor, size_t limbs, const sf_field *field)
{
    sf_scratch scratch = {0};
    sf_word *room = sf_take_elements(&scratch, 2 * (CANDIDATES + tables->digits), field);
    if (scratch.failed)
        return SF_NO_MEMORY;
    return sf_release(&scratch, find_base(tables, primes, prime_count, cofactor, limbs, room, field));
}

typedef struct {
    int64_t *out;
    const sf_word *values;
    size_t n;
    const sf_logarithm_tables *tables;
    sf_word *rooms;
    size_t room_size;
    const sf_field *field;
} logarithm_job;

static sf_status logarithm_task(void *context, size_t index, size_t worker)
{
    const logarithm_job *job = context;
    const sf_field *field = job->field;
    const size_t n = sf_min(BLOCK, job->n - index * BLOCK);
    const sf_word *values = SF_ROW(job->values, index, BLOCK, field);
    sf_word *room = SF_ROW(job->rooms, worker, job->room_size, field);
    int64_t *out = job->out + index * BLOCK;
    if (job->tables->giant_steps == 0)
        return read_digits(out, values, n, room, job->tables, field);
    SF_TRY(take_giant_steps(out, values, n, room, job->tables, field));
    for (size_t l = 0; l < n; l++)
        if ((sf_word)out[l] >= job->tables->capacity)
            return SF_UNLUCKY;
    return SF_OK;
}

sf_status sf_logarithms(int64_t *out, const sf_word *values, size_t n, const sf_logarithm_tables *tables,
                        size_t threads, const sf_field *field)
{
    threads = sf_useful_threads(threads, 200 * (double)n);
    sf_scratch scratch = {0};
    logarithm_job job = {out, values, n, tables, NULL, (tables->digits + 1) * sf_min(n, BLOCK), field};
    job.rooms = sf_take_elements(&scratch, threads * job.room_size, field);
    if (scratch.failed)
        return SF_NO_MEMORY;
    return sf_release(&scratch, sf_parallel_for(logarithm_task, &job, (n + BLOCK - 1) / BLOCK, threads));
}
