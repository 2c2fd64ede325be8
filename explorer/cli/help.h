/* What --help prints, and the manual page and completion script, all from the tables of commands
 * and flags. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/flags.h"

#define PROGRAM_SUMMARY "generate, measure and compare sine and cosine cores for FPGAs"

extern const char LIST_SYNTAX[];
extern const char EXIT_STATUSES[];

/* The sweep's help is also the program's. */
void help_write(Verb command, Text *text);

void manual_write(Text *text);
void completion_write(Text *text);

/* Such as "--height, --heights H". */
void flag_write_synopsis(const Flag *flag, Text *text);

/* Its help, after its choices if it has any. */
void flag_write_help(const Flag *flag, Text *text);

#endif
