/* The verdict on each claim of the chosen tables, for each device that they have data for. */
#ifndef PAPER_VERDICTS_H
#define PAPER_VERDICTS_H

#include "paper/grid.h"
#include "paper/readings.h"

typedef struct {
    struct Ruling *rulings;
    size_t count;
} Verdicts;

/* `readings` is needed only if Table 1 is chosen. */
Verdicts verdicts_make(const Study *study, const Readings *readings, const TableSet *tables);
void verdicts_free(Verdicts *verdicts);

void verdicts_write_csv(const Verdicts *verdicts, Text *text);
void verdicts_write_json(const Verdicts *verdicts, Text *text);
void verdicts_write_markdown(const Verdicts *verdicts, Text *text);
void verdicts_write_plain(const Verdicts *verdicts, Text *text);

/* Adds a sentence that counts each kind of verdict. */
void verdicts_tally(const Verdicts *verdicts, Text *text);

#endif
