#include "report/table.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/escape.h"

Text *table_cell(Table *table)
{
    text_add_bytes(&table->cells, "", table->count++ > 0);
    return &table->cells;
}

void table_head(Table *table, const char *names)
{
    assert(table->count == 0);
    do {
        size_t length = strcspn(names, ",");
        text_add_bytes(table_cell(table), names, length);
        names += length;
    } while (*names++);
    table->columns = table->count;
}

void table_add(Table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_add_list(table_cell(table), format, arguments);
    va_end(arguments);
}

void table_add_text(Table *table, const char *text)
{
    text_add_bytes(table_cell(table), text, strlen(text));
}

bool table_is_empty(const Table *table)
{
    return table->count == table->columns;
}

void table_free(Table *table)
{
    free(table->cells.data);
    *table = (Table){0};
}

/* Visits the cells: for (Cell cell = first_cell(table); cell.text; next_cell(table, &cell)) */
typedef struct {
    const char *text; /* NULL after the last */
    size_t index, column;
    bool in_head, ends_row;
} Cell;

static Cell first_cell(const Table *table)
{
    assert(table->columns > 0 && table->count % table->columns == 0);
    return (Cell){.text = table->cells.data, .in_head = true, .ends_row = table->columns == 1};
}

static void next_cell(const Table *table, Cell *cell)
{
    cell->text = ++cell->index < table->count ? cell->text + strlen(cell->text) + 1 : NULL;
    cell->column = cell->ends_row ? 0 : cell->column + 1;
    cell->in_head = cell->index < table->columns;
    cell->ends_row = cell->column + 1 == table->columns;
}

typedef struct {
    size_t width;   /* in characters */
    bool has_words; /* so it is no column of numbers */
    bool filled;
} Column;

static bool is_number(const char *text)
{
    text += strspn(text, "<=+-");
    text += strspn(text, "0123456789.");
    return !*text || strcmp(text, "%") == 0;
}

static Column *survey(const Table *table)
{
    Column *columns = allocate(table->columns, sizeof *columns);
    for (Cell cell = first_cell(table); cell.text; next_cell(table, &cell)) {
        Column *column = &columns[cell.column];
        size_t width = text_columns(cell.text);
        column->width = MAX(column->width, width);
        column->filled |= !cell.in_head && width;
        column->has_words = column->has_words || (!cell.in_head && !is_number(cell.text));
    }
    return columns;
}

void table_drop_empty_columns(Table *table)
{
    if (table_is_empty(table))
        return;
    Column *columns = survey(table);
    Table kept = {0};
    for (Cell cell = first_cell(table); cell.text; next_cell(table, &cell)) {
        if (columns[cell.column].filled) {
            table_add_text(&kept, cell.text);
            kept.columns += cell.in_head;
        }
    }
    free(columns);
    if (kept.columns) {
        table_free(table);
        *table = kept;
    }
}

static void add_spaces(Text *text, size_t count)
{
    static const char SPACES[] = "                                ";
    while (count) {
        size_t step = MIN(count, sizeof SPACES - 1);
        text_add_bytes(text, SPACES, step);
        count -= step;
    }
}

void table_write_plain(const Table *table, bool bold_head, Text *text)
{
    Column *columns = survey(table);
    size_t owed = 0; /* spaces, which are written only if something follows them */
    if (bold_head)
        text_add(text, "\033[1m");
    for (Cell cell = first_cell(table); cell.text; next_cell(table, &cell)) {
        const Column *column = &columns[cell.column];
        size_t padding = column->width - text_columns(cell.text);
        owed += column->has_words ? 0 : padding;
        if (*cell.text) {
            add_spaces(text, owed);
            add_plain(text, cell.text);
            owed = 0;
        }
        owed += 2 + (column->has_words ? padding : 0);
        if (!cell.ends_row)
            continue;
        if (bold_head && cell.in_head)
            text_add(text, "\033[0m");
        text_add_bytes(text, "\n", 1);
        owed = 0;
    }
    free(columns);
}

void table_write_markdown(const Table *table, Text *text)
{
    Column *columns = survey(table);
    for (Cell cell = first_cell(table); cell.text; next_cell(table, &cell)) {
        text_add(text, "| ");
        add_markdown(text, cell.text);
        text_add(text, cell.ends_row ? " |\n" : " ");
        if (!cell.in_head || !cell.ends_row)
            continue;
        for (size_t i = 0; i < table->columns; i++)
            text_add(text, columns[i].has_words ? "| --- " : "| ---: ");
        text_add(text, "|\n");
    }
    free(columns);
}

void table_write_csv(const Table *table, Text *text)
{
    for (Cell cell = first_cell(table); cell.text; next_cell(table, &cell)) {
        add_csv(text, cell.text);
        text_add(text, cell.ends_row ? "\n" : ",");
    }
}

void table_write_html(const Table *table, Text *text)
{
    Column *columns = survey(table);
    text_add(text, "<table>\n<thead>");
    for (Cell cell = first_cell(table); cell.text; next_cell(table, &cell)) {
        const char *tag = cell.in_head ? "th" : "td";
        text_add(text, "%s<%s%s>", cell.column ? "" : "<tr>", tag,
                 columns[cell.column].has_words ? "" : " class=\"number\"");
        add_html(text, cell.text);
        text_add(text, "</%s>", tag);
        if (cell.ends_row)
            text_add(text, cell.in_head ? "</tr></thead>\n<tbody>\n" : "</tr>\n");
    }
    text_add(text, "</tbody>\n</table>\n");
    free(columns);
}
