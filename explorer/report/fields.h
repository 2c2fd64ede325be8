/* Rows for scripts. CSV and JSON have the same fields, and what was not measured is empty or null.
 */
#ifndef REPORT_FIELDS_H
#define REPORT_FIELDS_H

#include "store/row.h"

/* Each adds one line, with its end only in CSV. */
void fields_add_csv_head(Text *text);
void fields_add_csv(Text *text, const Row *row);
void fields_add_json(Text *text, const Row *row);

#endif
