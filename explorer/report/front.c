#include "report/front.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/best.h"

/* More marks than this only blot a panel. */
enum { MARK_LIMIT = 200 };

static int by_series(const void *left, const void *right)
{
    const Row *a = *(const Row *const *)left, *b = *(const Row *const *)right;
    int order = compare_series(a, b);
    return order ? order : (a > b) - (a < b);
}

static int by_contest_then_delay(const void *left, const void *right)
{
    const Row *a = *(const Row *const *)left, *b = *(const Row *const *)right;
    int order = row_compare_contests(a, b);
    return order ? order : row_beats(b, a, GOAL_DELAY) - row_beats(a, b, GOAL_DELAY);
}

static int by_width_then_merit(const void *left, const void *right)
{
    const Row *a = *(const Row *const *)left, *b = *(const Row *const *)right;
    if (a->core.spec.width != b->core.spec.width)
        return a->core.spec.width - b->core.spec.width;
    if (a->pareto != b->pareto)
        return b->pareto - a->pareto;
    return row_beats(b, a, GOAL_PRODUCT) - row_beats(a, b, GOAL_PRODUCT);
}

static Point point_of(const Row *row)
{
    return (Point){.x = row->outcome.delay_ns, .y = row->outcome.cells};
}

/* Cores with unequal numbers of hard blocks are not rivals, so each number has its own front. */
static Series *front_series(Panel *panel, const Row *row)
{
    Text title = {0};
    text_add(&title, "Pareto front");
    if (row->outcome.dsp > 0)
        text_add(&title, ", %d DSP", row->outcome.dsp);
    if (row->outcome.bram > 0)
        text_add(&title, ", %d block RAM", row->outcome.bram);
    Series *series = panel_series(panel, title.data, DRAW_STEPS, INK_GREY);
    free(title.data);
    return series;
}

/* The stairs reach as far as the largest and the slowest core, so that a front of one shows too. */
static void add_front(Panel *panel, const Entrants *contest)
{
    Series *stairs = front_series(panel, contest->rows[0]);
    Point corner = point_of(contest->rows[0]);
    for (size_t i = 0; i < contest->count; i++)
        corner.y = MAX(corner.y, contest->rows[i]->outcome.cells);
    series_add(stairs, corner);
    for (size_t i = 0; i < contest->count; i++) {
        const Row *row = contest->rows[i];
        corner.x = row->outcome.delay_ns;
        if (row->pareto)
            corner.y = MIN(corner.y, row->outcome.cells);
        series_add(stairs, corner);
    }
}

static void add_width(Figure *figure, const Row **rows, size_t count, const Twins *twins)
{
    char *title = formatted("width %d", rows[0]->core.spec.width);
    char *x_label = measure_label(MEASURE_DELAY, rows[0]->device);
    char *y_label = measure_label(MEASURE_AREA, rows[0]->device);
    Panel *panel = figure_panel(figure, title, x_label, y_label);
    panel_log_x(panel);
    panel_log_y(panel);
    qsort(rows, count, sizeof(const Row *), by_contest_then_delay);
    for (size_t first = 0; first < count;) {
        Entrants contest = entrants_contest(&(Entrants){rows, count}, first);
        add_front(panel, &contest);
        first += contest.count;
    }
    qsort(rows, count, sizeof(const Row *), by_series);
    for (size_t i = 0; i < count; i++)
        panel_add_row(panel, rows[i], twins, false, point_of(rows[i]));
    free(title);
    free(x_label);
    free(y_label);
}

static Figure *titled_figure(const Group *group, const Row **rows, size_t count, const Twins *twins)
{
    bool twinned = false, crowded = false;
    for (size_t i = 0; i < count; i++) {
        twinned |= twin_of(twins, rows[i]) != NULL;
        crowded |=
            i >= MARK_LIMIT && rows[i]->core.spec.width == rows[i - MARK_LIMIT]->core.spec.width;
    }
    Text note = {0};
    text_add(&note,
             "Lower left is better, and both axes are logarithmic. Cores that miss the error "
             "limit or have no delay to trust are left out.");
    if (crowded)
        text_add(&note, " A panel shows at most %d cores: the front, then the least cells x delay.",
                 MARK_LIMIT);
    if (twinned)
        text_add(&note, " %s", TWINS_NOTE);
    char *title = formatted("Area against delay: %s", group->title);
    Figure *figure = figure_new(title, note.data);
    free(title);
    free(note.data);
    return figure;
}

Figure *front_figure(const Group *group, const Twins *twins)
{
    const Row **rows = allocate(group->count, sizeof(const Row *));
    size_t count = 0;
    for (size_t i = 0; i < group->count; i++)
        if (row_competes(group->rows[i]) && group->rows[i]->outcome.delay_ns > 0)
            rows[count++] = group->rows[i];
    qsort(rows, count, sizeof(const Row *), by_width_then_merit);

    Figure *figure = titled_figure(group, rows, count, twins);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && rows[end]->core.spec.width == rows[first]->core.spec.width)
            end++;
        add_width(figure, rows + first, MIN(end - first, MARK_LIMIT), twins);
    }
    free(rows);
    return figure;
}
