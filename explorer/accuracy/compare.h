/* The error over every valid phase of outputs from any source: a graph, or a simulator. */
#ifndef ACCURACY_COMPARE_H
#define ACCURACY_COMPARE_H

#include "accuracy/screen.h"

/* A source is read in stretches of consecutive phases, by several threads at once. */
enum { STRETCH_LIMIT = 1 << 18 };

typedef struct {
    const void *context;
    /* Starts on `count` phases from `first`, a multiple of BATCH. NULL is a failure. */
    void *(*open)(const void *context, uint64_t first, uint64_t count, Error *error);
    /* Gives the next `count` of them, which is BATCH except at the end. */
    void (*read)(void *stretch, int count, Outputs *outputs);
    void (*close)(void *stretch);
} OutputSource;

/* The valid phases, of which there may be at most 2^EXHAUSTIVE_BITS_LIMIT here. */
uint64_t compare_phase_count(const Spec *spec);

/* The result does not depend on `threads`, where 0
 * means one for each processor. It fails only if the source does. */
bool compare_all(const Spec *spec, const OutputSource *source, int threads, Accuracy *accuracy,
                 Error *error);

#endif
