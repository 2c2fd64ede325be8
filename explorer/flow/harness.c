/* The registers are the family's primitives. Were they inferred, Yosys would merge them into the
 * core's tables and multipliers, and move part of the core out of the timed path.
 *
 * Where the package has too few pins, the input registers form a shift register and the output
 * registers drive nothing, with `keep` to hold them. That costs no cell. */
#include "flow/harness.h"

#include <ctype.h>

#include "flow/family.h"

/* As an escaped name, in which nothing but a space has a meaning. */
static void add_name(Text *text, const char *before, const char *name)
{
    text_add(text, "%s\\", before);
    for (; *name; name++)
        text_add(text, "%c", isgraph((unsigned char)*name) ? *name : '?');
    text_add(text, " ");
}

static void add_connection(Text *text, const char *before, const char *port, const char *signal)
{
    add_name(text, before, port);
    text_add(text, "(%s)", signal);
}

static void add_core(Text *text, const Circuit *circuit)
{
    static const char NEXT[] = ",\n        .";
    add_name(text, "    ", circuit->top);
    add_connection(text, "core (\n        .", circuit->phase, "core_phase");
    add_connection(text, NEXT, circuit->sine, "core_sine");
    add_connection(text, NEXT, circuit->cosine, "core_cosine");
    if (circuit->clock)
        add_connection(text, NEXT, circuit->clock, "clk");
    for (const Tie *tie = circuit->ties; tie < circuit->ties + TIE_LIMIT && tie->port; tie++)
        add_connection(text, NEXT, tie->port, tie->high ? "1'b1" : "1'b0");
    text_add(text, "\n    );\n");
}

static void add_register(Text *text, const FamilyInfo *family, bool keep, int bits,
                         const char *from, const char *to)
{
    text_add(text, "    for (i = 0; i < %d; i = i + 1) begin : %s_bit\n", bits, to);
    text_add(text, "        %s%s register (%s, .%s(%s[i]), .Q(%s[i]));\n    end\n",
             keep ? "(* keep *) " : "", family->flip_flop, family->flip_flop_ports,
             family->flip_flop_input, from, to);
}

char *harness_write(const Device *device, const Circuit *circuit)
{
    int phase_top = circuit->width - 1;
    int out_top = circuit->out_width - 1;
    bool shifted = device->pins > 0 && 1 + circuit->width + 2 * circuit->out_width > device->pins;

    Text text = {0};
    text_add(&text, "module " HARNESS_TOP " (input wire clk, ");
    if (shifted)
        text_add(&text, "input wire serial);\n");
    else
        text_add(&text, "input wire [%d:0] phase, output wire [%d:0] sine, cosine);\n", phase_top,
                 out_top);
    text_add(&text, "    wire [%d:0] core_phase;\n", phase_top);
    text_add(&text, "    wire [%d:0] core_sine, core_cosine;\n", out_top);
    if (shifted) {
        /* Downwards, so that low bits that the core ignores need no register. */
        text_add(&text, "    wire [%d:0] phase = {serial, core_phase} >> 1;\n", phase_top);
        text_add(&text, "    wire [%d:0] sine, cosine;\n", out_top);
    }
    add_core(&text, circuit);

    const FamilyInfo *family = family_of(device);
    text_add(&text, "    genvar i;\n    generate\n");
    add_register(&text, family, false, circuit->width, "phase", "core_phase");
    add_register(&text, family, shifted, circuit->out_width, "core_sine", "sine");
    add_register(&text, family, shifted, circuit->out_width, "core_cosine", "cosine");
    text_add(&text, "    endgenerate\nendmodule\n");
    return text_take(&text);
}
