/* The small path: whole problems in scalar C, where Python's overhead would be their cost. From the bottom up:
 *
 *   work                                  memory, the budget of steps, and leaving early
 *   field, zech, dense, dense_factors     finite fields, and polynomials in one variable over them
 *   delegate                              the general path's kernels, for long polynomials in one variable
 *   sparse, products, dense_division      exact sparse polynomials and their arithmetic
 *   records                               the form in which they come and go
 *   fractions                             sums of products of their powers, a call of their own
 *   criteria, coordinates                 what their exponents alone settle
 *   frame, interpolate                    their images, and the way back
 *   gcd, gcd_images, univariate_gcd       gcds
 *   numbers, long_gcd                     gcds in one variable with coefficients of a few words, a call of their own
 *   hensel, modular_factors, recombine    factors by lifting, which `lifting` puts together
 *   cyclotomic, quadratic, translates     the cheap cases of factoring
 *   pieces                                the order of all its steps
 */
#include "small/gcd.h"
#include "small/pieces.h"
#include "small/records.h"

enum { STACK_WORDS = 4096 };

/* It lies outside the function that calls setjmp, so it keeps its values when the call is left early. */
typedef struct {
    sf_small_operation operation;
    const char *records[2];
    const sf_zech_table *table;
    sm_work work;
    sm_context context;
    sf_word content;
    sm_pieces results;
    size_t variable_count; /* how many of the results are variables, which come first */
    bool has_pieces;
    sf_word *out;
    size_t room, used; /* in words; nothing is written until the end, but for a dense gcd */
} problem;

static void add_result(problem *p, sm_poly f, size_t multiplicity)
{
    sm_add_piece(&p->context.ring, &p->results, &(sm_piece){.multiplicity = multiplicity, .is_irreducible = true}, f);
}

static void factor(problem *p, sm_poly f)
{
    const sm_ring *ring = &p->context.ring;
    if (f.length == 0)
        return;
    sm_normalized input = sm_normalize(ring, f);
    p->content = input.content.coefficient;
    for (size_t v = 0; v < ring->variables; v++)
        if (sm_exponent(ring, input.content.monomial, v) != 0)
            add_result(p, sm_single(ring, (sm_term){sm_variable_power(ring, v, 1), sm_ring_one(ring)}),
                       sm_exponent(ring, input.content.monomial, v));
    p->variable_count = p->results.count;
    if (f.length > 1)
        sm_add_piece(ring, &p->results, &(sm_piece){.multiplicity = 1}, input.normal);
    p->has_pieces = true;
    sm_refine(ring, &p->results, p->operation == SF_SMALL_FACTORS);
}

static void solve(problem *p)
{
    const sm_ring *ring = &p->context.ring;
    sm_poly operands[2], quotient;
    if (p->operation < SF_SMALL_PACKED && !sm_share_a_ring(p->records))
        sm_leave(&p->work, SF_DECLINED);
    if (p->operation == SF_SMALL_GCD && (p->used = sm_gcd_of_dense_records(&p->work, p->records, p->out, p->room)) > 0)
        return;
    sm_read_records(&p->context, &p->work, p->table, p->records, p->operation < SF_SMALL_PACKED ? 2 : 1, operands);
    switch (p->operation) {
    case SF_SMALL_SUM:
        add_result(p, sm_plus(ring, operands[0], operands[1]), 1);
        break;
    case SF_SMALL_DIFFERENCE:
        add_result(p, sm_minus(ring, operands[0], operands[1]), 1);
        break;
    case SF_SMALL_PRODUCT:
        add_result(p, sm_product(ring, operands[0], operands[1]), 1);
        break;
    case SF_SMALL_QUOTIENT: {
        sm_outcome outcome = operands[1].length ? sm_divide(ring, operands[0], operands[1], &quotient) : SM_UNDECIDED;
        if (outcome != SM_EXACT)
            sm_leave(&p->work, outcome == SM_INEXACT ? SF_INEXACT : SF_DECLINED);
        add_result(p, quotient, 1);
        break;
    }
    case SF_SMALL_GCD:
    case SF_SMALL_COFACTORS: {
        sm_gcd found = sm_gcd_of(ring, operands[0], operands[1], p->operation == SF_SMALL_COFACTORS);
        add_result(p, found.gcd, 1);
        for (size_t i = 0; p->operation == SF_SMALL_COFACTORS && i < 2; i++)
            add_result(p, found.cofactors[i], 1);
        break;
    }
    case SF_SMALL_PACKED:
        p->context.is_unpacked = false;
        add_result(p, operands[0], 1);
        break;
    default:
        factor(p, operands[0]);
    }
}

