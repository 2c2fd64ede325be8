/* When a node's bits settle, in picoseconds on a LUT4 fabric with carry chains.
 *
 * These figures shape adder trees and pipelines, so changing one changes what a recipe builds. */
#ifndef PASSES_TIMING_H
#define PASSES_TIMING_H

#include "graph/graph.h"

/* An adder with the wire that leads to it, and one step of its carry. */
enum { ADDER_PS = 1350, CARRY_PS = 150 };

/* The bits between the lowest and the highest are taken to settle at even steps. */
typedef struct {
    int first, last;
} Arrival;

int arrival_of_bit(Arrival arrival, int width, int bit);

/* `in` holds the arrival of each operand's node. */
Arrival node_arrival(const Graph *graph, const Node *node, const Arrival in[NODE_OPERANDS]);

/* The arrival of what a register holds, given the node that it stores. */
Arrival registered_arrival(const Node *source);

/* Extends `arrivals`, which covers the first `known` nodes, to the whole graph. */
Arrival *graph_arrivals(const Graph *graph, Arrival *arrivals, int known);

#endif
