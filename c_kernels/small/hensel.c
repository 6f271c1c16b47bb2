#include "small/hensel.h"

void sm_multiply_by_power(const sm_frame *frame, sf_word *series, size_t order, size_t rows, size_t exponent)
{
    const sm_field field = frame->field;
    sm_spend(frame->work, sm_product_steps(&field) * (double)(exponent * order * rows));
    for (; exponent > 0; exponent--)
        for (size_t i = order * rows; i-- > rows;)
            series[i] = sm_add(&field, series[i], series[i - rows]);
}

void sm_shift_back(const sm_frame *frame, sf_word *series, size_t order, size_t rows)
{
    const sm_field field = frame->field;
    order = (sm_trimmed(series, order * rows).length + rows - 1) / rows;
    sm_spend(frame->work, sm_product_steps(&field) * (double)(order * order * rows / 2));
    for (size_t start = order; start-- > 0;)
        for (size_t i = start * rows; i + rows < order * rows; i++)
            series[i] = sm_sub(&field, series[i], series[i + rows]);
}

sm_expansion sm_make_expansion(const sm_frame *frame, size_t axis, size_t order)
{
    const sm_field field = frame->field;
    size_t degree = frame->axes[axis].degree, lead = frame->axes[axis].lead;
    sm_spend(frame->work, 2 * (double)(degree * order));
    sf_word *binomials = SM_ZEROS(frame->work, sf_word, (degree + 1) * order), *row = binomials + lead * order;
    row[0] = field.one;
    for (; row < binomials + degree * order; row += order)
        for (size_t k = 0; k < order; k++)
            row[order + k] = sm_add(&field, row[k], k == 0 ? 0 : row[k - 1]);
    for (size_t e = lead; e-- > 0;) {
        row = binomials + e * order;
        for (size_t k = 0; k < order; k++)
            row[k] = sm_sub(&field, row[order + k], k == 0 ? 0 : row[k - 1]);
    }
    return (sm_expansion){frame, axis, order, binomials};
}

/* [powers of t][order]: the bivariate image over y^lead. */
static sf_word *expand(const sm_expansion *expansion, const sf_word *bivariate)
{
    const sm_frame *frame = expansion->frame;
    size_t order = expansion->order, rows = frame->sources->degree + 1;
    size_t columns = frame->axes[expansion->axis].degree + 1;
    size_t terms = sf_min(rows * columns, frame->sources->poly.length);
    sm_spend(frame->work, sm_row_steps(&frame->field) * (double)((terms + 4 * rows) * order));
    sf_word *series = SM_NEW(frame->work, sf_word, rows * order);
    sm_sum *sums = SM_ZEROS(frame->work, sm_sum, order);
    for (size_t r = 0; r < rows; r++) {
        sm_accumulate_rows(&frame->field, sums, bivariate + r, (ptrdiff_t)rows, expansion->binomials, (ptrdiff_t)order,
                           columns, order);
        sm_collect(&frame->field, series + r * order, sums, order);
    }
    return series;
}

/* The matrix whose row j holds the numerators of the partial fractions of t^j / product, one after another.
 * NULL if the images are not coprime. */
static sf_word *partial_fractions(const sm_frame *frame, sm_dense product, const sm_dense *images, size_t count)
{
    const sm_field field = frame->field;
    sm_work *work = frame->work;
    size_t degree = product.length - 1;
    sm_spend(work, 2.5 * sm_product_steps(&field) * (double)(degree * degree));
    sf_word *matrix = SM_NEW(work, sf_word, degree * degree), *scales = SM_NEW(work, sf_word, count), *column = matrix;
    sm_mark mark = work->top;
    for (size_t i = 0; i < count; column += images[i++].length - 1, sm_rewind(work, mark)) {
        sm_dense others = sm_dense_quotient(work, &field, product, images[i]);
        scales[i] = sm_scaled_inverse(work, &field, column, others, images[i]);
    }
    if (!sm_invert_all(work, &field, scales, count))
        return NULL;
    column = matrix;
    for (size_t i = 0; i < count; column += images[i++].length - 1) {
        size_t width = images[i].length - 1;
        sm_dense_scale(&field, (sm_dense){column, width}, scales[i]);
        for (size_t j = 1; j < degree; j++) {
            sf_word *row = column + j * degree, *above = row - degree;
            for (size_t k = 0; k < width; k++)
                row[k] = sm_sub(&field, k == 0 ? 0 : above[k - 1], sm_mul(&field, above[width - 1], images[i].at[k]));
        }
    }
    return matrix;
}

