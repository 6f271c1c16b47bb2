/* A row is one coefficient in t of one part. Each stage splits the row's terms into their powers of the next axis.
 *
 * Our own addition: the section at the point already shows the values of those powers. One that equals a term's value
 * is that term's, whole. Only the terms left open need further points, so very sparse parts need none. */
#include "small/interpolate.h"

#include "small/delegate.h"
#include "small/products.h"

/* In a small field, nodes often meet. A new progression costs far less than a new attempt. */
enum { MOST_DRAWS = 8 };

typedef struct {
    size_t part, power_of_t;
    sm_poly known;   /* in the axes done so far, with their values at the point for coefficients; the open ones first */
    sm_poly split;   /* with the next axis too */
    size_t open;     /* terms that are still to be split */
    size_t *columns; /* of the section, among which they split */
    size_t column_count;
    sf_word *nodes, *values; /* of the known terms, along the progression */
} row;

typedef struct {
    const sm_frame *frame;
    const sm_part *parts;
    size_t part_count, row_count, axis;
    row *rows;
} stage;

static bool is_zero(const sf_word *values, size_t count)
{
    while (count > 0 && values[count - 1] == 0)
        count--;
    return count == 0;
}

sm_section sm_trimmed_section(sm_section section, size_t rows)
{
    while (section.width > 0 && is_zero(section.values + (section.width - 1) * rows, rows))
        section.width--;
    while (section.width > 0 && is_zero(section.values, rows))
        section.values += rows, section.low++, section.width--;
    return section;
}

/* Chiefly the longest row of each section, then all its terms. */
static size_t breadth(const sm_frame *frame, const sm_part *part)
{
    size_t rows = part->image.length, total = rows;
    for (const sm_section *section = part->sections; section < part->sections + frame->free; section++) {
        size_t longest = 0;
        for (size_t r = 0; r < rows; r++) {
            size_t length = 0;
            for (size_t column = 0; column < section->width; column++)
                length += section->values[column * rows + r] != 0;
            longest = sf_max(longest, length), total += length;
        }
        total += 16 * longest;
    }
    return total;
}

void sm_put_widest_last(const sm_frame *frame, sm_part *parts, size_t count)
{
    size_t widest = 0, most = 0;
    for (size_t i = 0; i < count; i++) {
        size_t size = breadth(frame, parts + i);
        if (size >= most)
            widest = i, most = size;
    }
    sm_part part = parts[widest];
    memmove(parts + widest, parts + widest + 1, (count - 1 - widest) * sizeof *parts);
    parts[count - 1] = part;
}

static sf_word section_value(const stage *s, const row *r, const sf_word *values, size_t column)
{
    return values[column * s->parts[r->part].image.length + r->power_of_t];
}

static void add_split_term(const stage *s, row *r, size_t term, size_t column, sf_word value)
{
    size_t exponent = s->parts[r->part].sections[s->axis].low + column;
    sm_monomial power = sm_variable_power(s->frame->ring, s->frame->axes[s->axis].variable, exponent);
    r->split.terms[r->split.length++] = (sm_term){sm_times(r->known.terms[term].monomial, power), value};
}

/* Splits the terms that the section at the point settles. False if it contradicts them. */
static bool split_evident_terms(const stage *s, row *r)
{
    sm_work *work = s->frame->work;
    sm_section section = s->parts[r->part].sections[s->axis];
    sm_term *known = r->known.terms;
    sm_spend(work, (double)((r->known.length + 2) * section.width));
    r->columns = SM_NEW(work, size_t, section.width);
    r->split = (sm_poly){SM_NEW(work, sm_term, section.width), 0};
    r->open = r->known.length, r->column_count = 0;
    for (size_t column = 0; column < section.width; column++) {
        sf_word value = section_value(s, r, section.values, column);
        if (value == 0)
            continue;
        size_t i = 0;
        while (i < r->open && known[i].coefficient != value)
            i++;
        if (i == r->open)
            r->columns[r->column_count++] = column;
        else {
            add_split_term(s, r, i, column, value);
            sm_term settled = known[i];
            known[i] = known[--r->open], known[r->open] = settled;
        }
    }
    if ((r->open == 0) != (r->column_count == 0))
        return false;
    if (r->open > 1) {
        sm_term *room = sm_new_poly(s->frame->ring, r->split.length + r->open * r->column_count).terms;
        r->split.terms = memcpy(room, r->split.terms, r->split.length * sizeof *room);
    }
    if (r->open == 1 || r->column_count == 1) {
        for (size_t i = 0; i < r->open; i++)
            for (const size_t *column = r->columns; column < r->columns + r->column_count; column++)
                add_split_term(s, r, i, *column,
                               r->open == 1 ? section_value(s, r, section.values, *column) : known[i].coefficient);
        r->open = 0;
    }
    return true;
}

