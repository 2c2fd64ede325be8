#include "fuzz/fuzzer.h"

#include "space/spec.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_of_input(data, size);
    const SpecFlags uses[] = {{.width = 16, .angle = text}, {.out_width = 16, .length = text}};
    for (int i = 0; i < 2; i++) {
        Spec spec;
        Error error = {0};
        if (!explained(spec_make(&spec, &uses[i], &error), &error))
            continue;
        Text written = {0};
        spec_write(&spec, &written);
        const char *rest = written.data;
        Spec again;
        bool read = spec_read(&again, &rest, &error);
        assert(read && !*rest);
        assert(strcmp(again.angle, spec.angle) == 0 && strcmp(again.length, spec.length) == 0);
        free(written.data);
    }
    free(text);
    return 0;
}
