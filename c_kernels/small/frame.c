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
        for (size_t i = 0; i < polys[s].length; i++) {
            uint32_t exponent = (uint32_t)sm_exponent(ring, polys[s].terms[i].monomial, axis->variable);
            exponents[i] = (uint16_t)(axis->stride == 1 ? exponent : exponent / (uint32_t)axis->stride);
        }
    }
}

/* The terms' heights under some weights: how many share the greatest, and how far the least lies below it. */
typedef struct {
    size_t at_top;
    int64_t top, span;
} profile;

static profile profile_after(const int64_t *heights, size_t length, const uint16_t *exponents, int64_t step)
{
    int64_t top = INT64_MIN, bottom = INT64_MAX;
    size_t at_top = 0;
    for (size_t i = 0; i < length; i++) {
        int64_t height = heights[i] + step * exponents[i];
        at_top = height > top ? 1 : at_top + (height == top);
        top = height > top ? height : top;
        bottom = height < bottom ? height : bottom;
    }
    return (profile){at_top, top, top - bottom};
}

/* The final degree in t, guessing that each halving of the terms at the top adds a quarter, and any step a half. */
static int64_t likely_span(profile p) { return p.span * (p.at_top == 1 ? 4 : 4 + (int64_t)sf_word_length(p.at_top)); }

static void add_weight(sm_axis *axis, size_t source, int64_t *heights, size_t length, int64_t step)
{
    for (size_t i = 0; step != 0 && i < length; i++)
        heights[i] += step * axis->exponents[source][i];
}

/* Greedily adds 1 or -1 to the weight that leaves fewer terms at the top for the least degree. Where none does, the
 * weights are doubled: that keeps the top, and in the end a step only refines it. */
static void choose_weights(sm_frame *frame, int64_t *heights, bool varied)
{
    size_t length = frame->sources[0].poly.length;
    sm_axis *axes = frame->axes;
    for (size_t k = 0; varied && k < frame->axis_count; k++)
        add_weight(axes + k, 0, heights, length, axes[k].weight = (int64_t)(sm_random_word(frame->work) % 3) - 1);
    for (profile now = profile_after(heights, length, axes->exponents[0], 0); now.at_top > 1;) {
        sm_spend(frame->work, 4 * (double)(frame->axis_count * length));
        profile best = now;
        sm_axis *chosen = NULL;
        int64_t chosen_step = 0;
        for (sm_axis *axis = axes + frame->axis_count; axis-- > axes;) {
            /* The axes ascend in degree here, and a first step's span is that degree. */
            if (now.span == 0 && chosen && 4 * (int64_t)axis->degrees[0] >= likely_span(best))
                break;
            for (int64_t step = 1; step >= -1; step -= 2) {
                profile next = profile_after(heights, length, axis->exponents[0], step);
                if (next.at_top < now.at_top && (chosen == NULL || likely_span(next) < likely_span(best)))
                    best = next, chosen = axis, chosen_step = step;
            }
        }
        if (chosen) {
            chosen->weight += chosen_step;
            add_weight(chosen, 0, heights, length, chosen_step);
        } else {
            for (size_t k = 0; k < frame->axis_count; k++)
                axes[k].weight *= 2;
            for (size_t i = 0; i < length; i++)
                heights[i] *= 2;
            best.span *= 2;
        }
        if ((now = best).span > SM_MOST_DEGREE)
            sm_leave(frame->work, SF_DECLINED);
    }
}

static void set_rows(sm_frame *frame, sm_source *source, const int64_t *heights)
{
    size_t length = source->poly.length;
    profile p = profile_after(heights, length, frame->axes->exponents[source - frame->sources], 0);
    if (p.span > SM_MOST_DEGREE)
        sm_leave(frame->work, SF_DECLINED);
    source->degree = (size_t)p.span;
    source->rows = SM_NEW(frame->work, uint16_t, length);
    source->values = SM_NEW(frame->work, sf_word, length);
    for (size_t i = 0; i < length; i++)
        source->rows[i] = (uint16_t)(heights[i] - p.top + p.span);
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
    sm_frame frame = {.ring = ring, .work = work, .source_count = count, .axes = SM_NEW(work, sm_axis, ring->variables)};
    sm_monomial degrees[2];
    for (size_t s = 0; s < count; s++) {
        frame.sources[s].poly = polys[s];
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
    for (size_t s = 0; s < count; s++) {
        int64_t *heights = SM_ZEROS(work, int64_t, polys[s].length);
        if (s == 0)
            choose_weights(&frame, heights, varied);
        for (size_t k = 0; s == 1 && k < frame.axis_count; k++)
            add_weight(frame.axes + k, s, heights, polys[s].length, frame.axes[k].weight);
        set_rows(&frame, frame.sources + s, heights);
    }
    while (frame.sources[0].rows[frame.lead_term] != frame.sources[0].degree)
        frame.lead_term++;
    for (size_t k = 0; k < frame.axis_count; k++)
        frame.axes[k].lead = frame.axes[k].exponents[0][frame.lead_term];
    set_free_axes(&frame);
    return frame;
}

void sm_choose_point(sm_frame *frame, sm_field field)
{
    frame->field = field;
    for (sm_axis *axis = frame->axes; axis < frame->axes + frame->free; axis++)
        axis->powers = sm_geometric(frame->work, &field, field.one, sm_random_unit(frame->work, &field), axis->degree + 1);
    for (size_t s = 0; s < frame->source_count; s++) {
        sm_poly f = frame->sources[s].poly;
        sf_word *values = frame->sources[s].values;
        sm_spend(frame->work, 2.5 * (double)(f.length * (frame->free + 2)));
        for (size_t i = 0; i < f.length; i++)
            values[i] = frame->ring->field ? f.terms[i].coefficient : sm_from_integer(&field, sm_signed(f.terms[i].coefficient));
        for (const sm_axis *axis = frame->axes; axis < frame->axes + frame->free; axis++)
            for (size_t i = 0; i < f.length; i++)
                values[i] = sm_mul(&field, values[i], axis->powers[axis->exponents[s][i]]);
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
        sf_word *entry = image + exponents[i] * rows + source->rows[i];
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
