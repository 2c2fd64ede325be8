/* The command line. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/options.h"

/* Reads the words after the program's name into default options, then the config file that they
 * name, and refuses what cannot hold together. The caller frees the options even on failure. */
bool arguments_parse(Options *options, const char *const *words, int count, Error *error);

#endif
