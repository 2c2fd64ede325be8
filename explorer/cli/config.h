/* Config files: INI, with the flags as keys. */
#ifndef CLI_CONFIG_H
#define CLI_CONFIG_H

#include "cli/options.h"

enum { CONFIG_SIZE_LIMIT = 1 << 20 };

/* Reads options->config. Flags from the command line win. A key that the command has no use for is
 * checked and then left aside with a note, so that one file can serve several commands. */
bool config_read(Options *options, Error *error);

/* The same for a file's bytes. */
bool config_parse(Options *options, const char *bytes, size_t size, Error *error);

/* If a message is about a flag that came from the config, puts the file and line before it. */
void config_locate(const Options *options, Error *error);

#endif
