#include "campaign/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/process.h"

/* Until about this much work has ended, the forecast counts for more than the evidence. */
static const double TRUST_SECONDS = 30;

/* Work that overruns is still taken to have this share to go. */
static const double LEAST_SHARE_LEFT = 0.1;

double progress_seconds_left(const Progress *progress, double now)
{
    double elapsed = MAX(now - progress->start, 1);
    double pace = (progress->spent + TRUST_SECONDS) / (progress->foreseen + TRUST_SECONDS);
    double ahead = MAX(progress->ahead, 0) * pace;
    /* A cluster may run more at once than we know of. */
    double parallel = MAX(progress->parallel, progress->spent / elapsed);
    double under_way = elapsed * parallel - progress->spent;
    double work = MAX(ahead - under_way, ahead * LEAST_SHARE_LEFT);
    int tasks_left = MAX(progress->total - progress->done, 1);
    return work / MIN(parallel, tasks_left);
}

void duration_write(double seconds, Text *text)
{
    if (seconds < 90)
        text_add(text, "%.0f s", ceil(seconds));
    else if (seconds < 90 * 60)
        text_add(text, "%.0f min", seconds / 60);
    else if (seconds < 72 * 3600)
        text_add(text, "%.1f h", seconds / 3600);
    else
        text_add(text, "%.0f days", seconds / (24 * 3600));
}

static void show(Progress *progress, const char *line, const char *end)
{
    progress_clear(progress);
    progress->last_shown = clock_seconds();
    Text text = {0};
    if (progress->open_ended)
        text_add(&text, "[%d] %s", progress->done, line);
    else
        text_add(&text, "[%d/%d] %s", progress->done, progress->total, line);
    if (!progress->open_ended && progress->done < progress->total) {
        text_add(&text, "; about ");
        duration_write(progress_seconds_left(progress, progress->last_shown), &text);
        text_add(&text, " left");
    }
    fprintf(stderr, "%s%s", text.data, end);
    free(text.data);
}

void progress_step(Progress *progress, double foreseen, double spent, const char *line)
{
    progress->done++;
    progress->ahead -= foreseen;
    progress->foreseen += foreseen;
    progress->spent += spent;
    show(progress, line, "\n");
}

void progress_tick(Progress *progress)
{
    bool terminal = isatty(STDERR_FILENO);
    double now = clock_seconds();
    if (now - MAX(progress->last_shown, progress->start) < (terminal ? 1 : 60))
        return;
    Text line = {0};
    text_add(&line, "working for ");
    duration_write(now - progress->start, &line);
    show(progress, line.data, terminal ? "" : "\n");
    progress->status_shown = terminal;
    free(line.data);
}

void progress_clear(Progress *progress)
{
    enum { STATUS_COLUMNS = 64 };
    if (progress->status_shown)
        fprintf(stderr, "\r%*s\r", STATUS_COLUMNS, "");
    progress->status_shown = false;
}
