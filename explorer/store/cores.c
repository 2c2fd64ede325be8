/* Cores, their HDL, and the memo from a request to its core. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "store/tables.h"

static void read_spec(Cursor *cursor, Spec *spec)
{
    spec->width = cursor_count(cursor);
    spec->out_width = cursor_count(cursor);
    cursor_into(cursor, spec->length, sizeof spec->length);
    cursor_into(cursor, spec->angle, sizeof spec->angle);
    spec->stops_at_length = cursor_flag(cursor);
    spec->amplitude = cursor_choice(cursor, AMPLITUDE_NAMES, COUNT_OF(AMPLITUDE_NAMES), 0);
    spec->negate_sine = cursor_flag(cursor);
    spec->symmetric = cursor_flag(cursor);
    spec->error_limit = cursor_real(cursor);
}

static void read_split(Cursor *cursor, Split *split)
{
    const char *text = cursor_text(cursor);
    Error error;
    error.status = EXIT_DONE; /* clearing its message for each of 100,000 rows would show */
    if (*text && !split_parse(split, text, &error))
        cursor_reject(cursor);
}

static void read_variant(Cursor *cursor, Record *record)
{
    if (record->name)
        cursor->column++; /* FOREIGN_ARCH */
    else
        record->arch = cursor_choice(cursor, ARCH_NAMES, COUNT_OF(ARCH_NAMES), 0);
    record->style = cursor_choice(cursor, STYLE_NAMES, COUNT_OF(STYLE_NAMES), 0);
    record->height = cursor_count(cursor);
    read_split(cursor, &record->split);
    record->low_leaf =
        cursor_choice(cursor, LOW_LEAF_NAMES, COUNT_OF(LOW_LEAF_NAMES), LOW_LEAF_ANY);
    record->guard = cursor_count(cursor);
    record->latency = cursor_count(cursor);
    record->uses_dsp = cursor_flag(cursor);
    record->uses_bram = cursor_flag(cursor);
    record->table_bits = cursor_long(cursor);
    record->product_bits = cursor_long(cursor);
}

static void read_accuracy(Cursor *cursor, Accuracy *accuracy)
{
    accuracy->exhaustive = cursor_choice(cursor, ERROR_METHODS, COUNT_OF(ERROR_METHODS), 0);
    accuracy->max_error = cursor_real(cursor);
    accuracy->sampled_error = cursor_real(cursor);
    cursor_into(cursor, accuracy->worst_phase, sizeof accuracy->worst_phase);
}

Record cursor_record(Cursor *cursor)
{
    Record record = {0};
    cursor_into(cursor, record.id, sizeof record.id);
    cursor_into(cursor, record.hdl_hash.hex, sizeof record.hdl_hash.hex);
    record.recipe = duplicate(cursor_text(cursor));
    record.name = cursor_copy(cursor);
    read_spec(cursor, &record.spec);
    read_variant(cursor, &record);
    read_accuracy(cursor, &record.accuracy);
    record.sfdr_db = cursor_optional(cursor);
    record.prediction.cells = cursor_real(cursor);
    record.prediction.delay_ns = cursor_real(cursor);
    record.prediction.dsp = cursor_count(cursor);
    record.prediction.bram = cursor_count(cursor);
    return record;
}

static void insert_core(Store *store, const Record *core)
{
    const Spec *spec = &core->spec;
    const Accuracy *accuracy = &core->accuracy;
    Text split = {0};
    if (core->split.leaves)
        split_write(&core->split, &split);
    sql_run(store,
            "INSERT INTO cores (" RECORD_COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
            "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) "
            "ON CONFLICT (id) DO UPDATE SET name = excluded.name, "
            "sfdr_db = coalesce(excluded.sfdr_db, sfdr_db)",
            VALUES(sql_text(core->id), sql_text(core->hdl_hash.hex), sql_text(core->recipe),
                   sql_text(core->name), sql_integer(spec->width), sql_integer(spec->out_width),
                   sql_remark(spec->length), sql_remark(spec->angle),
                   sql_integer(spec->stops_at_length), sql_text(AMPLITUDE_NAMES[spec->amplitude]),
                   sql_integer(spec->negate_sine), sql_integer(spec->symmetric),
                   sql_real(spec->error_limit), sql_text(record_arch_name(core)),
                   sql_text(record_style_name(core)), sql_count(core->height), sql_text(split.data),
                   sql_text(record_low_leaf_name(core)), sql_count(core->guard),
                   sql_integer(core->latency), sql_integer(core->uses_dsp),
                   sql_integer(core->uses_bram), sql_count(core->table_bits),
                   sql_count(core->product_bits), sql_text(ERROR_METHODS[accuracy->exhaustive]),
                   sql_real(accuracy->max_error), sql_real(accuracy->sampled_error),
                   sql_remark(accuracy->worst_phase), sql_real(core->sfdr_db),
                   sql_real(core->prediction.cells), sql_real(core->prediction.delay_ns),
                   sql_count(core->prediction.dsp), sql_count(core->prediction.bram)));
    free(split.data);
}

