#include "cli/show/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/base/text.h"

enum { USUAL_COLUMNS = 100, FEWEST_COLUMNS = 40, MOST_COLUMNS = 1000 };

static const char *const escapes[STYLE_BAR + STYLE_BARS] = {
    [STYLE_STRONG] = "1",
    [STYLE_FAINT] = "2",
    [STYLE_GOOD] = "32",
    [STYLE_WARNING] = "33",
    [STYLE_BAD] = "1;31",
    [STYLE_ACCENT] = "36",
    [STYLE_CHANGED] = "1;30;48;5;220",
    [STYLE_BAR] = "30;48;5;110",
    "30;48;5;151",
    "30;48;5;182",
    "30;48;5;116",
    "30;48;5;146",
    "30;48;5;250",
};

static int columns_of(FILE *out)
{
    const char *stated = g_getenv("COLUMNS");
    gint64 columns = 0;
    if (stated && g_ascii_string_to_signed(stated, 10, 1, G_MAXINT, &columns, NULL))
        return (int)columns;
    struct winsize size = {0};
    if (ioctl(fileno(out), TIOCGWINSZ, &size) == 0 && size.ws_col)
        return size.ws_col;
    return USUAL_COLUMNS;
}

struct terminal terminal_of(FILE *out)
{
    const char *no_colour = g_getenv("NO_COLOR");
    bool interactive = isatty(fileno(out)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
    int columns = columns_of(out);
    return (struct terminal){
        .out = out,
        .columns = CLAMP(columns, FEWEST_COLUMNS, MOST_COLUMNS),
        .interactive = interactive,
        .colour = interactive && !(no_colour && *no_colour),
    };
}

static void put_styled(const struct terminal *terminal, enum style style, const char *safe)
{
    if (terminal->colour && escapes[style] && *safe)
        fprintf(terminal->out, "\033[%sm%s\033[0m", escapes[style], safe);
    else
        fputs(safe, terminal->out);
}

static size_t line_ends_closing(const char *format)
{
    size_t length = strlen(format), count = 0;
    while (count < length && format[length - 1 - count] == '\n')
        count++;
    return count;
}

void terminal_print(const struct terminal *terminal, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    size_t opening = strspn(format, "\n");
    size_t closing = line_ends_closing(format + opening);
    text[strlen(text) - closing] = '\0';
    g_autofree char *safe = text_for_terminal(text + opening);
    fwrite(format, 1, opening, terminal->out);
    put_styled(terminal, style, safe);
    fputs(format + strlen(format) - closing, terminal->out);
}

static int character_width(const char *character)
{
    gunichar c = g_utf8_get_char(character);
    return g_unichar_iszerowidth(c) ? 0 : 1 + g_unichar_iswide(c);
}

int terminal_width(const char *text)
{
    g_autofree char *safe = text_for_terminal(text);
    int width = 0;
    for (const char *c = safe; *c; c = g_utf8_next_char(c))
        width += character_width(c);
    return width;
}

/* Drops the characters that pass `room` columns, and returns the width of the rest. */
static int cut_to(GString *safe, int room)
{
    int width = 0;
    const char *c = safe->str;
    for (; *c && width + character_width(c) <= room; c = g_utf8_next_char(c))
        width += character_width(c);
    g_string_truncate(safe, (gsize)(c - safe->str));
    return width;
}

void terminal_cell(const struct terminal *terminal, enum style style, const char *text, int width)
{
    g_autofree char *safe = text_for_terminal(text);
    g_autoptr(GString) cell = g_string_new(safe);
    int room = abs(width), used = terminal_width(text);
    if (used > room && room > 0) {
        used = cut_to(cell, room - 1) + 1;
        g_string_append(cell, "…");
    }
    for (; used < room; used++)
        g_string_insert_c(cell, width < 0 ? 0 : -1, ' ');
    if (room > 0)
        put_styled(terminal, style, cell->str);
}

void terminal_paragraph(const struct terminal *terminal, enum style style, const char *text,
                        int indent)
{
    g_autofree char *safe = text_for_terminal(text);
    g_auto(GStrv) words = g_strsplit(safe, " ", -1);
    g_autoptr(GString) line = g_string_new(NULL);
    int column = indent;
    for (char **word = words; *word; word++) {
        int width = terminal_width(*word);
        if (terminal->interactive && line->len && column + 1 + width > terminal->columns) {
            put_styled(terminal, style, line->str);
            fprintf(terminal->out, "\n%*s", indent, "");
            g_string_truncate(line, 0);
            column = indent;
        } else if (word != words) {
            g_string_append_c(line, ' ');
            column++;
        }
        g_string_append(line, *word);
        column += width;
    }
    put_styled(terminal, style, line->str);
    fputc('\n', terminal->out);
}

void print_json(const json_t *value)
{
    json_dumpf(value, stdout, JSON_AS_WRITTEN | JSON_ENCODE_ANY);
    putchar('\n');
    fflush(stdout);
}
