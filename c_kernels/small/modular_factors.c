/* The image's factors are lifted along each axis through the point, and grouped until every section is a polynomial.
 * Sparse interpolation then joins the sections (Chen and Monagan 2020, algorithm 4). */
#include "small/modular_factors.h"

#include "small/hensel.h"

/* Sums over subsets are tested at this many values of t, so that few vanish by chance even in a small field. */
enum { SIGNATURE_WORDS = 2 };

typedef struct {
    sf_word words[SIGNATURE_WORDS];
} signature;

/* Sets the parts' sections, if the lifts are polynomials whose degrees add up to the source's. Their product is then
 * the source's section, since the two agree beyond that degree. */
static bool read_sections(const sm_expansion *expansion, sf_word **lifted, sm_part *parts, size_t count)
{
    const sm_frame *frame = expansion->frame;
    const sm_axis *axis = frame->axes + expansion->axis;
    size_t order = expansion->order, below = 0, above = 0;
    for (size_t i = 0; i < count; i++) {
        size_t rows = parts[i].image.length;
        sf_word *values = sm_dense_copy(frame->work, (sm_dense){lifted[i], order * rows}).at;
        sm_multiply_by_power(frame, values, order, rows, axis->lead);
        if (sm_trimmed(values, order * rows).length > (axis->degree + 1) * rows)
            return false;
        sm_shift_back(frame, values, order, rows);
        sm_section section = sm_trimmed_section((sm_section){values, 0, order}, rows);
        parts[i].sections[expansion->axis] = section;
        below += axis->lead - section.low, above += section.low + section.width - 1 - axis->lead;
    }
    return below <= axis->lead && above <= axis->degree - axis->lead;
}

/* The weights with which a series s gives a random combination of those coefficients of s times the source, at this t,
 * that lie beyond the source's degree in z. */
static sf_word *excess_weights(const sm_expansion *expansion, sf_word *bivariate, sf_word t)
{
    const sm_frame *frame = expansion->frame;
    const sm_field *field = &frame->field;
    size_t order = expansion->order, degree = frame->axes[expansion->axis].degree, rows = frame->sources->degree + 1;
    sf_word *source = SM_ZEROS(frame->work, sf_word, degree + 1), *weights = SM_ZEROS(frame->work, sf_word, order);
    for (size_t e = degree + 1; e-- > 0;) {
        sm_multiply_by_power(frame, source, degree + 1, 1, 1);
        source[0] = sm_add(field, source[0], sm_dense_value(field, (sm_dense){bivariate + e * rows, rows}, t));
    }
    for (size_t k = degree + 1; k < order; k++) {
        sf_word scale = sm_random_unit(frame->work, field);
        for (size_t j = 0; j <= degree; j++)
            weights[k - j] = sm_add(field, weights[k - j], sm_mul(field, scale, source[j]));
    }
    return weights;
}

/* Applies the weights to the logarithmic derivative of a lift at this t. False if the lift vanishes there. */
static bool weigh(const sm_expansion *expansion, const sf_word *lifted, size_t rows, sf_word t, const sf_word *weights,
                  sf_word *total)
{
    const sm_field *field = &expansion->frame->field;
    sm_work *work = expansion->frame->work;
    size_t order = expansion->order;
    sm_spend(work, sm_product_steps(field) * (double)(order * (order / 2 + 6 * rows)) + sm_inversion_steps(field));
    sf_word *values = SM_ZEROS(work, sf_word, order);
    sm_sum *derivatives = SM_NEW(work, sm_sum, order);
    for (size_t k = 0; k < order; k++) {
        sf_word derivative = 0;
        for (size_t r = rows; r-- > 0;) {
            derivative = sm_add(field, sm_mul(field, derivative, t), values[k]);
            values[k] = sm_add(field, sm_mul(field, values[k], t), lifted[k * rows + r]);
        }
        derivatives[k] = sm_sum_of(field, derivative);
    }
    if (values[0] == 0)
        return false;
    sf_word inverse = sm_invert(field, values[0]);
    for (size_t k = 0; k < order; k++) {
        sf_word quotient = sm_mul(field, sm_reduced(field, derivatives[k]), inverse);
        sm_accumulate(field, derivatives + k + 1, sm_negate(field, quotient), values + 1, order - k - 1);
        *total = sm_add(field, *total, sm_mul(field, quotient, weights[k]));
    }
    return true;
}

