/* Which bits of each node can move an output. */
#ifndef GRAPH_LIVENESS_H
#define GRAPH_LIVENESS_H

#include "graph/graph.h"

typedef struct {
    int from, to; /* bits from..to-1 are live; none if `to` is 0 */
    int readers;  /* live nodes that read it, and outputs */
} Live;

/* One element for each node. The caller frees it. */
Live *graph_liveness(const Graph *graph);

/* The bits of its k-th operand's node that a node needs for its own live bits. */
Live operand_liveness(const Graph *graph, const Node *node, Live live, int k);

int live_bits(Live live);

#endif
