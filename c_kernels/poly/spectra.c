#include "poly/spectra.h"

#include "field/word.h"

/* The greatest primes 2^50 - k 2^24 + 1, by their k. They ascend, so a residue of one is a residue of the next. */
static const uint16_t CARRIERS[] = {394, 349, 342, 316, 301, 297, 273, 268, 231, 219, 204, 198,
                                    196, 184, 157, 136, 127, 102, 93,  63,  43,  37,  36,  28};
enum { MOST_CARRIERS = sizeof CARRIERS / sizeof *CARRIERS, CARRIER_BITS = 50, MOST_CARRIED_SIZE = 1 << 24 };

struct sf_carrier {
    sf_word prime[2];
    sf_field field;
    sf_ntt ntt;
    sf_word inverses[MOST_CARRIERS]; /* of the earlier primes */
};

/* Their product exceeds size p^2. Together they fall short of their 50 bits each by less than one. */
static size_t carriers_for(size_t size, const sf_field *field)
{
    size_t bits = 64 * (field->words - 1) + sf_word_length(field->characteristic[field->words - 1]);
    return (2 * bits + sf_word_length(size) + CARRIER_BITS - 1) / CARRIER_BITS;
}

static sf_field carrier_field(const sf_word *prime, const sf_field *target)
{
    sf_field field = {.characteristic = prime, .order = prime};
    sf_init_word_field(&field, SF_PORTABLE);
    field.ops = target->carrier_ops;
    return field;
}

bool sf_spectra_pay(size_t size, size_t count, double products, const sf_field *field)
{
    if (sf_has_ntt(size, field))
        return sf_ntt_pays(size, count, products, field);
    if (field->carrier_ops == NULL || size > MOST_CARRIED_SIZE || size < SF_LEAST_FUSED_TRANSFORM)
        return false;
    /* In nanoseconds, roughly: the transforms, and then the conversions to the carriers and back. */
    double carriers = (double)carriers_for(size, field), words = (double)field->words;
    double each = field->carrier_ops->transform_cost * (double)sf_word_length(size) + 0.3 * carriers + 2 * words * words;
    double product = field->words == 1 && field->ops->product_cost > 0 ? field->ops->product_cost : 2 + words * words;
    return carriers <= MOST_CARRIERS && products * product > (double)(count * size) * carriers * each;
}

sf_status sf_init_spectra(sf_spectra *spectra, sf_scratch *scratch, size_t size, const sf_field *field)
{
    *spectra = (sf_spectra){.size = size, .field = field};
    spectra->count = sf_has_ntt(size, field) ? 0 : carriers_for(size, field);
    spectra->spare = sf_take_unset(scratch, (size + 1) * (spectra->count + 1), field->words * sizeof(sf_word));
    if (spectra->count == 0)
        return sf_init_ntt(&spectra->own, scratch, size, field);
    spectra->carriers = sf_take(scratch, spectra->count, sizeof(sf_carrier));
    spectra->place_values = sf_take_elements(scratch, spectra->count + 1, field);
    spectra->integers = sf_take(scratch, size, (field->words + 1) * sizeof(sf_word));
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_set_one(spectra->place_values, 1, field);
    for (size_t j = 0; j < spectra->count; j++) {
        sf_carrier *c = spectra->carriers + j;
        c->prime[0] = ((sf_word)1 << CARRIER_BITS) - (sf_word)CARRIERS[j] * MOST_CARRIED_SIZE + 1;
        c->field = carrier_field(c->prime, field);
        for (size_t i = 0; i < j; i++)
            sf_word_invert(c->inverses + i, spectra->carriers[i].prime, &c->field);
        sf_word *next = SF_AT(spectra->place_values, j + 1, field);
        field->ops->from_integers(next, c->prime, 1, 1, field);
        sf_multiply(next, next, SF_AT(next, -1, field), 1, field);
        SF_TRY(sf_init_ntt(&c->ntt, scratch, size, &c->field));
    }
    return SF_OK;
}

sf_word *sf_take_spectrum(sf_scratch *scratch, size_t size, const sf_spectra *spectra)
{
    return sf_take(scratch, size, (spectra->count ? spectra->count : spectra->field->words) * sizeof(sf_word));
}

sf_status sf_to_spectrum(sf_word *spectrum, size_t size, const sf_word *a, size_t length, const sf_spectra *spectra)
{
    const sf_field *field = spectra->field;
    if (spectra->count == 0)
        return sf_ntt_forward(spectrum, size, a, length, &spectra->own);
    if (length > size) {
        sf_poly_fold(spectra->spare, size, a, length, field);
        a = spectra->spare, length = size;
    }
    /* A residue whose top bit is set needs one more limb, or it would be read as negative. */
    size_t limbs = field->words + (field->characteristic[field->words - 1] >> 63);
    if (limbs > field->words) {
        for (size_t i = 0; i < length; i++)
            sf_copy(memset(spectra->integers + i * limbs, 0, limbs * sizeof(sf_word)), SF_AT(a, i, field), 1, field);
        a = spectra->integers;
    }
    for (const sf_carrier *c = spectra->carriers; c < spectra->carriers + spectra->count; c++, spectrum += size) {
        c->field.ops->from_integers(spectrum, a, limbs, length, &c->field);
        SF_TRY(sf_ntt_forward(spectrum, size, spectrum, length, &c->ntt));
    }
    return SF_OK;
}

void sf_spectra_product(sf_word *out, sf_mode mode, const sf_word *a, const sf_word *b, size_t size, const sf_spectra *spectra)
{
    for (size_t j = 0; j < sf_max(spectra->count, 1); j++, out += size, a += size, b += size) {
        const sf_field *field = spectra->count ? &spectra->carriers[j].field : spectra->field;
        sf_multiply(mode == SF_SET ? out : spectra->spare, a, b, size, field);
        if (mode == SF_ADD)
            sf_add(out, out, spectra->spare, size, field);
    }
}

sf_status sf_from_spectrum(sf_word *out, size_t first, size_t count, sf_word *a, size_t size, const sf_spectra *spectra)
{
    const sf_field *field = spectra->field;
    if (spectra->count == 0)
        return sf_ntt_inverse(out, first, count, a, size, &spectra->own);
    /* Garner's algorithm puts the digits in the mixed radix of the primes where the spectra were. */
    for (size_t j = 0; j < spectra->count; j++) {
        const sf_carrier *c = spectra->carriers + j;
        sf_word *digits = a + j * size, *rest = spectra->integers;
        SF_TRY(sf_ntt_inverse(rest, first, count, digits, size, &c->ntt));
        for (size_t i = 0; i < j; i++) {
            sf_subtract(rest, rest, a + i * size, count, &c->field);
            sf_scale(rest, SF_SET, rest, c->inverses + i, count, 1, &c->field);
        }
        sf_copy(digits, rest, count, &c->field);
        sf_word *elements = SF_ROW(spectra->spare, j, count, field);
        if (!sf_characteristic_exceeds(c->prime[0], field)) {
            field->ops->from_integers(elements, rest, 1, count, field);
            continue;
        }
        sf_set_zero(elements, field->words > 1 ? count : 0, field);
        for (size_t i = 0; i < count; i++)
            elements[i * field->words] = rest[i];
    }
    return sf_sum_all(out, SF_SET, (sf_products){spectra->spare, spectra->place_values, (ptrdiff_t)count, 1, spectra->count, count, 1}, field);
}
