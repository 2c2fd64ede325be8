#include "space/request.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/memory.h"

Split split_balanced(int bits, int leaves)
{
    Split split = {.leaves = MIN(leaves, bits)};
    for (int k = 0; k < split.leaves; k++)
        split.bits[k] = (unsigned char)((bits + k) / split.leaves);
    return split;
}

int split_height(const Split *split)
{
    int height = 0;
    while (1 << height < split->leaves)
        height++;
    return height;
}

static const char *skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

bool split_parse(Split *split, const char *text, Error *error)
{
    *split = (Split){0};
    const char *at = text;
    do {
        at = skip_blanks(at);
        char *end = NULL;
        long bits = isdigit((unsigned char)*at) ? strtol(at, &end, 10) : 0;
        if (bits < 1 || bits > WIDTH_LIMIT || split->leaves == LEAF_LIMIT)
            break;
        split->bits[split->leaves++] = (unsigned char)bits;
        at = skip_blanks(end);
        if (!*at)
            return true;
    } while (*at++ == ',');
    return fail(error, EXIT_USAGE,
                "--split \"%.80s\" is not a list of up to %d leaves of 1 to %d bits each, lowest "
                "first; try one like --split 8,5",
                text, LEAF_LIMIT, WIDTH_LIMIT);
}

void split_write(const Split *split, Text *text)
{
    for (int k = 0; k < split->leaves; k++)
        text_add(text, k ? ",%d" : "%d", split->bits[k]);
}
