/* The walk that passes share: copies a graph node by node, letting the pass replace any of them. */
#ifndef PASSES_REWRITE_H
#define PASSES_REWRITE_H

#include "graph/ops.h"

typedef struct {
    const Graph *old;
    Graph *graph;
    int *map; /* the new index of each old node so far */
    void *pass;
} Rewrite;

/* Returns the new index of old node `index`, or NO_NODE to drop it. */
typedef int RewriteNode(Rewrite *rewrite, int index);

/* Frees `old`, and checks the result. */
Graph *rewrite_graph(Graph *old, RewriteNode *rewrite_node, void *pass);

/* A node that holds `operand` with the name, width and range of `like`. */
int op_slice_like(Graph *graph, const Node *like, Operand operand);

#endif
