#include "report/document.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "report/escape.h"
#include "report/figure.h"

static void add_block(Text *markdown, const char *mark, const char *words)
{
    text_add(markdown, "%s", mark);
    add_markdown(markdown, words);
    text_add(markdown, "\n\n");
}

static void add_element(Text *html, const char *tag, const char *words)
{
    text_add(html, "<%s>", tag);
    add_html(html, words);
    text_add(html, "</%s>\n", tag);
}

void document_section(Document *document, const char *anchor, const char *heading)
{
    add_block(&document->markdown, "## ", heading);
    text_add(&document->html, "<h2 id=\"%s\">", anchor);
    add_html(&document->html, heading);
    text_add(&document->html, "</h2>\n");
}

void document_heading(Document *document, const char *heading)
{
    add_block(&document->markdown, "### ", heading);
    add_element(&document->html, "h3", heading);
}

void document_paragraph(Document *document, const char *words)
{
    add_block(&document->markdown, "", words);
    add_element(&document->html, "p", words);
}

void document_table(Document *document, Table *table)
{
    table_write_markdown(table, &document->markdown);
    text_add(&document->markdown, "\n");
    table_write_html(table, &document->html);
    table_free(table);
}

void document_fold(Document *document, const char *heading, bool open)
{
    add_block(&document->markdown, "### ", heading);
    text_add(&document->html, "<details%s>", open ? " open" : "");
    add_element(&document->html, "summary", heading);
}

void document_end_fold(Document *document)
{
    text_add(&document->html, "</details>\n");
}

void document_save(Document *document, const char *name, Text *text)
{
    char *path = formatted("%s/%s", document->folder, name);
    char *contents = text_take(text);
    if (document->error->status == EXIT_DONE)
        file_replace_text(path, contents, document->error);
    free(contents);
    free(path);
}

static void show_figure(Document *document, const char *name, const char *title, const char *svg)
{
    char *file = formatted("%s.svg", name);
    text_add(&document->markdown, "![");
    add_markdown(&document->markdown, title);
    text_add(&document->markdown, "](%s)\n\n", file);
    text_add(&document->html, "<figure id=\"%s\" aria-label=\"", name);
    add_html(&document->html, title);
    text_add(&document->html, "\">%s</figure>\n", strstr(svg, "<svg"));
    Text contents = {0};
    text_add_bytes(&contents, svg, strlen(svg));
    document_save(document, file, &contents);
    free(file);
}

void document_figure(Document *document, const char *name, Figure *figure)
{
    bool wanted = document->error->status == EXIT_DONE && !figure_is_empty(figure);
    char *svg = wanted ? figure_svg(figure, document->error) : NULL;
    if (svg)
        show_figure(document, name, figure->title, svg);
    free(svg);
    figure_free(figure);
}
