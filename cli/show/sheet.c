#include "cli/show/sheet.h"

#include <math.h>

#include "cli/show/words.h"

enum { GAP = 2, BAR = 20, HOUR = 3600, PERCENT = 100 };

/* "62% ████████████▍" */
static char *share_text(double share)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%3.0f%% ", share * PERCENT);
    for (int i = 0; i < BAR; i++)
        g_string_append(text, i < lround(MIN(share, 1) * BAR) ? "█" : "·");
    return g_string_free(text, FALSE);
}

/* Working time is counted in hours, for a day of it is not 24. */
static char *cell_text(const struct field *field, const json_t *value,
                       const struct settings *settings)
{
    double number = json_number_value(value);
    if (!json_is_number(value))
        return field_text(value);
    switch (field->type) {
    case FIELD_TIME:
        return g_strdup(format_time(settings, json_integer_value(value)).text);
    case FIELD_DURATION:
        return settings->unit ? g_strdup_printf("%.1f h", number * (double)settings->unit / HOUR)
                              : g_strdup_printf("%.0f", number);
    case FIELD_SHARE:
        return share_text(number);
    case FIELD_MONEY:
        return g_strdup(format_money(number).text);
    default:
        return g_strdup_printf("%.12g", number);
    }
}

/* A column of cells under its heading; or NULL if all are blank. */
static GPtrArray *column_of(Arena *arena, const struct field *field, const json_t *rows,
                            const struct settings *settings)
{
    GPtrArray *cells = arena_list(arena);
    bool blank = true;
    g_ptr_array_add(
        cells, g_strdelimit(arena_own(arena, g_ascii_strup(field->key, -1), g_free), "_", ' '));
    for (size_t i = 0; i < json_array_size(rows); i++) {
        char *text =
            cell_text(field, json_object_get(json_array_get(rows, i), field->key), settings);
        g_ptr_array_add(cells, arena_own(arena, text, g_free));
        blank &= !*text;
    }
    return blank ? NULL : cells;
}

struct laid_column {
    const GPtrArray *cells;
    int width; /* negative for numbers, which keep to the right */
};

static void show_table(const struct terminal *terminal, const struct sheet *sheet,
                       const json_t *rows, const struct settings *settings)
{
    g_autoptr(Arena) arena = arena_new();
    GArray *columns = arena_vector(arena, sizeof(struct laid_column));
    for (const struct field *field = sheet->fields; field->key; field++) {
        struct laid_column column = {column_of(arena, field, rows, settings), 0};
        if (!column.cells)
            continue;
        EACH_IN (const char, cell, column.cells)
            column.width = MAX(column.width, terminal_width(cell));
        if (field->type == FIELD_NUMBER || field->type == FIELD_MONEY ||
            field->type == FIELD_DURATION)
            column.width = -column.width;
        g_array_append_val(columns, column);
    }
    for (size_t row = 0; row <= json_array_size(rows); row++) {
        for (guint i = 0; i < columns->len; i++) {
            const struct laid_column *column = &g_array_index(columns, struct laid_column, i);
            const char *cell = column->cells->pdata[row];
            bool ragged = i + 1 == columns->len && column->width > 0;
            terminal_print(terminal, STYLE_PLAIN, "%*s", ragged && !*cell ? 0 : GAP, "");
            terminal_cell(terminal, row ? STYLE_PLAIN : STYLE_FAINT, cell,
                          ragged ? terminal_width(cell) : column->width);
        }
        terminal_print(terminal, STYLE_PLAIN, "\n");
    }
}

void show_answer(const struct terminal *terminal, const struct answer *answer, const json_t *report)
{
    struct settings settings = answer_settings(report);
    terminal_print(terminal, STYLE_FAINT, "Plan version %" JSON_INTEGER_FORMAT ", as of %s",
                   json_integer_value(json_object_get(report, "plan_version")),
                   format_moment(&settings, settings.now).text);
    if (answer->compares)
        terminal_print(terminal, STYLE_FAINT, ", against version %" JSON_INTEGER_FORMAT,
                       json_integer_value(json_object_get(report, "since")));
    terminal_print(terminal, STYLE_FAINT, "\n");
    for (const struct sheet *sheet = answer->sheets; sheet->key; sheet++) {
        const json_t *rows = json_object_get(report, sheet->key);
        if (json_array_size(rows)) {
            terminal_print(terminal, STYLE_STRONG, "\n%s\n", sheet->title);
            show_table(terminal, sheet, rows, &settings);
        } else if (sheet->if_empty) {
            terminal_print(terminal, STYLE_PLAIN, "\n%s\n", sheet->if_empty);
        }
    }
}
