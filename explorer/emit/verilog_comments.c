#include <ctype.h>
#include <string.h>

#include "emit/verilog.h"

/* The length of the token at `at` if comment marks mean nothing inside it, else 1. */
static size_t opaque_length(const char *at)
{
    if (*at == '\\')
        return strcspn(at, " \t\r\n");
    if (*at != '"')
        return 1;
    size_t length = 1;
    while (at[length] && at[length] != '"' && at[length] != '\n')
        length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] == '"');
}

static void end_line(Text *text)
{
    while (text->length > 0 && isspace((unsigned char)text->data[text->length - 1]))
        text->data[--text->length] = '\0';
    if (text->length > 0)
        text_add_bytes(text, "\n", 1);
}

char *verilog_without_comments(const char *verilog)
{
    Text text = {0};
    for (const char *at = verilog; *at;) {
        if (at[0] == '/' && at[1] == '/') {
            at += strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
            text_add_bytes(&text, " ", 1);
        } else if (*at == '\n') {
            end_line(&text);
            at++;
        } else {
            size_t length = opaque_length(at);
            text_add_bytes(&text, at, length);
            at += length;
        }
    }
    end_line(&text);
    return text_take(&text);
}
