/* The outside programs: where they are, their versions, and how to get them. */
#ifndef FLOW_TOOL_H
#define FLOW_TOOL_H

#include "base/error.h"

typedef enum {
    TOOL_YOSYS,
    TOOL_NEXTPNR_ICE40,
    TOOL_NEXTPNR_ECP5,
    TOOL_GNUPLOT,
    TOOL_VERILATOR,
    TOOL_ICARUS,
    TOOL_GHDL,
    TOOL_SBATCH,
    TOOL_COUNT
} ToolId;

typedef struct {
    const char *name;         /* the program's usual name */
    const char *variable;     /* the environment variable that names another program in its place */
    const char *purpose;      /* what needs it */
    const char *remedy;       /* how to get it */
    bool essential;           /* the default sweep needs it */
    const char *version_flag; /* NULL if the tool is not to be asked */
    const char *version_marker; /* what stands before the version in its answer */
    int oldest_minor;           /* a version before 0.N is too old */
} ToolInfo;

extern const ToolInfo TOOLS[TOOL_COUNT];

enum { TOOL_PATH_SIZE = 4096, TOOL_VERSION_SIZE = 128 };

typedef struct {
    char path[TOOL_PATH_SIZE];       /* absolute */
    char version[TOOL_VERSION_SIZE]; /* with the name: "yosys 0.23 (git sha1 7ce5011c24b)" */
} Tool;

/* Looks at the tool's variable, then on PATH, and runs it once for its version. A YoWASP build, on
 * PATH or in our Python environment under the user's XDG data folder, stands in for a missing
 * nextpnr-ecp5 and for a tool that is too old. A failure says how to get the tool. */
bool tool_find(Tool *tool, ToolId id, Error *error);

#endif
