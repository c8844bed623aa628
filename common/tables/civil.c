#include "common/tables/civil.h"

#include <glib.h>
#include <string.h>

/* GDate counts days from 1 January of the year 1. */
enum { JULIAN_1970 = 719163, JULIAN_10000 = 3652060 };

int64_t floor_divide(int64_t a, int64_t b)
{
    return a / b - (a % b < 0);
}

bool civil_from_seconds(int64_t seconds, struct civil *civil)
{
    int64_t days = floor_divide(seconds, DAY), julian = days + JULIAN_1970;
    if (julian < 1 || julian >= JULIAN_10000)
        return false;
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_julian(&date, (guint32)julian);
    *civil =
        (struct civil){g_date_get_year(&date), (int)g_date_get_month(&date), g_date_get_day(&date),
                       (int)g_date_get_weekday(&date) - 1, seconds - days * DAY};
    return true;
}

bool civil_midnight(int64_t year, int64_t month, int64_t day, int64_t *seconds)
{
    if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return false;
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    *seconds = ((int64_t)g_date_get_julian(&date) - JULIAN_1970) * DAY;
    return true;
}

const char *civil_month_name(int month)
{
    static const char *const names[] = {"January",   "February", "March",    "April",
                                        "May",       "June",     "July",     "August",
                                        "September", "October",  "November", "December"};
    return names[month - 1];
}

const char *civil_weekday_name(int weekday)
{
    static const char *const names[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                        "Friday", "Saturday", "Sunday"};
    return names[weekday];
}

bool word_among(const char *word, size_t length, const char *list)
{
    for (size_t size; *list; list += size + (list[size] == ' '))
        if ((size = strcspn(list, " ")) == length && !g_ascii_strncasecmp(word, list, length))
            return true;
    return false;
}

int64_t unit_named(const char *word, size_t length)
{
    return word_among(word, length, "s sec secs second seconds")   ? 1
           : word_among(word, length, "m min mins minute minutes") ? MINUTE
           : word_among(word, length, "h hr hrs hour hours")       ? HOUR
           : word_among(word, length, "d day days")                ? DAY
           : word_among(word, length, "w wk week weeks")           ? WEEK
                                                                   : 0;
}