static sf_word *ones(const sm_frame *frame, size_t count)
{
    sf_word *values = SM_NEW(frame->work, sf_word, count);
    for (size_t i = 0; i < count; i++)
        values[i] = frame->field.one;
    return values;
}

static bool are_distinct(sm_work *work, const sf_word *nodes, size_t count)
{
    size_t repeats = 0;
    sm_spend(work, 0.3 * (double)(count * count));
    for (size_t i = 1; i < count; i++)
        for (size_t j = 0; j < i; j++)
            repeats += nodes[i] == nodes[j];
    return repeats == 0;
}

/* Draws a progression in the axes done so far, and gives each term its node. The leading term's is 1. False if two open
 * terms of a row share theirs. */
static bool start_progression(const stage *s, sf_word **source_nodes)
{
    const sm_frame *frame = s->frame;
    const sm_field field = frame->field;
    sf_word *ratios = SM_NEW(frame->work, sf_word, s->axis), *firsts = SM_NEW(frame->work, sf_word, s->axis);
    for (size_t k = 0; k < s->axis; k++)
        firsts[k] = sm_power(&field, ratios[k] = sm_random_unit(frame->work, &field), frame->axes[k].lead);
    sm_invert_all(frame->work, &field, firsts, s->axis);
    for (size_t source = 0; source < frame->source_count; source++)
        source_nodes[source] = ones(frame, frame->sources[source].poly.length);
    for (row *r = s->rows; r < s->rows + s->row_count; r++) {
        r->nodes = ones(frame, r->known.length);
        r->values = SM_NEW(frame->work, sf_word, r->known.length);
        for (size_t i = 0; i < r->known.length; i++)
            r->values[i] = r->known.terms[i].coefficient;
    }
    for (size_t k = 0; k < s->axis; k++) {
        const sm_axis *axis = frame->axes + k;
        const sf_word *powers = sm_geometric(frame->work, &field, firsts[k], ratios[k], axis->degree + 1);
        for (size_t source = 0; source < frame->source_count; source++) {
            sm_spend(frame->work, 3 * (double)frame->sources[source].poly.length);
            for (size_t i = 0; i < frame->sources[source].poly.length; i++)
                source_nodes[source][i] = sm_mul(&field, source_nodes[source][i], powers[axis->exponents[source][i]]);
        }
        for (row *r = s->rows; r < s->rows + s->row_count; r++)
            for (size_t i = 0; i < r->known.length; i++)
                r->nodes[i] = sm_mul(&field, r->nodes[i],
                                     powers[sm_exponent(frame->ring, r->known.terms[i].monomial, axis->variable)]);
    }
    for (const row *r = s->rows; r < s->rows + s->row_count; r++)
        if (!are_distinct(frame->work, r->nodes, r->open))
            return false;
    return true;
}

/* Moves the values one point on. */
static void advance(const sm_frame *frame, sf_word *values, const sf_word *nodes, size_t count)
{
    const sm_field field = frame->field;
    sm_spend(frame->work, 2.5 * (double)count);
    for (size_t i = 0; i < count; i++)
        values[i] = sm_mul(&field, values[i], nodes[i]);
}

static void next_images(const stage *s, sm_dense *images)
{
    for (row *r = s->rows; r < s->rows + s->row_count; r++) {
        sf_word sum = 0;
        advance(s->frame, r->values, r->nodes, r->known.length);
        for (size_t i = 0; i < r->known.length; i++)
            sum = sm_add(&s->frame->field, sum, r->values[i]);
        images[r->part].at[r->power_of_t] = sum;
    }
}

/* A source's bivariate images along a progression: all at once in `table`, or else point by point from its values. */
typedef struct {
    size_t source, cells, width;
    sf_word *nodes, *values, *table;
} source_walk;

