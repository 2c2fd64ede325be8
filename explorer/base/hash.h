/* 128-bit XXH3 hashes, the same on every machine. They tell contents apart but keep no secrets. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include <stddef.h>

enum { HASH_DIGITS = 32 };

typedef struct {
    char hex[HASH_DIGITS + 1];
} Hash;

Hash hash_bytes(const void *bytes, size_t size);
Hash hash_text(const char *text);

/* Of a list of strings: {"ab", "c"} and {"a", "bc"} differ. */
Hash hash_texts(const char *const *texts, size_t count);

#endif
