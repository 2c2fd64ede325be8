/* The exact outputs of a spec in GMP's integers, for outputs that are too wide for doubles.
 *
 * A phase is cut into digits of BATCH_BITS. A table for each digit holds its rotation, and the
 * rotation by the phase is their product. */
#ifndef ACCURACY_REFERENCE_WIDE_H
#define ACCURACY_REFERENCE_WIDE_H

#include "accuracy/evaluator.h"
#include "space/spec.h"

/* Values are in units of 2^-WIDE_FRACTION_BITS ulp, and lie within 2 such units of the truth. */
enum { WIDE_FRACTION_BITS = 64, DIGIT_LIMIT = 8 };

/* For phases below 2^64, with negate_sine applied and no clamping. Threads may share it. */
typedef struct WideReference WideReference;

WideReference *wide_reference_new(const Spec *spec);
void wide_reference_free(WideReference *reference);

/* Phases first .. first + BATCH - 1, where first is a multiple of BATCH. */
void wide_reference_batch(const WideReference *reference, uint64_t first, mpz_t *sine,
                          mpz_t *cosine);

/* How many digits a phase has, and the value of one of them. */
int wide_reference_digits(const WideReference *reference);
static inline size_t phase_digit(uint64_t phase, int place)
{
    return (size_t)(phase >> (place * BATCH_BITS)) % BATCH;
}

/* One digit's table as doubles, rounded toward zero, with an amplitude of 1. */
void wide_reference_table(const WideReference *reference, int place, double sine[BATCH],
                          double cosine[BATCH]);

#endif
