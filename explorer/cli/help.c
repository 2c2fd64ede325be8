#include "cli/help.h"

#include <stdlib.h>
#include <string.h>

#include "cli/verbs.h"

enum { PAGE_COLUMNS = 80, HELP_COLUMN = 26 };

const char LIST_SYNTAX[] =
    "A flag marked * takes a list: numbers as 16,18,24 or 16:23 or 16:32:4, names as ice40,ecp5, "
    "splits as 6,7/4,4,5, and a switch as --dsp=off,on.";

const char EXIT_STATUSES[] =
    "Results go to standard output, progress and messages to standard error. The exit status is 0 "
    "when done, 1 if the work failed, 2 for a wrong flag or file, and 3 if no core meets the "
    "constraints.";

void flag_write_synopsis(const Flag *flag, Text *text)
{
    text_add(text, "--%s", flag->name);
    if (flag->alias)
        text_add(text, ", %s%s", flag_dashes(flag->alias), flag->alias);
    if (flag->value)
        text_add(text, " %s", flag->value);
}

void flag_write_help(const Flag *flag, Text *text)
{
    size_t start = text->length;
    flag_write_choices(flag, " | ", text);
    text_add(text, "%s%s", text->length > start ? ": " : "", flag->help);
}

/* Goes on from a line that has reached `indent`. */
static void wrap(const char *words, int indent, Text *text)
{
    int column = indent;
    while (*words) {
        int length = (int)strcspn(words, " ");
        if (column > indent && column + 1 + length > PAGE_COLUMNS) {
            text_add(text, "\n%*s", indent, "");
            column = indent;
        }
        text_add(text, "%s%.*s", column > indent ? " " : "", length, words);
        column += length + (column > indent);
        words += length + (words[length] == ' ');
    }
    text_add(text, "\n");
}

static void write_flag(const Flag *flag, Verb command, Text *text)
{
    Text synopsis = {0};
    text_add(&synopsis, "  ");
    flag_write_synopsis(flag, &synopsis);
    if (flag_takes_list(flag, command))
        text_add(&synopsis, " *");
    if (synopsis.length + 2 > HELP_COLUMN)
        text_add(text, "%s\n%*s", synopsis.data, HELP_COLUMN, "");
    else
        text_add(text, "%-*s", HELP_COLUMN, synopsis.data);
    Text help = {0};
    flag_write_help(flag, &help);
    wrap(help.data, HELP_COLUMN, text);
    free(help.data);
    free(synopsis.data);
}

static void write_flags(Verb command, Text *text)
{
    const char *heading = NULL;
    bool any_list = false;
    for (const Flag *flag = FLAGS; flag < FLAGS + FLAG_COUNT; flag++) {
        if (flag->heading)
            heading = flag->heading;
        if (!flag_is_listed(flag, command))
            continue;
        if (heading)
            text_add(text, "\n%s:\n", heading);
        heading = NULL;
        write_flag(flag, command, text);
        any_list |= flag_takes_list(flag, command);
    }
    if (any_list) {
        text_add(text, "\n");
        wrap(LIST_SYNTAX, 0, text);
    }
}

static void write_commands(Text *text)
{
    text_add(text, "       explore COMMAND [FLAGS]\n\nCommands, each with its own --help:\n");
    for (const VerbInfo *verb = VERBS; verb < VERBS + COMMAND_COUNT; verb++)
        text_add(text, "  %-10s%s\n", verb->name, verb->summary);
}

void help_write(Verb command, Text *text)
{
    const VerbInfo *verb = &VERBS[command];
    if (command == COMMAND_SWEEP)
        text_add(text, "explore: " PROGRAM_SUMMARY "\n\n");
    else
        text_add(text, "explore %s: %s\n\n", verb->name, verb->summary);
    text_add(text, "Usage: explore %s\n", verb->usage);
    if (command == COMMAND_SWEEP)
        write_commands(text);
    text_add(text, "\n");
    wrap(verb->description, 0, text);
    text_add(text, "\nExamples:\n");
    for (const Example *example = verb->examples; example->purpose; example++)
        text_add(text, "  # %s\n  explore %s\n", example->purpose, example->arguments);
    write_flags(command, text);
    text_add(text, "\n");
    wrap(EXIT_STATUSES, 0, text);
}
