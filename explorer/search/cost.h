/* The cost model: cells and delay foretold from a graph. It is fitted to iCE40 HX8K. */
#ifndef SEARCH_COST_H
#define SEARCH_COST_H

#include "search/core.h"

typedef struct {
    Prediction prediction;
    double block_load; /* block RAMs, counted so that a bit less always weighs less */
} Cost;

/* The graph need not be pruned. */
Cost cost_of(const Graph *graph, Family family);

/* The LUT4s that bits from..to-1 of a table take. */
double table_luts(const Node *table, int from, int to);

/* What a search makes as small as it can. */
typedef struct {
    Goal goal;
    Family family;
    bool wants_dsp, wants_bram;  /* a core without them is a poor answer */
    int max_dsp, max_bram;       /* or UNSET */
    double max_cells, max_delay; /* or 0 */
    bool dsp_granted,
        bram_granted; /* the user has counted them out, so they cost next to nothing */
} Objective;

Objective objective_of(const Request *request);

/* Cells, with hard blocks counted as so many more. */
double objective_area(const Objective *objective, Cost cost);
double objective_score(const Objective *objective, Cost cost);

#endif
