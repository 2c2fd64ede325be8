#include "report/best.h"

#include <stdlib.h>

#include "base/memory.h"

static double cost(const Row *row, Goal goal)
{
    double cells = row->outcome.cells, delay = row->outcome.delay_ns;
    if (goal == GOAL_AREA || delay == 0)
        return cells;
    return goal == GOAL_DELAY ? delay : cells * delay;
}

bool row_beats(const Row *row, const Row *other, Goal goal)
{
    if (!other)
        return true;
    const Goal goals[] = {goal, GOAL_AREA, GOAL_DELAY};
    for (size_t i = 0; i < COUNT_OF(goals); i++)
        if (cost(row, goals[i]) != cost(other, goals[i]))
            return cost(row, goals[i]) < cost(other, goals[i]);
    return row < other;
}

static Winners winners_of(const Entrants *contest)
{
    Winners winners = {0};
    for (size_t i = 0; i < contest->count; i++)
        for (Goal goal = GOAL_AREA; goal <= GOAL_PRODUCT; goal++)
            if (row_beats(contest->rows[i], winners.by_goal[goal], goal))
                winners.by_goal[goal] = contest->rows[i];
    return winners;
}

Podium podium_of(const Rows *rows)
{
    Podium podium = {0};
    Entrants entrants = rows_entrants(rows);
    for (size_t first = 0; first < entrants.count;) {
        Entrants contest = entrants_contest(&entrants, first);
        podium.items = grow(podium.items, podium.count, sizeof *podium.items);
        podium.items[podium.count++] = winners_of(&contest);
        first += contest.count;
    }
    free(entrants.rows);
    return podium;
}
