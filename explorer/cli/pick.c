#include <math.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/memory.h"
#include "campaign/label.h"
#include "cli/commands.h"
#include "cli/delivery.h"
#include "cli/settings.h"
#include "cli/shortlist.h"
#include "cli/verdict.h"

enum { DEFAULT_SEEDS = 3, ROWS_SHOWN = 5 };

static int blocks_allowed(int limit, bool allowed, int on_device)
{
    if (limit != UNSET)
        return MIN(limit, on_device);
    return allowed ? on_device : 0;
}

static Need need_of(const Options *options, const Device *device)
{
    Need need = {
        .request = options_request(options, device),
        .any_arch = options->archs.count == 0,
        .max_latency = options->latencies.count ? UNSET : options->max_latency,
        .max_cells = options->max_cells,
        .max_delay = options->max_delay,
        .min_sfdr = options->min_sfdr,
    };
    need.request.goal = (Goal)list_first(&options->goals, GOAL_AREA);
    need.max_dsp = blocks_allowed(options->max_dsp, need.request.dsp, device->dsp);
    need.max_bram = blocks_allowed(options->max_bram, need.request.bram, device->bram);
    if (options->min_fmax > 0 && (need.max_delay == 0 || 1000 / options->min_fmax < need.max_delay))
        need.max_delay = 1000 / options->min_fmax;
    return need;
}

static bool check_device(const Need *need, const Device *device, Error *error)
{
    if (device->measures == MEASURES_NOTHING)
        return fail(error, EXIT_USAGE,
                    "--target none measures nothing to pick by; try --target ice40, or explore "
                    "generate for the best predicted core");
    if (device->measures == MEASURES_AREA &&
        (need->max_delay > 0 || need->request.goal == GOAL_DELAY))
        return fail(error, EXIT_USAGE,
                    "--target %s gives no delay, so it cannot judge speed; try --target ecp5",
                    device->target);
    return device_check_blocks(device, need->request.dsp, need->request.bram, error);
}

/* The first candidate and those nearest to it. Beside an answer, only cores that meet the need. */
static bool print_rows(const Options *options, const Shortlist *shortlist, Error *error)
{
    Rows rows = {0};
    bool answered = shortlist->count && shortlist->candidates[0].shortfall == 0;
    for (size_t i = 0; i < shortlist->count && rows.count < ROWS_SHOWN; i++) {
        const Row *row = &shortlist->candidates[i].row;
        if (!answered || need_shortfall(shortlist->need, row, 0, NULL) == 0)
            rows_add(&rows, row_copy(row));
    }
    bool ok = store_mark_pareto(campaign_store(shortlist->campaign), &rows, error) &&
              rows_print(stdout, &rows, options_format(options), error);
    rows_free(&rows);
    fflush(stdout);
    return ok;
}

static bool fail_unmet(const Shortlist *shortlist, Error *error)
{
    if (shortlist->count == 0)
        return fail(error, EXIT_UNMET, "no core comes near the constraints; loosen one of them");
    const Row *closest = &shortlist->candidates[0].row;
    Text reasons = {0};
    need_shortfall(shortlist->need, closest, 0, &reasons);
    fail(error, EXIT_UNMET, "no core meets the constraints: the closest, %s, %s", closest->core.id,
         reasons.data);
    free(reasons.data);
    return false;
}

static bool deliver(const Shortlist *shortlist, const Delivery *delivery, Error *error)
{
    Candidate *answer = &shortlist->candidates[0];
    if (!delivery->path)
        return true;
    return delivery_write(delivery, answer->core, &answer->row, error) &&
           (!delivery->is_bundle ||
            shortlist_store_sfdr(shortlist, answer->core, answer->row.core.sfdr_db, error));
}

static void announce(const Shortlist *shortlist, const Delivery *delivery)
{
    const Row *answer = &shortlist->candidates[0].row;
    Error failures = {0};
    if (!campaign_check(shortlist->campaign, &failures))
        fprintf(stderr, "explore: warning: a better core may have been missed: %s\n",
                failures.message);
    Text label = {0};
    label_row(answer, &label);
    fprintf(stderr, "The answer is the first row, %s: %s\n", answer->core.id, label.data);
    free(label.data);
    if (delivery->path)
        fprintf(stderr, "It is written to %s\n", delivery->path);
    else
        fprintf(stderr, "To write it: explore generate --id %s -o core/\n", answer->core.id);
}

static bool pick(const Options *options, Shortlist *shortlist, const Delivery *delivery,
                 Error *error)
{
    if ((delivery->path && !folder_make_parent(delivery->path, error)) ||
        !shortlist_make(shortlist, error))
        return false;
    if (shortlist->count == 0 || shortlist->candidates[0].shortfall > 0)
        return print_rows(options, shortlist, error) &&
               campaign_check(shortlist->campaign, error) && fail_unmet(shortlist, error);
    bool delivered = deliver(shortlist, delivery, error);
    if (!print_rows(options, shortlist, error) || !delivered)
        return false;
    announce(shortlist, delivery);
    return true;
}

static bool preview(const Options *options, const Shortlist *shortlist, Error *error)
{
    for (int i = 0; i < ROWS_SHOWN; i++) {
        const Core *core = picker_next(shortlist->picker);
        if (!core)
            break;
        campaign_add_core(shortlist->campaign, core, shortlist->device, shortlist->seeds, error);
    }
    fputs("These would be measured first. Their results decide whether others follow.\n", stderr);
    return campaign_preview(shortlist->campaign, options_format(options), error);
}

bool command_pick(const Options *options, Error *error)
{
    Spec spec;
    Delivery delivery;
    CampaignSettings settings;
    if (!options_spec(options, list_first(&options->widths, 0), &spec, error) ||
        !delivery_plan(options, &delivery, error) ||
        !options_campaign(options, NULL, &settings, error))
        return false;
    settings.open_ended = true;
    const Device *device = settings.devices.items[0];
    Need need = need_of(options, device);
    Shortlist shortlist = {
        .picker = check_device(&need, device, error) ? picker_new(&spec, &need, error) : NULL,
        .need = &need,
        .device = device,
        .seeds = device_seed_count(device, options->seeds ? options->seeds : DEFAULT_SEEDS),
    };
    if (!shortlist.picker)
        return false;
    shortlist.campaign = campaign_open(&settings, error);
    bool ok =
        shortlist.campaign && (options->dry_run ? preview(options, &shortlist, error)
                                                : pick(options, &shortlist, &delivery, error));
    shortlist_free(&shortlist);
    campaign_close(shortlist.campaign);
    picker_free(shortlist.picker);
    return ok;
}
