/* Tables as `case` statements, in the forms that synthesise best. docs/bundle.md gives the reasons
 * and the measurements. */
#include <stdlib.h>

#include "base/memory.h"
#include "emit/verilog_writer.h"

/* A bank is one LUT4 a bit. From BANKED_LIMIT entries on, banks no longer save cells. */
enum { BANK_BITS = 4, BANK_SIZE = 1 << BANK_BITS, BANKED_LIMIT = 256 };

typedef struct {
    size_t first;       /* the entry at address 0 */
    int address_bits;   /* the low bits of the table's address that it decodes */
    const char *suffix; /* of the variable that it drives */
    bool inverted;      /* it gives the entries' complements */
} Case;

bool verilog_table_is_banked(const Node *table)
{
    return !table->hard && table->entry_count > BANK_SIZE && table->entry_count < BANKED_LIMIT;
}

/* Yosys moves a register that directly drives a table's address to behind the table. An inverter
 * between them stops that, and vanishes into the LUTs. Two inverters would cancel. */
static bool needs_address_inverter(const Graph *graph, const Node *table)
{
    const Node *source = &graph->nodes[table->in[0].node];
    while (source->op == OP_SLICE)
        source = &graph->nodes[source->in[0].node];
    return !table->hard && source->op != OP_NOT;
}

static void write_case(VerilogWriter *writer, int node, Case form)
{
    const Node *table = &writer->graph->nodes[node];
    const char *name = writer->names[node];
    const char *inverter = needs_address_inverter(writer->graph, table) ? "~" : "";
    Text *text = &writer->text;
    text_add(text, "    always @*\n        (* rom_style = \"%s\" *) case (%s%s__address",
             table->hard ? "block" : "logic", inverter, name);
    if (form.address_bits < table->select_bits)
        text_add(text, "[%d:0]", form.address_bits - 1);
    text_add(text, ")\n");
    size_t addresses = (size_t)1 << form.address_bits;
    size_t count = MIN(addresses, table->entry_count - form.first);
    for (size_t k = 0; k < count; k++) {
        if (k + 1 == count && count < addresses)
            text_add(text, "            default");
        else
            text_add(text, "            %s%d'd%zu", inverter, form.address_bits, k);
        text_add(text, ": %s%s = %s", name, form.suffix, form.inverted ? "~" : "");
        verilog_number(writer, table->entries[form.first + k], table->width, form.inverted);
        text_add(text, ";\n");
    }
    text_add(text, "        endcase\n");
}

/* Chooses among the 2^bits entries from `first` on. */
static void write_bank_choice(VerilogWriter *writer, int node, size_t first, int bits, int indent)
{
    const Node *table = &writer->graph->nodes[node];
    const char *name = writer->names[node];
    Text *text = &writer->text;
    if (first + 1 >= table->entry_count) {
        verilog_number(writer, table->entries[table->entry_count - 1], table->width, true);
    } else if (bits == BANK_BITS) {
        text_add(text, "%s__bank%zu", name, first / BANK_SIZE);
    } else {
        text_add(text, "(\n%*s{%d{~%s__address[%d]}} & ", indent, "", table->width, name, bits - 1);
        write_bank_choice(writer, node, first, bits - 1, indent + 4);
        text_add(text, " |\n%*s{%d{ %s__address[%d]}} & ", indent, "", table->width, name,
                 bits - 1);
        write_bank_choice(writer, node, first + ((size_t)1 << (bits - 1)), bits - 1, indent + 4);
        text_add(text, ")");
    }
}

static void write_banked(VerilogWriter *writer, int node)
{
    const Node *table = &writer->graph->nodes[node];
    for (size_t first = 0; first + 1 < table->entry_count; first += BANK_SIZE) {
        char *suffix = formatted("__bank%zu", first / BANK_SIZE);
        verilog_declare(writer, "`SINCOS_BANK reg", node, suffix);
        text_add(&writer->text, ";\n");
        write_case(writer, node, (Case){first, BANK_BITS, suffix, false});
        free(suffix);
    }
    verilog_declare(writer, "wire", node, "");
    text_add(&writer->text, " = ");
    write_bank_choice(writer, node, 0, table->select_bits, 8);
    text_add(&writer->text, ";\n");
}

/* Yosys turns a table's constants into sets and resets of the register behind it, unless a gate
 * stands between them. */
static void write_behind_inverter(VerilogWriter *writer, int node)
{
    verilog_declare(writer, "reg", node, "__inverse");
    text_add(&writer->text, ";\n");
    write_case(writer, node, (Case){0, writer->graph->nodes[node].select_bits, "__inverse", true});
    verilog_declare(writer, "wire", node, "");
    text_add(&writer->text, " = ~%s__inverse;\n", writer->names[node]);
}

static void write_whole(VerilogWriter *writer, int node)
{
    const Node *table = &writer->graph->nodes[node];
    verilog_declare(writer, table->hard ? "(* rom_style = \"block\" *) reg" : "reg", node, "");
    text_add(&writer->text, ";\n");
    write_case(writer, node, (Case){0, table->select_bits, "", false});
}

void verilog_table(VerilogWriter *writer, int node)
{
    const Node *table = &writer->graph->nodes[node];
    text_add(&writer->text, "    wire [%d:0] %s__address = ", table->select_bits - 1,
             writer->names[node]);
    verilog_operand(writer, table->in[0], table->select_bits);
    text_add(&writer->text, ";\n");
    if (verilog_table_is_banked(table))
        write_banked(writer, node);
    else if (writer->graph->latency > 0 && !table->hard)
        write_behind_inverter(writer, node);
    else
        write_whole(writer, node);
}
