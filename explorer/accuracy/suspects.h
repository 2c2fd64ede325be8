/* Holds the outputs whose rough error is too near the largest to rule out, for MPFR to settle.
 *
 * Millions of phases tie when the angle is, or nearly is, a simple fraction p/q of a turn. Over
 * phases q apart the exact value then moves one way only, so of those that give the same output
 * the first or the last is the worst. Such a run of suspects costs two calls of MPFR. */
#ifndef ACCURACY_SUSPECTS_H
#define ACCURACY_SUSPECTS_H

#include <stdint.h>

#include "accuracy/worst.h"

/* The end of clamp_range at which an exact value is certain to be held. */
typedef enum { NOT_CLAMPED, CLAMPED_LOW, CLAMPED_HIGH } Clamp;

typedef struct {
    uint32_t phase;
    Output output;
    mpz_srcptr value;   /* what the core gave */
    double rough_error; /* in ulp */
    Clamp clamp;
} Suspect;

/* One thread uses one, and adds phases in rising order. Its size is constant. */
typedef struct Suspects Suspects;

/* A rough error lies within `tolerance` ulp of the truth, besides its rounding to a double. */
Suspects *suspects_new(Worst *worst, double tolerance);
void suspects_free(Suspects *suspects);

/* Rough errors below this cannot be the worst. */
double suspects_threshold(const Suspects *suspects);

/* Raises the threshold by a rough error that was seen. */
void suspects_note(Suspects *suspects, double rough_error);

void suspects_add(Suspects *suspects, const Suspect *suspect);

/* Shows the Worst those that are still held. */
void suspects_settle(Suspects *suspects);

#endif
