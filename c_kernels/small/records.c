#include "small/records.h"

#include "packed/monomials.h"
#include "small/products.h"

enum { LENGTH, BITS, VARIABLES, MODULUS, HEADER };

/* A record need not be aligned. */
static sf_word word_at(const char *record, size_t index)
{
    sf_word word;
    memcpy(&word, record + index * sizeof word, sizeof word);
    return word;
}

static size_t words_for(size_t variables, size_t bits)
{
    return variables * bits <= 64 ? 1 : (variables + 64 / bits - 1) / (64 / bits);
}

static sf_word exponent_mask(size_t bits) { return bits == 64 ? UINT64_MAX : sf_low_mask(bits); }

void sf_unpack_record(const char *record, int64_t *exponents)
{
    size_t length = word_at(record, LENGTH), bits = word_at(record, BITS), variables = word_at(record, VARIABLES);
    size_t words = words_for(variables, bits);
    for (size_t i = 0; i < length; i++) {
        sf_place place = sf_place_of(0, bits);
        for (size_t v = 0; v < variables; v++, place = sf_next_place(place, bits)) {
            sf_word word = word_at(record, HEADER + i * words + place.word);
            *exponents++ = sm_signed(word >> place.shift & exponent_mask(bits));
        }
    }
}

size_t sf_move_record(const char *record, size_t variables, const int64_t *targets, char *out)
{
    const size_t length = word_at(record, LENGTH), bits = word_at(record, BITS), own = word_at(record, VARIABLES);
    const size_t words = words_for(own, bits), new_words = words_for(variables, bits);
    sf_word *header = memcpy(out, record, HEADER * sizeof *header), *exponents = header + HEADER;
    header[VARIABLES] = variables;
    for (size_t v = 0; v < own; v++) {
        const sf_place from = sf_place_of(v, bits), to = sf_place_of(targets[v] < 0 ? 0 : (size_t)targets[v], bits);
        for (size_t i = 0; i < length && targets[v] >= 0; i++)
            exponents[i * new_words + to.word] |=
                (word_at(record, HEADER + i * words + from.word) >> from.shift & exponent_mask(bits)) << to.shift;
    }
    memcpy(exponents + length * new_words, record + (HEADER + length * words) * sizeof *header, length * sizeof *header);
    return (HEADER + length * (new_words + 1)) * sizeof *header;
}

/* For each variable, the bits that its exponents set. */
static void gather_exponents(sm_work *work, const char *record, sf_word *seen)
{
    size_t length = word_at(record, LENGTH), bits = word_at(record, BITS), variables = word_at(record, VARIABLES);
    size_t words = words_for(variables, bits);
    sm_spend(work, (double)length * (double)words);
    sf_word *any = SM_ZEROS(work, sf_word, words);
    for (size_t i = 0; i < length; i++)
        for (size_t k = 0; k < words; k++)
            any[k] |= word_at(record, HEADER + i * words + k);
    sf_place place = sf_place_of(0, bits);
    for (size_t v = 0; v < variables; v++, place = sf_next_place(place, bits))
        seen[v] |= any[place.word] >> place.shift & exponent_mask(bits);
}

static sm_poly read_record(const sm_context *context, const char *record)
{
    const sm_ring *ring = &context->ring;
    size_t length = word_at(record, LENGTH), bits = word_at(record, BITS), words = words_for(context->variables, bits);
    sm_spend(ring->work, 1.5 * (double)(length * ring->variables));
    sm_term *terms = sm_new_poly(ring, length).terms;
    const bool is_unsigned = context->modulus >> 63;
    for (size_t i = 0; i < length; i++) {
        sf_word value = word_at(record, HEADER + length * words + i);
        if (ring->field == NULL && sm_magnitude(value) >> SM_INTEGER_BITS != 0)
            sm_leave(ring->work, SF_DECLINED);
        terms[i] = (sm_term){{{0, 0}}, is_unsigned ? sm_from_word(ring->field, value) : sm_ring_integer(ring, sm_signed(value))};
    }
    for (size_t v = 0; v < ring->variables; v++) {
        sf_place place = sf_place_of(context->indices[v], bits);
        size_t word = ring->places[v].word, shift = ring->places[v].shift;
        for (size_t i = 0; i < length; i++)
            terms[i].monomial.words[word] |=
                (word_at(record, HEADER + i * words + place.word) >> place.shift & exponent_mask(bits)) << shift;
    }
    return sm_collected(ring, terms, length);
}

sm_poly sm_read_fitting_record(const sm_context *context, const char *record)
{
    if (exponent_mask(word_at(record, BITS)) > context->ring.places[0].mask / 2)
        sm_leave(context->ring.work, SF_DECLINED);
    return read_record(context, record);
}

