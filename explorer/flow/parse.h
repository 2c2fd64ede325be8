/* Reads what the tools wrote into a Run. Whatever is missing or absurd makes the run `failed`. */
#ifndef FLOW_PARSE_H
#define FLOW_PARSE_H

#include "flow/flow.h"

/* Yosys's `stat -json`: the flip-flops, and all counts for a target that is not placed.
 * `loose_luts` receives the iCE40 LUTs that belong to no carry chain. */
bool parse_statistics(Run *run, const Device *device, const char *json, int *loose_luts);

/* nextpnr's `--report`: the counts and the delay. On success the run is `ok`. */
bool parse_report(Run *run, const Device *device, const char *json);

/* The counts in nextpnr's log. Returns true, with the run `no-fit`, if they exceed the device. */
bool parse_utilisation(Run *run, const Device *device, const char *log);

/* Whether the end of nextpnr's log shows its router ripping up the same arcs again and again. */
bool parse_router_is_stuck(const char *log_end);

/* The log of a tool that ended with an error: `no-fit` if it could not place or route, else
 * `failed`. The message quotes it. */
void parse_failure(Run *run, const char *tool, int status, const char *log);

#endif
