#include "emit/verilog.h"

#include <assert.h>

#include "base/memory.h"
#include "emit/verilog_writer.h"

static void put(VerilogWriter *writer, const char *string)
{
    text_add(&writer->text, "%s", string);
}

static void write_join(VerilogWriter *writer, const Node *node)
{
    int gap = MIN(add_gap(node), node->width);
    put(writer, "{");
    if (gap < node->width) {
        verilog_operand_items(writer, operand_above(node->in[1], gap), node->width - gap);
        put(writer, ", ");
    }
    verilog_operand_items(writer, node->in[0], gap);
    put(writer, "}");
}

static void write_is_zero(VerilogWriter *writer, const Node *node)
{
    if (node->width > 1)
        text_add(&writer->text, "{%d'd0, ", node->width - 1);
    put(writer, "~|{");
    verilog_operand_items(writer, node->in[0], operand_width(writer->graph, node->in[0]));
    put(writer, node->width > 1 ? "}}" : "}");
}

static void write_choice(VerilogWriter *writer, const Node *node, Choice choice)
{
    put(writer, choice_inverts(choice) ? "~" : "");
    verilog_operand(writer, choice_operand(node, choice), node->width);
}

static bool is_conditional_inverter(const Node *node)
{
    return node->select_bits == 1 && node->choice[0] != CHOOSE_ZERO &&
           node->choice[1] != CHOOSE_ZERO &&
           choice_inverts(node->choice[0]) != choice_inverts(node->choice[1]) &&
           (node->choice[0] <= CHOOSE_NOT_B) == (node->choice[1] <= CHOOSE_NOT_B);
}

/* All ones where the node's select is `code`. */
static void write_mask(VerilogWriter *writer, const Node *node, int code)
{
    if (node->width > 1)
        text_add(&writer->text, "{%d{", node->width);
    put(writer, node->select_bits == 1 && code == 0 ? "~" : "");
    verilog_operand(writer, node->in[0], node->select_bits);
    if (node->select_bits > 1)
        text_add(&writer->text, " == %d'd%d", node->select_bits, code);
    put(writer, node->width > 1 ? "}}" : "");
}

/* Gates rather than `?:`, from which Yosys would make slow resets for the next register. */
static void write_select(VerilogWriter *writer, const Node *node)
{
    if (is_conditional_inverter(node)) {
        write_choice(writer, node, node->choice[0]);
        put(writer, " ^ ");
        write_mask(writer, node, 1);
        return;
    }
    int terms = 0;
    for (int k = 0; k < 1 << node->select_bits; k++) {
        if (node->choice[k] == CHOOSE_ZERO)
            continue;
        put(writer, terms++ ? " |\n        " : "\n        ");
        write_mask(writer, node, k);
        put(writer, " & ");
        write_choice(writer, node, node->choice[k]);
    }
    if (terms == 0)
        text_add(&writer->text, "%d'd0", node->width);
}

static void write_cast(VerilogWriter *writer, Operand operand, int width, bool is_signed)
{
    put(writer, is_signed ? "$signed(" : "");
    verilog_operand(writer, operand, width);
    put(writer, is_signed ? ")" : "");
}

/* Whether a DSP's factor is an unsigned register that needs a sign bit of 0. */
static bool is_widened_register(const Graph *graph, const Node *node, int factor)
{
    if (node->op != OP_MULTIPLY || !node->hard)
        return false;
    Operand operand = node->in[factor];
    const Node *source = &graph->nodes[operand.node];
    return source->op == OP_REGISTER && operand.shift >= 0 && operand.shift < source->width &&
           factor_width(graph, node, factor) > operand_width(graph, operand);
}

/* Yosys moves a register into an iCE40's DSP only if it holds every bit of the factor. So this
 * copy holds the sign bit too, as the parity of a bit taken twice: a 0 that Yosys sees late. */
static void write_factor_register(VerilogWriter *writer, int index, int factor)
{
    Operand operand = writer->graph->nodes[index].in[factor];
    Operand input = operand_above(writer->graph->nodes[operand.node].in[0], operand.shift);
    int width = operand_width(writer->graph, operand);
    const char *name = writer->names[index];
    text_add(&writer->text, "    reg signed [%d:0] %s__factor%d;\n", width, name, factor);
    text_add(&writer->text, "    always @(posedge clk) if (ce) %s__factor%d <= {^{2{", name,
             factor);
    verilog_operand(writer, input, 1);
    put(writer, "}}, ");
    verilog_operand_items(writer, input, width);
    put(writer, "};\n");
}

