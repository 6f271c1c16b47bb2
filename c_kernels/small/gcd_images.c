/* The gcd h of f and g from images: Zippel's (1979) algorithm on h or on f / h, whichever is sparser. */
#include "small/gcd.h"
#include "small/delegate.h"
#include "small/interpolate.h"

enum { ATTEMPTS = 8, GCD = 0, COFACTOR = 1, SPARSEST_DENSE = 4 /* monomials in the box for each term */ };

/* A shorter prime makes nothing cheaper here but the inversions. The margin is for cancellation in the inputs. */
enum { LEAST_PRIME_BITS = 26, MARGIN_BITS = 4 };

/* Finds sections by Euclid's algorithm at y = 1, r, r^2, ..., for as many points as they have powers of y. */
typedef struct {
    sm_finder finder;
    const sm_frame *frame;
    size_t degree;      /* of the gcd in t */
    size_t first, last; /* the parts wanted */
    size_t axis, count;
    size_t *exponents;
    sf_word *powers;  /* [power of y][point], without the first point */
    sf_word *inverse; /* of the Vandermonde matrix */
} by_points;

static bool choose_points(by_points *self)
{
    const sm_frame *frame = self->frame;
    const sm_field field = frame->field;
    size_t columns = frame->axes[self->axis].degree + 1, others = self->count - 1;
    sm_spend(frame->work, 3 * (double)(columns * others));
    const sf_word *ratios = sm_geometric(frame->work, &field, field.one, sm_random_unit(frame->work, &field), columns);
    sf_word *powers = self->powers = SM_NEW(frame->work, sf_word, columns * others);
    for (size_t j = 0; j < others; j++)
        for (size_t e = 0; e < columns; e++)
            powers[e * others + j] = j == 0 ? ratios[e] : sm_mul(&field, powers[e * others + j - 1], ratios[e]);
    sf_word *nodes = SM_NEW(frame->work, sf_word, self->count);
    for (size_t i = 0; i < self->count; i++)
        nodes[i] = ratios[self->exponents[i]];
    self->inverse = sm_vandermonde_inverse(frame->work, &field, nodes, self->count);
    return self->inverse != NULL;
}

/* [point][power of t]: a source at each point but the first. */
static sf_word *at_points(const by_points *self, size_t source, const sf_word *bivariate)
{
    const sm_frame *frame = self->frame;
    const sm_field field = frame->field;
    size_t rows = frame->sources[source].degree + 1, columns = frame->axes[self->axis].degrees[source] + 1;
    size_t others = self->count - 1, terms = sf_min(rows * columns, frame->sources[source].poly.length);
    sm_spend(frame->work, (double)(rows * columns) + sm_row_steps(&field) * (double)((terms + 4 * rows) * others));
    sf_word *images = SM_NEW(frame->work, sf_word, others * rows);
    sm_sum *sums = SM_ZEROS(frame->work, sm_sum, others);
    for (size_t r = 0; r < rows; r++) {
        sm_accumulate_rows(&field, sums, bivariate + r, (ptrdiff_t)rows, self->powers, (ptrdiff_t)others, columns,
                           others);
        for (size_t j = 0; j < others; j++) {
            images[j * rows + r] = sm_reduced(&field, sums[j]);
            sums[j] = (sm_sum){0, 0};
        }
    }
    return images;
}

static void solve_section(const by_points *self, const sm_dense *at_each_point, sm_section section)
{
    const sm_field *field = &self->frame->field;
    size_t rows = at_each_point->length, count = self->count;
    sm_spend(self->frame->work, sm_row_steps(field) * (double)((count + 4) * count * rows));
    sm_sum *sums = SM_ZEROS(self->frame->work, sm_sum, count);
    sf_word *values = SM_NEW(self->frame->work, sf_word, count);
    for (size_t r = 0; r < rows; r++) {
        for (size_t j = 0; j < count; j++)
            values[j] = at_each_point[j].at[r];
        sm_accumulate_rows(field, sums, values, 1, self->inverse, (ptrdiff_t)count, count, count);
        for (size_t i = 0; i < count; i++) {
            section.values[(self->exponents[i] - section.low) * rows + r] = sm_reduced(field, sums[i]);
            sums[i] = (sm_sum){0, 0};
        }
    }
}

