/* What the test benches expect, from the evaluator: lines of hexadecimal numbers. */
#ifndef BUNDLE_VECTORS_H
#define BUNDLE_VECTORS_H

#include "search/core.h"

enum { NCO_VECTORS = 1024, NCO_FRACTION_BITS = 2 };

typedef struct {
    char *text; /* the caller frees it */
    int count;  /* of lines */
    bool every_phase;
} Vectors;

/* Phase, sine and cosine: of every phase if there are few enough, else of both sides of each
 * octant's edge and an even spread of others. */
Vectors vectors_of_core(const Core *core);

/* Frequency, phase offset, sine and cosine of an oscillator that wraps at `period`. The outputs are
 * sign-extended to nco_lane_bits. */
Vectors vectors_of_nco(const Core *core, const mpz_t period);

/* The bits of the oscillator's phase, and of each half of its output. */
int nco_phase_bits(const mpz_t period);
int nco_lane_bits(const Spec *spec);

#endif
