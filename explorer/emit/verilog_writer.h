/* The pieces that the parts of the Verilog emitter share.
 *
 * Every operand is written at exactly the width that its reader needs, so Verilog's rules of sign
 * and extension play no part, except in products. Helper signals have a double '_' in their names,
 * which no node has. */
#ifndef EMIT_VERILOG_WRITER_H
#define EMIT_VERILOG_WRITER_H

#include "emit/names.h"
#include "emit/window.h"

typedef struct {
    const Graph *graph;
    SignalName *names; /* of each node */
    bool **read;       /* for each bit of each node, whether the text so far reads it */
    Text text;
} VerilogWriter;

VerilogWriter verilog_writer_begin(const Graph *graph, const char *module);

/* Returns the text, which the caller frees. */
char *verilog_writer_end(VerilogWriter *writer);

/* Such as "wire signed [7:0] sum", with the node's width and sign and `suffix` after its name. */
void verilog_declare(VerilogWriter *writer, const char *kind, int node, const char *suffix);

/* Bits high..low of a node. */
void verilog_bits(VerilogWriter *writer, int node, int high, int low);

/* The low `width` bits of an operand: as one expression, or as items of a concatenation. */
void verilog_operand(VerilogWriter *writer, Operand operand, int width);
void verilog_operand_items(VerilogWriter *writer, Operand operand, int width);

/* A negative number needs brackets if another operator may come before it. */
void verilog_number(VerilogWriter *writer, const mpz_t value, int width, bool after_operator);

/* Declares and drives an OP_TABLE. */
void verilog_table(VerilogWriter *writer, int node);

/* Whether its text needs the macro SINCOS_BANK. */
bool verilog_table_is_banked(const Node *table);

#endif
