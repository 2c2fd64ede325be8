#include "flow/parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <jansson.h>

#include "base/memory.h"
#include "flow/family.h"
#include "flow/run.h"

/* No register-to-register path on these parts comes near either end. */
static const double SLOWEST_MHZ = 0.01, FASTEST_MHZ = 5000;

enum { COUNT_LIMIT = 100000000 };

/* A line is 1000 arcs. No routing that came to an end has been seen to repeat even one. */
enum { STUCK_LINES = 25 };

/* UNSET unless it is a plausible count. */
static int count_of(const json_t *number)
{
    json_int_t count = json_is_integer(number) ? json_integer_value(number) : UNSET;
    return count >= 0 && count < COUNT_LIMIT ? (int)count : UNSET;
}

static int count_by_prefix(json_t *types, const char *prefix)
{
    int total = 0;
    const char *type = NULL;
    json_t *number = NULL;
    json_object_foreach(types, type, number) if (strncmp(type, prefix, strlen(prefix)) == 0) total =
        MIN(total + MAX(count_of(number), 0), COUNT_LIMIT);
    return total;
}

/* Inverters and shift registers take a LUT each. Block RAM is counted in 18-kbit halves. */
static void count_xc7(Run *run, json_t *types)
{
    run->cells = count_by_prefix(types, "LUT") + count_by_prefix(types, "INV") +
                 count_by_prefix(types, "SRL");
    run->dsp = count_by_prefix(types, "DSP48");
    run->bram = count_by_prefix(types, "RAMB18") + 2 * count_by_prefix(types, "RAMB36");
}

bool parse_statistics(Run *run, const Device *device, const char *json, int *loose_luts)
{
    json_t *root = json_loads(json, 0, NULL);
    json_t *types = json_object_get(json_object_get(root, "design"), "num_cells_by_type");
    int flip_flops = count_by_prefix(types, family_of(device)->flip_flop_prefix);
    if (flip_flops > 0) { /* the harness has some */
        run->flip_flops = flip_flops;
        if (device->family == FAMILY_XC7)
            count_xc7(run, types);
    }
    *loose_luts = count_by_prefix(types, "SB_LUT4") - count_by_prefix(types, "SB_CARRY");
    json_decref(root);
    return flip_flops > 0 || run_end(run, RUN_FAILED, "yosys wrote no usable cell counts");
}

static int used(json_t *root, const char *type)
{
    json_t *entry = json_object_get(json_object_get(root, "utilization"), type);
    return count_of(json_object_get(entry, "used"));
}

/* 0 if there is no clock. */
static double slowest_clock(json_t *root)
{
    double slowest = 0;
    const char *name = NULL;
    json_t *clock = NULL;
    json_object_foreach(json_object_get(root, "fmax"), name, clock)
    {
        double achieved = json_number_value(json_object_get(clock, "achieved"));
        if (achieved <= 0)
            return 0;
        slowest = slowest > 0 ? MIN(slowest, achieved) : achieved;
    }
    return slowest;
}

bool parse_report(Run *run, const Device *device, const char *json)
{
    const FamilyInfo *family = family_of(device);
    json_t *root = json_loads(json, 0, NULL);
    int cells = used(root, family->cell);
    int dsp = MAX(used(root, family->dsp), 0);
    int bram = MAX(used(root, family->bram), 0);
    double megahertz = slowest_clock(root);
    json_decref(root);

    if (cells == UNSET || cells > device->cells || dsp > device->dsp || bram > device->bram)
        return run_end(run, RUN_FAILED, "nextpnr's report has no plausible count of %s",
                       family->cell);
    if (megahertz < SLOWEST_MHZ || megahertz > FASTEST_MHZ)
        return run_end(run, RUN_FAILED,
                       "nextpnr's report has no plausible clock rate; do the core's outputs "
                       "depend on its phase?");
    run->cells = cells;
    run->dsp = dsp;
    run->bram = bram;
    run->delay_ns = 1000 / megahertz;
    run->status = RUN_OK;
    return true;
}

