#include "common/tables/grid/xlsx_value.h"

#include <math.h>
#include <string.h>

#include "common/tables/civil.h"
#include "common/tables/format.h"

static enum raw_kind fault(GString *text, const char *why)
{
    g_string_assign(text, why);
    return RAW_FAULT;
}

/* A share of a day that was cut short, as 0.020833 is, still means its whole second. */
static enum raw_kind spell_elapsed(double seconds, GString *text)
{
    bool whole = fabs(seconds - round(seconds)) <= MIN(0.05, seconds / 10000);
    int64_t parts = llround((whole ? round(seconds) : seconds) * DECIMAL_ONE);
    g_string_assign(text, format_clock(parts / DECIMAL_ONE).text);
    if (parts % DECIMAL_ONE)
        g_string_append_printf(text, "%s%s", parts / DECIMAL_ONE % MINUTE ? "" : ":00",
                               format_decimal(parts % DECIMAL_ONE).text + 1);
    return RAW_ELAPSED;
}

/* A midnight is a date alone if the cell shows no time. */
static enum raw_kind spell_date(int64_t seconds, bool shows_time, GString *text)
{
    g_string_assign(text, format_date(seconds).text);
    if (seconds % DAY == 0 && !shows_time)
        g_string_truncate(text, strlen("2027-01-07"));
    return RAW_TEXT;
}

/* Day numbers start from 30 December 1899, from March 1900 on, or else from 1 January 1904. */
static enum raw_kind spell_number(const struct workbook *workbook, enum number_style style,
                                  GString *text)
{
    enum { FROM_1904 = 1462, SERIAL_10000 = 2958466, YEAR = 366 };
    static const enum raw_kind kinds[STYLE_DATE] = {RAW_NUMBER,     RAW_ROUNDED,  RAW_IN_SECONDS,
                                                    RAW_IN_MINUTES, RAW_IN_HOURS, RAW_IN_DAYS};
    char *end, spelled[G_ASCII_DTOSTR_BUF_SIZE];
    double number = g_ascii_strtod(text->str, &end);
    if (end[strspn(end, " \t\r\n")])
        return RAW_TEXT;
    if (style < STYLE_DATE || !(number >= 0 && number < SERIAL_10000 - FROM_1904)) {
        /* Spreadsheets show 15 digits and store 17. Long whole numbers may be names. */
        if (strpbrk(text->str, ".eE"))
            g_string_assign(text, g_ascii_formatd(spelled, sizeof spelled, "%.15g", number));
        return style < STYLE_DATE ? kinds[style] : RAW_NUMBER;
    }
    if (style == STYLE_ELAPSED || number < (style == STYLE_CLOCK ? YEAR : 2))
        return spell_elapsed(number * DAY, text);
    int64_t seconds =
        llround(number * DAY) + ((workbook->from_1904 ? FROM_1904 : 0) - SPREADSHEET_1970) * DAY;
    return spell_date(seconds, style != STYLE_DATE, text);
}

/* "15:59:59.99999979", with or without its seconds; the format has no time zones. -1 if it is not.
 */
static double seconds_of_clock(const char *at)
{
    double seconds = 0;
    for (int64_t unit = HOUR; unit && g_ascii_isdigit(*at); unit /= MINUTE) {
        char *end;
        double part = g_ascii_strtod(at, &end);
        if (!(part < (unit == HOUR ? 25 : 61)))
            break;
        seconds += part * (double)unit;
        if (unit < HOUR && (!*end || strcmp(end, "Z") == 0))
            return seconds;
        if (*end != ':')
            break;
        at = end + 1;
    }
    return -1;
}

/* Strict workbooks store ISO 8601. A duration such as PT36H is left for the reader of cells. */
static enum raw_kind spell_iso(enum number_style style, GString *text)
{
    enum { DATE_LENGTH = 10 };
    const char *at = g_strstrip(text->str);
    g_string_set_size(text, strlen(at));
    bool dated = text->len >= DATE_LENGTH && at[4] == '-' && at[7] == '-';
    const char *clock = at + (dated ? DATE_LENGTH : 0);
    double seconds = dated && (!*clock || strcmp(clock, "Z") == 0)
                         ? 0
                         : seconds_of_clock(clock + (*clock == 'T' || *clock == ' '));
    int64_t midnight = 0;
    if (seconds < 0 ||
        (dated && !civil_midnight(g_ascii_strtoll(at, NULL, 10), g_ascii_strtoll(at + 5, NULL, 10),
                                  g_ascii_strtoll(at + 8, NULL, 10), &midnight)))
        return RAW_TEXT;
    int64_t day = midnight / DAY + SPREADSHEET_1970;
    if (!dated || day == 0 || (day == 1 && style != STYLE_ELAPSED && seconds > 0))
        return spell_elapsed(seconds, text);
    if (day > 0 && day <= 366 && style >= STYLE_CLOCK)
        return fault(text, "stores a duration as a date, and programs differ by a day on what that "
                           "means; type it as text, such as 36h");
    bool shows_time = style >= STYLE_DATE ? style != STYLE_DATE : strchr(clock, ':') != NULL;
    return spell_date(midnight + llround(seconds), shows_time, text);
}

/* A program that cannot calculate stores nothing for a formula; or a 0, and asks for a calculation.
 */
static bool is_uncalculated(const struct workbook *workbook, const struct stored_cell *cell,
                            const GString *text)
{
    if (!cell->has_formula)
        return false;
    if (workbook->uncalculated)
        return !text->str[strspn(text->str, "0.")] && strcmp(cell->type, "s") != 0;
    return !text->len && !(cell->has_value && strcmp(cell->type, "str") == 0);
}

enum raw_kind xlsx_spell(const struct workbook *workbook, const struct stored_cell *cell,
                         GString *text)
{
    guint64 index;
    if (is_uncalculated(workbook, cell, text))
        return fault(text, "has a formula with no saved result; open the workbook in a spreadsheet "
                           "program, recalculate it and save it");
    if (!text->len)
        return RAW_TEXT;
    if (strcmp(cell->type, "n") == 0)
        return spell_number(workbook, cell->style, text);
    if (strcmp(cell->type, "d") == 0)
        return spell_iso(cell->style, text);
    if (strcmp(cell->type, "e") == 0) {
        g_string_prepend(text, "holds the spreadsheet error ");
        return RAW_FAULT;
    }
    if (strcmp(cell->type, "s") == 0) {
        if (!g_ascii_string_to_unsigned(text->str, 10, 0, G_MAXUINT, &index, NULL) ||
            index >= workbook->strings->len)
            return fault(text, "is damaged: its text is missing");
        g_string_assign(text, workbook->strings->pdata[index]);
    } else if (strcmp(cell->type, "b") == 0) {
        g_string_assign(text, strchr("1t", *text->str) ? "TRUE" : "FALSE");
    } else {
        xml_unescape(text);
    }
    return RAW_TEXT;
}
