#include "report/trends.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/best.h"

static const char *const MEASURE_NAMES[] = {"area", "delay", "error"};
static const char *const MEASURE_TITLES[] = {"Area", "Delay", "Error"};
static const char *const AGAINST_NAMES[] = {"width", "height", "split"};
static const char *const AGAINST_LABELS[] = {"width (bits)", "height of the tree",
                                             "bits in the lowest leaf"};

/* A row's place in the figure. Of the rows at one place, one is drawn. */
typedef struct {
    const Row *row;
    int panel; /* a Style against width, else the width */
    int x;
} Spot;

static bool takes_part(const Row *row, Trend trend)
{
    if (trend.measure == MEASURE_ERROR)
        return true;
    if (!row_competes(row) || row_measure(row, trend.measure) <= 0)
        return false;
    if (trend.against == AGAINST_SPLIT)
        return row->core.height == trend.height;
    return trend.against == AGAINST_WIDTH || row->core.height != UNSET;
}

static Spot spot_of(const Row *row, Against against)
{
    const Record *core = &row->core;
    if (against == AGAINST_WIDTH)
        return (Spot){row, (int)core->style, core->spec.width};
    return (Spot){row, core->spec.width,
                  against == AGAINST_HEIGHT ? core->height : core->split.bits[0]};
}

static int by_place(const void *left, const void *right)
{
    const Spot *a = left, *b = right;
    if (a->panel != b->panel)
        return a->panel - b->panel;
    int order = compare_series(a->row, b->row);
    return order ? order : a->x - b->x;
}

/* The best area or delay, but the worst error. */
static bool stands_for(const Row *row, const Row *other, Measure measure)
{
    if (measure != MEASURE_ERROR)
        return row_beats(row, other, measure == MEASURE_AREA ? GOAL_AREA : GOAL_DELAY);
    double excess = row_measure(row, measure) - row_measure(other, measure);
    return excess > 0 || (excess == 0 && row < other);
}

/* Returns how many are left, in the order of drawing. */
static size_t find_spots(const Group *group, Trend trend, Spot *spots)
{
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < group->count; i++)
        if (takes_part(group->rows[i], trend))
            spots[count++] = spot_of(group->rows[i], trend.against);
    qsort(spots, count, sizeof *spots, by_place);
    for (size_t i = 0; i < count; i++) {
        if (!kept || by_place(&spots[kept - 1], &spots[i]) != 0)
            spots[kept++] = spots[i];
        else if (stands_for(spots[i].row, spots[kept - 1].row, trend.measure))
            spots[kept - 1] = spots[i];
    }
    return kept;
}

static Figure *titled_figure(const Group *group, Trend trend, const Spot *spots, size_t count,
                             const Twins *twins)
{
    bool twinned = false, bounded = false, spread = false;
    for (size_t i = 0; i < count; i++) {
        twinned |= twin_of(twins, spots[i].row) != NULL;
        bounded |= !spots[i].row->core.accuracy.exhaustive;
        spread |= spots[i].row->outcome.seeds > 1;
    }
    Text title = {0}, note = {0};
    text_add(&title, "%s against %s", MEASURE_TITLES[trend.measure], AGAINST_NAMES[trend.against]);
    if (trend.against == AGAINST_SPLIT)
        text_add(&title, " at height %d", trend.height);
    text_add(&title, ": %s", group->title);
    if (trend.measure == MEASURE_ERROR)
        text_add(&note, "Each mark is the worst core of its kind. Errors are over every input%s.",
                 bounded ? ", or proved bounds where there are too many inputs" : "");
    else
        text_add(&note, "Each mark is the %s core of its kind that meets the error limit.",
                 trend.measure == MEASURE_AREA ? "smallest" : "fastest");
    if (trend.measure == MEASURE_DELAY && spread)
        text_add(&note, " A bar spans the seeds around their median.");
    if (twinned)
        text_add(&note, " %s", TWINS_NOTE);
    Figure *figure = figure_new(title.data, note.data);
    free(title.data);
    free(note.data);
    return figure;
}

static Panel *add_panel(Figure *figure, const Group *group, Trend trend, int number)
{
    char *title = trend.against == AGAINST_WIDTH ? formatted("%s style", STYLE_NAMES[number])
                                                 : formatted("width %d", number);
    char *label = measure_label(trend.measure, group->device);
    Panel *panel = figure_panel(figure, title, AGAINST_LABELS[trend.against], label);
    if (trend.measure != MEASURE_ERROR)
        panel_from_zero(panel);
    free(title);
    free(label);
    return panel;
}

static void add_spots(Panel *panel, const Spot *spots, size_t count, Measure measure,
                      const Twins *twins)
{
    const Spot *first = spots, *last = spots;
    for (const Spot *spot = spots; spot < spots + count; spot++) {
        const Summary *outcome = &spot->row->outcome;
        Point point = {.x = spot->x, .y = row_measure(spot->row, measure)};
        if (measure == MEASURE_DELAY) {
            point.low = outcome->delay_min_ns;
            point.high = outcome->delay_max_ns;
        }
        panel_add_row(panel, spot->row, twins, true, point);
        first = spot->x < first->x ? spot : first;
        last = spot->x > last->x ? spot : last;
    }
    if (measure != MEASURE_ERROR)
        return;
    int reach = first->x == last->x; /* so that it shows at a single width too */
    double limit = first->row->core.spec.error_limit;
    Series *rule = panel_series(panel, "error limit", DRAW_RULE, INK_GREY);
    series_add(rule, (Point){.x = first->x - reach, .y = limit});
    series_add(rule, (Point){.x = last->x + reach, .y = limit});
}

Figure *trend_figure(const Group *group, const Twins *twins, Trend trend)
{
    Spot *spots = allocate(group->count, sizeof *spots);
    size_t count = find_spots(group, trend, spots);
    Figure *figure = titled_figure(group, trend, spots, count, twins);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && spots[end].panel == spots[first].panel)
            end++;
        Panel *panel = add_panel(figure, group, trend, spots[first].panel);
        add_spots(panel, spots + first, end - first, trend.measure, twins);
    }
    free(spots);
    return figure;
}

char *trend_name(Trend trend)
{
    const char *measure = MEASURE_NAMES[trend.measure];
    if (trend.against == AGAINST_SPLIT)
        return formatted("%s-by-split-height-%d", measure, trend.height);
    return formatted("%s-by-%s", measure, AGAINST_NAMES[trend.against]);
}
