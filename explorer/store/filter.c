#include "store/filter.h"

#include <string.h>

static bool wants(Wanted wanted, int value)
{
    for (int i = 0; i < wanted.count; i++)
        if (wanted.values[i] == value)
            return true;
    return wanted.count == 0;
}

static bool accepts_spec(const Filter *filter, const Spec *spec)
{
    return wants(filter->widths, spec->width) && wants(filter->amplitudes, (int)spec->amplitude) &&
           (!filter->out_width || filter->out_width == spec->out_width) &&
           (!filter->length || strcmp(filter->length, spec->length) == 0) &&
           (!filter->angle || strcmp(filter->angle, spec->angle) == 0) &&
           (!filter->negate_sine || spec->negate_sine) && (!filter->symmetric || spec->symmetric) &&
           (filter->error_limit == 0 || filter->error_limit == spec->error_limit);
}

static bool accepts_split(const Filter *filter, const Split *split)
{
    for (int i = 0; i < filter->split_count; i++)
        if (filter->splits[i].leaves == split->leaves &&
            memcmp(filter->splits[i].bits, split->bits, (size_t)split->leaves) == 0)
            return true;
    return filter->split_count == 0;
}

static bool accepts_variant(const Filter *filter, const Record *core)
{
    bool foreign = core->name != NULL;
    return wants(filter->archs, foreign ? UNSET : (int)core->arch) &&
           wants(filter->styles, foreign ? UNSET : (int)core->style) &&
           wants(filter->heights, core->height) && wants(filter->low_leaves, (int)core->low_leaf) &&
           wants(filter->guards, core->guard) && wants(filter->latencies, core->latency) &&
           accepts_split(filter, &core->split);
}

static bool accepts_device(const Filter *filter, const Device *device)
{
    for (int i = 0; i < filter->device_count; i++)
        if (filter->devices[i] == device)
            return true;
    return filter->device_count == 0;
}

bool filter_accepts(const Filter *filter, const Row *row)
{
    const Record *core = &row->core;
    return accepts_spec(filter, &core->spec) && accepts_variant(filter, core) &&
           accepts_device(filter, row->device) && wants(filter->dsp, row_uses_dsp(row)) &&
           wants(filter->bram, row_uses_bram(row)) &&
           (!filter->id || strncmp(core->id, filter->id, strlen(filter->id)) == 0) &&
           (!filter->pareto || row->pareto);
}
