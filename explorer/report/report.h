/* The reports of a database: CSV, Markdown, plots and one HTML page. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "store/store.h"

#define REPORT_PAGE "report.html"

/* Writes the reports of the stored rows that pass the filter under `folder`, replacing each file
 * atomically. The page takes in the paper's tables if `folder`/paper holds them. Needs gnuplot. */
bool report_write(Store *store, const Filter *filter, const char *folder, Error *error);

#endif
