#include "flow/family.h"

static const FamilyInfo FAMILIES[] = {
    [FAMILY_ICE40] =
        {
            .synthesis = "synth_ice40 -abc9",
            .with_dsp = " -dsp",
            .without_dsp = "",
            .flip_flop = "SB_DFF",
            .flip_flop_ports = ".C(clk)",
            .flip_flop_input = "D",
            .flip_flop_prefix = "SB_DFF",
            .nextpnr = TOOL_NEXTPNR_ICE40,
            .cell = "ICESTORM_LC",
            .dsp = "ICESTORM_DSP",
            .bram = "ICESTORM_RAM",
        },
    [FAMILY_ECP5] =
        {
            .synthesis = "synth_ecp5 -abc9 -nowidelut -nolutram",
            .with_dsp = "",
            .without_dsp = " -nodsp",
            .flip_flop = "TRELLIS_FF #(.GSR(\"DISABLED\"), .CEMUX(\"1\"), .CLKMUX(\"CLK\"), "
                         ".LSRMUX(\"LSR\"), .REGSET(\"RESET\"))",
            .flip_flop_ports = ".CLK(clk), .LSR(1'b0)",
            .flip_flop_input = "DI",
            .flip_flop_prefix = "TRELLIS_FF",
            .nextpnr = TOOL_NEXTPNR_ECP5,
            .cell = "TRELLIS_COMB",
            .dsp = "MULT18X18D",
            .bram = "DP16KD",
        },
    [FAMILY_XC7] =
        {
            .synthesis = "synth_xilinx -family xc7 -abc9 -flatten -noiopad -noclkbuf -nolutram",
            .with_dsp = "",
            .without_dsp = " -nodsp",
            .flip_flop = "FDRE",
            .flip_flop_ports = ".C(clk), .CE(1'b1), .R(1'b0)",
            .flip_flop_input = "D",
            .flip_flop_prefix = "FD",
            .nextpnr = TOOL_COUNT,
        },
};

const FamilyInfo *family_of(const Device *device)
{
    return &FAMILIES[device->family];
}
