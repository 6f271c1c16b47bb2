/* Gcds in ZZ[x] whose coefficients have a few words: Brown's (1971) modular algorithm, and trial divisions. */
#include "small/dense.h"
#include "small/numbers.h"

enum { LENGTH, BITS, VARIABLES, MODULUS, HEADER };
enum { STACK_WORDS = 4096 };

/* Chinese remainders that fall this many bits short of their modulus are worth a trial division. A cofactor's products
 * get so many bits to outgrow the dividend. */
enum { SETTLED_BITS = 4, GROWTH_BITS = 32 };

/* Most inputs are coprime, and half a word shows that in half the time. */
enum { FIRST_PRIME_BITS = 30 };

/* Coefficients from the lowest that is not zero up. */
typedef struct {
    sm_number *at;
    size_t length, height_bits;
    size_t valuation; /* the power of x that is left out */
} long_poly;

typedef struct {
    sm_work work;
    const char *records[2];
    size_t limbs[2];
    long_poly gcd;
} problem;

static const sm_number *lead_of(long_poly f) { return f.at + f.length - 1; }
static bool is_one(const sm_number *a) { return a->length == 1 && a->at[0] == 1; }

static long_poly measured(sm_number *at, size_t length)
{
    size_t bits = 0;
    for (size_t i = 0; i < length; i++)
        bits = sf_max(bits, sm_number_bits(at + i));
    return (long_poly){at, length, bits, 0};
}

static long_poly read_long_record(sm_work *work, const char *record, size_t limbs)
{
    sf_word header[HEADER], exponent, value[SM_NUMBER_WORDS];
    memcpy(header, record, sizeof header);
    const char *exponents = record + sizeof header, *values = exponents + header[LENGTH] * sizeof exponent;
    const size_t shift = (64 / header[BITS] - 1) * header[BITS];
    memcpy(&exponent, exponents, sizeof exponent);
    const size_t length = (exponent >> shift) + 1;
    sm_spend(work, 20 * (double)length);
    sm_number *at = SM_NEW(work, sm_number, length);
    for (size_t i = 0; i < length; i++)
        at[i].length = 0, at[i].sign = 0;
    for (size_t i = 0; i < header[LENGTH]; i++) {
        memcpy(&exponent, exponents + i * sizeof exponent, sizeof exponent);
        memcpy(value, values + i * limbs * sizeof *value, limbs * sizeof *value);
        sm_read_number(at + (exponent >> shift), value, limbs);
    }
    long_poly f = measured(at + (exponent >> shift), length - (exponent >> shift));
    f.valuation = exponent >> shift;
    return f;
}

static sm_number with_content(sm_work *work, sm_number gcd, long_poly f)
{
    sm_spend(work, 10 * (double)f.length);
    gcd.sign = 0;
    for (const sm_number *c = f.at; c < f.at + f.length && !is_one(&gcd); c++)
        if (gcd.length == 1 && c->length == 1)
            gcd.at[0] = sm_word_gcd(c->at[0], gcd.at[0]);
        else
            gcd = sm_number_gcd(work, gcd, *c);
    return gcd;
}

static sm_dense image_of(sm_work *work, const sm_field *field, long_poly f)
{
    sm_spend(work, (double)(f.length * (4 + f.height_bits / 16)));
    sm_dense image = {SM_NEW(work, sf_word, f.length), f.length};
    for (size_t i = 0; i < f.length; i++)
        image.at[i] = sm_number_residue(field, f.at + i);
    if (image.at[f.length - 1] == 0)
        sm_leave(work, SF_DECLINED);
    return image;
}

static SF_ALWAYS_INLINE void subtract_multiple(sf_word *restrict rest, size_t width, long_poly h, const sm_number *term)
{
    for (size_t j = 0; j < h.length; j++)
        sm_add_number_product(rest + j * width, width, h.at + j, term, UINT64_MAX);
}

/* True only if h, whose leading coefficient is positive, divides f. No sum wraps around, so what is left is exact. */
static bool divides(sm_work *work, long_poly h, long_poly f)
{
    const size_t spare = sf_word_length(h.length) + 2, width = (f.height_bits + spare + GROWTH_BITS) / 64 + 1;
    const size_t row_steps = (h.length + 8) * (width + 2) * (h.height_bits / 64 + 1);
    sm_spend(work, (double)(f.length - h.length + 2) * (double)row_steps);
    sf_word *rest = SM_NEW(work, sf_word, f.length * width);
    for (size_t i = 0; i < f.length; i++)
        sf_limbs_with_sign(rest + i * width, width, f.at[i].at, f.at[i].length, f.at[i].sign);
    for (size_t i = f.length - h.length + 1; i-- > 0;) {
        sm_number term = {.length = 0};
        sm_read_number(&term, rest + (i + h.length - 1) * width, width);
        term = sm_number_quotient(term, *lead_of(h));
        if (sm_number_bits(&term) + h.height_bits + spare > 64 * width)
            return false;
        if (width == 2) /* the commonest, for the compiler to unroll */
            subtract_multiple(rest + 2 * i, 2, h, &term);
        else
            subtract_multiple(rest + i * width, width, h, &term);
    }
    return sf_limbs_used(rest, f.length * width) == 0;
}

