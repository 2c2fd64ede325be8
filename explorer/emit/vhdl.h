/* A graph as one file of VHDL-93, which is also VHDL-2008. */
#ifndef EMIT_VHDL_H
#define EMIT_VHDL_H

#include "graph/graph.h"

/* The entity and its architecture. `name` must pass name_check. The caller frees the text. */
char *vhdl_entity(const Graph *graph, const char *name);

#endif
