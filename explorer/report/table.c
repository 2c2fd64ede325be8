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
    add_raw(table_cell(table), text);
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

typedef struct {
    size_t width;   /* in characters */
    bool has_words; /* so it is no column of numbers */
    bool shown;
} Column;

static bool is_number(const char *text)
{
    while (*text == '<' || *text == '=' || *text == '+' || *text == '-')
        text++;
    while ((*text >= '0' && *text <= '9') || *text == '.')
        text++;
    return !*text || strcmp(text, "%") == 0;
}

/* Visits the cells that are shown: for (Cell cell = cell_start(table); cell_next(&cell);) */
typedef struct {
    const char *text;
    const Column *column;
    bool in_head, starts_row, ends_row;

    const Table *table;
    Column *columns; /* freed by the last cell_next */
    size_t first_shown, last_shown;
    const char *rest;
    size_t passed, place; /* cells before `rest` in the table, and in its row */
} Cell;

static Column *survey(const Table *table)
{
    Column *columns = allocate(table->columns, sizeof *columns);
    const char *text = table->cells.data;
    for (size_t row = 0; row < table->count / table->columns; row++) {
        for (Column *column = columns; column < columns + table->columns; column++, text++) {
            column->shown |= !table->hide_empty || table_is_empty(table) || (row && *text);
            if (!*text)
                continue;
            size_t width = text_columns(text);
            column->width = MAX(column->width, width);
            column->has_words = column->has_words || (row && !is_number(text));
            text += strlen(text);
        }
    }
    return columns;
}

static Cell cell_start(const Table *table)
{
    assert(table->columns > 0 && table->count % table->columns == 0);
    Cell cell = {.table = table, .columns = survey(table), .rest = table->cells.data};
    for (size_t i = 0; i < table->columns; i++) {
        if (cell.columns[i].shown)
            cell.last_shown = i;
        if (cell.columns[table->columns - 1 - i].shown)
            cell.first_shown = table->columns - 1 - i;
    }
    return cell;
}

static bool cell_next(Cell *cell)
{
    while (cell->passed < cell->table->count) {
        size_t place = cell->place;
        cell->text = cell->rest;
        cell->column = &cell->columns[place];
        cell->in_head = cell->passed++ < cell->table->columns;
        cell->starts_row = place == cell->first_shown;
        cell->ends_row = place == cell->last_shown;
        cell->rest += *cell->text ? strlen(cell->text) + 1 : 1;
        cell->place = place + 1 < cell->table->columns ? place + 1 : 0;
        if (cell->column->shown)
            return true;
    }
    free(cell->columns);
    return false;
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
    size_t owed = 0; /* spaces, which are written only if something follows them */
    if (bold_head)
        text_add(text, "\033[1m");
    for (Cell cell = cell_start(table); cell_next(&cell);) {
        const Column *column = cell.column;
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
}

void table_write_markdown(const Table *table, Text *text)
{
    for (Cell cell = cell_start(table); cell_next(&cell);) {
        text_add(text, "| ");
        add_markdown(text, cell.text);
        text_add(text, cell.ends_row ? " |\n" : " ");
        if (!cell.in_head || !cell.ends_row)
            continue;
        for (size_t i = 0; i < table->columns; i++)
            if (cell.columns[i].shown)
                text_add(text, cell.columns[i].has_words ? "| --- " : "| ---: ");
        text_add(text, "|\n");
    }
}

void table_write_csv(const Table *table, Text *text)
{
    for (Cell cell = cell_start(table); cell_next(&cell);) {
        add_csv(text, cell.text);
        text_add(text, cell.ends_row ? "\n" : ",");
    }
}

void table_write_html(const Table *table, Text *text)
{
    text_add(text, "<table>\n<thead>");
    for (Cell cell = cell_start(table); cell_next(&cell);) {
        const char *tag = cell.in_head ? "th" : "td";
        text_add(text, "%s<%s%s>", cell.starts_row ? "<tr>" : "", tag,
                 cell.column->has_words ? "" : " class=\"number\"");
        add_html(text, cell.text);
        text_add(text, "</%s>", tag);
        if (cell.ends_row)
            text_add(text, cell.in_head ? "</tr></thead>\n<tbody>\n" : "</tr>\n");
    }
    text_add(text, "</tbody>\n</table>\n");
}
