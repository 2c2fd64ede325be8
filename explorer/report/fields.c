#include "report/fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report/escape.h"
#include "report/number.h"

enum { MEASURED_DECIMALS = 6 };

typedef struct {
    Text *text;
    enum { CSV_HEAD, CSV_VALUES, JSON_OBJECT } form;
    int count; /* of fields so far */
} Line;

/* Starts a field. True if its value is to be written. */
static inline bool begin(Line *line, const char *name, bool known)
{
    Text *text = line->text;
    bool first = line->count++ == 0;
    if (line->form != JSON_OBJECT) {
        if (!first)
            add_raw(text, ",");
        if (line->form == CSV_HEAD)
            add_raw(text, name);
        return known && line->form == CSV_VALUES;
    }
    if (!first)
        add_raw(text, ", ");
    add_raw(text, "\"");
    add_raw(text, name);
    add_raw(text, "\": ");
    if (!known)
        add_raw(text, "null");
    return known;
}

static void put_text(Line *line, const char *name, const char *value)
{
    if (begin(line, name, value && *value))
        (line->form == JSON_OBJECT ? add_json : add_csv)(line->text, value);
}

/* Text from a user or a tool, which a spreadsheet must not take for a formula. */
static void put_prose(Line *line, const char *name, const char *value)
{
    bool like_formula = line->form == CSV_VALUES && value && *value && strchr("=+-@\t\r", *value);
    char *quoted = like_formula ? formatted("'%s", value) : NULL;
    put_text(line, name, quoted ? quoted : value);
    free(quoted);
}

/* A whole number of any size. */
static void put_digits(Line *line, const char *name, const char *digits)
{
    if (begin(line, name, *digits && !digits[strspn(digits, "0123456789")]))
        add_raw(line->text, digits);
}

static void put_count(Line *line, const char *name, long value)
{
    if (begin(line, name, value != UNSET))
        add_integer(line->text, value);
}

static void put_flag(Line *line, const char *name, bool value)
{
    if (begin(line, name, true))
        add_raw(line->text, value ? "true" : "false");
}

static void put_exact(Line *line, const char *name, double value)
{
    if (begin(line, name, isfinite(value)))
        add_exact(line->text, value);
}

static void put_measured(Line *line, const char *name, double value)
{
    if (begin(line, name, isfinite(value) && value != 0))
        add_trimmed(line->text, value, MEASURED_DECIMALS);
}

static void put_spec(Line *line, const Spec *spec)
{
    put_count(line, "width", spec->width);
    put_count(line, "out_width", spec->out_width);
    put_digits(line, "length", spec->length);
    put_text(line, "angle", spec->angle);
    put_text(line, "amplitude", AMPLITUDE_NAMES[spec->amplitude]);
    put_flag(line, "negate_sine", spec->negate_sine);
    put_flag(line, "symmetric", spec->symmetric);
    put_exact(line, "error_limit", spec->error_limit);
}

static void put_variant(Line *line, const Record *core)
{
    Text split = {0};
    if (core->split.leaves)
        split_write(&core->split, &split);
    put_text(line, "arch", record_arch_name(core));
    put_text(line, "style", record_style_name(core));
    put_count(line, "height", core->height);
    put_text(line, "split", split.data);
    put_text(line, "low_leaf", record_low_leaf_name(core));
    put_count(line, "guard", core->guard);
    put_count(line, "latency", core->latency);
    put_count(line, "table_bits", core->table_bits);
    put_count(line, "product_bits", core->product_bits);
    free(split.data);
}

static void put_row(Line *line, const Row *row)
{
    const Record *core = &row->core;
    const Accuracy *accuracy = &core->accuracy;
    const Summary *outcome = &row->outcome;
    put_text(line, "id", core->id);
    put_text(line, "recipe", core->recipe);
    put_spec(line, &core->spec);
    put_variant(line, core);
    put_exact(line, "max_error_ulp", accuracy->max_error);
    put_digits(line, "worst_phase", accuracy->worst_phase);
    put_text(line, "error_method", ERROR_METHODS[accuracy->exhaustive]);
    put_measured(line, "sfdr_db", core->sfdr_db);
    put_text(line, "target", row->device->target);
    put_text(line, "device", row->device->name);
    put_text(line, "status", RUN_STATUS_NAMES[outcome->status]);
    put_count(line, "cells", outcome->cells);
    put_count(line, "dsp", outcome->dsp);
    put_count(line, "bram", outcome->bram);
    put_measured(line, "delay_ns", outcome->delay_ns);
    put_measured(line, "fmax_mhz", outcome->delay_ns > 0 ? 1000 / outcome->delay_ns : 0);
    put_flag(line, "pareto", row->pareto);

    put_exact(line, "sampled_error_ulp", accuracy->exhaustive ? NAN : accuracy->sampled_error);
    put_count(line, "seeds", row->tools ? outcome->seeds : UNSET);
    put_measured(line, "delay_min_ns", outcome->delay_min_ns);
    put_measured(line, "delay_max_ns", outcome->delay_max_ns);
    put_flag(line, "delay_untrusted", outcome->delay_untrusted);
    put_prose(line, "name", core->name);
    put_text(line, "hdl_hash", core->hdl_hash.hex);
    put_prose(line, "tools", row->tools);
    put_prose(line, "message", row->message);
}

void fields_add_csv_head(Text *text)
{
    put_row(&(Line){.text = text, .form = CSV_HEAD}, &(Row){.device = DEVICES});
    add_raw(text, "\n");
}

void fields_add_csv(Text *text, const Row *row)
{
    put_row(&(Line){.text = text, .form = CSV_VALUES}, row);
    add_raw(text, "\n");
}

void fields_add_json(Text *text, const Row *row)
{
    add_raw(text, "{");
    put_row(&(Line){.text = text, .form = JSON_OBJECT}, row);
    add_raw(text, "}");
}
