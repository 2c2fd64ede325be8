/* Anyone's text, made to stay text in each language that a report is written in. Bytes that are not
 * UTF-8 become U+FFFD. Control characters become spaces, except in JSON and CSV. */
#ifndef REPORT_ESCAPE_H
#define REPORT_ESCAPE_H

#include <string.h>

#include "base/text.h"

/* Text that needs no escaping. It is inline since a listing adds millions of short constants. */
static inline void add_raw(Text *text, const char *string)
{
    size_t length = strlen(string);
    if (text->length + length < text->capacity) {
        memcpy(text->data + text->length, string, length + 1);
        text->length += length;
    } else {
        text_add_bytes(text, string, length);
    }
}

/* For a terminal. */
void add_plain(Text *text, const char *string);

/* For content and quoted attributes, in SVG too. Line ends are kept. */
void add_html(Text *text, const char *string);

void add_markdown(Text *text, const char *string);

/* With the quotes around it; in CSV only where it needs them. */
void add_json(Text *text, const char *string);
void add_csv(Text *text, const char *string);
void add_gnuplot(Text *text, const char *string);

/* Characters, not bytes. */
size_t text_columns(const char *string);

#endif
