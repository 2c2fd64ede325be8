/* Text files as editors save them. */
#ifndef CLI_ENCODING_H
#define CLI_ENCODING_H

#include <stddef.h>

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252. Gives
 * UTF-8 whose lines end in '\n' and whose spaces are plain, or NULL if the bytes are not text.
 * The caller frees it. */
char *text_decode(const char *bytes, size_t size);

#endif
