#include "fuzz/fuzzer.h"

#include "cli/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Options options = options_default();
    options.config = "fuzz.ini";
    Error error = {0};
    if (!explained(config_parse(&options, (const char *)data, size, &error), &error))
        assert(strstr(error.message, "fuzz.ini") == error.message);
    options_free(&options);
    return 0;
}
