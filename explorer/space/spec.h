/* What a core computes: sine = A sin(n phi) and cosine = A cos(n phi) of an unsigned phase n. */
#ifndef SPACE_SPEC_H
#define SPACE_SPEC_H

#include <stdio.h>

#include <gmp.h>

#include "base/error.h"
#include "base/text.h"

enum { WIDTH_LIMIT = 128, LENGTH_TEXT_SIZE = 48, ANGLE_TEXT_SIZE = 160 };

typedef enum { AMPLITUDE_FULL, AMPLITUDE_UNIT, AMPLITUDE_SATURATE } Amplitude;
extern const char *const AMPLITUDE_NAMES[3];

/* Plain data: copy it freely. */
typedef struct {
    int width;                     /* bits of the phase */
    int out_width;                 /* bits of each output */
    char length[LENGTH_TEXT_SIZE]; /* L in decimal, with phi = 2 pi / L; empty if there is an angle
                                    */
    char angle[ANGLE_TEXT_SIZE];   /* phi in radians, without spaces; empty if there is a length */
    bool stops_at_length;          /* only phases below L are valid; false if L is 2^width */
    Amplitude amplitude;
    bool negate_sine;
    bool symmetric;
    double error_limit; /* in ulp; the error stays below it */
} Spec;

/* A spec as the user gives it. What is 0 or NULL takes its default. */
typedef struct {
    int width, out_width;
    const char *length, *angle;
    Amplitude amplitude;
    bool negate_sine, symmetric;
    double error_limit;
} SpecFlags;

/* Checks the flags and fills in the defaults. Equal functions of a length give equal specs. */
bool spec_make(Spec *spec, const SpecFlags *flags, Error *error);

/* The spec of `--width W` alone. */
Spec spec_of_width(int width);

/* The number of valid phases, which run from 0. */
void spec_phase_count(const Spec *spec, mpz_t count);

/* A, in ulp. */
void spec_amplitude(const Spec *spec, mpz_t amplitude);

/* The spec's part of a recipe: `key=value` pairs joined by '+', defaults left out, such as
 * "width=11+out=16+length=1536+amplitude=saturate". It holds only characters that a shell leaves
 * alone, and equal text means an equal spec. The keys are width, out, length, angle, amplitude,
 * negate, symmetric and error. */
void spec_write(const Spec *spec, Text *text);

/* Reads what spec_write wrote, from the start of `*text`, and moves `*text` to the first pair that
 * is not the spec's. */
bool spec_read(Spec *spec, const char **text, Error *error);

#endif