/* For a true factor g of the section F, F g' / g has no higher degree in z than F (Lecerf 2007). So these signatures
 * add up to zero over the lifts that make up a true factor. NULL if a value of t is unlucky. */
static signature *signatures_of(const sm_expansion *expansion, sf_word *bivariate, sf_word **lifted,
                                const sm_part *parts, size_t count)
{
    const sm_frame *frame = expansion->frame;
    signature *signatures = SM_ZEROS(frame->work, signature, count);
    for (size_t w = 0; w < SIGNATURE_WORDS; w++) {
        sf_word t = sm_random_unit(frame->work, &frame->field), *weights = excess_weights(expansion, bivariate, t);
        for (size_t i = 0; i < count; i++)
            if (!weigh(expansion, lifted[i], parts[i].image.length, t, weights, &signatures[i].words[w]))
                return NULL;
    }
    return signatures;
}

static bool sums_to_zero(const sm_field *field, const signature *signatures, const size_t *subset, size_t size)
{
    sf_word sum = 0;
    for (size_t w = 0; w < SIGNATURE_WORDS && sum == 0; w++)
        for (size_t i = 0; i < size; i++)
            sum = sm_add(field, sum, signatures[subset[i]].words[w]);
    return sum == 0;
}

/* Joins the parts into subsets whose signatures add up to zero, the smallest first. Returns their number. */
static size_t regroup(const sm_frame *frame, sm_part *parts, signature *signatures, size_t count)
{
    sm_work *work = frame->work;
    sm_dense *images = SM_NEW(work, sm_dense, count);
    size_t *subset = SM_NEW(work, size_t, count), groups = 0;
    for (size_t i = 0; i < count; i++)
        images[i] = parts[i].image;
    for (size_t size = 1; count > 0;) {
        size = 2 * size > count ? count : size;
        sm_first_subset(work, subset, size, count, 2 * (double)size);
        bool is_group;
        do
            sm_spend(work, 2 * (double)size + 4);
        while (!(is_group = size == count || sums_to_zero(&frame->field, signatures, subset, size)) &&
               sm_next_subset(subset, size, count));
        if (!is_group) {
            size++;
            continue;
        }
        sm_dense image = images[subset[0]];
        for (size_t i = size; i-- > 0;) {
            if (i > 0)
                image = sm_dense_product(work, &frame->field, image, images[subset[i]]);
            count--;
            images[subset[i]] = images[count], signatures[subset[i]] = signatures[count];
        }
        parts[groups++].image = image;
    }
    return groups;
}

/* Lifts along one axis. Returns `count` if that gave the sections, fewer if it joined parts, and 0 if it was unlucky.
 *
 * A sum that vanishes by chance may join parts of different factors, and joining those groups again would lose a
 * factor. So parts just joined must give the sections, which proves each of them a factor of the section. */
static size_t lift_or_regroup(const sm_frame *frame, size_t axis, size_t attempt, sm_part *parts, size_t count,
                              bool are_just_joined)
{
    size_t degree = frame->axes[axis].degree;
    bool is_short = frame->field.p <= 2 * degree + 2;
    size_t order = degree + 2 + (is_short ? 2 + sf_min(attempt, 2) * degree / 2 : 0);
    sm_expansion expansion = sm_make_expansion(frame, axis, order);
    sm_dense *images = SM_NEW(frame->work, sm_dense, count);
    for (size_t i = 0; i < count; i++)
        images[i] = parts[i].image;
    sf_word *bivariate = sm_bivariate_image(frame, 0, frame->sources->values, axis);
    sf_word **lifted = sm_lift(&expansion, bivariate, images, count);
    if (lifted == NULL)
        return 0;
    if (read_sections(&expansion, lifted, parts, count))
        return count;
    if (are_just_joined)
        return 0;
    signature *signatures = signatures_of(&expansion, bivariate, lifted, parts, count);
    size_t groups = signatures ? regroup(frame, parts, signatures, count) : 0;
    return groups < count ? groups : 0;
}

