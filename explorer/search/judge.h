/* Decides whether a circuit can meet an error limit, and with which rounding constants.
 *
 * Each phase allows an interval of constants for each root sum, and one pass intersects them. A
 * sample rejects most circuits; every full pass adds its tightest phases to the sample. Where the
 * phases cannot be counted, the proved bound decides. */
#ifndef SEARCH_JUDGE_H
#define SEARCH_JUDGE_H

#include "arch/build.h"

typedef struct Judge Judge;

typedef struct {
    bool meets;
    int least[2], most[2]; /* the steps by which each root's bias may then move */
    double slack[2];       /* in ulp: the width of the interval of constants */
} Ruling;

/* Whether a judge tries the phases of this spec, rather than trust the bound. */
bool judge_counts_phases(const Spec *spec);

/* For circuits of one shape. `circle` is the spec's. */
Judge *judge_new(const Spec *spec, const Circle *circle, const Shape *shape, double limit);
void judge_free(Judge *judge);

/* A circuit that fails here fails. `work` grows by the effort, in nodes built. */
Ruling judge_sample(Judge *judge, const Circuit *circuit, double *work);

/* For a circuit that has passed the sample with `sampled`: the last word. */
Ruling judge_all(Judge *judge, const Circuit *circuit, Ruling sampled, double *work);

#endif