static void write_product(VerilogWriter *writer, int index)
{
    const Graph *graph = writer->graph;
    const Node *node = &graph->nodes[index];
    for (int k = 0; k < 2; k++) {
        put(writer, k ? " * " : "");
        if (is_widened_register(graph, node, k))
            text_add(&writer->text, "%s__factor%d", writer->names[index], k);
        else
            write_cast(writer, node->in[k], factor_width(graph, node, k),
                       product_is_signed(graph, node));
    }
}

static bool has_carry(const Node *node)
{
    return node->op == OP_ADD && node->in[2].node != NO_NODE && add_gap(node) < node->width;
}

/* The casts change no bit, but let synthesis see through the sign extensions. */
static void write_plain_sum(VerilogWriter *writer, const Node *node)
{
    bool is_signed = operand_is_signed(writer->graph, node->in[0]) ||
                     operand_is_signed(writer->graph, node->in[1]);
    write_cast(writer, node->in[0], node->width, is_signed);
    put(writer, node->op == OP_ADD ? " + " : " - ");
    write_cast(writer, node->in[1], node->width, is_signed);
    if (!has_carry(node))
        return;
    int gap = add_gap(node);
    put(writer, is_signed ? " + $signed({" : " + {");
    if (node->width - gap > 1)
        text_add(&writer->text, "%d'd0, ", node->width - gap - 1);
    verilog_operand_items(writer, node->in[2], 1);
    if (gap > 0)
        text_add(&writer->text, ", %d'd0", gap);
    put(writer, is_signed ? "})" : "}");
}

static bool is_chain(const Graph *graph, const Node *node)
{
    return (node->op == OP_ADD || node->op == OP_SUBTRACT) && !graph->plain_sums &&
           add_gap(node) < node->width;
}

/* The extra low bit brings the carry in, and keeps Yosys from merging neighbouring adders into
 * full adders made of LUTs. */
static void write_chain(VerilogWriter *writer, int index)
{
    const Node *node = &writer->graph->nodes[index];
    int gap = add_gap(node);
    text_add(&writer->text, "    wire [%d:0] %s__chain =\n        {", node->width - gap,
             writer->names[index]);
    verilog_operand_items(writer, operand_above(node->in[0], gap), node->width - gap);
    text_add(&writer->text, ", 1'b%d} %c\n        {", has_carry(node),
             node->op == OP_ADD ? '+' : '-');
    verilog_operand_items(writer, operand_above(node->in[1], gap), node->width - gap);
    put(writer, ", ");
    if (has_carry(node))
        verilog_operand_items(writer, node->in[2], 1);
    else
        put(writer, "1'b0");
    put(writer, "};\n");
}

static void write_sum(VerilogWriter *writer, int index)
{
    const Node *node = &writer->graph->nodes[index];
    int gap = add_gap(node);
    if (gap >= node->width) {
        verilog_operand(writer, node->in[0], node->width);
    } else if (writer->graph->plain_sums) {
        write_plain_sum(writer, node);
    } else if (gap == 0) {
        text_add(&writer->text, "%s__chain[%d:1]", writer->names[index], node->width);
    } else {
        text_add(&writer->text, "{%s__chain[%d:1], ", writer->names[index], node->width - gap);
        verilog_operand_items(writer, node->in[0], gap);
        put(writer, "}");
    }
}

static void write_expression(VerilogWriter *writer, int index)
{
    const Node *node = &writer->graph->nodes[index];
    switch (node->op) {
    case OP_SLICE:
    case OP_NOT:
        put(writer, node->op == OP_NOT ? "~" : "");
        verilog_operand(writer, node->in[0], node->width);
        break;
    case OP_JOIN:
        write_join(writer, node);
        break;
    case OP_IS_ZERO:
        write_is_zero(writer, node);
        break;
    case OP_SELECT:
        write_select(writer, node);
        break;
    case OP_MULTIPLY:
        write_product(writer, index);
        break;
    default:
        assert(node->op == OP_ADD || node->op == OP_SUBTRACT);
        write_sum(writer, index);
    }
}

static void write_node(VerilogWriter *writer, int index)
{
    const Node *node = &writer->graph->nodes[index];
    const char *suffix = writer->fenced[index] ? FENCE_INPUT : "";
    int varying = node->width;
    if (node->op == OP_TABLE) {
        verilog_table(writer, index, suffix);
        varying = verilog_varying_bits(node, 0, node->entry_count);
    } else {
        if (is_chain(writer->graph, node))
            write_chain(writer, index);
        for (int k = 0; k < 2; k++)
            if (is_widened_register(writer->graph, node, k))
                write_factor_register(writer, index, k);
        verilog_declare(writer, "wire", index, suffix);
        put(writer, node->op == OP_SELECT && !is_conditional_inverter(node) ? " =" : " = ");
        write_expression(writer, index);
        put(writer, ";\n");
    }
    if (writer->fenced[index])
        verilog_fence(writer, index, "", varying);
}

