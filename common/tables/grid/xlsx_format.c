#include "common/tables/grid/xlsx_format.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

#include "common/tables/civil.h"

/* The letters and digits of a code's first section, and apart from them the text that it shows. */
struct code {
    GString *signs, *shown;
    bool elapsed;
};

static void split_code(const char *at, struct code *code)
{
    static const char *const thai[][2] = {{"ว", "d"}, {"ด", "m"}, {"ป", "y"},
                                          {"ช", "h"}, {"น", "m"}, {"ท", "s"}};
    for (; *at && *at != ';'; at++) {
        size_t length = *at == '"' ? strcspn(at + 1, "\"") : *at == '[' ? strcspn(at + 1, "]") : 0;
        if (*at == '"')
            g_string_append_len(code->shown, at + 1, (gssize)length);
        if (*at == '[' && length && strspn(at + 1, "hHmMsS") == length)
            code->elapsed = true;
        if (*at == '"' || *at == '[')
            at += length + (at[length + 1] != '\0');
        else if (*at == '\\' && at[1])
            g_string_append_c(code->shown, *++at);
        else if ((*at == '_' || *at == '*') && at[1])
            at++;
        else
            g_string_append_c(code->signs, g_ascii_tolower(*at));
    }
    g_string_replace(code->signs, "general", "#", 0);
    g_string_replace(code->signs, "am/pm", "h", 0);
    for (size_t i = 0; i < G_N_ELEMENTS(thai); i++)
        g_string_replace(code->signs, thai[i][0], thai[i][1], 0);
}

static enum number_style style_of_number(const struct code *code)
{
    const char *shown = g_strstrip(code->shown->str);
    switch (unit_named(shown, strcspn(shown, "."))) {
    case 1:
        return STYLE_IN_SECONDS;
    case MINUTE:
        return STYLE_IN_MINUTES;
    case HOUR:
        return STYLE_IN_HOURS;
    case DAY:
        return STYLE_IN_DAYS;
    default:
        return !*shown && strcmp(code->signs->str, "0") == 0 ? STYLE_ROUNDED : STYLE_NUMBER;
    }
}

/* An m is a month unless it stands beside hours or seconds. Zeros may follow seconds, and otherwise
 * make it a number, whatever letters its currency has. */
enum number_style style_of_code(const char *text)
{
    g_autoptr(GString) signs = g_string_new(NULL), shown = g_string_new(NULL);
    struct code code = {signs, shown, false};
    split_code(text, &code);
    if (code.elapsed)
        return STYLE_ELAPSED;
    const char *digit = strpbrk(signs->str, "0#?");
    bool fraction = digit && digit - signs->str >= 2 && digit[-2] == 's' && strchr(".,", digit[-1]);
    if ((digit && !fraction) || !strpbrk(signs->str, "ymdhs"))
        return style_of_number(&code);
    if (!strpbrk(signs->str, "hs"))
        return strpbrk(signs->str, "ym") ? STYLE_DATE : STYLE_CLOCK;
    bool month = strcspn(signs->str, "m") < strcspn(signs->str, "h") && strchr(signs->str, 'h');
    return month || strchr(signs->str, 'y') ? STYLE_DATE_AND_CLOCK : STYLE_CLOCK;
}

enum number_style style_built_in(uint64_t id)
{
    static const struct {
        uint64_t first, last;
        enum number_style style;
    } ranges[] = {
        {1, 1, STYLE_ROUNDED},          {14, 17, STYLE_DATE},           {18, 21, STYLE_CLOCK},
        {22, 22, STYLE_DATE_AND_CLOCK}, {27, 31, STYLE_DATE},           {32, 33, STYLE_CLOCK},
        {34, 36, STYLE_DATE},           {45, 45, STYLE_CLOCK},          {46, 46, STYLE_ELAPSED},
        {47, 47, STYLE_CLOCK},          {50, 58, STYLE_DATE},           {71, 74, STYLE_DATE},
        {75, 76, STYLE_CLOCK},          {77, 77, STYLE_DATE_AND_CLOCK}, {78, 78, STYLE_CLOCK},
        {79, 79, STYLE_ELAPSED},        {80, 80, STYLE_CLOCK},          {81, 81, STYLE_DATE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(ranges); i++)
        if (id >= ranges[i].first && id <= ranges[i].last)
            return ranges[i].style;
    return STYLE_NUMBER;
}
