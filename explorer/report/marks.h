/* How a row looks in a plot: the same in all of them. */
#ifndef REPORT_MARKS_H
#define REPORT_MARKS_H

#include "report/plot.h"
#include "report/twins.h"

typedef enum { MEASURE_AREA, MEASURE_DELAY, MEASURE_ERROR } Measure;

double row_measure(const Row *row, Measure measure);

/* The label of an axis, which the caller frees. */
char *measure_label(Measure measure, const Device *device);

/* An order of series: 0 for rows of one style, architecture and low leaf, or of one foreign name.
 */
int compare_series(const Row *a, const Row *b);

/* Adds the row to its series in the panel, with its details for the pointer. */
void panel_add_row(Panel *panel, const Row *row, const Twins *twins, bool joined, Point point);

#endif
