#include "tests/support/frepple_lines.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

GBytes *frepple_from_lines(const char *lines)
{
    g_autofree char *valid = g_utf8_make_valid(lines, -1);
    g_auto(GStrv) all = g_strsplit(valid, "\n", -1);
    json_t *records = json_array();
    for (char **line = all; *line; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, "|", -1);
        if (!*cells)
            continue;
        json_t *fields = json_object();
        for (char **cell = cells + 1; *cell; cell++) {
            const char *equals = strchr(*cell, '=');
            if (equals)
                json_object_setn_new(fields, *cell, (size_t)(equals - *cell),
                                     json_string(equals + 1));
        }
        json_array_append_new(records,
                              json_pack("{ss+ so}", "model", "input.", *cells, "fields", fields));
    }
    char *text = json_dumps(records, 0);
    json_decref(records);
    return g_bytes_new_with_free_func(text, strlen(text), free, text);
}
