/* The error of a core by the plainest method: one mpfr_sin_cos for each phase. It shares nothing
 * with the program's angles, references or comparison. */
#ifndef SUPPORT_PLAIN_MPFR_H
#define SUPPORT_PLAIN_MPFR_H

#include "graph/graph.h"
#include "space/spec.h"

#include <mpfr.h>

/* A spec, with its angle stated again for the tests' own use. */
typedef struct {
    SpecFlags flags;
    const char *step; /* phi as a fraction such as "-3/1000"; NULL for 2 pi / length */
    bool times_pi;    /* phi is step * pi */
} PlainSpec;

typedef struct {
    double error;        /* in ulp, rounded toward zero */
    unsigned long phase; /* the lowest that has it */
} PlainWorst;

/* Fails the test if the flags are refused. */
Spec plain_make_spec(const PlainSpec *plain);

/* Initialises `sine` and `cosine` to the exact outputs in ulp, clamped under saturate. */
void plain_exact(const PlainSpec *plain, const mpz_t phase, mpfr_t sine, mpfr_t cosine);

PlainWorst plain_worst(const PlainSpec *plain, const Graph *graph);

/* The error at one phase, which is written in decimal. */
double plain_error_at(const PlainSpec *plain, const Graph *graph, const char *phase);

/* A core of two tables on the phase's low `address_bits`, rounded to nearest. */
Graph *plain_table_core(const PlainSpec *plain, int address_bits);

#endif
