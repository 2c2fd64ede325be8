#include "cli/options.h"

#include <stdlib.h>

#include "base/memory.h"

const char *const TARGET_CHOICES[] = {"ice40", "ecp5", "xc7", "none"};

Options options_default(void)
{
    return (Options){
        .timeout = 900,
        .db = "runs/results.sqlite",
        .out = "reports",
        .max_latency = UNSET,
        .max_dsp = UNSET,
        .max_bram = UNSET,
    };
}

void options_free(Options *options)
{
    for (size_t i = 0; i < options->string_count; i++)
        free(options->strings[i]);
    free((void *)options->strings);
    *options = options_default();
}

const char *options_keep(Options *options, char *string)
{
    options->strings =
        (char **)grow((void *)options->strings, options->string_count, sizeof string);
    options->strings[options->string_count++] = string;
    return string;
}

int list_first(const List *list, int fallback)
{
    return list->count ? list->values[0] : fallback;
}

bool list_has(const List *list, int value)
{
    for (int i = 0; i < list->count; i++)
        if (list->values[i] == value)
            return true;
    return false;
}

bool options_spec(const Options *options, int width, Spec *spec, Error *error)
{
    SpecFlags flags = {
        .width = width,
        .out_width = options->out_width,
        .length = options->length,
        .angle = options->angle,
        .amplitude = (Amplitude)list_first(&options->amplitudes, AMPLITUDE_FULL),
        .negate_sine = options->negate_sine,
        .symmetric = options->symmetric,
        .error_limit = options->max_error,
    };
    return spec_make(spec, &flags, error);
}
