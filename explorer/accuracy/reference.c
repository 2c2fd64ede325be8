/* The tables of reference_wide.h, in doubles. */
#include "accuracy/reference.h"

#include <float.h>
#include <stdlib.h>

#include "accuracy/reference_wide.h"
#include "base/memory.h"

struct Reference {
    double amplitude;
    int digits;
    double sine[DIGIT_LIMIT][BATCH], cosine[DIGIT_LIMIT][BATCH]; /* by digit, lowest first */
};

Reference *reference_new(const Spec *spec)
{
    Reference *reference = allocate(1, sizeof *reference);
    mpz_t amplitude;
    mpz_init(amplitude);
    spec_amplitude(spec, amplitude);
    reference->amplitude = mpz_get_d(amplitude);
    mpz_clear(amplitude);

    WideReference *wide = wide_reference_new(spec);
    reference->digits = wide_reference_digits(wide);
    for (int place = 0; place < reference->digits; place++)
        wide_reference_table(wide, place, reference->sine[place], reference->cosine[place]);
    wide_reference_free(wide);
    return reference;
}

void reference_free(Reference *reference)
{
    free(reference);
}

/* Relative to the amplitude, in units of 2^-53: the amplitude and each table lose at most 2, and
 * each complex product sqrt(5). */
double reference_tolerance(const Reference *reference)
{
    return (2 + 5 * reference->digits) * (DBL_EPSILON / 2) * reference->amplitude;
}

/* The outputs for the digits of `phase` from the highest down to `lowest_place`. */
static void rotate_by_digits(const Reference *reference, uint64_t phase, int lowest_place,
                             double *sine, double *cosine)
{
    double y = 0;
    double x = reference->amplitude;
    for (int place = reference->digits - 1; place >= lowest_place; place--) {
        double digit_sine = reference->sine[place][phase_digit(phase, place)];
        double digit_cosine = reference->cosine[place][phase_digit(phase, place)];
        double next_y = y * digit_cosine + x * digit_sine;
        x = x * digit_cosine - y * digit_sine;
        y = next_y;
    }
    *sine = y;
    *cosine = x;
}

void reference_batch(const Reference *restrict reference, uint64_t first,
                     double sine[restrict BATCH], double cosine[restrict BATCH])
{
    double y = 0;
    double x = 0;
    rotate_by_digits(reference, first, 1, &y, &x);
    for (int k = 0; k < BATCH; k++) {
        sine[k] = y * reference->cosine[0][k] + x * reference->sine[0][k];
        cosine[k] = x * reference->cosine[0][k] - y * reference->sine[0][k];
    }
}

void reference_at(const Reference *reference, uint64_t phase, double *sine, double *cosine)
{
    rotate_by_digits(reference, phase, 0, sine, cosine);
}