static void replace_error(Store *store, long long core_no, const Accuracy *accuracy)
{
    sql_run(store,
            "UPDATE cores SET error_method = 'exhaustive', max_error_ulp = ?, "
            "sampled_error_ulp = ?, worst_phase = ? WHERE core_no = ?",
            VALUES(sql_real(accuracy->max_error), sql_real(accuracy->sampled_error),
                   sql_remark(accuracy->worst_phase), sql_integer(core_no)));
}

bool store_put_core(Store *store, const Record *record, const char *verilog, const char *design_key,
                    Error *error)
{
    sql_begin(store, SQL_WRITE);
    insert_core(store, record);
    long long core_no = sql_number(
        store, "SELECT core_no FROM cores WHERE id = ? AND recipe = ? AND hdl_hash = ?",
        VALUES(sql_text(record->id), sql_text(record->recipe), sql_text(record->hdl_hash.hex)));
    if (!core_no)
        fail(&store->error, EXIT_FAILED,
             "database %s holds another core with the id %s; name another file with --db",
             store->path, record->id);
    if (record->accuracy.exhaustive)
        replace_error(store, core_no, &record->accuracy);
    sql_run(store, "INSERT OR IGNORE INTO sources VALUES (?, ?)",
            VALUES(sql_integer(core_no), sql_text(verilog)));
    if (design_key)
        sql_run(store, "INSERT OR REPLACE INTO designs VALUES (?, ?)",
                VALUES(sql_text(design_key), sql_integer(core_no)));
    return sql_end(store, error);
}

/* Ends a transaction that read a record, which only a success hands over. */
static bool end_with_record(Store *store, Record *record, Error *error)
{
    if (sql_end(store, error))
        return true;
    record_free(record);
    return false;
}

bool store_find_design(Store *store, const char *design_key, Record *record, bool *found,
                       Error *error)
{
    sql_begin(store, SQL_READ);
    sqlite3_stmt *query = sql_query(store,
                                    "SELECT " RECORD_COLUMNS
                                    " FROM designs JOIN cores USING (core_no) WHERE request = ?",
                                    VALUES(sql_text(design_key)));
    bool stored = sql_next(store, query);
    *record = stored ? cursor_record(&(Cursor){store, query, 0}) : (Record){0};
    bool ok = end_with_record(store, record, error);
    *found = ok && stored;
    return ok;
}

Record select_record(Store *store, const char *id)
{
    /* Every hexadecimal digit sorts before 'g'. */
    sqlite3_stmt *query = sql_query(
        store, "SELECT " RECORD_COLUMNS " FROM cores WHERE id >= ?1 AND id < ?1 || 'g' ORDER BY id",
        VALUES(sql_text(id)));
    if (!sql_next(store, query)) {
        fail(&store->error, EXIT_USAGE,
             "database %s has no core with the id \"%s\"; `explore list` shows the ids",
             store->path, id);
        return (Record){0};
    }
    Record record = cursor_record(&(Cursor){store, query, 0});
    if (sql_next(store, query))
        fail(&store->error, EXIT_USAGE,
             "the ids %s and %s both start with \"%s\"; give more digits", record.id,
             cursor_text(&(Cursor){store, query, 0}), id);
    return record;
}

bool store_get_core(Store *store, const char *id, Record *record, Error *error)
{
    sql_begin(store, SQL_READ);
    *record = select_record(store, id);
    return end_with_record(store, record, error);
}

char *store_get_verilog(Store *store, const char *id, Error *error)
{
    sql_begin(store, SQL_READ);
    sqlite3_stmt *query =
        sql_query(store, "SELECT verilog FROM sources JOIN cores USING (core_no) WHERE id = ?",
                  VALUES(sql_text(id)));
    char *verilog = sql_next(store, query) ? cursor_copy(&(Cursor){store, query, 0}) : NULL;
    if (!verilog)
        fail(&store->error, EXIT_USAGE,
             "database %s has no HDL under the id \"%s\"; `explore list` shows the ids",
             store->path, id);
    if (sql_end(store, error))
        return verilog;
    free(verilog);
    return NULL;
}
