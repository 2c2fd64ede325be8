#include "report/placement.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/escape.h"

enum {
    HEAD_HEIGHT = 40,
    LEGEND_LINE_HEIGHT = 22,
    LEFT_OF_FRAME = 72,
    RIGHT_OF_FRAME = 18,
    ABOVE_FRAME = 26,
    BELOW_FRAME = 50,
    PIXELS_PER_X_TICK = 34,
    PIXELS_PER_Y_TICK = 30,
};

/* Generous averages for a sans-serif face. */
static const double LEGEND_LETTER_WIDTH = 6.9, NOTE_LETTER_WIDTH = 5.9;

static void fit_axes(Frame *frame)
{
    const Panel *panel = frame->panel;
    frame->x = axis_new(panel->log_x);
    frame->y = axis_new(panel->log_y);
    for (size_t i = 0; i < panel->count; i++) {
        for (size_t j = 0; j < panel->series[i]->count; j++) {
            const Point *point = &panel->series[i]->points[j];
            axis_include(&frame->x, point->x);
            axis_include(&frame->y, point->y);
            axis_include(&frame->y, point->low);
            axis_include(&frame->y, point->high);
        }
    }
    int x_pixels = frame->x.most >= 1000 ? PIXELS_PER_X_TICK * 3 / 2 : PIXELS_PER_X_TICK;
    axis_finish(&frame->x, false, (int)(frame->right - frame->left) / x_pixels);
    axis_finish(&frame->y, panel->from_zero, (int)(frame->bottom - frame->top) / PIXELS_PER_Y_TICK);
}

static void place_frames(Placement *placement, const Figure *figure)
{
    placement->frames = allocate(figure->count, sizeof *placement->frames);
    for (size_t i = 0; i < figure->count; i++)
        if (!panel_is_empty(figure->panels[i]))
            placement->frames[placement->frame_count++].panel = figure->panels[i];

    int count = (int)placement->frame_count;
    int columns = count <= 3 ? MAX(count, 1) : count == 4 ? 2 : 3;
    int width = columns == 1 ? 760 : columns == 2 ? 490 : 340;
    int height = columns == 1 ? 420 : columns == 2 ? 360 : 280;
    for (int i = 0; i < count; i++) {
        Frame *frame = &placement->frames[i];
        int left = i % columns * width, top = HEAD_HEIGHT + i / columns * height;
        frame->left = left + LEFT_OF_FRAME;
        frame->right = left + width - RIGHT_OF_FRAME;
        frame->top = top + (*frame->panel->title ? ABOVE_FRAME : 0);
        frame->bottom = top + height - BELOW_FRAME;
        fit_axes(frame);
    }
    placement->width = columns * width;
    placement->height = HEAD_HEIGHT + (count + columns - 1) / columns * height;
}

static void add_to_legend(Placement *placement, const Series *series)
{
    for (size_t i = 0; i < placement->legend_count; i++)
        if (strcmp(placement->legend[i].series->title, series->title) == 0)
            return;
    placement->legend = grow(placement->legend, placement->legend_count, sizeof *placement->legend);
    placement->legend[placement->legend_count++].series = series;
}

static void place_legend(Placement *placement)
{
    for (size_t i = 0; i < placement->frame_count; i++) {
        const Panel *panel = placement->frames[i].panel;
        for (size_t j = 0; j < panel->count; j++)
            if (panel->series[j]->count && *panel->series[j]->title)
                add_to_legend(placement, panel->series[j]);
    }
    double x = placement->width;
    for (size_t i = 0; i < placement->legend_count; i++) {
        LegendEntry *entry = &placement->legend[i];
        double width =
            SAMPLE_WIDTH + EDGE + (double)text_columns(entry->series->title) * LEGEND_LETTER_WIDTH;
        if (x + width > placement->width - EDGE) {
            x = EDGE;
            placement->height += LEGEND_LINE_HEIGHT;
        }
        entry->x = x;
        entry->y = placement->height - LEGEND_LINE_HEIGHT / 2.0;
        x += width;
    }
}

/* Whole words, as many as fit, and at least one. */
static size_t line_length(const char *text, size_t room)
{
    size_t length = strcspn(text, " \n");
    while (text[length] == ' ') {
        size_t longer = length + 1 + strcspn(text + length + 1, " \n");
        if (longer > room)
            break;
        length = longer;
    }
    return length;
}

static void place_note(Placement *placement, const char *note)
{
    size_t room = (size_t)((placement->width - 2 * EDGE) / NOTE_LETTER_WIDTH);
    placement->note_y = placement->height + NOTE_LINE_HEIGHT;
    while (*note) {
        size_t length = line_length(note, room);
        placement->note_lines =
            grow(placement->note_lines, placement->note_line_count, sizeof(char *));
        placement->note_lines[placement->note_line_count++] = formatted("%.*s", (int)length, note);
        note += length + strspn(note + length, " \n");
        placement->height += NOTE_LINE_HEIGHT;
    }
    placement->height += EDGE;
}

Placement place_figure(const Figure *figure)
{
    Placement placement = {0};
    place_frames(&placement, figure);
    place_legend(&placement);
    place_note(&placement, placement.frame_count ? figure->note : "No data.");
    return placement;
}

void placement_free(Placement *placement)
{
    for (size_t i = 0; i < placement->note_line_count; i++)
        free(placement->note_lines[i]);
    free(placement->note_lines);
    free(placement->legend);
    free(placement->frames);
}
