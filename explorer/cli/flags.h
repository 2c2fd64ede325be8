/* The one table of flags. It drives the command line, config keys, suggestions, --help, the manual
 * page and the shell's completion. A new flag is a row here and a field of Options. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "cli/options.h"

/* How a value is written, and the type of its field. */
typedef enum {
    KIND_SWITCH,  /* bool */
    KIND_TOGGLE,  /* List: a switch that a sweep can take both ways */
    KIND_INTEGER, /* int */
    KIND_REAL,    /* double, above 0 */
    KIND_RANGE,   /* List */
    KIND_CHOICE,  /* List of indexes into `choices` */
    KIND_SPLIT,   /* SplitList */
    KIND_TEXT,    /* this and the rest: a string */
    KIND_PATH,
    KIND_LENGTH,
    KIND_ANGLE,
    KIND_DEVICE,
} FlagKind;

typedef struct {
    const char *name;  /* without dashes */
    const char *alias; /* another name, or NULL; a single letter takes a single dash */
    const char *value; /* what the help calls the value; NULL for a switch */
    FlagKind kind;
    size_t offset;              /* of its field in Options */
    unsigned commands;          /* the set of commands that take it */
    unsigned lists;             /* those of them that take several values */
    unsigned unlisted;          /* those that accept it for a script's sake, with no use for it */
    int low, high;              /* the limits of a number; for choices, the first and last index */
    const char *const *choices; /* KIND_CHOICE */
    const char *example;        /* a value that works */
    const char *heading;        /* set on the first flag of each group */
    const char *help;
} Flag;

extern const Flag FLAGS[];
extern const size_t FLAG_COUNT;

/* By name or alias. NULL if there is none. */
const Flag *flag_find(const char *name);

/* The name or alias that `name` is likely a slip for, or NULL. */
const char *flag_suggest(const char *name);

bool flag_belongs(const Flag *flag, Verb command);
bool flag_is_listed(const Flag *flag, Verb command);
bool flag_takes_list(const Flag *flag, Verb command);

/* "-" for a single letter, else "--". */
const char *flag_dashes(const char *name);

/* Adds the names that the flag's value may be, if it has such a set. */
void flag_write_choices(const Flag *flag, const char *separator, Text *text);

#endif
