/* `explore doctor`: which tools were found, and how to get the others. */
#include <stdlib.h>

#include "cli/commands.h"
#include "flow/tool.h"

static bool examine(ToolId id)
{
    const ToolInfo *info = &TOOLS[id];
    Tool tool;
    Error trouble = {0};
    bool found = tool_find(&tool, id, &trouble);
    if (found)
        printf("ok       %-14s %s\n%24s%s\n", info->name, tool.version, "", tool.path);
    else
        printf("%-8s %-14s %s\n", info->essential ? "MISSING" : "missing", info->name,
               trouble.message);
    return found;
}

bool command_doctor(const Options *options, Error *error)
{
    (void)options;
    Text lacking = {0};
    for (int id = 0; id < TOOL_COUNT; id++)
        if (!examine((ToolId)id) && TOOLS[id].essential)
            text_add(&lacking, "%s%s", lacking.length ? ", " : "", TOOLS[id].name);
    if (lacking.length == 0) {
        printf("\nEverything that the default sweep needs is here.\n");
        return true;
    }
    fail(error, EXIT_FAILED, "the default sweep needs %s; `explore generate` works without",
         lacking.data);
    free(lacking.data);
    return false;
}
