/* Which rows a caller wants. `Filter filter = {0}` lets all through. It borrows what it points to.
 */
#ifndef STORE_FILTER_H
#define STORE_FILTER_H

#include "store/row.h"

/* Any of these values; any value at all if there are none. */
typedef struct {
    const int *values;
    int count;
} Wanted;

typedef struct {
    Wanted widths, amplitudes;
    int out_width;               /* or 0 */
    const char *length, *angle;  /* as a Spec holds them, or NULL */
    bool negate_sine, symmetric; /* only such cores */
    double error_limit;          /* or 0 */

    Wanted archs, styles, heights, low_leaves, guards, latencies;
    Wanted dsp, bram; /* 1 for rows with such blocks, 0 for those without */
    const Split *splits;
    int split_count;
    const char *id; /* its first digits, or NULL */

    /* With the target "none" among them, every core has a row for it; else only a core that has no
     * other row. */
    const Device *const *devices;
    int device_count;

    bool pareto; /* the front alone */
} Filter;

bool filter_accepts(const Filter *filter, const Row *row);

#endif
