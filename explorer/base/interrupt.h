/* Ctrl-C as a request to stop in good order. */
#ifndef BASE_INTERRUPT_H
#define BASE_INTERRUPT_H

#include <stdbool.h>

/* From now on SIGINT, SIGTERM and SIGHUP only raise a flag, which stops running tools and ends
 * waits. A second signal of the same kind ends the program at once. */
void interrupt_catch(void);

bool interrupted(void);

/* If a signal was caught, flushes the output and dies of it, so that a calling shell stops too. */
void interrupt_pass_on(void);

#endif
