#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static void *checked(void *block)
{
    if (!block) {
        fputs("explore: out of memory\n", stderr);
        exit(EXIT_FAILED);
    }
    return block;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(MAX(count, 1), MAX(size, 1)));
}

void *reallocate(void *block, size_t count, size_t size)
{
    if (size && count > SIZE_MAX / size)
        return checked(NULL);
    size_t bytes = count * size;
    return checked(realloc(block, MAX(bytes, 1)));
}

char *duplicate(const char *string)
{
    return checked(strdup(string));
}

void *grow(void *array, size_t count, size_t size)
{
    bool full = (count & (count - 1)) == 0;
    return full ? reallocate(array, count ? 2 * count : 1, size) : array;
}