static void run(problem *p)
{
    if (setjmp(p->work.escape) == 0)
        solve(p);
}

/* The order in which the general path gives factors. */
static bool precedes(const sm_context *context, const sm_piece *a, const sm_piece *b)
{
    sm_poly f = a->poly, g = b->poly;
    if (f.length != g.length)
        return f.length < g.length;
    if (a->multiplicity != b->multiplicity)
        return a->multiplicity < b->multiplicity;
    size_t f_bits = sm_exponent_bits(context, f), g_bits = sm_exponent_bits(context, g);
    if (f_bits != g_bits)
        return f_bits < g_bits;
    for (size_t i = 0; i < f.length; i++)
        if (!sm_same(f.terms[i].monomial, g.terms[i].monomial))
            return sm_above(g.terms[i].monomial, f.terms[i].monomial);
    size_t i = 0;
    while (i + 1 < f.length && f.terms[i].coefficient == g.terms[i].coefficient)
        i++;
    return (sf_word)sm_coefficient_value(context, f.terms[i].coefficient) <
           (sf_word)sm_coefficient_value(context, g.terms[i].coefficient);
}

static void merge_equal_pieces(problem *p)
{
    sm_piece *pieces = p->results.at;
    for (size_t i = p->variable_count; i < p->results.count; i++)
        for (size_t j = p->results.count; --j > i;)
            if (sm_equal(pieces[i].poly, pieces[j].poly)) {
                pieces[i].multiplicity += pieces[j].multiplicity;
                pieces[i].is_irreducible |= pieces[j].is_irreducible;
                pieces[j] = pieces[--p->results.count];
            }
}

static void sort_pieces(problem *p)
{
    sm_piece *pieces = p->results.at;
    for (size_t i = p->variable_count + 1; i < p->results.count; i++) {
        sm_piece piece = pieces[i];
        size_t k = i;
        for (; k > p->variable_count && precedes(&p->context, &piece, pieces + k - 1); k--)
            pieces[k] = pieces[k - 1];
        pieces[k] = piece;
    }
}

static void write_results(problem *p)
{
    const bool is_list = p->operation == SF_SMALL_COFACTORS || p->operation > SF_SMALL_PACKED;
    if (is_list)
        p->out[p->used++] = (sf_word)sm_coefficient_value(&p->context, p->content);
    for (size_t i = 0; i < p->results.count; i++) {
        const sm_piece *piece = p->results.at + i;
        const size_t start = sf_min(p->used += 2 * is_list, p->room);
        p->used += sm_write_record(&p->context, piece->poly, p->out + start, p->room - start);
        if (is_list && p->used <= p->room) {
            bool is_final = piece->is_irreducible || (piece->is_squarefree && p->operation == SF_SMALL_SQUAREFREE);
            p->out[start - 2] = is_final ? piece->multiplicity : 0 - (sf_word)piece->multiplicity;
            p->out[start - 1] = p->used * sizeof *p->out;
        }
    }
}

ptrdiff_t sf_solve_small(int operation, const char *f, const char *g, const sf_zech_table *table, int set, double steps,
                         sf_word seed, char *out, size_t bytes)
{
    sf_word memory[STACK_WORDS];
    problem p;
    p.operation = (sf_small_operation)operation, p.records[0] = f, p.records[1] = g, p.table = table;
    p.content = 0, p.results = (sm_pieces){NULL, 0}, p.has_pieces = false;
    p.out = (void *)out, p.room = bytes / sizeof *p.out, p.used = 0;
    sm_start(&p.work, memory, STACK_WORDS, steps, seed);
    /* Steps already made are lost by declining, so only those that lie ahead are weighed against the general path. */
    if (operation >= SF_SMALL_GCD)
        p.work.most_foreseen /= 2;
    p.work.instruction_set = (sf_instruction_set)set;
    run(&p);
    sf_status status = p.work.status == SF_DECLINED && p.has_pieces ? SF_OK : p.work.status;
    if (status == SF_OK && p.has_pieces) {
        merge_equal_pieces(&p);
        sort_pieces(&p);
    }
    if (status == SF_OK && p.used == 0)
        write_results(&p);
    if (p.used > p.room)
        p.out[0] = p.used * sizeof *p.out, status = SF_OVERFLOW;
    return sf_release(&p.work.scratch, status) == SF_OK ? (ptrdiff_t)(p.used * sizeof *p.out) : -(ptrdiff_t)status;
}
