#include "report/escape.h"

#include <stdbool.h>
#include <string.h>

static bool is_continuation(unsigned char byte)
{
    return (byte & 0xC0) == 0x80;
}

/* The length of the UTF-8 sequence that starts with a byte above 127, or 0 if it is not valid. */
static size_t sequence_length(const unsigned char *bytes)
{
    static const unsigned long LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0xC0 || bytes[0] > 0xF7)
        return 0;
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    unsigned long code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i]))
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    bool forbidden_in_xml = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
    return code < LEAST[length] || code > 0x10FFFF || forbidden_in_xml ? 0 : length;
}

typedef struct {
    bool special[128];                           /* beside the control characters */
    void (*replace)(Text *text, const char *at); /* writes the character at `at` */
} Escapes;

static bool is_control(char character)
{
    return (unsigned char)character < ' ' || character == 0x7F;
}

static size_t ordinary_length(const char *string, const Escapes *escapes)
{
    const unsigned char *bytes = (const unsigned char *)string;
    for (size_t length = 0;;) {
        while (bytes[length] >= ' ' && bytes[length] < 0x7F && !escapes->special[bytes[length]])
            length++;
        size_t step = bytes[length] > 0x7F ? sequence_length(bytes + length) : 0;
        if (!step)
            return length;
        length += step;
    }
}

static void add_escaped(Text *text, const char *string, const Escapes *escapes)
{
    for (;; string++) {
        size_t length = ordinary_length(string, escapes);
        text_add_bytes(text, string, length);
        string += length;
        if (!*string)
            return;
        if ((unsigned char)*string >= 0x80)
            text_add(text, "\uFFFD");
        else
            escapes->replace(text, string);
    }
}

static void add_quoted(Text *text, const char *string, const Escapes *escapes, char quote)
{
    text_add_bytes(text, &quote, 1);
    add_escaped(text, string, escapes);
    text_add_bytes(text, &quote, 1);
}

static void replace_in_plain(Text *text, const char *at)
{
    (void)at;
    text_add(text, " ");
}

void add_plain(Text *text, const char *string)
{
    static const Escapes PLAIN = {.replace = replace_in_plain};
    add_escaped(text, string, &PLAIN);
}

static void replace_in_html(Text *text, const char *at)
{
    text_add(text, "&#%d;", is_control(*at) && *at != '\n' ? ' ' : *at);
}

void add_html(Text *text, const char *string)
{
    static const Escapes HTML = {{['<'] = 1, ['>'] = 1, ['&'] = 1, ['"'] = 1, ['\''] = 1},
                                 replace_in_html};
    add_escaped(text, string, &HTML);
}

static void replace_in_markdown(Text *text, const char *at)
{
    if (is_control(*at))
        text_add(text, " ");
    else
        text_add(text, "\\%c", *at);
}

void add_markdown(Text *text, const char *string)
{
    static const Escapes MARKDOWN = {
        {['\\'] = 1, ['`'] = 1, ['*'] = 1, ['_'] = 1, ['['] = 1, ['<'] = 1, ['&'] = 1, ['|'] = 1},
        replace_in_markdown};
    add_escaped(text, string, &MARKDOWN);
}

static void replace_in_json(Text *text, const char *at)
{
    text_add(text, is_control(*at) ? "\\u%04x" : "\\%c", *at);
}

void add_json(Text *text, const char *string)
{
    static const Escapes JSON = {{['"'] = 1, ['\\'] = 1}, replace_in_json};
    add_quoted(text, string, &JSON, '"');
}

static void replace_in_csv(Text *text, const char *at)
{
    text_add(text, *at == '"' ? "%c\"" : "%c", *at);
}

void add_csv(Text *text, const char *string)
{
    static const Escapes CSV = {{['"'] = 1, [','] = 1}, replace_in_csv};
    size_t length = ordinary_length(string, &CSV);
    if (string[length])
        add_quoted(text, string, &CSV, '"');
    else
        text_add_bytes(text, string, length);
}

static void replace_in_gnuplot(Text *text, const char *at)
{
    /* gnuplot would hand "&#x" to the SVG as an entity, and read "\U+" as a character's code. A
     * word joiner, which does not show, breaks both up. */
    if (*at == '\'')
        text_add(text, "''");
    else if (is_control(*at))
        text_add(text, " ");
    else
        text_add(text, at[1] == '#' || at[1] == 'U' || at[1] == '>' ? "%c\u2060" : "%c", *at);
}

/* In single quotes gnuplot expands neither backquotes nor macros. */
void add_gnuplot(Text *text, const char *string)
{
    static const Escapes GNUPLOT = {{['\''] = 1, ['&'] = 1, ['\\'] = 1, [']'] = 1},
                                    replace_in_gnuplot};
    add_quoted(text, string, &GNUPLOT, '\'');
}

size_t text_columns(const char *string)
{
    size_t columns = 0;
    for (; *string; string++)
        columns += !is_continuation((unsigned char)*string);
    return columns;
}
