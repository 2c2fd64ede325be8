/* What Yosys and nextpnr are told. They run in the job's folder and see only these names. */
#ifndef FLOW_SCRIPT_H
#define FLOW_SCRIPT_H

#include "flow/flow.h"

#define CORE_FILE "core.v"
#define HARNESS_FILE "harness.v"
#define SYNTHESIS_FILE "synth.ys"
#define SPARE_SYNTHESIS_FILE "spare.ys"
#define NETLIST_FILE "netlist.json"
#define STATISTICS_FILE "stat.json"
#define UNTIMED_FILE "untimed.txt" /* lists the DSPs through which nextpnr's timing is false */
#define REPORT_FILE "report.json"
#define QUICK_ROUTE_FILE "quick_route.py"

/* nextpnr's router rips up other nets almost for free on behalf of a critical one, and in a large
 * table nearly all are critical. This hook keeps the timing-driven placement but routes without
 * criticality: three times as fast, for about 1.5% more delay. It serves iCE40 netlists with more
 * than this many LUTs outside carry chains. */
enum { QUICK_ROUTE_LUTS = 1200 };
extern const char QUICK_ROUTE_SCRIPT[];

/* The Yosys script. The caller frees it. */
char *script_synthesis(const Device *device, bool dsp, bool bram);

/* On a rare netlist ABC's mapper finds no cut for a node, and aborts. This is the same script with
 * more cuts kept for each node. The caller frees it. */
char *script_spare_synthesis(const char *synthesis);

enum { ROUTING_WORD_LIMIT = 20, ROUTING_WORD_SIZE = 24 };

typedef struct {
    const char *words[ROUTING_WORD_LIMIT]; /* ends with NULL */
    char part[ROUTING_WORD_SIZE];          /* one of the words */
} RoutingLine;

/* nextpnr's command line. It borrows `program` and `seed`. */
void script_routing(RoutingLine *line, const Device *device, const char *program, const char *seed,
                    bool quick);

/* The same for any seed, as text for the record. */
void script_describe_routing(const Device *device, Text *text);

#endif
