/* A table's figures as text. */
#ifndef PAPER_GRID_H
#define PAPER_GRID_H

#include "paper/layout.h"
#include "report/table.h"

typedef enum { AS_MARKDOWN, AS_PLAIN_TEXT } Markup;

void grid_write(const Table *table, Markup markup, Text *text);

/* For scripts: one row for each device and width, where what is not known is empty. */
void grid_write_csv(const Layout *layout, const Study *study, Text *text);

/* For people: a labelled grid for each device and part. */
void grid_write_parts(const Layout *layout, const Study *study, Markup markup, Text *text);

/* Adds a sentence on the seeds behind the table's delays, if it has any. */
void grid_describe_seeds(const Layout *layout, const Study *study, Text *text);

/* What a metric counts on a device: "logic cells", "delay (ns)". */
const char *metric_label(Metric metric, const Device *device);

#endif
