/* Any change to what this file writes changes every run's key. */
#include "flow/script.h"

#include <string.h>

#include "flow/family.h"
#include "flow/harness.h"

/* ABC9's default script, with small windows for &mfs. That step otherwise takes two thirds of the
 * synthesis for at most 1% of the LUTs, while leaving it out costs up to 3.4%. */
#define ABC_MAPPER "&if,{W}"
#define ABC_SCRIPT "+&scorr;&sweep;&dc2;&dch,-f;" ABC_MAPPER ";&mfs,-W,2,-M,400"

/* nextpnr times an SB_MAC16 as if both its inputs and its product were registered. */
#define UNREGISTERED_DSPS                                                                          \
    "t:SB_MAC16 r:A_REG>0 r:B_REG>0 %i r:PIPELINE_16x16_MULT_REG1>0 r:PIPELINE_16x16_MULT_REG2>0 " \
    "%u r:BOTOUTPUT_SELECT>0 r:BOTOUTPUT_SELECT<2 %i %u %i %d"

/* Importing a netlist is the one way in which a hook can change a setting. */
const char QUICK_ROUTE_SCRIPT[] =
    "import json\n"
    "with open('settings.json', 'w') as file:\n"
    "    module = {'attributes': {'top': 1}, 'settings': {'timing_driven': 0}}\n"
    "    json.dump({'modules': {'settings': module}}, file)\n"
    "for name, cell in ctx.cells:\n"
    "    cell.unsetAttr('NEXTPNR_BEL')  # or the import would place it again\n"
    "parse_json('settings.json', ctx)\n";

static void add_steps(Text *text, const Device *device, bool dsp, bool bram, const char *steps)
{
    const FamilyInfo *family = family_of(device);
    text_add(text, "%s%s%s -top " HARNESS_TOP " -run %s\n", family->synthesis,
             dsp ? family->with_dsp : family->without_dsp, bram ? "" : " -nobram", steps);
}

char *script_synthesis(const Device *device, bool dsp, bool bram)
{
    Text text = {0};
    text_add(&text, "read_verilog %s" CORE_FILE " " HARNESS_FILE "\n",
             device->family == FAMILY_XC7 ? "-DSINCOS_WIDE_LUTS " : "");
    text_add(&text, "scratchpad -set abc9.script %s\n", ABC_SCRIPT);
    /* Left out for their time: `check`, which renames cells, and reading unwanted RAM maps. */
    if (bram) {
        add_steps(&text, device, dsp, bram, ":check");
    } else {
        add_steps(&text, device, dsp, bram,
                  device->family == FAMILY_XC7 ? ":map_memory" : ":map_ram");
        add_steps(&text, device, dsp, bram, "map_ffram:check");
    }
    text_add(&text, "delete t:$scopeinfo\nblackbox =A:whitebox\n");
    text_add(&text, "tee -q -o " STATISTICS_FILE " stat -json -top " HARNESS_TOP "\n");
    if (dsp && device->family == FAMILY_ICE40)
        text_add(&text, "select -write " UNTIMED_FILE " %s\n", UNREGISTERED_DSPS);
    text_add(&text, "write_json " NETLIST_FILE "\n");
    return text_take(&text);
}

char *script_spare_synthesis(const char *synthesis)
{
    const char *mapper = strstr(synthesis, ABC_MAPPER);
    if (!mapper)
        return formatted("%s", synthesis);
    const char *rest = mapper + strlen(ABC_MAPPER);
    return formatted("%.*s,-C,12%s", (int)(rest - synthesis), synthesis, rest);
}

void script_routing(RoutingLine *line, const Device *device, const char *program, const char *seed,
                    bool quick)
{
    *line = (RoutingLine){.words = {program, line->part, "--package", device->package, "--json",
                                    NETLIST_FILE, "--report", REPORT_FILE, "--timing-allow-fail",
                                    "--seed", seed}};
    snprintf(line->part, sizeof line->part, "--%s", device->name);
    const char **end = line->words;
    while (*end)
        end++;
    if (device->pins == 0)
        *end++ = "--out-of-context";
    if (quick) {
        *end++ = "--pre-route";
        *end = QUICK_ROUTE_FILE;
    }
}

void script_describe_routing(const Device *device, Text *text)
{
    RoutingLine line;
    script_routing(&line, device, TOOLS[family_of(device)->nextpnr].name, "SEED", false);
    for (const char *const *word = line.words; *word; word++)
        text_add(text, "%s%s", *word, word[1] ? " " : "\n");
    if (device->family == FAMILY_ICE40)
        text_add(text, "\n# with more than %d LUTs outside carry chains, add --pre-route %s\n%s",
                 QUICK_ROUTE_LUTS, QUICK_ROUTE_FILE, QUICK_ROUTE_SCRIPT);
}
