/* Rows whose cores are one circuit under the names of two architectures. */
#ifndef REPORT_TWINS_H
#define REPORT_TWINS_H

#include "store/row.h"

typedef struct {
    const Rows *rows;
    const Row **of; /* for each row, one with the same HDL and another architecture, or NULL */
    bool any;
} Twins;

/* What a reader is told wherever there are any. */
extern const char TWINS_NOTE[];

Twins twins_find(const Rows *rows);
void twins_free(Twins *twins);

/* For one of the rows that were searched. */
const Row *twin_of(const Twins *twins, const Row *row);

#endif