static source_walk start_walk(const stage *s, size_t index, sf_word *nodes, size_t points)
{
    const sm_frame *frame = s->frame;
    const sm_source *source = frame->sources + index;
    const sm_axis *axis = frame->axes + s->axis;
    size_t length = source->poly.length, rows = source->degree + 1;
    source_walk walk = {index, (axis->degrees[index] + 1) * rows, sf_round_up(points, SF_ROW_ALIGN), nodes, NULL, NULL};
    if (!sm_delegates_power_sums(&frame->field, length, walk.cells, points)) {
        walk.values = sm_dense_copy(frame->work, (sm_dense){source->values, length}).at;
        return walk;
    }
    uint32_t *cell_of = SM_NEW(frame->work, uint32_t, length);
    for (size_t i = 0; i < length; i++)
        cell_of[i] = (uint32_t)(axis->exponents[index][i] * rows + (size_t)source->rows[i]);
    walk.table = sm_delegated_power_sums(frame->work, &frame->field, cell_of, source->values, nodes, length, walk.cells,
                                         walk.width);
    return walk;
}

/* The image at the next point, which is number j. */
static sf_word *next_bivariate(const stage *s, const source_walk *walk, size_t j)
{
    const sm_frame *frame = s->frame;
    if (walk->table == NULL) {
        advance(frame, walk->values, walk->nodes, frame->sources[walk->source].poly.length);
        return sm_bivariate_image(frame, walk->source, walk->values, s->axis);
    }
    sm_spend(frame->work, (double)walk->cells);
    sf_word *image = SM_NEW(frame->work, sf_word, walk->cells);
    for (size_t cell = 0; cell < walk->cells; cell++)
        image[cell] = walk->table[cell * walk->width + j];
    return image;
}

/* [points][parts]: the sections along a progression, or NULL if a point is unlucky. */
static sm_section *sample(const stage *s, size_t points, sm_finder *finder)
{
    const sm_frame *frame = s->frame;
    sm_work *work = frame->work;
    sf_word *nodes[2], *bivariate[2];
    source_walk walks[2];
    for (size_t draws = 1; !start_progression(s, nodes); draws++)
        if (draws == MOST_DRAWS)
            return NULL;
    for (size_t source = 0; source < frame->source_count; source++)
        walks[source] = start_walk(s, source, nodes[source], points);
    sm_section *sections = SM_NEW(work, sm_section, points * s->part_count);
    sm_dense *images = SM_NEW(work, sm_dense, s->part_count);
    for (size_t i = 0; i < s->part_count; i++) {
        images[i] = sm_dense_copy(work, s->parts[i].image);
        for (size_t j = 0; j < points; j++) {
            sm_section *section = sections + j * s->part_count + i;
            *section = s->parts[i].sections[s->axis];
            if (j > 0)
                section->values = SM_ZEROS(work, sf_word, section->width * images[i].length);
        }
    }
    if (!finder->prepare(finder, s->axis, sections))
        return NULL;
    for (size_t j = 1; j < points; j++) {
        double steps_before = work->steps;
        sm_mark mark = work->top;
        for (size_t source = 0; source < frame->source_count; source++)
            bivariate[source] = next_bivariate(s, walks + source, j);
        next_images(s, images);
        if (!finder->find(finder, bivariate, images, sections + j * s->part_count))
            return NULL;
        sm_rewind(work, mark);
        if (j == 2)
            sm_require(work, (steps_before - work->steps) * (double)(points - 3));
    }
    return sections;
}

/* In each column the samples are power sums of the open terms' nodes. False if two nodes are equal. */
static bool split_open_terms(const stage *s, row *r, const sm_section *sections)
{
    sm_work *work = s->frame->work;
    const sm_field *field = &s->frame->field;
    sm_mark mark = work->top;
    const sf_word *inverse = sm_vandermonde_inverse(work, field, r->nodes, r->open);
    if (inverse == NULL)
        return false;
    sm_sum *sums = SM_ZEROS(work, sm_sum, r->open);
    sm_spend(work, sm_product_steps(field) * (double)(r->column_count * r->open * (r->open + 4)));
    for (const size_t *column = r->columns; column < r->columns + r->column_count; column++) {
        for (size_t j = 0; j < r->open; j++)
            sm_accumulate(field, sums, section_value(s, r, sections[j * s->part_count + r->part].values, *column),
                          inverse + j * r->open, r->open);
        sm_collect(field, r->values, sums, r->open);
        for (size_t i = 0; i < r->open; i++)
            if (r->values[i] != 0)
                add_split_term(s, r, i, *column, r->values[i]);
    }
    sm_rewind(work, mark);
    return true;
}

