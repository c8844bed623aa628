#include "common/tables/import/frepple/values.h"

#include <math.h>
#include <string.h>

#include "common/tables/cells/cell.h"

double entry_number(struct data *data, struct entry *entry, const char *field, double blank)
{
    const char *text = entry_text(data, entry, field);
    if (!text)
        return blank;
    char *end;
    double number = g_ascii_strtod(text, &end);
    if (!*end && fabs(number) <= 1e15)
        return number;
    entry_fail(data, entry, field, *end ? NOT_A_NUMBER : "is too large");
    return blank;
}

double entry_amount(struct data *data, struct entry *entry, const char *field, double blank)
{
    double number = entry_number(data, entry, field, blank);
    if (number >= 0 || number == blank)
        return number;
    entry_fail(data, entry, field, "is negative");
    return blank;
}

bool entry_flag(struct data *data, struct entry *entry, const char *field, bool blank)
{
    const char *text = entry_text(data, entry, field);
    struct reading reading = reading_canonical();
    struct column flag = {.name = "", .type = COLUMN_FLAG};
    int64_t value = blank;
    const char *complaint =
        text ? cell_number(&reading, &flag, (struct raw_cell){text, RAW_TEXT}, &value) : NULL;
    if (complaint)
        entry_fail(data, entry, field, complaint);
    return complaint ? blank : value;
}

static bool take_digits(const char **at, double *value)
{
    size_t length = strspn(*at, "0123456789.");
    g_autofree char *digits = g_strndup(*at, length);
    char *end;
    *value = g_ascii_strtod(digits, &end);
    *at += length;
    return length && !*end;
}

/* "P1DT2H30M" */
static bool read_iso_duration(const char *at, double *seconds)
{
    bool timed = false;
    for (double number; *at; at++) {
        if (*at == 'T')
            timed = *++at;
        if (!take_digits(&at, &number) || !*at || !strchr(timed ? "HMS" : "WD", *at))
            return false;
        *seconds += number * (double)unit_named(at, 1);
    }
    return true;
}

/* As Django writes them: "90", "1:30" for ninety seconds, "2 01:30:00", "2 days, 1:30:00" and
 * "2 d". A minus belongs to the days if there are any. */
static bool read_duration(const char *at, bool hours_first, double *seconds)
{
    double sign = *at == '-' ? -1 : 1, number, rest = 0;
    at += *at == '-';
    *seconds = 0;
    if (*at == 'P')
        return sign > 0 && read_iso_duration(at + 1, seconds);
    if (!take_digits(&at, &number))
        return false;
    if (*at == ' ' || *at == 'd') {
        *seconds = sign * number * DAY;
        sign = 1;
        at += strspn(at, " ");
        at += g_str_has_prefix(at, "days") ? 4 : g_str_has_prefix(at, "day") ? 3 : *at == 'd';
        at += strspn(at, ", ");
        if (!*at)
            return true;
        if (!take_digits(&at, &number))
            return false;
    }
    int parts = 1;
    for (rest = number; *at == ':' && parts < 3; parts++) {
        at++;
        if (!take_digits(&at, &number))
            return false;
        rest = rest * 60 + number;
    }
    *seconds += sign * rest * (hours_first && parts == 2 ? 60 : 1);
    return !*at;
}

double entry_duration(struct data *data, struct entry *entry, const char *field, double blank)
{
    const char *text = entry_text(data, entry, field);
    if (!text)
        return blank;
    const struct field *found = entry_field(entry, field);
    double seconds;
    if (found->cell.kind >= RAW_NUMBER) {
        seconds = entry_number(data, entry, field, 0) * (double)(data->numbers_are_days ? DAY : 1);
        if (seconds != 0 && !data_parameter(data, "excel_duration_in_days"))
            data_note(data, found, "durations that are bare numbers",
                      "read as seconds, since no parameter excel_duration_in_days says days");
    } else if (!read_duration(text, found->cell.kind == RAW_ELAPSED, &seconds)) {
        entry_fail(data, entry, field, "is not a duration; write it like 01:30:00 or 2 d");
        return blank;
    }
    if (fabs(seconds) <= 1e15 && (seconds >= 0 || strcmp(field, "offset") == 0))
        return seconds;
    entry_fail(data, entry, field, seconds < 0 ? "is negative" : "is too large");
    return blank;
}

/* Without the fraction of a second, and the "AM" that some files put after 00:00:00. */
static char *plain_time(const char *text)
{
    char *plain = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC), *last = strrchr(plain, ':');
    if (!last)
        return plain;
    size_t seconds = 1 + strspn(last + 1, "0123456789");
    if (last[seconds] == '.' || strstr(plain, " 00:00:00 AM"))
        last[seconds] = '\0';
    return plain;
}

int64_t entry_clock(struct data *data, struct entry *entry, const char *field, int64_t blank)
{
    const char *text = entry_text(data, entry, field);
    if (!text)
        return blank;
    if (entry_field(entry, field)->cell.kind >= RAW_NUMBER) {
        double share = entry_number(data, entry, field, 0);
        if (share >= 0 && share <= 1)
            return llround(share * DAY);
    }
    g_autofree char *plain = plain_time(text);
    const char *space = strchr(plain, ' ');
    int64_t seconds;
    const char *complaint = read_clock(space && strchr(space, ':') ? space + 1 : plain, &seconds);
    if (complaint)
        entry_fail(data, entry, field, complaint);
    return complaint ? blank : seconds;
}

int64_t entry_date(struct data *data, struct entry *entry, const char *field, int64_t blank)
{
    const char *text = entry_text(data, entry, field);
    if (!text)
        return blank;
    g_autofree char *plain = plain_time(text);
    struct reading reading = {.settings = &data->dates};
    int64_t seconds;
    const char *complaint = read_date(&reading, plain, &seconds, &(bool){false});
    if (complaint == NEEDS_DATE_ORDER)
        complaint = "could have the day or the month first; write it like 2027-01-07";
    if (complaint)
        entry_fail(data, entry, field, complaint);
    return complaint ? blank : seconds;
}

int64_t entry_end(struct data *data, struct entry *entry, const char *field)
{
    int64_t end = entry_date(data, entry, field, INT64_MAX), for_ever;
    civil_midnight(2030, 12, 31, &for_ever);
    return end >= for_ever && end < for_ever + DAY ? INT64_MAX : end;
}

const char *entry_group(struct data *data, struct entry *entry)
{
    const char *name = entry_text(data, entry, "name"),
               *of_old = entry_text(data, entry, "alternate");
    return of_old ? of_old : name;
}

struct entry *data_parameter(struct data *data, const char *name)
{
    return data_named(data, MODEL_PARAMETER, name);
}
