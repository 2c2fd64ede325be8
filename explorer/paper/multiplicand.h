/* What the multipliers of a paper-style tree read from its leaves. */
#ifndef PAPER_MULTIPLICAND_H
#define PAPER_MULTIPLICAND_H

#include "graph/graph.h"

/* The most bits that any multiplier reads of a leaf's `output`: "sine", "cosine" or "com". Leaf 0
 * takes the lowest input bits. It is 0 if no multiplier reads that output. */
int multiplicand_bits(const Graph *graph, int leaf, const char *output);

#endif
