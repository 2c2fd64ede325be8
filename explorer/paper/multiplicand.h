/* What the multipliers of a paper-style tree read from its leaves. */
#ifndef PAPER_MULTIPLICAND_H
#define PAPER_MULTIPLICAND_H

#include "base/error.h"
#include "graph/graph.h"

/* Tables 2 to 4 go up to height 2. */
enum { OPERAND_LEAVES = 4 };

/* The most bits that any multiplier reads of a leaf's `output`: "sine", "cosine" or "com". Leaf 0
 * takes the lowest input bits. It is 0 if no multiplier reads that output. */
int multiplicand_bits(const Graph *graph, int leaf, const char *output);

/* The same for the cosine or complement of each leaf of a stored core. */
bool multiplicands_of_recipe(const char *recipe, int bits[OPERAND_LEAVES], Error *error);

#endif
