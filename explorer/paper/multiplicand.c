#include "paper/multiplicand.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

int multiplicand_bits(const Graph *graph, int leaf, const char *output)
{
    char *name = formatted("m%d_%s", leaf, output);
    int bits = 0;
    for (int i = 0; i < graph->count; i++) {
        if (graph->nodes[i].op != OP_MULTIPLY)
            continue;
        for (int k = 0; k < 2; k++) {
            Operand operand = graph->nodes[i].in[k];
            const Node *source = &graph->nodes[operand.node];
            if (strcmp(source->name, name) == 0)
                bits = MAX(bits, source->width - MAX(operand.shift, 0));
        }
    }
    free(name);
    return bits;
}
