/* One attempt at a piece that no cheap step splits: an image, its factors lifted over a field, and their descent. */
#include "small/criteria.h"
#include "small/hensel.h"
#include "small/modular_factors.h"
#include "small/recombine.h"

/* The prime's bits are a factor in the cost of splitting the image. In several variables it must also make unlucky
 * points rare. The margin lets the probes of sm_recombine refute subsets. */
enum { LEAST_BITS_FOR_POINTS = 18, MARGIN_BITS = 5 };

enum { ATTEMPTS = 8, ATTEMPTS_WITH_BEST_WEIGHTS = 3 };

/* The share of the least steps of a lift that may go into a way round it. */
static const double SHADOW_SHARE = 0.1;

static sm_field field_for(const sm_frame *frame, size_t attempt)
{
    if (frame->ring->field)
        return *frame->ring->field;
    sm_poly f = frame->sources->poly;
    size_t length_bits = sf_word_length(f.length) / 2;
    size_t bits = sf_word_length((sf_word)sm_norms_of(frame->ring, f).height) + length_bits + MARGIN_BITS;
    return sm_field_for_integers(frame->free ? sf_max(bits, LEAST_BITS_FOR_POINTS + length_bits) : bits, attempt);
}

void sm_split_by_lifting(const sm_ring *ring, sm_piece piece, sm_pieces *found)
{
    sm_work *work = ring->work;
    size_t attempt = piece.attempts++;
    if (attempt == ATTEMPTS)
        sm_leave(work, SF_DECLINED);
    sm_mark mark = work->top;
    sm_frame frame = sm_make_frame(ring, &piece.poly, 1, attempt >= ATTEMPTS_WITH_BEST_WEIGHTS);
    sm_choose_point(&frame, field_for(&frame, attempt));
    if (attempt == 0 && frame.free > 0 &&
        sm_has_indecomposable_shadow(ring, piece.poly,
                                     SHADOW_SHARE * (sm_dense_factoring_steps(&frame.field, frame.sources->degree) +
                                                     sm_lifting_steps(&frame, frame.axes[frame.free - 1].degree + 2)))) {
        sm_rewind(work, mark);
        sm_add_piece(ring, found, &piece, piece.poly)->is_irreducible = true;
        return;
    }
    sm_dense image = sm_image(&frame, 0);
    sm_make_source_monic(&frame, image);
    size_t count = 0;
    sm_poly *factors = SM_NEW(work, sm_poly, image.length);
    /* In one variable the image is the source, which lies over the prime field. */
    const sm_field field = frame.axis_count == 1 ? sm_prime_subfield(&frame.field) : frame.field;
    if (sm_dense_gcd(work, &field, image, sm_dense_derivative(work, &field, image)).length == 1) {
        piece.is_squarefree = true;
        count = image.at[0] == 0 ? 0 : sm_modular_factors(&frame, &field, image, attempt, factors);
    }
    if (count > 1) {
        sm_recombine(&frame, &piece, factors, count, found);
        return;
    }
    sm_rewind(work, mark);
    if (piece.is_squarefree)
        sm_add_piece(ring, found, &piece, piece.poly)->is_irreducible = count == 1;
    else {
        piece.attempts = attempt;
        sm_split_by_derivative(ring, &piece, found);
    }
}
