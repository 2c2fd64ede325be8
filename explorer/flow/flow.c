#include "flow/flow.h"

#include <assert.h>
#include <stdlib.h>

#include "base/memory.h"
#include "flow/comments.h"
#include "flow/family.h"
#include "flow/harness.h"
#include "flow/script.h"

bool flow_open(Flow *flow, const Device *device, Error *error)
{
    *flow = (Flow){.device = device};
    if (device->measures == MEASURES_NOTHING)
        return true;
    return tool_find(&flow->yosys, TOOL_YOSYS, error) &&
           (device->measures == MEASURES_AREA ||
            tool_find(&flow->nextpnr, family_of(device)->nextpnr, error));
}

Circuit circuit_of_core(const char *verilog, const char *top, int width, int out_width, int latency)
{
    Circuit circuit = {.verilog = verilog,
                       .top = top,
                       .phase = "phase",
                       .sine = "sine",
                       .cosine = "cosine",
                       .width = width,
                       .out_width = out_width};
    if (latency > 0) {
        circuit.clock = "clk";
        circuit.ties[0] = (Tie){"ce", true};
        circuit.ties[1] = (Tie){"rst", false};
        circuit.ties[2] = (Tie){"in_valid", true};
    }
    return circuit;
}

static char *whole_script(const Plan *plan)
{
    Text text = {0};
    text_add(&text, "# " HARNESS_FILE "\n%s\n# yosys " SYNTHESIS_FILE "\n%s", plan->harness,
             plan->synthesis);
    if (plan->flow.device->measures == MEASURES_AREA_AND_DELAY) {
        text_add(&text, "\n# place and route\n");
        script_describe_routing(plan->flow.device, &text);
    }
    return text_take(&text);
}

Plan *plan_make(const Flow *flow, const Circuit *circuit)
{
    const Device *device = flow->device;
    assert(device->measures != MEASURES_NOTHING);
    Plan *plan = allocate(1, sizeof *plan);
    plan->flow = *flow;
    plan->verilog = verilog_without_comments(circuit->verilog);
    plan->harness = harness_write(device, circuit);
    plan->synthesis = script_synthesis(device, circuit->dsp, circuit->bram);
    plan->script = whole_script(plan);
    plan->port_bits = circuit->width + 2 * circuit->out_width;
    plan->clocked = circuit->clock != NULL;
    plan->hdl_hash = hash_text(plan->verilog);
    const char *const parts[] = {plan->hdl_hash.hex,    plan->script,   flow->yosys.version,
                                 flow->nextpnr.version, device->target, device->name};
    plan->key = hash_texts(parts, COUNT_OF(parts));
    return plan;
}

void plan_free(Plan *plan)
{
    if (!plan)
        return;
    free(plan->verilog);
    free(plan->harness);
    free(plan->synthesis);
    free(plan->script);
    free(plan);
}

int device_seed_count(const Device *device, int wanted)
{
    if (device->measures == MEASURES_NOTHING)
        return 0;
    return device->measures == MEASURES_AREA ? 1 : wanted;
}

/* Fitted by eye to the published runs, from the machine that docs/benchmarks.md describes. */
double flow_estimate_seconds(const Device *device, double predicted_cells, int seed_count)
{
    if (device->measures == MEASURES_NOTHING)
        return 0;
    double synthesis = (device->family == FAMILY_XC7 ? 6 : 1) + 0.004 * predicted_cells;
    if (device->measures == MEASURES_AREA || predicted_cells > device->cells)
        return synthesis;
    /* The iCE40's sparse routing congests as the netlist grows. */
    double routing = device->family == FAMILY_ICE40
                         ? predicted_cells * (0.004 + 7e-7 * predicted_cells)
                         : 2 + predicted_cells * 0.018;
    return synthesis + seed_count * routing;
}
