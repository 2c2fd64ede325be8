/* The two ends of the C++ model that Verilator makes of a core: the ports that its header
 * declares, and the program that drives it. */
#ifndef FOREIGN_MODEL_H
#define FOREIGN_MODEL_H

#include "foreign/ports.h"

#define MODEL_CLASS "Vcore"

/* Sets all but the roles, from the text of the model's header. */
bool model_read_ports(const char *header, Ports *ports, Error *error);

/* The source of a program, which the caller frees:
 *
 *     PROGRAM FIRST COUNT HALF_TURN VALID_PHASES STALL_SECONDS FILE
 *
 * For COUNT phases from FIRST it writes the sine and then the cosine to FILE, each in as few 32-bit
 * words as hold it, lowest first. Unless HALF_TURN is 0, it checks that both are negated that many
 * phases later. Where the core is at fault, it says why on standard error and exits with
 * MODEL_CORE_FAULT. It dies of SIGVTALRM if the core computes for STALL_SECONDS without advancing.
 */
enum { MODEL_CORE_FAULT = 3, MODEL_WORD_BITS = 32 };
char *model_driver(const Ports *ports, int latency);

/* The driver replaces these handlers of Verilator's, which print among the core's own output. */
#define MODEL_DEFINES "-DVL_USER_FATAL -DVL_USER_WARN"

#endif
