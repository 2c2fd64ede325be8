/* The completion script for bash. */
#include <string.h>

#include "cli/help.h"
#include "cli/verbs.h"

static void write_command_names(const char *separator, Text *text)
{
    for (int i = 0; i < COMMAND_COUNT; i++)
        text_add(text, "%s%s", i ? separator : "", VERBS[i].name);
}

/* Bash falls back on file names when it is offered nothing, which suits a path alone. */
static void write_value_case(const Flag *flag, Text *text)
{
    text_add(text, "    --%s", flag->name);
    if (flag->alias)
        text_add(text, " | %s%s", flag_dashes(flag->alias), flag->alias);
    if (flag->kind == KIND_PATH) {
        text_add(text, ") return ;;\n");
        return;
    }
    text_add(text, ") words=\"");
    flag_write_choices(flag, " ", text);
    text_add(text, "\" ;;\n");
}

static void write_flags_case(Verb command, Text *text)
{
    text_add(text, "        %s) words=\"", VERBS[command].name);
    const char *before = "";
    for (const Flag *flag = FLAGS; flag < FLAGS + FLAG_COUNT; flag++) {
        if (!flag_is_listed(flag, command))
            continue;
        text_add(text, "%s--%s", before, flag->name);
        if (flag->alias && strlen(flag->alias) > 1)
            text_add(text, " --%s", flag->alias);
        before = " ";
    }
    text_add(text, "\" ;;\n");
}

void completion_write(Text *text)
{
    text_add(text,
             "# shellcheck shell=bash\n"
             "# Written by: explore help completion\n"
             "_explore() {\n"
             "    local current=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}\n"
             "    local command=sweep word words listed=\n"
             "    [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}\n"
             "    [[ $current == = ]] && current=\n"
             "    [[ $current == *,* ]] && listed=${current%%,*},\n"
             "    case ${COMP_WORDS[1]} in ");
    write_command_names(" | ", text);
    text_add(text, ") command=${COMP_WORDS[1]} ;; esac\n    COMPREPLY=()\n    case $flag in\n");
    for (const Flag *flag = FLAGS; flag < FLAGS + FLAG_COUNT; flag++)
        if (flag->value)
            write_value_case(flag, text);
    text_add(text, "    *)\n"
                   "        [[ $flag == measure && $current != -* ]] && return\n"
                   "        case $command in\n");
    for (int i = 0; i < COMMAND_COUNT; i++)
        write_flags_case((Verb)i, text);
    text_add(text, "        esac\n        [[ $COMP_CWORD == 1 && $current != -* ]] && words=\"");
    write_command_names(" ", text);
    text_add(text, "\"\n        ;;\n    esac\n"
                   "    compopt +o default 2>/dev/null\n"
                   "    for word in $words; do\n"
                   "        [[ $listed$word == \"$current\"* ]] && COMPREPLY+=(\"$listed$word\")\n"
                   "    done\n"
                   "    return 0\n"
                   "}\n"
                   "complete -o default -F _explore explore\n");
}