static bool find(sm_finder *finder, sf_word *const *sources, const sm_dense *images, const sm_section *sections)
{
    const by_points *self = (const by_points *)finder;
    const sm_frame *frame = self->frame;
    const sm_field *field = &frame->field;
    sm_work *work = frame->work;
    size_t others = self->count - 1, f_rows = frame->sources[0].degree + 1, g_rows = frame->sources[1].degree + 1;
    sf_word *f = at_points(self, 0, sources[0]), *g = at_points(self, 1, sources[1]);
    sf_word *spent = self->last == COFACTOR ? sm_dense_copy(work, (sm_dense){f, others * f_rows}).at : f;
    sm_dense *parts[2] = {SM_NEW(work, sm_dense, self->count), SM_NEW(work, sm_dense, self->count)};
    sf_word *leads = SM_NEW(work, sf_word, others);
    for (size_t j = 0; j < others; j++) {
        sm_dense second = sm_trimmed(g + j * g_rows, g_rows);
        sm_dense gcd = sm_euclid(work, field, (sm_dense){spent + j * f_rows, f_rows}, second);
        if (gcd.length != self->degree + 1)
            return false;
        parts[GCD][j + 1] = gcd, leads[j] = gcd.at[self->degree];
    }
    sm_invert_all(work, field, leads, others);
    for (size_t j = 0; j < others; j++) {
        sm_dense gcd = parts[GCD][j + 1];
        sf_word scale = self->powers[frame->axes[self->axis].lead * others + j];
        if (self->last == COFACTOR) {
            sm_dense_scale(field, gcd, leads[j]);
            parts[COFACTOR][j + 1] = sm_dense_quotient(work, field, (sm_dense){f + j * f_rows, f_rows}, gcd);
        } else
            scale = sm_mul(field, scale, leads[j]);
        if (self->first == GCD)
            sm_dense_scale(field, gcd, scale);
    }
    for (size_t part = self->first; part <= self->last; part++) {
        parts[part][0] = *images++;
        solve_section(self, parts[part], *sections++);
    }
    return true;
}

/* Only the powers of y that the one part has at the first point are sought. */
static bool prepare(sm_finder *finder, size_t axis, const sm_section *section)
{
    by_points *self = (by_points *)finder;
    size_t rows = 1 + (self->first == GCD ? self->degree : self->frame->sources[0].degree - self->degree);
    self->axis = axis, self->count = 0;
    self->exponents = SM_NEW(self->frame->work, size_t, section->width);
    for (size_t column = 0; column < section->width; column++)
        if (sm_trimmed(section->values + column * rows, rows).length != 0)
            self->exponents[self->count++] = section->low + column;
    return choose_points(self);
}

/* Both parts along one axis through the point, where any power of y is possible. */
static bool first_sections(by_points *self, size_t axis, const sm_part *parts)
{
    const sm_frame *frame = self->frame;
    sm_work *work = frame->work;
    size_t count = frame->axes[axis].degrees[0] + 1;
    sm_dense images[2];
    sm_section sections[2];
    sf_word *sources[2];
    for (size_t i = 0; i < 2; i++) {
        images[i] = parts[i].image;
        sections[i] = (sm_section){SM_ZEROS(work, sf_word, count * images[i].length), 0, count};
    }
    sm_mark mark = work->top;
    self->axis = axis, self->count = count, self->exponents = SM_NEW(work, size_t, count);
    for (size_t e = 0; e < count; e++)
        self->exponents[e] = e;
    for (size_t i = 0; i < 2; i++)
        sources[i] = sm_bivariate_image(frame, i, frame->sources[i].values, axis);
    if (!choose_points(self) || !find(&self->finder, sources, images, sections))
        return false;
    sm_rewind(work, mark);
    for (size_t i = 0; i < 2; i++)
        parts[i].sections[axis] = sm_trimmed_section(sections[i], images[i].length);
    return true;
}

