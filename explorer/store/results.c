/* Rows, from the cores and the summaries of their plans. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "store/tables.h"

/* From the columns target, device and tools. */
static void read_setup(Cursor *cursor, Row *row)
{
    const char *target = cursor_text(cursor), *name = cursor_text(cursor);
    row->device = NULL;
    for (size_t i = 0; i < DEVICE_COUNT && !row->device; i++)
        if (strcmp(DEVICES[i].target, target) == 0 && strcmp(DEVICES[i].name, name) == 0)
            row->device = &DEVICES[i];
    if (!row->device)
        cursor_reject(cursor);
    row->tools = cursor_copy(cursor);
}

static void read_summary(Cursor *cursor, Row *row)
{
    Summary *outcome = &row->outcome;
    outcome->status = cursor_status(cursor);
    outcome->cells = cursor_count(cursor);
    outcome->dsp = cursor_count(cursor);
    outcome->bram = cursor_count(cursor);
    outcome->seeds = cursor_count(cursor);
    outcome->delay_ns = cursor_real(cursor);
    outcome->delay_min_ns = cursor_real(cursor);
    outcome->delay_max_ns = cursor_real(cursor);
    outcome->delay_untrusted = cursor_flag(cursor);
    row->message = cursor_copy(cursor);
}

static bool select_measured(Store *store, const Hash *plan_key, int seeds, Row *row)
{
    long long plan_no = select_plan_no(store, plan_key);
    sqlite3_stmt *query = sql_query(
        store,
        "SELECT target, device, tools FROM plans JOIN setups USING (setup_no) WHERE plan_no = ?",
        VALUES(sql_integer(plan_no)));
    if (!sql_next(store, query))
        return false;
    read_setup(&(Cursor){store, query, 0}, row);
    return select_outcome(store, plan_no, seeds, row);
}

bool store_add_row(Store *store, const char *id, const Hash *plan_key, int seeds, Rows *rows,
                   Error *error)
{
    sql_begin(store, SQL_READ);
    Row row = row_unmeasured(select_record(store, id));
    bool has_result = !plan_key || select_measured(store, plan_key, seeds, &row);
    bool ok = sql_end(store, error);
    if (ok && has_result)
        rows_add(rows, row);
    else
        row_free(&row);
    return ok;
}

typedef struct {
    int least, most;
} WidthRange;

static void widen(WidthRange *range, int width)
{
    range->least = MIN(range->least, width);
    range->most = MAX(range->most, width);
}

static void select_shown(Store *store, WidthRange widths, Rows *rows)
{
    sqlite3_stmt *query = sql_query(
        store,
        "SELECT " RECORD_COLUMNS ", target, device, tools, status, cells, dsp, bram, seeds, "
        "delay_ns, delay_min_ns, delay_max_ns, delay_untrusted, message "
        "FROM (SELECT * FROM cores WHERE width BETWEEN ? AND ?) "
        "CROSS JOIN measurements USING (core_no) "
        "CROSS JOIN (SELECT plan_no, setup_no, status, cells, dsp, bram, seeds, delay_ns, "
        "  delay_min_ns, delay_max_ns, delay_untrusted, message FROM plans) USING (plan_no) "
        "CROSS JOIN setups USING (setup_no) WHERE shown",
        VALUES(sql_integer(widths.least), sql_integer(widths.most)));
    while (sql_next(store, query)) {
        Cursor cursor = {store, query, 0};
        Row row = {.core = cursor_record(&cursor)};
        read_setup(&cursor, &row);
        read_summary(&cursor, &row);
        rows_add(rows, row);
    }
}

static void select_unmeasured(Store *store, WidthRange widths, bool every_core, Rows *rows)
{
    sqlite3_stmt *query = sql_query(
        store,
        "SELECT " RECORD_COLUMNS " FROM cores WHERE width BETWEEN ? AND ? AND (? OR NOT EXISTS "
        "(SELECT 1 FROM measurements WHERE core_no = cores.core_no AND shown))",
        VALUES(sql_integer(widths.least), sql_integer(widths.most), sql_integer(every_core)));
    while (sql_next(store, query))
        rows_add(rows, row_unmeasured(cursor_record(&(Cursor){store, query, 0})));
}

static bool asks_for_no_target(const Filter *filter)
{
    for (int i = 0; i < filter->device_count; i++)
        if (filter->devices[i]->measures == MEASURES_NOTHING)
            return true;
    return false;
}

static void keep_accepted(Rows *rows, const Filter *filter)
{
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        if (!filter_accepts(filter, &rows->items[i]))
            row_free(&rows->items[i]);
        else if (kept++ != i)
            rows->items[kept - 1] = rows->items[i];
    }
    rows->count = kept;
}

bool store_rows(Store *store, const Filter *filter, Rows *rows, Error *error)
{
    WidthRange widths = filter->widths.count ? (WidthRange){INT_MAX, 0} : (WidthRange){0, INT_MAX};
    for (int i = 0; i < filter->widths.count; i++)
        widen(&widths, filter->widths.values[i]);
    sql_begin(store, SQL_READ);
    select_shown(store, widths, rows);
    select_unmeasured(store, widths, asks_for_no_target(filter), rows);
    if (!sql_end(store, error)) {
        rows_free(rows);
        return false;
    }
    rows_mark_pareto(rows);
    keep_accepted(rows, filter);
    rows_sort(rows);
    return true;
}

static int by_id_and_device(const void *left, const void *right)
{
    const Row *a = left, *b = right;
    int order = strcmp(a->core.id, b->core.id);
    return order ? order : (int)(a->device - b->device);
}

/* The caller's rows may be over fewer seeds than the stored ones, so they stand in for them. */
static void mark_against(Rows *rows, Rows *stored)
{
    bool *replaced = allocate(stored->count, sizeof *replaced);
    if (stored->count)
        qsort(stored->items, stored->count, sizeof(Row), by_id_and_device);
    Rows borrowed = {0};
    for (size_t i = 0; i < rows->count; i++) {
        rows_add(&borrowed, rows->items[i]);
        const Row *same = stored->count ? bsearch(&rows->items[i], stored->items, stored->count,
                                                  sizeof(Row), by_id_and_device)
                                        : NULL;
        if (same)
            replaced[same - stored->items] = true;
    }
    for (size_t i = 0; i < stored->count; i++)
        if (!replaced[i])
            rows_add(&borrowed, stored->items[i]);
    rows_mark_pareto(&borrowed);
    for (size_t i = 0; i < rows->count; i++)
        rows->items[i].pareto = borrowed.items[i].pareto;
    free(borrowed.items);
    free(replaced);
}

bool store_mark_pareto(Store *store, Rows *rows, Error *error)
{
    WidthRange widths = {INT_MAX, 0};
    for (size_t i = 0; i < rows->count; i++)
        widen(&widths, rows->items[i].core.spec.width);
    Rows stored = {0};
    sql_begin(store, SQL_READ);
    select_shown(store, widths, &stored);
    bool ok = sql_end(store, error);
    if (ok)
        mark_against(rows, &stored);
    rows_free(&stored);
    return ok;
}
