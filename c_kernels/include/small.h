/* Whole problems on small polynomials, each in one call. The map of the folder is in small/solve.c. */
#ifndef SF_SMALL_H
#define SF_SMALL_H

#include "include/field.h"
#include "include/terms.h"

/* A record is one polynomial as consecutive words: its length, bits, variables and modulus, then its exponents as in
 * terms.h, then one word for each coefficient. The modulus is 0 over ZZ, or a prime. A coefficient is signed, unless the
 * modulus is above 2^63.
 *
 * An operand's terms may be in any order and repeat, and its coefficients need not be reduced. Results are canonical,
 * with the fewest bits, except that they keep 64 bits if the first operand has them. */

/* Writes a record's exponents as [length][variables]. */
void sf_unpack_record(const char *record, int64_t *exponents);

/* Writes a record in `variables` variables, with its own variable v as targets[v], or absent if that is negative. The
 * terms keep their order and their bits. `out` is zeroed, and has room. Returns the size in bytes. */
size_t sf_move_record(const char *record, size_t variables, const int64_t *targets, char *out);

/* Zech logarithms of the largest extension of GF(p) with at most 2^16 elements, for p < 256.
 * An element is 0, or one more than its logarithm. */
typedef struct {
    uint32_t order;
    uint16_t successors[65536]; /* 1 + g^i */
    uint16_t of_residues[256];
    uint16_t residues[256]; /* of the powers of the generator's norm */
} sf_zech_table;

SF_CHECKED sf_status sf_make_zech_table(sf_word p, sf_zech_table *table);

typedef enum {
    SF_SMALL_SUM,
    SF_SMALL_DIFFERENCE,
    SF_SMALL_PRODUCT,
    SF_SMALL_QUOTIENT,  /* SF_INEXACT if there is none */
    SF_SMALL_GCD,       /* with a positive leading coefficient, or monic */
    SF_SMALL_COFACTORS, /* the gcd, and each operand over it */
    SF_SMALL_PACKED,    /* from here on there is one operand: its canonical record, with the fewest bits */
    SF_SMALL_FACTORS,   /* its variables, then its other factors by length and multiplicity */
    SF_SMALL_SQUAREFREE /* the same, with coprime square-free parts for irreducible factors */
} sf_small_operation;

/* Solves one problem on the records `f` and `g`, and returns the number of bytes written, or the negated status. `table`
 * is that of the modulus if it is under 256, and else NULL. cffi converts plain integers sooner than enumerations.
 *
 * `out` is aligned for words, and gets the record of a single result. With cofactors, factors or square-free parts it
 * gets the content, and for each result a multiplicity, the offset in bytes at which it ends, and its record. If that
 * takes over `bytes`, the status is SF_OVERFLOW and the first word is the room needed.
 *
 * The status is SF_DECLINED if the problem takes more than `steps`, each about a nanosecond, or a stage of a gcd or a
 * factorization is foreseen to take half as many; also if a number outgrows 61 bits or a monomial two words, or if the
 * operands differ in their variables or modulus. A factorization that stops so still gives the distinct pieces that it
 * has found. The multiplicity of a piece that may split further is negated. Such a piece of SF_SMALL_FACTORS may share
 * a factor with another. */
ptrdiff_t sf_solve_small(int operation, const char *f, const char *g, const sf_zech_table *table, int set, double steps,
                         sf_word seed, char *out, size_t bytes);

/* A product is a rational function as consecutive words: the number n of its powers, the coprime numerator and denominator
 * of its coefficient, an exponent for each variable, n pairs of an exponent and the size in bytes of a record, and the n
 * records. These are canonical and normal, as small/sparse.h defines it.
 *
 * Adds up `terms` terms, each of which is `factors` of the nonzero `products` in turn, whose denominators are positive.
 * `out` gets a product in which no base below the line divides one above it; equal bases may repeat. Returns a status,
 * which is SF_DECLINED as for sf_solve_small, and if the result takes over `room` words.
 *
 * With no terms, it multiplies out the two sides of one product instead. `out` then gets the offsets in bytes at which
 * their records end, and the records. */
int sf_add_factored(const char *products, size_t terms, size_t factors, size_t variables, sf_word p,
                    const sf_zech_table *table, double steps, int64_t *out, size_t room);

/* Whether the exponents alone show f irreducible, but for a constant. It has two terms or more, no monomial content,
 * and the `count` listed variables. `p` is the modulus, or all ones if that passes a word. The search for an
 * indecomposable shadow of the Newton polytope takes about `steps` at most. */
SF_CHECKED sf_status sf_is_evidently_irreducible(int *is_irreducible, const sf_terms *f, const int64_t *variables,
                                                 size_t count, sf_word p, const sf_zech_table *table, double steps);

/* The gcd in ZZ[x] of two nonzero canonical records that have so many words for each coefficient, as in terms.h. Its
 * leading coefficient is positive, and it is written so too, with a word more than the whole words of its height.
 * Returns as sf_solve_small does. Coefficients of over ten words are declined, as is a result that does not fit. */
ptrdiff_t sf_long_gcd(const char *f, size_t f_limbs, const char *g, size_t g_limbs, double steps, char *out,
                      size_t bytes);

#endif
