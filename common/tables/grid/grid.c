#include "common/tables/grid/grid.h"

#include <string.h>

#include "common/tables/limits.h"

void grid_free(struct grid *grid)
{
    if (grid)
        grid->free(grid);
}

static bool is_space(const char *at)
{
    if ((unsigned char)*at < 0x80)
        return !*at || g_ascii_isspace(*at);
    gunichar c = g_utf8_get_char(at);
    return g_unichar_isspace(c) || c == 0x200B || c == 0x200E || c == 0x200F || c == 0xFEFF;
}

void trim_space(const char **text, size_t *length)
{
    const char *start = *text, *end = start + *length;
    while (start < end && is_space(start))
        start = g_utf8_next_char(start);
    while (start < end) {
        const char *last = end - 1;
        while (last > start && (*last & 0xC0) == 0x80)
            last--;
        if (!is_space(last))
            break;
        end = last;
    }
    *text = start;
    *length = (size_t)(end - start);
}

void grid_row_init(struct grid_row *row)
{
    row->texts = g_string_new(NULL);
    row->cells = g_array_sized_new(FALSE, FALSE, sizeof(struct raw_cell), LIMIT_COLUMNS);
}

void grid_row_clear(struct grid_row *row)
{
    g_string_free(row->texts, TRUE);
    g_array_unref(row->cells);
}

static void add(struct grid_row *row, const char *text, size_t length, enum raw_kind kind)
{
    struct raw_cell cell = {NULL, kind};
    g_string_append_len(row->texts, text, (gssize)length);
    g_string_append_c(row->texts, '\0');
    g_array_append_val(row->cells, cell);
}

bool grid_row_set(struct grid_row *row, int column, const char *text, size_t length,
                  enum raw_kind kind)
{
    trim_space(&text, &length);
    if (!length)
        return true;
    if (column >= LIMIT_COLUMNS)
        return false;
    while ((int)row->cells->len < column)
        add(row, "", 0, RAW_TEXT);
    const char *fault = length > LIMIT_CELL_BYTES    ? "is longer than the limit of 32,767 bytes"
                        : memchr(text, '\0', length) ? "has a NUL character in it"
                                                     : NULL;
    if (fault)
        add(row, fault, strlen(fault), RAW_FAULT);
    else
        add(row, text, length, kind);
    return true;
}

bool grid_row_finish(struct grid_row *row, unsigned line, const struct grid_sink *sink)
{
    struct raw_cell *cells = (struct raw_cell *)row->cells->data;
    int count = (int)row->cells->len;
    const char *text = row->texts->str;
    for (int i = 0; i < count; i++, text += strlen(text) + 1)
        cells[i].text = text;
    bool more = !count || sink->row(sink->context, line, cells, count);
    g_string_truncate(row->texts, 0);
    g_array_set_size(row->cells, 0);
    return more;
}

struct column_letters column_letters(int column)
{
    struct column_letters letters = {""};
    for (int i = 0; column >= 0; column = column / 26 - 1)
        letters.text[i++] = (char)('A' + column % 26);
    g_strreverse(letters.text);
    return letters;
}
