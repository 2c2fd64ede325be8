#include "report/describe.h"

#include <stdlib.h>
#include <string.h>

#include "report/number.h"

const char *const ARCH_TITLES[3] = {"SinAndCos", "SinAndCom", "CORDIC"};

/* Items joined by a separator, after whatever the text held before. */
typedef struct {
    Text *text;
    const char *separator;
    int count;
} Items;

static Text *item(Items *items)
{
    if (items->count++)
        text_add(items->text, "%s", items->separator);
    return items->text;
}

static bool length_is_the_default(const Spec *spec)
{
    static char defaults[WIDTH_LIMIT + 1][LENGTH_TEXT_SIZE]; /* kept: a listing asks for each row */
    if (spec->width < 1 || spec->width > WIDTH_LIMIT)
        return false;
    if (!*defaults[spec->width])
        memcpy(defaults[spec->width], spec_of_width(spec->width).length, LENGTH_TEXT_SIZE);
    return strcmp(spec->length, defaults[spec->width]) == 0;
}

static void describe_spec(Items *items, const Spec *spec)
{
    if (*spec->angle)
        text_add(item(items), "angle %s", spec->angle);
    else if (!length_is_the_default(spec))
        text_add(item(items), spec->stops_at_length ? "length %s" : "phase mod %s", spec->length);
    if (spec->out_width != spec->width)
        text_add(item(items), "%d-bit outputs", spec->out_width);
    if (spec->amplitude != AMPLITUDE_FULL)
        text_add(item(items), "amplitude %s", AMPLITUDE_NAMES[spec->amplitude]);
    if (spec->negate_sine)
        text_add(item(items), "negated sine");
    if (spec->symmetric)
        text_add(item(items), "symmetric");
    if (spec->error_limit != 1)
        text_add(item(items), "error below %.15g", spec->error_limit);
}

void describe_job(Text *text, const Row *row)
{
    Items items = {text, ", ", 0};
    describe_spec(&items, &row->core.spec);
    if (row->core.latency)
        text_add(item(&items), "latency %d", row->core.latency);
    if (row_uses_dsp(row))
        text_add(item(&items), "DSP");
    if (row_uses_bram(row))
        text_add(item(&items), "block RAM");
}

void describe_core(Text *text, const Row *row, const Row *twin)
{
    const Record *core = &row->core;
    if (core->name) {
        text_add(text, "%s (foreign)", core->name);
        return;
    }
    if (twin && twin->core.arch < core->arch)
        text_add(text, "%s = ", ARCH_TITLES[twin->core.arch]);
    text_add(text, "%s", ARCH_TITLES[core->arch]);
    if (twin && twin->core.arch > core->arch)
        text_add(text, " = %s", ARCH_TITLES[twin->core.arch]);
    if (core->split.leaves) {
        text_add(text, " ");
        split_write(&core->split, text);
        text_add(text, core->low_leaf == LOW_LEAF_TAYLOR ? " Taylor" : " table");
    }
    if (core->style == STYLE_PAPER)
        text_add(text, ", paper style");
}

void describe_ulps(Text *text, const Record *core)
{
    if (core->accuracy.exhaustive) {
        add_error(text, core->accuracy.max_error, core->spec.error_limit);
    } else {
        text_add(text, "<=");
        add_bound(text, core->accuracy.max_error, core->spec.error_limit);
    }
}

void describe_remarks(Text *text, const Row *row, const Row *twin)
{
    const Record *core = &row->core;
    Items items = {text, "; ", 0};
    if (!record_meets_limit(core))
        text_add(item(&items), "misses the error limit");
    if (!core->accuracy.exhaustive) {
        text_add(item(&items), "proved bound; worst sampled error ");
        add_error(text, core->accuracy.sampled_error, core->spec.error_limit);
    }
    if (row->outcome.delay_untrusted)
        text_add(item(&items), "the delay may leave out a DSP's");
    if (twin)
        text_add(item(&items), "same circuit as %s", twin->core.id);
    if (row->message)
        text_add(item(&items), "%s", row->message);
}

void describe_rebuilding(Text *text, const Record *core)
{
    if (core->name)
        text_add(text, "explore generate --id %s", core->id);
    else
        text_add(text, "explore generate --recipe %s", core->recipe);
}

static void describe_figures(Text *text, const Row *row)
{
    const Summary *outcome = &row->outcome;
    if (outcome->status != RUN_OK)
        text_add(text, "%s, ", RUN_STATUS_NAMES[outcome->status]);
    if (outcome->cells != UNSET)
        text_add(text, "%d cells, ", outcome->cells);
    if (outcome->delay_ns > 0) {
        add_fixed(text, outcome->delay_ns, DELAY_DECIMALS);
        text_add(text, " ns, ");
    }
    text_add(text, "error ");
    describe_ulps(text, &row->core);
    text_add(text, " ulp");
}

void describe_row(Text *text, const Row *row, const Row *twin)
{
    describe_core(text, row, twin);
    text_add(text, "\nwidth %d, id %s%s\n", row->core.spec.width, row->core.id,
             row->pareto ? ", on the Pareto front" : "");
    describe_figures(text, row);
    Text remarks = {0};
    describe_remarks(&remarks, row, twin);
    if (remarks.length)
        text_add(text, "\n%s", remarks.data);
    free(remarks.data);
}