static bool add_axis(const stage *s, sm_finder *finder)
{
    size_t points = 0, pairs = 0;
    for (row *r = s->rows; r < s->rows + s->row_count; r++) {
        if (!split_evident_terms(s, r))
            return false;
        points = sf_max(points, r->open), pairs += r->open * r->open / 2;
    }
    /* Each pair of open terms in a row meets once in the field's order, so no attempt is likely to get past this. */
    if (pairs / 2 > s->frame->field.order)
        sm_leave(s->frame->work, SF_DECLINED);
    const sm_section *sections = points == 0 ? NULL : sample(s, points, finder);
    for (row *r = s->rows; r < s->rows + s->row_count; r++) {
        if (r->open != 0 && (sections == NULL || !split_open_terms(s, r, sections)))
            return false;
        r->known = r->split;
    }
    return true;
}

/* Undoes the scaling, up to a constant, and the deflation, and reads any bound axis from the power of t. */
static bool restore(const sm_frame *frame, sm_term *term, int64_t height)
{
    sm_monomial monomial = {{0, 0}};
    for (const sm_axis *axis = frame->axes; axis < frame->axes + frame->axis_count; axis++) {
        int64_t lead = (int64_t)axis->lead, exponent = lead + axis->weight * height;
        if (axis < frame->axes + frame->free) {
            exponent = (int64_t)sm_exponent(frame->ring, term->monomial, axis->variable);
            height -= axis->weight * (exponent - lead);
            term->coefficient = sm_mul(&frame->field, term->coefficient, axis->powers[axis->degree - (size_t)exponent]);
        } else if (exponent < 0 || exponent > (int64_t)axis->degrees[0])
            return false;
        else
            height = 0;
        monomial = sm_times(monomial, sm_variable_power(frame->ring, axis->variable, (size_t)exponent * axis->stride));
    }
    term->monomial = monomial;
    return height == 0;
}

static bool assemble(const sm_frame *frame, const row *rows, size_t count, sm_poly *found)
{
    sm_ring ring = sm_field_ring(frame);
    size_t length = 0;
    for (size_t r = 0; r < count; r++)
        length += rows[r].known.length;
    sm_spend(frame->work, 6 * (double)(length * frame->axis_count));
    sm_term *terms = sm_new_poly(&ring, length).terms, *next = terms;
    for (size_t r = count; r-- > 0;)
        for (size_t i = 0; i < rows[r].known.length; i++) {
            *next = rows[r].known.terms[i];
            if (!restore(frame, next++, (int64_t)r + 1 - (int64_t)count))
                return false;
        }
    *found = sm_normalize(&ring, sm_collected(&ring, terms, length)).normal;
    return true;
}

bool sm_interpolate(const sm_frame *frame, const sm_part *parts, size_t count, sm_finder *finder, sm_poly *found)
{
    stage s = {.frame = frame, .parts = parts, .part_count = count};
    for (size_t i = 0; i < count; i++)
        s.row_count += parts[i].image.length;
    row *r = s.rows = SM_NEW(frame->work, row, s.row_count);
    sm_term *terms = sm_new_poly(frame->ring, s.row_count).terms;
    for (size_t i = 0; i < count; i++)
        for (size_t power = 0; power < parts[i].image.length; power++, r++, terms++) {
            *terms = (sm_term){{{0, 0}}, parts[i].image.at[power]};
            r->part = i, r->power_of_t = power, r->known = (sm_poly){terms, terms->coefficient != 0};
        }
    for (s.axis = 0; s.axis < frame->free; s.axis++) {
        const double steps_before = frame->work->steps;
        if (!add_axis(&s, finder))
            return false;
        /* The later axes have lower degrees but more terms to split, so they seldom cost less. */
        sm_require(frame->work, (steps_before - frame->work->steps) * (double)(frame->free - 1 - s.axis));
    }
    r = s.rows;
    for (size_t i = 0; i < count; r += parts[i++].image.length)
        if (!assemble(frame, r, parts[i].image.length, found + i))
            return false;
    return true;
}
