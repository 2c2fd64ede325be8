/* What the files of this folder read from each other's tables, within an open transaction. */
#ifndef STORE_TABLES_H
#define STORE_TABLES_H

#include "store/sql.h"

#define RECORD_COLUMNS                                                                             \
    "id, hdl_hash, recipe, name, width, out_width, length, angle, stops_at_length, amplitude, "    \
    "negate_sine, symmetric, error_limit, arch, style, height, split, low_leaf, guard, latency, "  \
    "uses_dsp, uses_bram, table_bits, product_bits, error_method, max_error_ulp, "                 \
    "sampled_error_ulp, worst_phase, sfdr_db, predicted_cells, predicted_delay_ns, "               \
    "predicted_dsp, predicted_bram"

/* From RECORD_COLUMNS. The caller frees the record, even if the transaction has failed. */
Record cursor_record(Cursor *cursor);

/* Fails the transaction unless exactly one core's id starts so. The caller frees the record. */
Record select_record(Store *store, const char *id);

RunStatus cursor_status(Cursor *cursor);

/* 0 if it is not stored. */
long long select_plan_no(Store *store, const Hash *key);

/* Sums up the runs in force of seeds 1..`seeds`, or of all if that is 0, into the row's outcome and
 * message. False if there are none. */
bool select_outcome(Store *store, long long plan_no, int seeds, Row *row);

#endif
