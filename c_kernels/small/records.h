/* Between the records of include/small.h and polynomials in the variables that occur. */
#ifndef SM_RECORDS_H
#define SM_RECORDS_H

#include "small/dense.h"
#include "small/sparse.h"

typedef struct {
    sm_ring ring;
    sm_field field;
    sf_word modulus;
    size_t variables;                  /* of the records */
    size_t indices[SM_MOST_VARIABLES]; /* of the ring's variables among those */
    bool is_unpacked;                  /* whether results take a word for each exponent */
} sm_context;

/* Makes the ring of `count` records, and reads them. Declines if they do not fit one. */
void sm_read_records(sm_context *context, sm_work *work, const sf_zech_table *table, const char *const *records,
                     size_t count, sm_poly *polys);

/* Reads a record in a ring that has been made for all its variables. Declines if it does not fit. */
sm_poly sm_read_fitting_record(const sm_context *context, const char *record);

/* These neither take memory nor spend steps, so they work after a call has declined. */
int64_t sm_coefficient_value(const sm_context *context, sf_word coefficient);
size_t sm_exponent_bits(const sm_context *context, sm_poly f);

/* Returns the number of words of f's record, and writes it if `room` words hold it. */
size_t sm_write_record(const sm_context *context, sm_poly f, sf_word *out, size_t room);

sf_word sm_modulus_of_record(const char *record);
bool sm_share_a_ring(const char *const *records); /* of two records */

/* The residues as they stand. False unless the record is canonical, modulo a prime, and dense in its one variable. */
bool sm_read_dense_record(sm_work *work, const char *record, sm_dense *a);

/* From residues. Returns the number of words, or 0 if they do not fit. */
size_t sm_write_dense_record(sm_dense a, sf_word p, sf_word *out, size_t room);

#endif
