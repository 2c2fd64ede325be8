/* A Markdown file and its pictures, taken into a page that must stand alone. */
#ifndef REPORT_INCLUDE_H
#define REPORT_INCLUDE_H

#include "base/error.h"
#include "base/text.h"

/* Adds folder/name as HTML. Its headings go one level down, the SVG pictures beside it are
 * embedded, and links that would leave the page lose their target. */
bool include_markdown(Text *html, const char *folder, const char *name, Error *error);

#endif
