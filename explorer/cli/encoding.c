#include "cli/encoding.h"

#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t mark_size)
{
    return size >= mark_size && memcmp(bytes, mark, mark_size) == 0;
}

/* By the mark, or else by where the zero bytes of ASCII characters fall. */
static const char *guess_encoding(const char *bytes, size_t size)
{
    if (starts_with(bytes, size, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(bytes, size, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(bytes, size, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (starts_with(bytes, size, "\xFE\xFF", 2))
        return "UTF-16BE";
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (MAX(zeros[0], zeros[1]) <= size / 4)
        return "UTF-8";
    return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

/* NULL if the bytes are not in that encoding, or hold a NUL. */
static char *to_utf8(const char *encoding, const char *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t room = 3 * size;
    char *text = allocate(room + 1, 1);
    char *in = (char *)bytes;
    char *out = text;
    bool converted = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (converted && text + strlen(text) == out)
        return text;
    free(text);
    return NULL;
}

static char *plain_spaces(const char *text)
{
    static const struct {
        const char *from, *to;
    } CHANGES[] = {
        {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"},   {"\u00A0", " "}, {"\u202F", " "},
        {"\u3000", " "},  {"\uFEFF", ""}, {"\u200B", ""}, {"\x1A", ""}, /* DOS's end of file */
    };
    Text plain = {0};
    while (*text) {
        size_t i = 0;
        while (i < COUNT_OF(CHANGES) &&
               strncmp(text, CHANGES[i].from, strlen(CHANGES[i].from)) != 0)
            i++;
        if (i < COUNT_OF(CHANGES)) {
            text_add(&plain, "%s", CHANGES[i].to);
            text += strlen(CHANGES[i].from);
        } else {
            text_add_bytes(&plain, text++, 1);
        }
    }
    return text_take(&plain);
}

char *text_decode(const char *bytes, size_t size)
{
    const char *encoding = guess_encoding(bytes, size);
    char *text = to_utf8(encoding, bytes, size);
    if (!text && strcmp(encoding, "UTF-8") == 0)
        text = to_utf8("WINDOWS-1252", bytes, size);
    char *plain = text ? plain_spaces(text) : NULL;
    free(text);
    return plain;
}