/* From a line such as "Info:   ICESTORM_LC:  8012/ 7680   104%", or `otherwise`. */
static int logged_count(const char *table, const char *type, int otherwise)
{
    char *label = formatted("%s:", type);
    const char *line = strstr(table, label);
    char *end = NULL;
    long count = line ? strtol(line + strlen(label), &end, 10) : UNSET;
    free(label);
    return count >= 0 && count < COUNT_LIMIT && *end == '/' ? (int)count : otherwise;
}

static bool exceeds(Run *run, const Device *device, int needed, int available, const char *what)
{
    if (needed > available)
        run_end(run, RUN_NO_FIT, "needs %d %s, and the %s has %d", needed, what, device->title,
                available);
    return needed > available;
}

bool parse_utilisation(Run *run, const Device *device, const char *log)
{
    const FamilyInfo *family = family_of(device);
    const char *table = strstr(log, "Device utilisation:");
    if (!table || logged_count(table, family->cell, UNSET) == UNSET)
        return false;
    run->cells = logged_count(table, family->cell, UNSET);
    run->dsp = logged_count(table, family->dsp, 0);
    run->bram = logged_count(table, family->bram, 0);
    return exceeds(run, device, run->cells, device->cells, device->cell) ||
           exceeds(run, device, run->dsp, device->dsp, "multipliers") ||
           exceeds(run, device, run->bram, device->bram, "block RAMs");
}

/* From a line of the router's table, "Info: 8000 | 2592 4954 | 1000 0 | 898| 0.20 5.01|": the
 * arcs routed so far without ripping up another, and those that remain. */
static bool read_routing_line(const char *line, long *clean, long *remaining)
{
    enum { CLEAN = 2, REMAINING = 5, COLUMNS };
    long columns[COLUMNS];
    line += strcspn(line, " \n");
    for (int k = 0; k < COLUMNS; k++) {
        line += strspn(line, " |");
        char *end = NULL;
        if (!isdigit((unsigned char)*line))
            return false;
        columns[k] = strtol(line, &end, 10);
        line = end;
    }
    *clean = columns[CLEAN];
    *remaining = columns[REMAINING];
    return *line == '|';
}

bool parse_router_is_stuck(const char *log_end)
{
    int repeats = 0;
    long last_clean = UNSET, last_remaining = UNSET;
    for (const char *line = log_end; (line = strchr(line, '\n')); line++) {
        long clean = 0, remaining = 0;
        if (!read_routing_line(line + 1, &clean, &remaining))
            continue;
        repeats = clean == last_clean && remaining == last_remaining ? repeats + 1 : 0;
        last_clean = clean;
        last_remaining = remaining;
    }
    return repeats >= STUCK_LINES;
}

/* The line of the first error, else the last line. */
static const char *telling_line(const char *log)
{
    const char *line = strstr(log, "ERROR");
    if (!line)
        line = strstr(log, "unrecognised option");
    if (!line) {
        line = log + strlen(log);
        while (line > log && line[-1] == '\n')
            line--;
    }
    while (line > log && line[-1] != '\n')
        line--;
    return line;
}

void parse_failure(Run *run, const char *tool, int status, const char *log)
{
    static const char *const CROWDED[] = {
        "ERROR: Unable to find legal placement", "ERROR: Unable to place cell",
        "ERROR: Failed to expand region",        "ERROR: failed to place",
        "ERROR: Routing design failed",          "ERROR: Failed to route arc"};
    const char *line = telling_line(log);
    RunStatus verdict = RUN_FAILED;
    for (size_t i = 0; i < COUNT_OF(CROWDED); i++)
        if (strncmp(line, CROWDED[i], strlen(CROWDED[i])) == 0)
            verdict = RUN_NO_FIT;
    int length = (int)strcspn(line, "\r\n");
    run_end(run, verdict, "%s ended with status %d%s%.*s", tool, status, length ? ": " : "", length,
            line);
}
