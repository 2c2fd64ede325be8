/* The rules that a graph keeps between passes. */
#ifndef GRAPH_CHECK_H
#define GRAPH_CHECK_H

#include "graph/graph.h"

/* The first rule that the graph breaks, or NULL. */
const char *graph_fault(const Graph *graph);

#endif
