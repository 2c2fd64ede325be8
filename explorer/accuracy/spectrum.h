/* The spectrum of a core's real outputs. */
#ifndef ACCURACY_SPECTRUM_H
#define ACCURACY_SPECTRUM_H

#include "graph/graph.h"
#include "space/spec.h"

enum { SPECTRUM_POINTS = 512, SPECTRUM_METHOD_SIZE = 512 };

/* Plain data: copy it freely. */
typedef struct {
    double sfdr_db; /* the carrier over the largest spur of either output, DC apart; INFINITY if
                       none */
    double sine_dc, cosine_dc;         /* the mean error, in ulp */
    bool exact;                        /* every phase of a whole period was transformed */
    char method[SPECTRUM_METHOD_SIZE]; /* sentences for a data sheet */
    int points;                        /* at most SPECTRUM_POINTS */
    double spur_dbc[SPECTRUM_POINTS];  /* the largest spur in each equal band from 0 to half the
                                          clock */
} Spectrum;

/* Takes about a second at most, whatever the spec. */
Spectrum spectrum_measure(const Spec *spec, const Graph *graph);

#endif
