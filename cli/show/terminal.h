/* Text for people: colour where it is wanted, and columns that line up in any script. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

#include "common/base/json.h"

enum style {
    STYLE_PLAIN,
    STYLE_STRONG,
    STYLE_FAINT,
    STYLE_GOOD,
    STYLE_WARNING,
    STYLE_BAD,
    STYLE_ACCENT,
    STYLE_CHANGED, /* a bar of a chart that differs from the chart before */
    STYLE_BAR,     /* the first of STYLE_BARS that tell neighbouring bars apart */
};

enum { STYLE_BARS = 6 };

struct terminal {
    FILE *out;
    int columns;
    bool interactive; /* a person is watching, so a line may be drawn again */
    bool colour;
};

/* Colour needs a terminal, and neither NO_COLOR nor TERM=dumb. COLUMNS overrides the width. */
struct terminal terminal_of(FILE *out);

/* Prints in a style. All is made harmless but for line ends in `format` itself. */
void terminal_print(const struct terminal *terminal, enum style style, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Prints `text` cut or padded to `width` columns; to the right if the width is negative. */
void terminal_cell(const struct terminal *terminal, enum style style, const char *text, int width);

/* Prints `text` from column `indent`, where the cursor stands, and ends the line. On a terminal it
 * is broken between words, and goes on from the same column. */
void terminal_paragraph(const struct terminal *terminal, enum style style, const char *text,
                        int indent);

/* The columns that `text` takes once it is made harmless. */
int terminal_width(const char *text);

/* Prints one line of JSON on standard output, and flushes it. */
void print_json(const json_t *value);