/* Finds the sections of all parts but the last, each by one lift. */
typedef struct {
    sm_finder finder;
    sm_expansion expansion;
    size_t count;
} by_lifting;

static bool prepare(sm_finder *finder, size_t axis, const sm_section *sections)
{
    by_lifting *self = (by_lifting *)finder;
    size_t order = 0;
    for (size_t i = 0; i < self->count; i++)
        order = sf_max(order, sections[i].width);
    self->expansion = sm_make_expansion(self->expansion.frame, axis, order);
    return true;
}

static bool find(sm_finder *finder, sf_word *const *sources, const sm_dense *images, const sm_section *sections)
{
    const by_lifting *self = (const by_lifting *)finder;
    const sm_frame *frame = self->expansion.frame;
    const sm_axis *axis = frame->axes + self->expansion.axis;
    size_t rows = frame->sources->degree + 1;
    sm_dense *all = SM_NEW(frame->work, sm_dense, self->count + 1), last = {SM_ZEROS(frame->work, sf_word, rows), rows};
    for (size_t e = 0; e <= axis->degree; e++)
        for (size_t r = 0; r < rows; r++)
            last.at[r] = sm_add(&frame->field, last.at[r], sources[0][e * rows + r]);
    for (size_t i = 0; i < self->count; i++) {
        /* A wrong term so far may have spoilt the leading coefficient. */
        if (images[i].at[images[i].length - 1] != frame->field.one)
            return false;
        last = sm_dense_quotient(frame->work, &frame->field, last, all[i] = images[i]);
    }
    all[self->count] = last;
    sf_word **lifted = sm_lift(&self->expansion, sources[0], all, self->count + 1);
    for (size_t i = 0; lifted && i < self->count; i++) {
        sm_multiply_by_power(frame, lifted[i], sections[i].width, images[i].length, axis->lead - sections[i].low);
        sm_shift_back(frame, lifted[i], sections[i].width, images[i].length);
        memcpy(sections[i].values, lifted[i], sections[i].width * images[i].length * sizeof(sf_word));
    }
    return lifted != NULL;
}

static double steps_for_axes(const sm_frame *frame, size_t first)
{
    double steps = 0;
    for (size_t axis = first; axis < frame->free; axis++)
        steps += sm_lifting_steps(frame, frame->axes[axis].degree + 2);
    return steps;
}

size_t sm_modular_factors(const sm_frame *frame, const sm_field *field, sm_dense image, size_t attempt, sm_poly *factors)
{
    sm_work *work = frame->work;
    sm_require(work, sm_dense_factoring_steps(field, image.length - 1) + steps_for_axes(frame, frame->free - 1));
    sm_dense *images = SM_NEW(work, sm_dense, image.length);
    size_t count = sm_dense_factors(work, field, image, images);
    sm_part *parts = SM_NEW(work, sm_part, count);
    for (size_t i = 0; i < count; i++)
        parts[i] = (sm_part){images[i], SM_NEW(work, sm_section, frame->free)};

    /* The cheapest axis goes first. Joining parts outdates the sections so far. */
    for (size_t done = 0, turn = 0, before = count; done < frame->free && count > 1;) {
        bool are_just_joined = count < before;
        before = count;
        count = lift_or_regroup(frame, frame->free - 1 - turn % frame->free, attempt, parts, count, are_just_joined);
        done = count == before ? done + 1 : 0;
        if (count == before && turn++ == 0)
            sm_require(work, steps_for_axes(frame, 0) - steps_for_axes(frame, frame->free - 1));
    }
    if (count <= 1)
        return count;
    by_lifting lifting = {.finder = {prepare, find}, .expansion = {.frame = frame}, .count = count};
    if (frame->free > 0) {
        sm_put_widest_last(frame, parts, count);
        factors[--lifting.count] = (sm_poly){NULL, 0};
    }
    return sm_interpolate(frame, parts, lifting.count, &lifting.finder, factors) ? count : 0;
}
