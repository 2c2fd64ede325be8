/* Anyone's text, made to stay text in each language that a report is written in. Bytes that are not
 * UTF-8 become U+FFFD. Control characters become spaces, except in JSON and CSV. */
#ifndef REPORT_ESCAPE_H
#define REPORT_ESCAPE_H

#include "base/text.h"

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