void sm_read_records(sm_context *context, sm_work *work, const sf_zech_table *table, const char *const *records,
                     size_t count, sm_poly *polys)
{
    sf_word p = context->modulus = word_at(records[0], MODULUS);
    context->variables = word_at(records[0], VARIABLES), context->is_unpacked = word_at(records[0], BITS) == 64;
    sf_word *seen = SM_ZEROS(work, sf_word, context->variables);
    for (size_t i = 0; i < count; i++)
        gather_exponents(work, records[i], seen);
    size_t present = 0;
    uint8_t bits[SM_MOST_VARIABLES];
    for (size_t v = 0; v < context->variables; v++)
        if (seen[v] != 0) {
            if (present == SM_MOST_VARIABLES)
                sm_leave(work, SF_DECLINED);
            bits[present] = (uint8_t)sf_word_length(seen[v]), context->indices[present++] = v;
        }
    /* One variable needs no points, and residues are quicker than logarithms, unless they are to be sliced. */
    if (p != 0)
        context->field = table && (present > 1 || p <= 3) ? sm_extension_field(p, table) : sm_prime_field(p);
    sm_make_ring(&context->ring, work, p ? &context->field : NULL, present, bits);
    for (size_t i = 0; i < count; i++)
        polys[i] = read_record(context, records[i]);
}

bool sm_read_dense_record(sm_work *work, const char *record, sm_dense *a)
{
    const size_t length = word_at(record, LENGTH), bits = word_at(record, BITS), shift = (64 / bits - 1) * bits;
    const sf_word p = word_at(record, MODULUS);
    if (length == 0 || word_at(record, VARIABLES) != 1 || bits == 64)
        return false;
    size_t above = (word_at(record, HEADER) >> shift) + 1;
    if (above > SM_MOST_MEAN_GAP * length)
        return false;
    *a = (sm_dense){SM_ZEROS(work, sf_word, above), above};
    for (size_t i = 0; i < length; i++) {
        const sf_word exponent = word_at(record, HEADER + i) >> shift, value = word_at(record, HEADER + length + i);
        if (exponent >= above || value == 0 || value >= p)
            return false;
        a->at[above = exponent] = value;
    }
    return true;
}

size_t sm_write_dense_record(sm_dense a, sf_word p, sf_word *out, size_t room)
{
    const size_t bits = sf_word_length((a.length - 1) | 1), shift = (64 / bits - 1) * bits;
    size_t length = 0;
    for (size_t i = 0; i < a.length; i++)
        length += a.at[i] != 0;
    if (HEADER + 2 * length > room)
        return 0;
    out[LENGTH] = length, out[BITS] = bits, out[VARIABLES] = 1, out[MODULUS] = p;
    for (size_t i = a.length, k = HEADER; i-- > 0;)
        if (a.at[i] != 0)
            out[k] = (sf_word)i << shift, out[k++ + length] = a.at[i];
    return HEADER + 2 * length;
}

sf_word sm_modulus_of_record(const char *record) { return word_at(record, MODULUS); }

bool sm_share_a_ring(const char *const *records)
{
    return word_at(records[0], VARIABLES) == word_at(records[1], VARIABLES) &&
           word_at(records[0], MODULUS) == word_at(records[1], MODULUS);
}

int64_t sm_coefficient_value(const sm_context *context, sf_word coefficient)
{
    return sm_signed(context->modulus ? sm_residue(&context->field, coefficient) : coefficient);
}

size_t sm_exponent_bits(const sm_context *context, sm_poly f)
{
    sm_monomial any = {{0, 0}};
    for (size_t i = 0; i < f.length; i++)
        for (size_t k = 0; k < 2; k++)
            any.words[k] |= f.terms[i].monomial.words[k];
    size_t seen = 1;
    for (size_t v = 0; v < context->ring.variables; v++)
        seen |= sm_exponent(&context->ring, any, v);
    return sf_word_length(seen);
}

size_t sm_write_record(const sm_context *context, sm_poly f, sf_word *out, size_t room)
{
    size_t bits = context->is_unpacked ? 64 : sm_exponent_bits(context, f), words = words_for(context->variables, bits);
    size_t size = HEADER + f.length * (words + 1);
    if (size > room)
        return size;
    out[LENGTH] = f.length, out[BITS] = bits, out[VARIABLES] = context->variables, out[MODULUS] = context->modulus;
    sf_word *exponents = memset(out + HEADER, 0, f.length * words * sizeof *out);
    for (size_t v = 0; v < context->ring.variables; v++) {
        sf_place place = sf_place_of(context->indices[v], bits);
        for (size_t i = 0; i < f.length; i++) {
            sf_word exponent = sm_exponent(&context->ring, f.terms[i].monomial, v);
            exponents[i * words + place.word] |= exponent << place.shift;
        }
    }
    for (size_t i = 0; i < f.length; i++)
        exponents[f.length * words + i] = (sf_word)sm_coefficient_value(context, f.terms[i].coefficient);
    return size;
}
