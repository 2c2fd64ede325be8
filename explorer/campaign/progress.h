/* Tells on standard error how far the work is, and how long the rest will take. */
#ifndef CAMPAIGN_PROGRESS_H
#define CAMPAIGN_PROGRESS_H

#include <stdbool.h>

#include "base/text.h"

/* Work is counted in seconds of one processor core. */
typedef struct {
    int done, total;   /* tasks that needed work */
    int parallel;      /* how many run at once */
    bool open_ended;   /* the total is not known */
    double start;      /* by clock_seconds() */
    double ahead;      /* the work that is foreseen for tasks that have not ended */
    double foreseen;   /* that was foreseen for those that have */
    double spent;      /* that they really took */
    double last_shown; /* by clock_seconds() */
    bool status_shown; /* a terminal shows a line that the next one replaces */
} Progress;

/* By the wall clock, with the forecast corrected by how the ended tasks kept to theirs. */
double progress_seconds_left(const Progress *progress, double now);

/* Counts a task as ended, and prints its line. */
void progress_step(Progress *progress, double foreseen, double spent, const char *line);

/* Shows that the work goes on: each second on a terminal, each minute in a log. */
void progress_tick(Progress *progress);

/* Removes the terminal's status line, before anything else is printed. */
void progress_clear(Progress *progress);

/* Such as "40 s", "12 min" or "3.5 h". */
void duration_write(double seconds, Text *text);

#endif
