#include "fuzz/fuzzer.h"

#include "space/request.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_of_input(data, size);
    Split split = {0};
    Error error = {0};
    if (explained(split_parse(&split, text, &error), &error)) {
        Text written = {0};
        split_write(&split, &written);
        Split again = {0};
        bool read = split_parse(&again, written.data, &error);
        assert(read && again.leaves == split.leaves);
        assert(memcmp(again.bits, split.bits, (size_t)split.leaves) == 0);
        free(written.data);
    }
    free(text);
    return 0;
}
