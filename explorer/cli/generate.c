#include <stdlib.h>
#include <string.h>

#include "campaign/label.h"
#include "cli/commands.h"
#include "cli/delivery.h"
#include "cli/settings.h"
#include "emit/names.h"
#include "emit/verilog.h"

static bool meets_limit(const Core *core)
{
    return core->accuracy.max_error < core->spec.error_limit;
}

/* The fewest above the request's own, or UNSET. */
static int guard_that_works(const Spec *spec, Request request)
{
    request.exhaustive = false;
    while (++request.guard <= GUARD_LIMIT) {
        Error unbuilt = {0};
        Core *core = core_design(spec, &request, &unbuilt);
        if (!core)
            return UNSET;
        bool works = meets_limit(core);
        core_free(core);
        if (works)
            return request.guard;
    }
    return UNSET;
}

static void refuse_error(const Core *core, const Request *request, Error *error)
{
    Text text = {0};
    if (request->guard == UNSET)
        text_add(&text, "this core has");
    else
        text_add(&text, "--guard %d gives", request->guard);
    text_add(&text, " an error %s %.9g ulp, which is not below the limit of %g; ",
             core->accuracy.exhaustive ? "of" : "bound of", core->accuracy.max_error,
             core->spec.error_limit);
    int guard = request->guard == UNSET ? UNSET : guard_that_works(&core->spec, *request);
    if (guard != UNSET)
        text_add(&text, "try --guard %d, or leave it out", guard);
    else
        text_add(&text, "try a larger --max-error");
    fail(error, EXIT_USAGE, "%s", text.data);
    free(text.data);
}

static Core *design(const Options *options, const Device *device, Error *error)
{
    Spec spec;
    Request request = options_request(options, device);
    if (!options_spec(options, list_first(&options->widths, 0), &spec, error) ||
        !device_check_blocks(device, request.dsp, request.bram, error) ||
        !request_check(&spec, &request, error))
        return NULL;
    Core *core = core_design(&spec, &request, error);
    if (!core || meets_limit(core))
        return core;
    refuse_error(core, &request, error);
    core_free(core);
    return NULL;
}

static Row row_of_core(const Core *core)
{
    char *verilog = verilog_core(core, DEFAULT_NAME);
    Record record = record_of_core(core, verilog);
    Row row = row_of_record(&record);
    record_free(&record);
    free(verilog);
    return row;
}

/* When standard output holds the core itself, its error is stated on standard error. */
static bool tell(const Options *options, const Delivery *delivery, const Rows *rows, Error *error)
{
    const Record *record = &rows->items[0].core;
    if (!record_meets_limit(record))
        fprintf(stderr, "explore: warning: this core misses its error limit of %g ulp\n",
                record->spec.error_limit);
    if (delivery->path)
        return rows_print(stdout, rows, options_format(options), error);
    fflush(stdout);
    Text label = {0};
    label_record(record, &label);
    fprintf(stderr, "%s, id %s: the error is %s %.9g ulp (%s)\n", label.data, record->id,
            record->accuracy.exhaustive ? "at most" : "proved below", record->accuracy.max_error,
            record->accuracy.exhaustive ? "exhaustive" : "bound");
    free(label.data);
    if (options->formats.count)
        fputs("explore: note: --format is for the result row, which is printed with -o\n", stderr);
    return true;
}

static bool generate_new(const Options *options, const Delivery *delivery, const Device *device,
                         Rows *rows, Error *error)
{
    Core *core = options->recipe ? core_from_recipe(options->recipe, options->exhaustive, error)
                                 : design(options, device, error);
    if (!core)
        return false;
    rows_add(rows, row_of_core(core));
    bool ok = delivery_write(delivery, core, &rows->items[0], error);
    core_free(core);
    return ok;
}

/* Only the Verilog is stored. Anything else comes from the recipe, if that still gives the core. */
static bool rebuild(const Options *options, const Delivery *delivery, Row *row, Error *error)
{
    const Record *record = &row->core;
    if (record->name)
        return fail(error, EXIT_USAGE,
                    "%s is a measured core, of which there is only its own Verilog; try -o FILE.v "
                    "without --name",
                    record->id);
    Core *core = core_from_recipe(record->recipe, options->exhaustive, error);
    if (!core)
        return false;
    Row rebuilt = row_of_core(core);
    bool ok = strcmp(rebuilt.core.id, record->id) == 0 ||
              fail(error, EXIT_FAILED,
                   "this release builds the recipe of %s differently; try -o FILE.v without --name "
                   "for the stored Verilog, or --recipe %s for the new core",
                   record->id, record->recipe);
    core->accuracy = record->accuracy;
    ok = ok && delivery_write(delivery, core, row, error);
    row_free(&rebuilt);
    core_free(core);
    return ok;
}

/* Its results, on the device if the user named one. */
static bool find_rows(const Options *options, Store *store, const Device *device, Rows *rows,
                      Error *error)
{
    Record record;
    if (!store_get_core(store, options->id, &record, error))
        return false;
    Filter filter = {.id = record.id, .devices = &device};
    filter.device_count = options->targets.count || options->device;
    bool ok = store_rows(store, &filter, rows, error);
    if (rows->count == 0)
        rows_add(rows, row_of_record(&record));
    record_free(&record);
    return ok;
}

static bool generate_stored(const Options *options, const Delivery *delivery, const Device *device,
                            Rows *rows, Error *error)
{
    Store *store = store_open(options->db, STORE_EXISTING, error);
    if (!store)
        return false;
    char *verilog = find_rows(options, store, device, rows, error)
                        ? store_get_verilog(store, rows->items[0].core.id, error)
                        : NULL;
    store_close(store);
    bool as_stored = !delivery->is_bundle && delivery->language == LANGUAGE_VERILOG &&
                     strcmp(delivery->name, DEFAULT_NAME) == 0;
    bool ok = verilog && (as_stored ? delivery_write_text(delivery, verilog, error)
                                    : rebuild(options, delivery, &rows->items[0], error));
    /* A bundle's SFDR is the core's, whatever the device. */
    for (size_t i = 1; ok && i < rows->count; i++)
        rows->items[i].core.sfdr_db = rows->items[0].core.sfdr_db;
    free(verilog);
    return ok;
}

bool command_generate(const Options *options, Error *error)
{
    Delivery delivery;
    DeviceList devices;
    if (!delivery_plan(options, &delivery, error) ||
        !options_devices(options, NULL, &devices, error))
        return false;
    Rows rows = {0};
    bool ok = (options->id ? generate_stored(options, &delivery, devices.items[0], &rows, error)
                           : generate_new(options, &delivery, devices.items[0], &rows, error)) &&
              tell(options, &delivery, &rows, error);
    rows_free(&rows);
    return ok;
}
