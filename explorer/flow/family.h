/* What differs between FPGA families. A new family is one row of the table. */
#ifndef FLOW_FAMILY_H
#define FLOW_FAMILY_H

#include "flow/device.h"
#include "flow/tool.h"

typedef struct {
    const char *synthesis;              /* Yosys's command */
    const char *with_dsp, *without_dsp; /* its flags for multipliers */
    const char *flip_flop;              /* a primitive, with its parameters */
    const char *flip_flop_ports;        /* those besides the next two */
    const char *flip_flop_input;        /* the output is Q */
    const char *flip_flop_prefix;       /* of every flip-flop's type */
    ToolId nextpnr;                     /* TOOL_COUNT if there is none */
    const char *cell, *dsp, *bram;      /* types in nextpnr's report */
} FamilyInfo;

const FamilyInfo *family_of(const Device *device);

#endif