static void write_logic(VerilogWriter *writer, int stage)
{
    const Graph *graph = writer->graph;
    for (int i = 0; i < graph->count; i++)
        if (graph->nodes[i].stage == stage && node_is_logic(&graph->nodes[i]))
            write_node(writer, i);
}

static void write_registers(VerilogWriter *writer, int stage)
{
    const Graph *graph = writer->graph;
    text_add(&writer->text, "\n    // Stage %d\n", stage);
    for (int i = 0; i < graph->count; i++) {
        if (graph->nodes[i].op == OP_REGISTER && graph->nodes[i].stage == stage) {
            verilog_declare(writer, "reg", i, "");
            put(writer, ";\n");
        }
    }
    put(writer, "    always @(posedge clk) if (ce) begin\n");
    for (int i = 0; i < graph->count; i++) {
        if (graph->nodes[i].op == OP_REGISTER && graph->nodes[i].stage == stage) {
            text_add(&writer->text, "        %s <= ", writer->names[i]);
            verilog_operand(writer, graph->nodes[i].in[0], graph->nodes[i].width);
            put(writer, ";\n");
        }
    }
    put(writer, "    end\n");
}

static void write_ports(VerilogWriter *writer, const char *name)
{
    const Graph *graph = writer->graph;
    text_add(&writer->text, "module %s (\n", name);
    if (graph->latency > 0)
        put(writer, "    input  wire clk,\n    input  wire ce,\n    input  wire rst,\n"
                    "    input  wire in_valid,\n");
    text_add(&writer->text, "    input  wire [%d:0] phase,\n", graph->nodes[0].width - 1);
    if (graph->latency > 0)
        put(writer, "    output wire out_valid,\n");
    text_add(&writer->text,
             "    output wire signed [%d:0] sine,\n    output wire signed [%d:0] cosine\n);\n",
             graph->nodes[graph->sine].width - 1, graph->nodes[graph->cosine].width - 1);
}

static void write_outputs(VerilogWriter *writer)
{
    const Graph *graph = writer->graph;
    put(writer, "\n    assign sine = ");
    verilog_operand(writer, (Operand){graph->sine, 0}, graph->nodes[graph->sine].width);
    put(writer, ";\n    assign cosine = ");
    verilog_operand(writer, (Operand){graph->cosine, 0}, graph->nodes[graph->cosine].width);
    put(writer, ";\n");
}

static void write_valid_bits(VerilogWriter *writer, int latency)
{
    Text *text = &writer->text;
    text_add(text, "\n    reg [%d:0] valid_bits;\n    always @(posedge clk)\n", latency - 1);
    text_add(text, "        if (rst) valid_bits <= %d'd0;\n", latency);
    if (latency == 1)
        text_add(text, "        else if (ce) valid_bits <= in_valid;\n");
    else
        text_add(text, "        else if (ce) valid_bits <= {valid_bits[%d:0], in_valid};\n",
                 latency - 2);
    text_add(text, "    assign out_valid = valid_bits[%d];\n", latency - 1);
}

static void write_unread_bits(VerilogWriter *writer, int index)
{
    const Node *node = &writer->graph->nodes[index];
    if (is_chain(writer->graph, node))
        text_add(&writer->text, ",\n        %s__chain[0]", writer->names[index]);
    for (int low = 0; low < node->width; low++) {
        if (writer->read[index][low])
            continue;
        int high = low;
        while (high + 1 < node->width && !writer->read[index][high + 1])
            high++;
        put(writer, ",\n        ");
        verilog_bits(writer, index, high, low);
    }
}

static void write_unused(VerilogWriter *writer)
{
    put(writer, "\n    // Bits that are dropped on purpose, listed for linters.\n"
                "    wire unused_bits = &{1'b0");
    for (int i = 0; i < writer->graph->count; i++)
        if (writer->graph->nodes[i].op != OP_CONSTANT)
            write_unread_bits(writer, i);
    put(writer, "};\n");
}

char *verilog_module(const Graph *graph, const char *name)
{
    VerilogWriter writer = verilog_writer_begin(graph, name);
    put(&writer, "`default_nettype none\n\n");
    put(&writer, "/* verilator lint_off DECLFILENAME */\n");
    write_ports(&writer, name);
    put(&writer, "/* verilator lint_on DECLFILENAME */\n");
    for (int stage = 0; stage <= graph->latency; stage++) {
        if (stage > 0)
            write_registers(&writer, stage);
        write_logic(&writer, stage);
    }
    write_outputs(&writer);
    if (graph->latency > 0)
        write_valid_bits(&writer, graph->latency);
    write_unused(&writer);
    put(&writer, "endmodule\n\n");
    verilog_submodules(&writer);
    put(&writer, "`default_nettype wire\n");
    return verilog_writer_end(&writer);
}