/* From the images of f and of a gcd of lower degree. */
static bool interpolate_gcd(sm_frame *frame, sm_dense image, sm_dense gcd, double euclid_steps, sm_gcd *found)
{
    const sm_ring *ring = frame->ring;
    sm_work *work = frame->work;
    /* The parts of a dense input are dense too, with about the shares of each degree that they have of that in t. Then
     * the two divisions at the end cost most. */
    double terms = (double)frame->sources[0].poly.length, share = (double)(gcd.length - 1) / (double)(image.length - 1);
    double steps = 0, box = (double)image.length, products = terms * terms * share * (1 - share);
    for (const sm_axis *axis = frame->axes; axis < frame->axes + frame->free; axis++) {
        steps += (double)axis->degrees[0] * (euclid_steps + (double)(axis->degrees[0] * (image.length + 8)));
        box *= (double)(axis->degrees[0] + 1), products *= share * (1 - share);
    }
    sm_require(work, steps + (terms * SPARSEST_DENSE > box ? 2 * products : 0));

    sm_make_source_monic(frame, image);
    sm_part parts[2] = {{gcd, SM_NEW(work, sm_section, frame->free)}};
    by_points points = {.finder = {prepare, find}, .frame = frame, .degree = gcd.length - 1, .last = COFACTOR};
    if (frame->free > 0) {
        parts[1] = (sm_part){sm_dense_quotient(work, &frame->field, image, gcd), SM_NEW(work, sm_section, frame->free)};
        for (size_t axis = 0; axis < frame->free; axis++)
            if (!first_sections(&points, axis, parts))
                return false;
        sm_put_widest_last(frame, parts, 2);
    }
    points.first = points.last = parts[0].image.at == gcd.at ? GCD : COFACTOR;

    sm_poly part, *of_f[2] = {&found->gcd, &found->cofactors[0]};
    return sm_interpolate(frame, parts, 1, &points.finder, &part) && sm_descend(frame, part, of_f[points.first]) &&
           sm_divide(ring, frame->sources[0].poly, *of_f[points.first], of_f[1 - points.first]) == SM_EXACT &&
           sm_divide(ring, frame->sources[1].poly, found->gcd, &found->cofactors[1]) == SM_EXACT;
}

/* The first source keeps its degree in t, so the gcd of the images has at least the degree of the gcd. */
static bool attempt_gcd(sm_frame *frame, sm_gcd *found)
{
    const sm_ring *ring = frame->ring;
    const sm_source *sources = frame->sources;
    sm_dense image = sm_image(frame, 0);
    if (image.at[0] == 0)
        return false;
    if (!sm_delegates_gcd(&frame->field, sf_min(sources[0].degree, sources[1].degree)))
        sm_require(frame->work, 1.5 * (double)sources[0].degree * (double)sources[1].degree);
    double steps_before = frame->work->steps;
    sm_dense gcd = sm_dense_gcd(frame->work, &frame->field, image, sm_image(frame, 1));
    if (gcd.length == 1) {
        *found = (sm_gcd){sm_one(ring), {sources[0].poly, sources[1].poly}};
        return true;
    }
    double euclid_steps = steps_before - frame->work->steps;
    for (size_t i = 0; i < 2; i++) {
        found->gcd = sources[i].poly, found->cofactors[i] = sm_one(ring);
        if (gcd.length == sources[i].degree + 1 &&
            sm_divide(ring, sources[1 - i].poly, found->gcd, &found->cofactors[1 - i]) == SM_EXACT)
            return true;
    }
    /* The second source is not monic, so it may have the gcd's degree in t and a content besides. */
    return gcd.length < image.length && interpolate_gcd(frame, image, gcd, euclid_steps, found);
}

sm_gcd sm_gcd_by_images(const sm_ring *ring, sm_poly f, sm_poly g)
{
    sm_frame frame = sm_make_frame(ring, (sm_poly[]){f, g}, 2, false);
    size_t bits = sf_max(sf_word_length((sf_word)sm_norms_of(ring, f).height) + MARGIN_BITS, LEAST_PRIME_BITS);
    sm_mark mark = ring->work->top;
    for (size_t attempt = 0; attempt < ATTEMPTS; attempt++, sm_rewind(ring->work, mark)) {
        sm_gcd found;
        sm_choose_point(&frame, ring->field ? *ring->field : sm_field_for_integers(bits, attempt));
        if (attempt_gcd(&frame, &found))
            return found;
    }
    sm_leave(ring->work, SF_DECLINED);
}