/* A monic series. Only its coefficient of z^0 has the top power of t. */
typedef struct {
    sf_word *values;
    size_t degree;
} series;

static sm_dense coefficient(series s, size_t k)
{
    return (sm_dense){s.values + k * (s.degree + 1), s.degree + (k == 0)};
}

static series starting_at(const sm_expansion *expansion, sm_dense image)
{
    sf_word *values = SM_ZEROS(expansion->frame->work, sf_word, expansion->order * image.length);
    return (series){memcpy(values, image.at, image.length * sizeof *values), image.length - 1};
}

/* Adds the coefficient of z^k in a b, but for the two products with a coefficient of z^0. */
static void accumulate_inner_products(const sm_field *field, sm_sum *sums, series a, series b, size_t k)
{
    const series low = a.degree < b.degree ? a : b, high = a.degree < b.degree ? b : a;
    for (size_t r = 0; r < low.degree; r++)
        sm_accumulate_rows(field, sums + r, coefficient(low, 1).at + r, (ptrdiff_t)low.degree + 1,
                           coefficient(high, k - 1).at, -(ptrdiff_t)high.degree - 1, k - 1, high.degree);
}

double sm_lifting_steps(const sm_frame *frame, size_t order)
{
    double n = (double)order, d = (double)frame->sources->degree;
    return sm_row_steps(&frame->field) * (n * n * d * (d / 5 + 2) + (2 * n + 10) * d * d);
}

sf_word **sm_lift(const sm_expansion *expansion, const sf_word *bivariate, const sm_dense *images, size_t count)
{
    const sm_frame *frame = expansion->frame;
    const sm_field *field = &frame->field;
    sm_work *work = frame->work;
    size_t order = expansion->order, degree = frame->sources->degree, pairs = 0;
    /* products[i] is that of the factors up to i. */
    series *factors = SM_NEW(work, series, count), *products = SM_NEW(work, series, count);
    sf_word **lifted = SM_NEW(work, sf_word *, count);
    for (size_t i = 0; i < count; i++) {
        lifted[i] = (factors[i] = starting_at(expansion, images[i])).values;
        products[i] = factors[0];
        if (i > 0) {
            sm_dense product = sm_dense_product(work, field, coefficient(products[i - 1], 0), images[i]);
            products[i] = starting_at(expansion, product);
            pairs += (products[i - 1].degree + 2) * (factors[i].degree + 1);
        }
    }
    sm_require(work, sm_row_steps(field) * (double)pairs * (double)(order * order / 2));
    const sf_word *fractions = partial_fractions(frame, coefficient(products[count - 1], 0), images, count);
    if (fractions == NULL)
        return NULL;
    const sf_word *target = expand(expansion, bivariate);
    sm_sum *sums = SM_ZEROS(work, sm_sum, degree);
    sf_word *change = SM_NEW(work, sf_word, degree);
    for (size_t k = 1; k < order; k++) {
        sm_spend(work, sm_row_steps(field) * (double)((k + 4) * pairs + (degree + 6 * count) * degree));
        /* The products' coefficients of z^k, while those of the factors are zero. */
        for (size_t i = 1; i < count; i++) {
            if (i > 1)
                sm_accumulate_product(field, sums, coefficient(products[i - 1], k), images[i]);
            accumulate_inner_products(field, sums, products[i - 1], factors[i], k);
            sm_collect(field, coefficient(products[i], k).at, sums, products[i].degree);
        }
        const sf_word *so_far = coefficient(products[count - 1], k).at;
        for (size_t j = 0; j < degree; j++)
            change[j] = sm_sub(field, target[j * order + k], so_far[j]);
        sm_accumulate_rows(field, sums, change, 1, fractions, (ptrdiff_t)degree, degree, degree);
        for (size_t i = 0, start = 0; i < count; start += factors[i++].degree)
            sm_collect(field, coefficient(factors[i], k).at, sums + start, factors[i].degree);
        sm_dense last_change = coefficient(factors[0], k);
        for (size_t i = 1; i + 1 < count; i++) {
            sm_dense product = coefficient(products[i], k);
            sm_accumulate_product(field, sums, last_change, images[i]);
            sm_accumulate_product(field, sums, coefficient(products[i - 1], 0), coefficient(factors[i], k));
            sm_collect(field, change, sums, product.length);
            last_change = (sm_dense){change, product.length};
            for (size_t j = 0; j < product.length; j++)
                product.at[j] = sm_add(field, product.at[j], change[j]);
        }
    }
    return lifted;
}
