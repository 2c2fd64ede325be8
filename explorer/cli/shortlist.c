#include "cli/shortlist.h"

#include <math.h>
#include <stdlib.h>

#include "accuracy/spectrum.h"
#include "base/memory.h"
#include "cli/verdict.h"
#include "emit/names.h"
#include "emit/verilog.h"

enum { FINALISTS = 3, OFFERS_IN_FLIGHT = 2 };

/* A core that misses the delay by this share on one seed may yet meet it on the median. */
static const double SEED_LUCK = 0.04;

bool shortlist_store_sfdr(const Shortlist *shortlist, const Core *core, double sfdr_db,
                          Error *error)
{
    char *verilog = verilog_core(core, DEFAULT_NAME);
    Record record = record_of_core(core, verilog);
    record.sfdr_db = sfdr_db;
    bool ok = store_put_core(campaign_store(shortlist->campaign), &record, verilog, NULL, error);
    record_free(&record);
    free(verilog);
    return ok;
}

static bool start(Shortlist *shortlist, Candidate *candidate, int seeds, Error *error)
{
    candidate->task =
        campaign_add_core(shortlist->campaign, candidate->core, shortlist->device, seeds, error);
    candidate->has_all_seeds = seeds == shortlist->seeds;
    return candidate->task != NO_TASK && campaign_start(shortlist->campaign, error);
}

static bool add_candidate(Shortlist *shortlist, const Core *core, Error *error)
{
    shortlist->candidates = grow(shortlist->candidates, shortlist->count, sizeof(Candidate));
    Candidate *candidate = &shortlist->candidates[shortlist->count++];
    *candidate = (Candidate){.core = core};
    if (!start(shortlist, candidate, 1, error))
        return false;
    return shortlist->need->min_sfdr == 0 ||
           shortlist_store_sfdr(shortlist, core, spectrum_measure(&core->spec, core->graph).sfdr_db,
                                error);
}

/* Waits for the next result, and gives its candidate. NULL on failure. */
static Candidate *collect(Shortlist *shortlist, Error *error)
{
    int task = NO_TASK;
    Rows rows = {0};
    if (!campaign_next(shortlist->campaign, &task, error) ||
        !campaign_add_row(shortlist->campaign, task, &rows, error))
        return NULL;
    Candidate *candidate = shortlist->candidates;
    while (candidate->task != task)
        candidate++;
    if (candidate->row.device)
        row_free(&candidate->row);
    candidate->row = row_copy(&rows.items[0]);
    rows_free(&rows);
    candidate->shortfall = need_shortfall(shortlist->need, &candidate->row,
                                          candidate->has_all_seeds ? 0 : SEED_LUCK, NULL);
    return candidate;
}

static void tell_picker(Picker *picker, const Candidate *candidate)
{
    const Summary *outcome = &candidate->row.outcome;
    Prediction measured = {.cells = outcome->cells,
                           .delay_ns = outcome->delay_untrusted ? 0 : outcome->delay_ns,
                           .dsp = outcome->dsp,
                           .bram = outcome->bram};
    picker_tell(picker, candidate->core, outcome->status == RUN_OK ? &measured : NULL);
}

/* The picker hears the results in the order of its offers, and a fixed number of offers late. So
 * the answer depends neither on --jobs nor on which run ends first. */
static bool search(Shortlist *shortlist, Error *error)
{
    size_t told = 0;
    for (;;) {
        bool has_room = shortlist->count - told < OFFERS_IN_FLIGHT;
        const Core *core = has_room ? picker_next(shortlist->picker) : NULL;
        if (core) {
            if (!add_candidate(shortlist, core, error))
                return false;
            continue;
        }
        if (told == shortlist->count)
            return true;
        while (!shortlist->candidates[told].row.device)
            if (!collect(shortlist, error))
                return false;
        tell_picker(shortlist->picker, &shortlist->candidates[told++]);
    }
}

static bool is_better(Goal goal, const Candidate *a, const Candidate *b)
{
    if (a->shortfall != b->shortfall)
        return a->shortfall < b->shortfall;
    return goal_compare(goal, &a->row, &b->row) < 0;
}

/* By insertion, which is stable and can be told the goal. There are a few dozen at most. */
static void rank(Shortlist *shortlist)
{
    Candidate *candidates = shortlist->candidates;
    for (size_t i = 1; i < shortlist->count; i++) {
        Candidate moved = candidates[i];
        size_t place = i;
        for (; place && is_better(shortlist->need->request.goal, &moved, &candidates[place - 1]);
             place--)
            candidates[place] = candidates[place - 1];
        candidates[place] = moved;
    }
}

static bool deserves_seeds(const Candidate *candidate)
{
    return !candidate->has_all_seeds && isfinite(candidate->shortfall);
}

/* Gives the first `count` candidates all their seeds, and ranks again. */
static bool confirm(Shortlist *shortlist, size_t count, Error *error)
{
    int in_flight = 0;
    for (size_t i = 0; i < MIN(count, shortlist->count); i++) {
        if (!deserves_seeds(&shortlist->candidates[i]))
            continue;
        if (!start(shortlist, &shortlist->candidates[i], shortlist->seeds, error))
            return false;
        in_flight++;
    }
    for (; in_flight > 0; in_flight--)
        if (!collect(shortlist, error))
            return false;
    rank(shortlist);
    return true;
}

bool shortlist_make(Shortlist *shortlist, Error *error)
{
    if (!search(shortlist, error))
        return false;
    rank(shortlist);
    for (size_t count = FINALISTS; shortlist->count && deserves_seeds(&shortlist->candidates[0]);
         count = 1)
        if (!confirm(shortlist, count, error))
            return false;
    return true;
}

void shortlist_free(Shortlist *shortlist)
{
    for (size_t i = 0; i < shortlist->count; i++)
        if (shortlist->candidates[i].row.device)
            row_free(&shortlist->candidates[i].row);
    free(shortlist->candidates);
}
