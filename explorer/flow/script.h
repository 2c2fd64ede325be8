/* What Yosys and nextpnr are told. They run in the job's folder and see only these names. */
#ifndef FLOW_SCRIPT_H
#define FLOW_SCRIPT_H

#include "flow/flow.h"

#define CORE_FILE "core.v"
#define HARNESS_FILE "harness.v"
#define SYNTHESIS_FILE "synth.ys"
#define NETLIST_FILE "netlist.json"
#define STATISTICS_FILE "stat.json"
#define UNTIMED_FILE "untimed.txt" /* lists the DSPs through which nextpnr's timing is false */
#define REPORT_FILE "report.json"

/* The Yosys script. The caller frees it. */
char *script_synthesis(const Device *device, bool dsp, bool bram);

enum { ROUTING_WORD_LIMIT = 20, ROUTING_WORD_SIZE = 24 };

typedef struct {
    const char *words[ROUTING_WORD_LIMIT]; /* ends with NULL */
    char part[ROUTING_WORD_SIZE];          /* one of the words */
} RoutingLine;

/* nextpnr's command line. It borrows `program` and `seed`. */
void script_routing(RoutingLine *line, const Device *device, const char *program, const char *seed);

/* The same for any seed, as text for the record. */
void script_describe_routing(const Device *device, Text *text);

#endif
