/* FloPoCo's cores as measured on an iCE40 HX8K: the figures that ours are compared with. */
#ifndef REPORT_PEERS_H
#define REPORT_PEERS_H

#include "space/request.h"

typedef struct {
    Arch arch;           /* ARCH_SINANDCOS or ARCH_CORDIC */
    const char *setting; /* FloPoCo's options, or "default" */
    int width, latency, cells;
    double delay_ns, max_error_ulp;
} Peer;

extern const Peer FLOPOCO[];
extern const size_t FLOPOCO_COUNT;

/* How they were measured, and the caveats. Show it wherever they are compared. */
extern const char FLOPOCO_METHOD[];

/* The combinational core of a width that is best by the goal, among those of an Arch, or of both if
 * `arch` is UNSET. NULL if none was measured. */
const Peer *flopoco_best(int width, int arch, Goal goal);

#endif
