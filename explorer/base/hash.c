#include "base/hash.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <xxhash.h>

#include "base/text.h"

Hash hash_bytes(const void *bytes, size_t size)
{
    XXH128_hash_t value = XXH3_128bits(bytes, size);
    Hash hash;
    snprintf(hash.hex, sizeof hash.hex, "%016" PRIx64 "%016" PRIx64, value.high64, value.low64);
    return hash;
}

Hash hash_text(const char *text)
{
    return hash_bytes(text, strlen(text));
}

Hash hash_texts(const char *const *texts, size_t count)
{
    Text joined = {0};
    for (size_t i = 0; i < count; i++)
        text_add_bytes(&joined, texts[i], strlen(texts[i]) + 1);
    Hash hash = hash_bytes(joined.data, joined.length);
    free(joined.data);
    return hash;
}
