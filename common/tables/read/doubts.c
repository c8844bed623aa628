#include "common/tables/read/doubts.h"

#include <string.h>

#include "common/tables/near.h"

/* The plain numbers in one column of times. */
struct serials {
    struct place first;
    int64_t value;
    bool all_like_dates;
};

static bool is_new_doubt(struct sheet *sheet, const char *kind, const char *column)
{
    g_autofree char *topic = g_strconcat(" ", kind, " ", column, NULL);
    return sheet_first_time(sheet, topic);
}

static void warn_of_date(struct sheet *sheet, struct place place, int64_t ticks)
{
    if (is_new_doubt(sheet, "ticks", ""))
        problems_warn(sheet->problems, place,
                      "%" G_GINT64_FORMAT " is read as a number of ticks, but looks like a date; "
                      "if it is one, write it like 2027-01-07",
                      ticks);
}

/* In minutes or seconds a day's number is also a likely count of ticks, so there the whole column
 * must look like dates. */
static void doubt_time(struct sheet *sheet, struct place place, int64_t ticks)
{
    enum likeness likeness = likeness_to_date(sheet->settings, ticks);
    if (likeness == LIKELY_A_DATE)
        warn_of_date(sheet, place, ticks);
    struct serials *serials = g_hash_table_lookup(sheet->serials, place.column);
    if (!serials) {
        serials = g_memdup2(&(struct serials){place, ticks, true}, sizeof *serials);
        g_hash_table_insert(sheet->serials, (char *)place.column, serials);
    }
    serials->all_like_dates &= likeness != NO_DATE;
}

void doubt_columns(struct sheet *sheet)
{
    const struct serials *first = NULL, *serials;
    GHashTableIter each;
    g_hash_table_iter_init(&each, sheet->serials);
    while (g_hash_table_iter_next(&each, NULL, (void **)&serials))
        if (serials->all_like_dates &&
            (!first || strcmp(serials->first.column, first->first.column) < 0))
            first = serials;
    if (first)
        warn_of_date(sheet, first->first, first->value);
}

void doubt_cell(struct sheet *sheet, const struct column *column, struct place place,
                struct raw_cell raw, int64_t value)
{
    int64_t unit = sheet->settings->unit;
    if (!value || !unit)
        return;
    if (column->type == COLUMN_TIME && !raw.text[strspn(raw.text, "0123456789")])
        doubt_time(sheet, place, value);
    if ((column->type == COLUMN_DURATION || column->type == COLUMN_PACE) &&
        raw.kind == RAW_ROUNDED && unit != DAY && is_new_doubt(sheet, "days", place.column))
        problems_warn(
            sheet->problems, place,
            "%s is read as ticks, but has the format in which pandas writes a number of days; if "
            "it is days, write it like %sd, and otherwise give the column the format General",
            raw.text, raw.text);
}

static bool says_total(const char *text)
{
    static const char *const words[] = {
        "total",       "totals",         "subtotal", "sum",    "summe",  "gesamt",
        "gesamtsumme", "gesamtergebnis", "ergebnis", "totale", "totaal", "totalt",
        "suma",        "somme",          "summa",    "razem",  "итого",  "всего",
        "合計",        "合计",           "总计",     "総計",   "합계",   NULL};
    enum { LONGEST = 40 };
    if (strlen(text) > LONGEST)
        return false;
    g_autofree char *lower = g_utf8_strdown(text, -1);
    g_strstrip(g_strdelimit(lower, ":", ' '));
    const char *space = strrchr(lower, ' ');
    return g_strv_contains(words, lower) || g_str_equal(lower, "total général") ||
           (space && g_str_equal(space, " total"));
}

static bool lacks_a_name(struct sheet *sheet, struct line line)
{
    if (sheet->table == ANY_TABLE)
        return table_named(line_cell(line, sheet->own[EVENTS_TABLE]).text) < 0;
    const struct table_spec *spec = table_spec((enum table_id)sheet->table);
    const struct layout *layout = sheet_layout(sheet, (enum table_id)sheet->table);
    for (int column = 0; column < spec->column_count; column++)
        if (!spec->columns[column].blank && !*line_cell(line, layout->positions[column]).text)
            return true;
    return false;
}

bool is_totals_row(struct sheet *sheet, struct line line)
{
    int label = 0;
    while (!*line.cells[label].text)
        label++;
    for (int i = label + 1; i < line.count; i++)
        if (line.cells[i].kind == RAW_TEXT && *line.cells[i].text &&
            !strpbrk(line.cells[i].text, "0123456789"))
            return false;
    if (!sheet->last_line || !says_total(line.cells[label].text))
        return false;
    bool totals = lacks_a_name(sheet, line);
    struct place place = sheet_place(sheet, line.number, NULL);
    if (totals)
        problems_warn(sheet->problems, place, "is a row of totals, and is left out");
    else if (is_new_doubt(sheet, "totals", ""))
        problems_warn(sheet->problems, place,
                      "%s is read as a name; if this is a row of totals, delete it",
                      quote(line.cells[label].text).text);
    return totals;
}