/* Garner's step, with digits of least magnitude. It makes `values` congruent to scale * image too. */
static void add_image(sm_work *work, const sm_field *field, sm_number *values, sm_number *modulus, sm_dense image,
                      const sm_number *scale)
{
    const size_t width = modulus->length + 1;
    sm_spend(work, (double)(image.length * (20 + 10 * width)) + sm_inversion_steps(field));
    const sf_word inverse = sm_invert(field, sm_number_residue(field, modulus)), unit = sm_number_residue(field, scale);
    for (size_t i = 0; i < image.length; i++) {
        sm_number *value = values + i;
        sf_word error = sm_sub(field, sm_mul(field, image.at[i], unit), sm_number_residue(field, value));
        sf_word digit = (sf_word)sm_symmetric_residue(field, sm_mul(field, error, inverse)), sign = sf_sign_fill(digit);
        sf_limbs_with_sign(value->at, width, value->at, value->length, value->sign);
        sm_add_multiple(value->at, width, modulus, (digit ^ sign) - sign, sign);
        sm_read_number(value, value->at, width);
    }
    sf_word product[SM_NUMBER_WORDS] = {0};
    sm_add_multiple(product, width, modulus, field->p, 0);
    sm_read_number(modulus, product, width);
}

static long_poly primitive_part(sm_work *work, long_poly f)
{
    const sm_number content = with_content(work, *lead_of(f), f);
    if (is_one(&content))
        return f;
    sm_spend(work, 50 * (double)f.length);
    sm_number *at = SM_NEW(work, sm_number, f.length);
    for (size_t i = 0; i < f.length; i++)
        at[i] = sm_number_quotient(f.at[i], content);
    return measured(at, f.length);
}

/* `scale` is a multiple of its leading coefficient. No image's gcd is too short, so a common divisor that is as long
 * as one is the greatest. */
static long_poly primitive_gcd(sm_work *work, long_poly f, long_poly g, const sm_number *scale)
{
    sm_number modulus = {{1}, 0, 1}, *values = NULL;
    size_t length = 0;
    for (size_t k = 0; modulus.length < SM_NUMBER_WORDS - 1; k++) {
        const sm_field field = k == 0 ? sm_field_for_integers(FIRST_PRIME_BITS, 0) : sm_long_field(k - 1);
        sm_dense image = sm_dense_gcd(work, &field, image_of(work, &field, f), image_of(work, &field, g));
        if (k == 0)
            length = image.length, values = SM_ZEROS(work, sm_number, length);
        if (image.length != length)
            break;
        if (length == 1) {
            *values = modulus;
            return measured(values, 1);
        }
        add_image(work, &field, values, &modulus, image, scale);
        long_poly h = measured(values, length);
        if (sf_max(h.height_bits, sm_number_bits(scale)) + SETTLED_BITS >= sm_number_bits(&modulus))
            continue;
        h = primitive_part(work, h);
        if (divides(work, h, f) && divides(work, h, g))
            return h;
    }
    sm_leave(work, SF_DECLINED);
}

static void solve(problem *p)
{
    sm_work *work = &p->work;
    const long_poly f = read_long_record(work, p->records[0], p->limbs[0]);
    const long_poly g = read_long_record(work, p->records[1], p->limbs[1]);
    const sm_number leads = sm_number_gcd(work, *lead_of(f), *lead_of(g));
    const sm_number content = with_content(work, with_content(work, leads, f), g);
    const sm_number scale = sm_number_quotient(leads, content);
    long_poly h = primitive_gcd(work, f, g, &scale);
    if (h.height_bits + sm_number_bits(&content) >= 64 * SM_NUMBER_WORDS)
        sm_leave(work, SF_DECLINED);
    for (size_t i = 0; i < h.length && !is_one(&content); i++) {
        sf_word product[SM_NUMBER_WORDS] = {0};
        sm_add_number_product(product, SM_NUMBER_WORDS, &content, h.at + i, 0);
        sm_read_number(h.at + i, product, SM_NUMBER_WORDS);
    }
    p->gcd = measured(h.at, h.length);
    p->gcd.valuation = sf_min(f.valuation, g.valuation);
}

static void run(problem *p)
{
    if (setjmp(p->work.escape) == 0)
        solve(p);
}

/* Returns the number of words, or 0 if they do not fit. */
static size_t write_long_record(long_poly h, sf_word *out, size_t room)
{
    const size_t limbs = h.height_bits / 64 + 1, bits = sf_word_length((h.valuation + h.length - 1) | 1);
    size_t count = 0;
    for (size_t i = 0; i < h.length; i++)
        count += h.at[i].length > 0;
    if (HEADER + count * (limbs + 1) > room)
        return 0;
    out[LENGTH] = count, out[BITS] = bits, out[VARIABLES] = 1, out[MODULUS] = 0;
    sf_word *exponents = out + HEADER, *values = exponents + count;
    for (size_t i = h.length; i-- > 0;)
        if (h.at[i].length > 0) {
            *exponents++ = (sf_word)(h.valuation + i) << (64 / bits - 1) * bits;
            sf_limbs_with_sign(values, limbs, h.at[i].at, h.at[i].length, h.at[i].sign);
            values += limbs;
        }
    return (size_t)(values - out);
}

ptrdiff_t sf_long_gcd(const char *f, size_t f_limbs, const char *g, size_t g_limbs, double steps, char *out,
                      size_t bytes)
{
    if (sf_max(f_limbs, g_limbs) > SM_NUMBER_WORDS - 2)
        return -(ptrdiff_t)SF_DECLINED;
    sf_word memory[STACK_WORDS];
    problem p;
    p.records[0] = f, p.records[1] = g, p.limbs[0] = f_limbs, p.limbs[1] = g_limbs;
    sm_start(&p.work, memory, STACK_WORDS, steps, 0);
    p.work.instruction_set = SF_PORTABLE;
    run(&p);
    size_t words = p.work.status == SF_OK ? write_long_record(p.gcd, (void *)out, bytes / sizeof(sf_word)) : 0;
    sf_status status = sf_release(&p.work.scratch, p.work.status == SF_OK && words == 0 ? SF_DECLINED : p.work.status);
    return status == SF_OK ? (ptrdiff_t)(words * sizeof(sf_word)) : -(ptrdiff_t)status;
}
