/* Flags that cannot hold together, whatever the core. What depends on the core is judged by
 * spec_make and request_check. */
#ifndef CLI_CONFLICTS_H
#define CLI_CONFLICTS_H

#include "cli/flags.h"

bool conflicts_check(const Options *options, Error *error);

/* Whether the command line gave this flag or one that rules it out. A config's key then yields. */
bool conflicts_overrule(const Options *options, const Flag *flag);

#endif
