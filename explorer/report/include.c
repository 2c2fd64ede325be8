#include "report/include.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <md4c-html.h>

#include "base/file.h"
#include "base/memory.h"

static void collect(const MD_CHAR *bytes, MD_SIZE count, void *text)
{
    text_add_bytes(text, bytes, count);
}

static bool starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* As an image, a picture can run no script and fetch nothing, whoever wrote its file. */
static void add_data_address(Text *html, const char *svg)
{
    text_add(html, "data:image/svg+xml,");
    while (*svg) {
        size_t length = strcspn(svg, "\"#%&\t\r\n");
        text_add_bytes(html, svg, length);
        svg += length;
        if (*svg)
            text_add(html, "%%%02X", *svg++);
    }
}

static int lower_level(char digit)
{
    return MIN(digit - '0' + 1, 6);
}

/* Each of these takes the text from a tag's '<', and returns where copying goes on. */

static const char *embed_picture(Text *html, const char *tag, const char *folder)
{
    const char *name = strchr(tag, '"') + 1;
    int length = (int)strcspn(name, "\"");
    char *path = formatted("%s/%.*s", folder, length, name);
    Error missing = {0};
    char *svg = memchr(name, '/', (size_t)length) ? NULL : file_read(path, NULL, &missing);
    text_add(html, "<img src=\"");
    add_data_address(html, svg ? svg : "");
    free(svg);
    free(path);
    return name + length;
}

static const char *drop_target(Text *html, const char *tag)
{
    text_add(html, "<a>");
    return strchr(tag, '>') + 1;
}

/* It gets the anchor that a repository browser would give it. */
static const char *lower_heading(Text *html, const char *tag)
{
    const char *words = strchr(tag, '>') + 1, *end = strstr(words, "</h");

    text_add(html, "<h%d id=\"", lower_level(tag[2]));
    for (const char *letter = words; letter < end; letter++)
        if (isalnum((unsigned char)*letter) || *letter == ' ' || *letter == '-')
            text_add(html, "%c", *letter == ' ' ? '-' : tolower((unsigned char)*letter));
    text_add(html, "\">");
    return words;
}

static const char *adapt_tag(Text *html, const char *tag, const char *folder)
{
    if (starts(tag, "<img src=\""))
        return embed_picture(html, tag, folder);
    if (starts(tag, "<a href=\"") && !starts(tag, "<a href=\"#"))
        return drop_target(html, tag);
    if (starts(tag, "<h") && isdigit((unsigned char)tag[2]))
        return lower_heading(html, tag);
    if (starts(tag, "</h") && isdigit((unsigned char)tag[3])) {
        text_add(html, "</h%d", lower_level(tag[3]));
        return tag + strlen("</h1");
    }
    text_add(html, "<");
    return tag + 1;
}

bool include_markdown(Text *html, const char *folder, const char *name, Error *error)
{
    char *path = formatted("%s/%s", folder, name);
    char *markdown = file_read(path, NULL, error);
    free(path);
    if (!markdown)
        return false;
    /* Without raw HTML, every '<' of the result starts a tag that md4c wrote. */
    Text rendered = {0};
    int status = md_html(markdown, (MD_SIZE)strlen(markdown), collect, &rendered,
                         MD_FLAG_TABLES | MD_FLAG_NOHTML, 0);
    for (const char *rest = rendered.data; status == 0 && rest && *rest;) {
        size_t length = strcspn(rest, "<");
        text_add_bytes(html, rest, length);
        rest = rest[length] ? adapt_tag(html, rest + length, folder) : NULL;
    }
    free(rendered.data);
    free(markdown);
    return status == 0 || fail(error, EXIT_FAILED, "cannot read %s/%s as Markdown", folder, name);
}
