/* `explore list`: the stored rows that match every flag that is given. */
#include "cli/commands.h"
#include "cli/settings.h"
#include "report/rows.h"

static Wanted wanted(const List *list)
{
    return (Wanted){list->values, list->count};
}

static Filter filter_of(const Options *options)
{
    return (Filter){
        .widths = wanted(&options->widths),
        .amplitudes = wanted(&options->amplitudes),
        .out_width = options->out_width,
        .negate_sine = options->negate_sine,
        .symmetric = options->symmetric,
        .error_limit = options->max_error,
        .archs = wanted(&options->archs),
        .styles = wanted(&options->styles),
        .heights = wanted(&options->heights),
        .low_leaves = wanted(&options->low_leaves),
        .guards = wanted(&options->guards),
        .latencies = wanted(&options->latencies),
        .dsp = wanted(&options->dsp),
        .bram = wanted(&options->bram),
        .splits = options->splits.values,
        .split_count = options->splits.count,
        .id = options->id,
        .pareto = options->pareto,
    };
}

/* A spec spells a length or an angle as the store does: 2^10 is 1024. */
static bool filter_step(const Options *options, Spec *spec, Filter *filter, Error *error)
{
    if (!options->length && !options->angle)
        return true;
    SpecFlags flags = {.width = WIDTH_LIMIT, .length = options->length, .angle = options->angle};
    if (!spec_make(spec, &flags, error))
        return false;
    filter->length = *spec->length ? spec->length : NULL;
    filter->angle = *spec->angle ? spec->angle : NULL;
    return true;
}

/* Unlike in a sweep, --target alone stands for all the parts of its family. */
static bool choose_devices(const Options *options, DeviceList *devices, Error *error)
{
    if (options->device)
        return options_devices(options, NULL, devices, error);
    for (const Device *device = DEVICES; device < DEVICES + DEVICE_COUNT; device++) {
        int target =
            device->measures == MEASURES_NOTHING ? TARGET_CHOICE_NONE : (int)device->family;
        if (list_has(&options->targets, target))
            devices->items[devices->count++] = device;
    }
    return true;
}

bool command_list(const Options *options, Error *error)
{
    Filter filter = filter_of(options);
    Spec spec;
    DeviceList devices = {0};
    if (!filter_step(options, &spec, &filter, error) || !choose_devices(options, &devices, error))
        return false;
    filter.devices = devices.items;
    filter.device_count = devices.count;

    Store *store = store_open(options->db, STORE_EXISTING, error);
    Rows rows = {0};
    bool ok = store && store_rows(store, &filter, &rows, error);
    store_close(store);
    ok = ok && rows_print(stdout, &rows, options_format(options), error);
    if (ok && !rows.count)
        fprintf(stderr, "No result in %s matches.\n", options->db);
    rows_free(&rows);
    return ok;
}
