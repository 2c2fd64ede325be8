#include "bundle/template.h"

#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* The assembler copies a file into the program, so that it needs none at run time. */
#define EMBED(symbol, file)                                                                        \
    __asm__(".pushsection .rodata\n.globl " #symbol "\n" #symbol ":\n"                             \
            ".incbin \"explorer/bundle/templates/" file "\"\n.byte 0\n.popsection")

EMBED(TEMPLATE_NCO_VERILOG, "nco.v");
EMBED(TEMPLATE_NCO_VHDL, "nco.vhd");
EMBED(TEMPLATE_BENCH_VERILOG, "tb.v");
EMBED(TEMPLATE_BENCH_VHDL, "tb.vhd");
EMBED(TEMPLATE_BENCH_C, "tb.c.in");
EMBED(TEMPLATE_NCO_BENCH_VERILOG, "nco_tb.v");
EMBED(TEMPLATE_NCO_BENCH_VHDL, "nco_tb.vhd");
EMBED(TEMPLATE_BENCH_PACKAGE, "tb_pkg.vhd");
EMBED(TEMPLATE_MAKEFILE, "Makefile.in");
EMBED(TEMPLATE_FUSESOC, "fusesoc.core");
EMBED(TEMPLATE_DATASHEET, "datasheet.md");

void values_add(Values *values, const char *key, char *text)
{
    values->items = grow(values->items, values->count, sizeof *values->items);
    values->items[values->count].key = key;
    values->items[values->count++].text = text;
}

void values_add_number(Values *values, const char *key, long number)
{
    values_add(values, key, formatted("%ld", number));
}

void values_clear(Values *values)
{
    for (size_t i = 0; i < values->count; i++)
        free(values->items[i].text);
    free(values->items);
    *values = (Values){0};
}

/* The length of the key after the mark at `at`, or 0 unless `end` follows it. */
static size_t key_length(const char *at, char end)
{
    size_t length = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
    return at[1 + length] == end ? length : 0;
}

static const char *value_of(const Values *values, const char *key, size_t length)
{
    const Value *value = values->items, *end = value + values->count;
    while (value < end && (strlen(value->key) != length || memcmp(value->key, key, length) != 0))
        value++;
    assert(value < end);
    return value->text;
}

static void fill_line(Text *text, const char *at, const char *end, const Values *values)
{
    size_t length = *at == '?' || *at == '!' ? key_length(at, ' ') : 0;
    if (length > 0) {
        bool holds = strcmp(value_of(values, at + 1, length), "0") != 0;
        if (holds != (*at == '?'))
            return;
        at += length + 2;
    }
    while (at < end) {
        length = *at == '@' ? key_length(at, '@') : 0;
        if (length > 0) {
            text_add(text, "%s", value_of(values, at + 1, length));
            at += length + 2;
        } else {
            text_add_bytes(text, at++, 1);
        }
    }
}

char *template_fill(const char *template, const Values *values)
{
    Text text = {0};
    for (const char *line = template, *end; (end = strchr(line, '\n')); line = end + 1)
        fill_line(&text, line, end + 1, values);
    return text_take(&text);
}
