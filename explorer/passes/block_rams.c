#include "passes/passes.h"

#include <stdlib.h>

#include "base/memory.h"
#include "passes/rewrite.h"

/* A wider word would push the evaluator off its machine integers. */
enum { PACKED_WIDTH_LIMIT = 62 };

static bool is_block_ram(const Node *node)
{
    return node->op == OP_TABLE && node->hard;
}

static void pack_into(Node *packed, const Node *table, int place)
{
    mpz_t field;
    mpz_init(field);
    for (size_t k = 0; k < table->entry_count; k++) {
        mpz_fdiv_r_2exp(field, table->entries[k], (mp_bitcnt_t)table->width);
        mpz_mul_2exp(field, field, (mp_bitcnt_t)place);
        mpz_ior(packed->entries[k], packed->entries[k], field);
    }
    mpz_clear(field);
    node_set_width(packed, place + table->width, false);
}

/* Packs table `first` and the later ones with its address, noting where each lies in `fields`. */
static void pack(Rewrite *rewrite, int first, Operand *fields)
{
    const Node *lead = &rewrite->old->nodes[first];
    int index = graph_append(rewrite->graph, OP_TABLE, "rom");
    Node *packed = &rewrite->graph->nodes[index];
    packed->in[0] = shifted(rewrite->map[lead->in[0].node], lead->in[0].shift);
    packed->select_bits = lead->select_bits;
    packed->hard = true;
    node_allocate_entries(packed, lead->entry_count);
    int place = 0;
    for (int i = first; i < rewrite->old->count; i++) {
        const Node *table = &rewrite->old->nodes[i];
        bool joins =
            is_block_ram(table) && !fields[i].node && table->in[0].node == lead->in[0].node &&
            table->in[0].shift == lead->in[0].shift && table->entry_count == lead->entry_count;
        if (joins && (i == first || place + table->width <= PACKED_WIDTH_LIMIT)) {
            pack_into(packed, table, place);
            fields[i] = shifted(index, place);
            place += table->width;
        }
    }
}

static int merge_node(Rewrite *rewrite, int index)
{
    Operand *fields = rewrite->pass;
    const Node *node = &rewrite->old->nodes[index];
    if (!is_block_ram(node))
        return op_copy(rewrite->graph, node, rewrite->map);
    if (!fields[index].node)
        pack(rewrite, index, fields);
    return op_slice_like(rewrite->graph, node, fields[index]);
}

Graph *pass_merge_block_rams(Graph *graph)
{
    Operand *fields = allocate((size_t)graph->count, sizeof *fields);
    graph = rewrite_graph(graph, merge_node, fields);
    free(fields);
    return graph;
}
