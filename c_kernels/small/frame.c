#include "small/frame.h"

static size_t common_stride(const sm_ring *ring, const sm_poly *polys, size_t variable)
{
    size_t stride = 0;
    for (size_t s = 0; s < 2; s++)
        for (size_t i = polys[s].length; i-- > 0 && stride != 1;)
            stride = sm_word_gcd(sm_exponent(ring, polys[s].terms[i].monomial, variable), stride);
    return stride;
}

static void read_axis(sm_frame *frame, sm_axis *axis, const sm_poly *polys, const sm_monomial *degrees)
{
    const sm_ring *ring = frame->ring;
    axis->stride = frame->source_count == 2 ? common_stride(ring, polys, axis->variable) : 1;
    for (size_t s = 0; s < frame->source_count; s++) {
        axis->degrees[s] = sm_exponent(ring, degrees[s], axis->variable) / axis->stride;
        axis->degree = sf_max(axis->degree, axis->degrees[s]);
        if (axis->degree > SM_MOST_DEGREE)
            sm_leave(frame->work, SF_DECLINED);
        sm_spend(frame->work, 2 * (double)polys[s].length);
        uint16_t *exponents = axis->exponents[s] = SM_NEW(frame->work, uint16_t, polys[s].length);
        const sm_place place = ring->places[axis->variable];
        const uint32_t stride = (uint32_t)axis->stride;
        for (size_t i = 0; stride == 1 && i < polys[s].length; i++)
            exponents[i] = (uint16_t)sm_exponent_at(place, polys[s].terms + i);
        for (size_t i = 0; stride > 1 && i < polys[s].length; i++)
            exponents[i] = (uint16_t)((uint32_t)sm_exponent_at(place, polys[s].terms + i) / stride);
    }
}

/* The terms' rows under some weights: how many share the top one, and how far that lies above the bottom one. */
typedef struct {
    size_t at_top;
    int bottom, span;
} profile;

/* Rows and exponents are short enough for 16 bits, in which compilers vectorise these loops on any processor. */
static profile profile_after(const int16_t *rows, size_t length, const uint16_t *exponents, int16_t step)
{
    int16_t top = INT16_MIN, bottom = INT16_MAX;
    for (size_t i = 0; i < length; i++) {
        int16_t row = (int16_t)(rows[i] + step * (int16_t)exponents[i]);
        top = row > top ? row : top;
        bottom = row < bottom ? row : bottom;
    }
    uint32_t at_top = 0;
    for (size_t i = 0; i < length; i++)
        at_top += (int16_t)(rows[i] + step * (int16_t)exponents[i]) == top;
    return (profile){at_top, bottom, top - bottom};
}

/* The final degree in t, guessing that each halving of the terms at the top adds a quarter, and any step a half. */
static int likely_span(profile p) { return p.span * (p.at_top == 1 ? 4 : 4 + (int)sf_word_length(p.at_top)); }

static void set_degree(sm_frame *frame, sm_source *source, int64_t span)
{
    if (span > SM_MOST_DEGREE)
        sm_leave(frame->work, SF_DECLINED);
    source->degree = (size_t)span;
}

static profile add_weight(sm_frame *frame, sm_axis *axis, int16_t step)
{
    sm_source *source = frame->sources;
    profile p = profile_after(source->rows, source->poly.length, axis->exponents[0], step);
    set_degree(frame, source, p.span);
    for (size_t i = 0; i < source->poly.length; i++)
        source->rows[i] = (int16_t)(source->rows[i] + step * axis->exponents[0][i] - p.bottom);
    axis->weight += step;
    return p;
}

/* Greedily adds 1 or -1 to the weight that leaves fewer terms at the top for the least degree. Where none does, the
 * weights are doubled: that keeps the top, and in the end a step only refines it. */
