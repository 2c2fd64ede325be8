/* What the report says, and in which order: the answer first. */
#include "report/report.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "report/document.h"
#include "report/fields.h"
#include "report/front.h"
#include "report/include.h"
#include "report/listing.h"
#include "report/page.h"
#include "report/trends.h"
#include "report/versus.h"

#define TITLE "Sine and cosine cores"

/* A browser slows down on more rows than these, and each group costs a dozen runs of gnuplot. */
enum { PAGE_ROW_LIMIT = 3000, GROUP_LIMIT = 16, HEIGHTS = 8 };

typedef struct {
    Document document;
    const Rows *rows;
    Twins twins;
    Podium podium;
    Groups groups;
} Report;

static void write_csv(Report *report)
{
    Text text = {0};
    fields_add_csv_head(&text);
    for (size_t i = 0; i < report->rows->count; i++)
        fields_add_csv(&text, &report->rows->items[i]);
    document_save(&report->document, "results.csv", &text);
    fields_add_csv_head(&text);
    for (size_t i = 0; i < report->podium.count; i++)
        fields_add_csv(&text, report->podium.items[i].by_goal[GOAL_PRODUCT]);
    document_save(&report->document, "best.csv", &text);
}

static void write_best(Report *report)
{
    Document *document = &report->document;
    document_section(document, "best", BEST_HEADING);
    if (!report->podium.count) {
        document_paragraph(document, "No core that meets its error limit has been measured on a "
                                     "device yet. A sweep with a target does that.");
        return;
    }
    Table table = {0};
    listing_of_best(&table, &report->podium, &report->twins, false);
    table_write_markdown(&table, &document->markdown);
    text_add(&document->markdown, "\n");
    table_free(&table);
    listing_of_best(&table, &report->podium, &report->twins, true);
    table_write_html(&table, &document->html);
    table_free(&table);
    document_paragraph(document, BEST_RULE);
    if (report->twins.any)
        document_paragraph(document, TWINS_NOTE);

    listing_of_extremes(&table, &report->podium, &report->twins);
    if (!table_is_empty(&table)) {
        document_fold(document, EXTREMES_HEADING, false);
        document_table(document, &table);
        document_end_fold(document);
    }
    table_free(&table);
}

static size_t plotted_groups(const Report *report)
{
    return MIN(report->groups.count, GROUP_LIMIT);
}

static void add_figure(Report *report, const Group *group, const char *name, Figure *figure)
{
    char *full = formatted("%s-%s", group->stem, name);
    document_figure(&report->document, full, figure);
    free(full);
}

static void write_fronts(Report *report)
{
    bool first = true;
    for (size_t i = 0; i < plotted_groups(report); i++) {
        const Group *group = &report->groups.items[i];
        Figure *figure = front_figure(group, &report->twins);
        if (figure_is_empty(figure)) {
            figure_free(figure);
            continue;
        }
        if (first) {
            document_section(&report->document, "pareto", "Area against delay");
            text_add(&report->document.html,
                     "<p>Point at a mark for its core, or click it for its row.</p>\n");
        }
        document_fold(&report->document, group->title, first);
        add_figure(report, group, "pareto", figure);
        document_end_fold(&report->document);
        first = false;
    }
}

/* The front first, then the others in order. The caller frees the marks. */
static bool *choose_page_rows(const Rows *rows)
{
    bool *chosen = allocate(rows->count, sizeof *chosen);
    size_t count = 0;
    for (int pareto = 1; pareto >= 0; pareto--) {
        for (size_t i = 0; i < rows->count && count < PAGE_ROW_LIMIT; i++) {
            if (rows->items[i].pareto == pareto) {
                chosen[i] = true;
                count++;
            }
        }
    }
    return chosen;
}

static void write_results(Report *report)
{
    Document *document = &report->document;
    const Rows *rows = report->rows;
    document_section(document, "all", "All results");
    text_add(&document->markdown,
             "[results.csv](results.csv) has every row (%zu) with its recipe, which `explore "
             "generate --recipe` builds again. [" REPORT_PAGE "](" REPORT_PAGE
             ") sorts and filters them.\n\n",
             rows->count);
    text_add(&document->html, "<p>Click a heading to sort, and a command to select it.");
    if (rows->count > PAGE_ROW_LIMIT)
        text_add(&document->html,
                 " This table holds %d of %zu rows, those on a Pareto front first; results.csv has "
                 "them all.",
                 PAGE_ROW_LIMIT, rows->count);
    text_add(&document->html, "</p>\n<div id=\"results\">\n");
    bool *chosen = choose_page_rows(rows);
    Table table = {0};
    listing_of_rows(&table, &report->twins, chosen, true);
    table_write_html(&table, &document->html);
    text_add(&document->html, "</div>\n");
    table_free(&table);
    if (rows->count <= PAGE_ROW_LIMIT) {
        listing_of_rows(&table, &report->twins, NULL, false);
        table_write_markdown(&table, &document->markdown);
        text_add(&document->markdown, "\n");
        table_free(&table);
    }
    free(chosen);
}

static void write_versus(Report *report)
{
    Versus versus;
    versus_find(&versus, report->rows);
    if (!versus.any)
        return;
    Document *document = &report->document;
    document_section(document, "flopoco", "Against FloPoCo");
    document_figure(document, "versus-flopoco", versus_figure(&versus, &report->twins));
    for (Goal goal = GOAL_AREA; goal <= GOAL_DELAY; goal++) {
        Table table = {0};
        versus_tabulate(&versus, goal, &table);
        document_table(document, &table);
    }
    if (!versus.any_symmetric)
        document_paragraph(document,
                           "What --symmetric costs has not been measured here: sweep these "
                           "widths with that flag to add it.");
}

