/* A graph as a bit-exact C function, NAME_eval(phase, &sine, &cosine). */
#ifndef EMIT_C_MODEL_H
#define EMIT_C_MODEL_H

#include "base/error.h"
#include "graph/graph.h"

/* Fails if a word of the graph is wider than C's widest integer. */
bool c_model_check(const Graph *graph, Error *error);

/* The type that holds a port of that many bits: one of 32, 64 or 128. */
const char *c_model_type(int width, bool is_signed);

/* A C99 file that stands alone, and a header for it. The caller frees the text. */
char *c_model_source(const Graph *graph, const char *name);
char *c_model_header(const Graph *graph, const char *name);

#endif
