/* The report's text, written at once as Markdown and as the body of the HTML page. */
#ifndef REPORT_DOCUMENT_H
#define REPORT_DOCUMENT_H

#include "report/plot.h"
#include "report/table.h"

/* Errors stick: after one, no more figures are drawn. */
typedef struct {
    const char *folder; /* where the figures go */
    Text markdown, html;
    Error *error;
} Document;

/* `anchor` names the place in the page. */
void document_section(Document *document, const char *anchor, const char *heading);
void document_heading(Document *document, const char *heading);
void document_paragraph(Document *document, const char *words);

/* Frees the table. */
void document_table(Document *document, Table *table);

/* Writes NAME.svg and shows it, unless the figure is empty. Frees the figure. */
void document_figure(Document *document, const char *name, Figure *figure);

/* In the page, what lies between these is folded away under its heading unless it is `open`. */
void document_fold(Document *document, const char *heading, bool open);
void document_end_fold(Document *document);

/* Replaces a file of the folder, and empties the text. */
void document_save(Document *document, const char *name, Text *text);

#endif
