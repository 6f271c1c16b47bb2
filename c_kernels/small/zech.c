/* Zech logarithms from a shift register of full period.
 *
 * The windows of k digits in its sequence run through the nonzero vectors over GF(p), and window i stands for g^i. That
 * map is linear. Window 0 is 0...01, so adding 1 to an element adds 1 to its last digit. */
#include "include/small.h"
#include "runtime/runtime.h"

enum { MOST_ORDER = 1 << 16, MOST_DEGREE = 16 };

/* Runs the register whose taps are the digits of `taps`, writes each window as a number, and returns the period. */
static uint32_t run_register(uint32_t p, uint32_t degree, uint32_t order, uint32_t taps, uint8_t *digits,
                             uint16_t *windows)
{
    uint32_t places[MOST_DEGREE], scales[MOST_DEGREE], count = 0, window = 1, period = 0;
    for (uint32_t place = 0; place < degree; place++, taps /= p) {
        digits[place] = place == degree - 1;
        if (taps % p != 0)
            places[count] = place, scales[count++] = taps % p;
    }
    do {
        uint32_t digit = 0;
        for (uint32_t i = 0; i < count; i++)
            digit += scales[i] * digits[period + places[i]];
        digits[period + degree] = (uint8_t)(digit %= p);
        windows[period] = (uint16_t)window;
        window = window * p - digits[period++] * order + digit;
    } while (window != 1);
    return period;
}

/* The norm of a generator generates GF(p). That rules out most taps unrun. */
static bool generates(uint32_t p, uint32_t norm)
{
    uint32_t order = 1;
    for (uint32_t power = norm; power > 1; power = power * norm % p)
        order++;
    return norm != 0 && order == p - 1;
}

sf_status sf_make_zech_table(sf_word prime, sf_zech_table *table)
{
    uint32_t p = (uint32_t)prime, order = p, degree = 1;
    for (; order * p <= MOST_ORDER; order *= p)
        degree++;
    sf_scratch scratch = {0};
    uint8_t *digits = sf_take(&scratch, order + degree, 1);
    uint16_t *windows = sf_take(&scratch, order, sizeof *windows);
    uint16_t *elements = sf_take(&scratch, order, sizeof *elements);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);

    uint32_t taps = p;
    while (!generates(p, (degree % 2 ? taps : p - taps % p) % p) ||
           run_register(p, degree, order, taps, digits, windows) != order - 1)
        taps++;
    for (uint32_t i = 0; i < order - 1; i++)
        elements[windows[i]] = (uint16_t)(i + 1);
    for (uint32_t i = 0; i < order - 1; i++)
        table->successors[i] = elements[windows[i] + 1 - (digits[i + degree - 1] == p - 1 ? p : 0)];
    for (uint32_t i = 0; i < p; i++)
        table->of_residues[i] = elements[i];
    for (uint32_t i = 0; i < p - 1; i++)
        table->residues[i] = windows[i * ((order - 1) / (p - 1))];
    table->order = order;
    return sf_release(&scratch, SF_OK);
}
