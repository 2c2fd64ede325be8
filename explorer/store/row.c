#include "store/row.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int by_status_then_delay(const void *left, const void *right)
{
    const Run *a = left, *b = right;
    if (a->status != b->status)
        return ORDER(a->status, b->status);
    return a->delay_ns != b->delay_ns ? ORDER(a->delay_ns, b->delay_ns) : ORDER(a->seed, b->seed);
}

Summary summary_of_runs(const Run *runs, size_t count)
{
    assert(count > 0);
    Run *sorted = memcpy(allocate(count, sizeof *runs), runs, count * sizeof *runs);
    qsort(sorted, count, sizeof *sorted, by_status_then_delay);

    Summary summary = {.status = sorted[0].status};
    size_t ok = 0;
    for (; ok < count && sorted[ok].status == RUN_OK; ok++)
        summary.delay_untrusted |= sorted[ok].delay_untrusted;
    const Run *middle = &sorted[ok ? (ok - 1) / 2 : 0];
    summary.cells = middle->cells;
    summary.dsp = middle->dsp;
    summary.bram = middle->bram;
    summary.seeds = (int)ok;
    if (ok) {
        summary.delay_ns = (middle->delay_ns + sorted[ok / 2].delay_ns) / 2;
        summary.delay_min_ns = sorted[0].delay_ns;
        summary.delay_max_ns = sorted[ok - 1].delay_ns;
    }
    free(sorted);
    return summary;
}

Row row_unmeasured(Record record)
{
    Error error = {0};
    return (Row){
        .core = record,
        .device = device_find("none", NULL, &error),
        .outcome = {.status = RUN_OK, .cells = UNSET, .dsp = UNSET, .bram = UNSET},
    };
}

Row row_of_record(const Record *record)
{
    return row_unmeasured(record_copy(record));
}

Row row_copy(const Row *row)
{
    Row copy = *row;
    copy.core = record_copy(&row->core);
    copy.tools = row->tools ? duplicate(row->tools) : NULL;
    copy.message = row->message ? duplicate(row->message) : NULL;
    return copy;
}

void row_free(Row *row)
{
    record_free(&row->core);
    free(row->tools);
    free(row->message);
    row->tools = row->message = NULL;
}

bool row_competes(const Row *row)
{
    const Summary *outcome = &row->outcome;
    bool timed = outcome->delay_ns > 0 && !outcome->delay_untrusted;
    return outcome->status == RUN_OK && outcome->cells != UNSET && record_meets_limit(&row->core) &&
           (timed || row->device->measures == MEASURES_AREA);
}

bool row_uses_dsp(const Row *row)
{
    return row->outcome.dsp == UNSET ? row->core.uses_dsp : row->outcome.dsp > 0;
}

bool row_uses_bram(const Row *row)
{
    return row->outcome.bram == UNSET ? row->core.uses_bram : row->outcome.bram > 0;
}

void rows_add(Rows *rows, Row row)
{
    rows->items = grow(rows->items, rows->count, sizeof row);
    rows->items[rows->count++] = row;
}

void rows_free(Rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        row_free(&rows->items[i]);
    free(rows->items);
    *rows = (Rows){0};
}

/* The first of several comparisons that tells two things apart. */
static int first_order(const int *orders, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (orders[i])
            return orders[i];
    return 0;
}

int spec_compare(const Spec *a, const Spec *b)
{
    if (a->width != b->width)
        return ORDER(a->width, b->width);
    const int orders[] = {
        ORDER(a->out_width, b->out_width), strcmp(a->length, b->length),
        strcmp(a->angle, b->angle),        ORDER(a->stops_at_length, b->stops_at_length),
        ORDER(a->amplitude, b->amplitude), ORDER(a->negate_sine, b->negate_sine),
        ORDER(a->symmetric, b->symmetric), ORDER(a->error_limit, b->error_limit),
    };
    return first_order(orders, COUNT_OF(orders));
}

static int compare_jobs(const Row *a, const Row *b)
{
    if (a->device != b->device)
        return ORDER(a->device, b->device);
    int order = spec_compare(&a->core.spec, &b->core.spec);
    return order ? order : ORDER(a->core.latency, b->core.latency);
}

int row_compare_contests(const Row *a, const Row *b)
{
    const int orders[] = {
        compare_jobs(a, b),
        ORDER(a->outcome.dsp, b->outcome.dsp),
        ORDER(a->outcome.bram, b->outcome.bram),
    };
    return first_order(orders, COUNT_OF(orders));
}

static int compare_variants(const Record *a, const Record *b)
{
    const int orders[] = {
        ORDER(a->name != NULL, b->name != NULL),
        ORDER(a->style, b->style),
        ORDER(a->arch, b->arch),
        ORDER(a->height, b->height),
        ORDER(a->split.leaves, b->split.leaves),
        memcmp(a->split.bits, b->split.bits, (size_t)MIN(a->split.leaves, b->split.leaves)),
        ORDER(a->low_leaf, b->low_leaf),
        ORDER(a->guard, b->guard),
    };
    int order = first_order(orders, COUNT_OF(orders));
    return order ? order : strcmp(a->id, b->id);
}

static int in_listing_order(const void *left, const void *right)
{
    const Row *a = left, *b = right;
    int order = compare_jobs(a, b);
    return order ? order : compare_variants(&a->core, &b->core);
}

void rows_sort(Rows *rows)
{
    if (rows->count)
        qsort(rows->items, rows->count, sizeof *rows->items, in_listing_order);
}

static int by_contest_then_size(const void *left, const void *right)
{
    const Row *a = *(const Row *const *)left, *b = *(const Row *const *)right;
    const int orders[] = {
        row_compare_contests(a, b),
        ORDER(a->outcome.cells, b->outcome.cells),
        ORDER(a->outcome.delay_ns, b->outcome.delay_ns),
    };
    return first_order(orders, COUNT_OF(orders));
}

Entrants rows_entrants(const Rows *rows)
{
    Entrants entrants = {.rows = allocate(rows->count, sizeof(const Row *))};
    for (size_t i = 0; i < rows->count; i++)
        if (row_competes(&rows->items[i]))
            entrants.rows[entrants.count++] = &rows->items[i];
    qsort(entrants.rows, entrants.count, sizeof(const Row *), by_contest_then_size);
    return entrants;
}

Entrants entrants_contest(const Entrants *entrants, size_t first)
{
    Entrants contest = {.rows = entrants->rows + first, .count = 1};
    while (first + contest.count < entrants->count &&
           row_compare_contests(contest.rows[0], contest.rows[contest.count]) == 0)
        contest.count++;
    return contest;
}

static void mark_contest(Rows *rows, const Entrants *contest)
{
    double fastest = INFINITY, fastest_smaller = INFINITY;
    for (size_t i = 0; i < contest->count; i++) {
        const Row *row = contest->rows[i];
        if (i > 0 && row->outcome.cells != contest->rows[i - 1]->outcome.cells)
            fastest_smaller = fastest;
        fastest = fmin(fastest, row->outcome.delay_ns);
        rows->items[row - rows->items].pareto =
            row->device->measures == MEASURES_AREA
                ? row->outcome.cells == contest->rows[0]->outcome.cells
                : row->outcome.delay_ns <= fastest_smaller;
    }
}

void rows_mark_pareto(Rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        rows->items[i].pareto = false;
    Entrants entrants = rows_entrants(rows);
    for (size_t first = 0; first < entrants.count;) {
        Entrants contest = entrants_contest(&entrants, first);
        mark_contest(rows, &contest);
        first += contest.count;
    }
    free(entrants.rows);
}