static void choose_weights(sm_frame *frame, bool varied)
{
    size_t length = frame->sources->poly.length;
    int16_t *rows = frame->sources->rows;
    sm_axis *axes = frame->axes;
    profile now = {length, 0, 0};
    for (size_t k = 0; varied && k < frame->axis_count; k++)
        now = add_weight(frame, axes + k, (int16_t)((int)(sm_random_word(frame->work) % 3) - 1));
    while (now.at_top > 1) {
        sm_spend(frame->work, (double)(frame->axis_count * (length + 30)));
        profile best = now;
        sm_axis *chosen = NULL;
        int16_t chosen_step = 0;
        for (size_t k = frame->axis_count; k-- > 0;) {
            /* The axes ascend in degree here, and a first step's span is that degree. */
            if (now.span == 0 && chosen && 4 * (int)axes[k].degrees[0] >= likely_span(best))
                break;
            for (int16_t step = 1; step >= -1; step -= 2) {
                profile next = profile_after(rows, length, axes[k].exponents[0], step);
                if (next.at_top < now.at_top && (chosen == NULL || likely_span(next) < likely_span(best)))
                    best = next, chosen = axes + k, chosen_step = step;
            }
        }
        if (chosen == NULL) {
            for (size_t k = 0; k < frame->axis_count; k++)
                axes[k].weight *= 2;
            for (size_t i = 0; i < length; i++)
                rows[i] *= 2;
        }
        now = add_weight(frame, chosen ? chosen : axes, chosen_step);
    }
}

static void set_second_rows(sm_frame *frame)
{
    sm_source *source = frame->sources + 1;
    size_t length = source->poly.length;
    int64_t *heights = SM_ZEROS(frame->work, int64_t, length), top = INT64_MIN, bottom = INT64_MAX;
    for (const sm_axis *axis = frame->axes; axis < frame->axes + frame->axis_count; axis++)
        for (size_t i = 0; axis->weight != 0 && i < length; i++)
            heights[i] += axis->weight * axis->exponents[1][i];
    for (size_t i = 0; i < length; i++)
        top = heights[i] > top ? heights[i] : top, bottom = heights[i] < bottom ? heights[i] : bottom;
    set_degree(frame, source, top - bottom);
    for (size_t i = 0; i < length; i++)
        source->rows[i] = (int16_t)(heights[i] - bottom);
}

/* Moves the first axis of weight 1 or -1, which has the highest degree of those, behind the others. */
static void set_free_axes(sm_frame *frame)
{
    sm_axis *axes = frame->axes;
    size_t k = 0;
    while (k < frame->axis_count && axes[k].weight != 1 && axes[k].weight != -1)
        k++;
    frame->free = frame->axis_count;
    if (k < frame->axis_count) {
        sm_axis bound = axes[k];
        memmove(axes + k, axes + k + 1, (--frame->free - k) * sizeof *axes);
        axes[frame->free] = bound;
    }
}

sm_frame sm_make_frame(const sm_ring *ring, const sm_poly *polys, size_t count, bool varied)
{
    sm_work *work = ring->work;
    sm_frame frame = {.ring = ring, .work = work, .source_count = count,
                      .axes = SM_NEW(work, sm_axis, ring->variables)};
    sm_monomial degrees[2];
    for (size_t s = 0; s < count; s++) {
        size_t length = polys[s].length;
        frame.sources[s] = (sm_source){polys[s], 0, SM_ZEROS(work, int16_t, length), SM_NEW(work, sf_word, length)};
        degrees[s] = sm_extents_of(ring, polys[s]).high;
    }
    for (size_t v = 0; v < ring->variables; v++)
        if (sm_exponent(ring, degrees[0], v) != 0) {
            sm_axis axis = {.variable = v};
            read_axis(&frame, &axis, polys, degrees);
            size_t k = frame.axis_count++;
            for (; k > 0 && frame.axes[k - 1].degrees[0] < axis.degrees[0]; k--)
                frame.axes[k] = frame.axes[k - 1];
            frame.axes[k] = axis;
        }
    choose_weights(&frame, varied);
    if (count == 2)
        set_second_rows(&frame);
    while ((size_t)frame.sources[0].rows[frame.lead_term] != frame.sources[0].degree)
        frame.lead_term++;
    for (size_t k = 0; k < frame.axis_count; k++)
        frame.axes[k].lead = frame.axes[k].exponents[0][frame.lead_term];
    set_free_axes(&frame);
    return frame;
}

/* Multiplies a source's values by the powers of the next axis, or of the next two if a table of their products is short
 * beside the terms. Returns how many axes it took. */