static void add_trend(Report *report, const Group *group, Trend trend)
{
    char *name = trend_name(trend);
    add_figure(report, group, name, trend_figure(group, &report->twins, trend));
    free(name);
}

static bool has_several_widths(const Group *group)
{
    return group->rows[0]->core.spec.width != group->rows[group->count - 1]->core.spec.width;
}

static void write_trends_of(Report *report, const Group *group, bool open)
{
    document_fold(&report->document, group->title, open);
    for (Measure measure = MEASURE_AREA; measure <= MEASURE_ERROR; measure++)
        add_trend(report, group, (Trend){.measure = measure, .against = AGAINST_WIDTH});
    for (Measure measure = MEASURE_AREA; measure <= MEASURE_DELAY; measure++)
        add_trend(report, group, (Trend){.measure = measure, .against = AGAINST_HEIGHT});
    for (int height = 1; height < HEIGHTS; height++)
        for (Measure measure = MEASURE_AREA; measure <= MEASURE_DELAY; measure++)
            add_trend(report, group, (Trend){measure, AGAINST_SPLIT, height});
    document_end_fold(&report->document);
}

static void write_trends(Report *report)
{
    document_section(&report->document, "trends", "Width, height and split");
    for (size_t i = 0; i < plotted_groups(report); i++) {
        const Group *group = &report->groups.items[i];
        if (group->main || has_several_widths(group))
            write_trends_of(report, group, i == 0);
    }
    if (report->groups.count > GROUP_LIMIT) {
        char *words = formatted("Of %zu pairs of a device and a job, the first %d have plots.",
                                report->groups.count, GROUP_LIMIT);
        document_paragraph(&report->document, words);
        free(words);
    }
}

static void write_paper(Report *report)
{
    Document *document = &report->document;
    char *folder = formatted("%s/paper", document->folder);
    char *page = formatted("%s/README.md", folder);
    if (file_exists(page)) {
        text_add(&document->markdown, "## The paper\n\nIts tables and the verdicts on its claims "
                                      "have [a page of their own](paper/README.md).\n\n");
        text_add(&document->html, "<div id=\"paper\">\n");
        include_markdown(&document->html, folder, "README.md", document->error);
        text_add(&document->html, "</div>\n");
    }
    free(page);
    free(folder);
}

typedef struct {
    const Row *first;
    size_t rows;
    int least_seeds, most_seeds;
} ToolUse;

static size_t count_tool_uses(const Rows *rows, ToolUse **uses)
{
    size_t count = 0;
    for (const Row *row = rows->items; row < rows->items + rows->count; row++) {
        if (!row->tools)
            continue;
        size_t i = 0;
        while (i < count && ((*uses)[i].first->device != row->device ||
                             strcmp((*uses)[i].first->tools, row->tools) != 0))
            i++;
        if (i == count) {
            *uses = grow(*uses, count, sizeof **uses);
            (*uses)[count++] = (ToolUse){.first = row};
        }
        ToolUse *use = &(*uses)[i];
        int seeds = row->outcome.delay_ns > 0 ? row->outcome.seeds : 0;
        use->rows++;
        use->most_seeds = MAX(use->most_seeds, seeds);
        if (seeds && (!use->least_seeds || seeds < use->least_seeds))
            use->least_seeds = seeds;
    }
    return count;
}

static void write_tools(Report *report)
{
    ToolUse *uses = NULL;
    size_t count = count_tool_uses(report->rows, &uses);
    if (!count)
        return;
    document_section(&report->document, "tools", "Method and tools");
    document_paragraph(&report->document,
                       "Each core is measured between registers, which count among its cells on "
                       "iCE40. A delay runs from register to register after routing, and is the "
                       "median over the seeds. An error is the largest distance from MPFR's value "
                       "over every input, unless it is marked as a bound.");
    Table table = {0};
    table_head(&table, "device,cells are,tools,seeds,rows");
    for (const ToolUse *use = uses; use < uses + count; use++) {
        table_add_text(&table, use->first->device->title);
        table_add_text(&table, use->first->device->cell);
        table_add_text(&table, use->first->tools);
        Text *seeds = table_cell(&table);
        if (use->least_seeds < use->most_seeds)
            text_add(seeds, "%d to ", use->least_seeds);
        if (use->most_seeds)
            text_add(seeds, "%d", use->most_seeds);
        table_add(&table, "%zu", use->rows);
    }
    document_table(&report->document, &table);
    free(uses);
}

static void write_documents(Report *report)
{
    Document *document = &report->document;
    text_add(&document->markdown, "# " TITLE "\n\n");
    page_begin(&document->html, TITLE);
    write_best(report);
    if (report->rows->count) {
        write_fronts(report);
        write_results(report);
        write_versus(report);
        write_trends(report);
    }
    write_paper(report);
    write_tools(report);
    page_end(&document->html);
    document_save(document, "results.md", &document->markdown);
    document_save(document, REPORT_PAGE, &document->html);
}

bool report_write(Store *store, const Filter *filter, const char *folder, Error *error)
{
    Rows rows = {0};
    if (!store_rows(store, filter, &rows, error))
        return false;
    Report report = {
        .document = {.folder = folder, .error = error},
        .rows = &rows,
        .twins = twins_find(&rows),
        .podium = podium_of(&rows),
        .groups = groups_of(&rows),
    };
    write_csv(&report);
    write_documents(&report);
    groups_free(&report.groups);
    free(report.podium.items);
    twins_free(&report.twins);
    rows_free(&rows);
    return error->status == EXIT_DONE;
}
