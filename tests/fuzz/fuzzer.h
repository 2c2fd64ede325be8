/* What each libFuzzer target needs. Beyond not crashing, a parser must explain each refusal, and
 * read back whatever it writes. */
#ifndef FUZZ_FUZZER_H
#define FUZZ_FUZZER_H

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The caller frees it. */
static inline char *string_of_input(const uint8_t *data, size_t size)
{
    Text text = {0};
    text_add_bytes(&text, (const char *)data, size);
    return text_take(&text);
}

/* Passes `accepted` on. */
static inline bool explained(bool accepted, const Error *error)
{
    assert(accepted ? error->status == EXIT_DONE : error->status == EXIT_USAGE && *error->message);
    return accepted;
}

#endif