static size_t multiply_by_powers(const sm_frame *frame, size_t source, size_t first)
{
    const sm_field field = frame->field;
    const sm_axis *axis = frame->axes + first, *next = axis + 1;
    const uint16_t *exponents = axis->exponents[source];
    sf_word *values = frame->sources[source].values;
    size_t length = frame->sources[source].poly.length;
    sm_spend(frame->work, 2.5 * (double)length);
    if (first + 1 == frame->free || 2 * (axis->degree + 1) * (next->degree + 1) > length) {
        for (size_t i = 0; i < length; i++)
            values[i] = sm_mul(&field, values[i], axis->powers[exponents[i]]);
        return 1;
    }
    const size_t width = next->degree + 1;
    sf_word *table = SM_NEW(frame->work, sf_word, (axis->degree + 1) * width);
    for (size_t e = 0; e <= axis->degree; e++)
        for (size_t k = 0; k < width; k++)
            table[e * width + k] = sm_mul(&field, axis->powers[e], next->powers[k]);
    for (size_t i = 0; i < length; i++)
        values[i] = sm_mul(&field, values[i], table[exponents[i] * width + next->exponents[source][i]]);
    return 2;
}

void sm_choose_point(sm_frame *frame, sm_field field)
{
    frame->field = field;
    for (sm_axis *axis = frame->axes; axis < frame->axes + frame->free; axis++) {
        sf_word coordinate = sm_random_unit(frame->work, &field);
        axis->powers = sm_geometric(frame->work, &field, field.one, coordinate, axis->degree + 1);
    }
    /* A multiple of p that makes any integer positive. A product reduces the sum, at the price of a constant factor. */
    const sf_word offset = frame->ring->field ? 0 : field.p << (63 - sf_word_length(field.p));
    for (size_t s = 0; s < frame->source_count; s++) {
        sm_poly f = frame->sources[s].poly;
        sf_word *values = frame->sources[s].values;
        sm_spend(frame->work, 3 * (double)f.length);
        for (size_t i = 0; i < f.length; i++)
            values[i] = f.terms[i].coefficient + offset;
        for (size_t i = 0; frame->free == 0 && i < f.length; i++)
            values[i] = sm_mul(&field, values[i], field.one);
        for (size_t done = 0; done < frame->free;)
            done += multiply_by_powers(frame, s, done);
    }
}

void sm_make_source_monic(sm_frame *frame, sm_dense image)
{
    sm_source *source = frame->sources;
    sf_word inverse = sm_invert(&frame->field, source->values[frame->lead_term]);
    sm_dense_scale(&frame->field, (sm_dense){source->values, source->poly.length}, inverse);
    sm_dense_scale(&frame->field, image, inverse);
}

sm_dense sm_image(const sm_frame *frame, size_t index)
{
    const sm_source *source = frame->sources + index;
    sf_word *image = SM_ZEROS(frame->work, sf_word, source->degree + 1);
    for (size_t i = 0; i < source->poly.length; i++)
        image[source->rows[i]] = sm_add(&frame->field, image[source->rows[i]], source->values[i]);
    return sm_trimmed(image, source->degree + 1);
}

sf_word *sm_bivariate_image(const sm_frame *frame, size_t index, const sf_word *values, size_t axis)
{
    const sm_field field = frame->field;
    const sm_source *source = frame->sources + index;
    const uint16_t *exponents = frame->axes[axis].exponents[index];
    size_t rows = source->degree + 1;
    sm_spend(frame->work, 2 * (double)source->poly.length);
    sf_word *image = SM_ZEROS(frame->work, sf_word, (frame->axes[axis].degrees[index] + 1) * rows);
    for (size_t i = 0; i < source->poly.length; i++) {
        sf_word *entry = image + exponents[i] * rows + (size_t)source->rows[i];
        *entry = sm_add(&field, *entry, values[i]);
    }
    return image;
}

sm_ring sm_field_ring(const sm_frame *frame)
{
    sm_ring ring = *frame->ring;
    ring.field = &frame->field;
    return ring;
}

bool sm_descend(const sm_frame *frame, sm_poly image, sm_poly *found)
{
    const sm_field *field = &frame->field;
    if (frame->ring->field) {
        for (size_t i = 0; i < image.length; i++)
            if (!sm_in_prime_field(field, image.terms[i].coefficient))
                return false;
        *found = image;
        return true;
    }
    /* A divisor's leading coefficient divides the source's. */
    sf_word scale = sm_from_integer(field, sm_signed(frame->sources[0].poly.terms[0].coefficient));
    sm_poly f = sm_new_poly(frame->ring, image.length);
    for (size_t i = 0; i < image.length; i++)
        f.terms[i] = (sm_term){image.terms[i].monomial,
                               (sf_word)sm_symmetric_residue(field, sm_mul(field, image.terms[i].coefficient, scale))};
    *found = sm_normalize(frame->ring, f).normal;
    return true;
}
