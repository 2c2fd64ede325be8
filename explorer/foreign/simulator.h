/* Measures the error of someone else's Verilog on every phase, by Verilator.
 *
 *     simulator_open      reads the Verilog, and refuses what does not suit the spec
 *     simulator_build     compiles it, which takes seconds
 *     simulator_measure   runs it against the same reference as our own cores
 *
 * Registers start at 0, as they do in an FPGA, and a reset is applied before the first phase. */
#ifndef FOREIGN_SIMULATOR_H
#define FOREIGN_SIMULATOR_H

#include "accuracy/accuracy.h"
#include "foreign/ports.h"

/* The strings must outlive the simulator. */
typedef struct {
    const char *file; /* what messages call it */
    const char *verilog;
    const char *top;
    const char *ports; /* as --ports takes them, or NULL */
    Spec spec;         /* of at most 2^EXHAUSTIVE_BITS_LIMIT phases */
    int latency;       /* or UNSET, if the user gave none */
    int jobs;          /* 0 for all cores */
    double time_limit; /* of one tool run, in seconds */
} ForeignCore;

typedef struct {
    ForeignCore core;
    Tool verilator;
    char *folder; /* private and temporary */
    Ports ports;
    int stall_seconds; /* of processor time without progress, after which the core has hung */
} Simulator;

/* Close it even if this fails. */
bool simulator_open(Simulator *simulator, const ForeignCore *core, Error *error);
void simulator_close(Simulator *simulator);

bool simulator_build(const Simulator *simulator, Error *error);
bool simulator_measure(const Simulator *simulator, Accuracy *accuracy, Error *error);

#endif
