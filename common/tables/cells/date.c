/* Dates, clock times, weekdays and lengths of time, in their usual spellings. */
#include <math.h>
#include <string.h>

#include "common/tables/cells/cell.h"

const char NOT_A_DATE[] = "is not a date; write it like 2027-01-07 14:00";
static const char NOT_A_CLOCK[] = "is not a time of day; write it like 06:00";
static const char NOT_ELAPSED[] = "is not a duration; write ticks, or 90m, 2h or 1:30";

static size_t letters(const char *at)
{
    size_t length = 0;
    while (g_ascii_isalpha(at[length]))
        length++;
    return length;
}

static const char *past_spaces(const char *at)
{
    return at + strspn(at, " ");
}

/* Moves past a run of digits, and returns how many there were. */
static int take_digits(const char **at, int64_t *value)
{
    int count = 0;
    for (*value = 0; g_ascii_isdigit(**at); ++*at)
        if (count++ < 12)
            *value = *value * 10 + **at - '0';
    return count;
}

static int weekday_named(const char *word, size_t length)
{
    for (int day = 0; day < 7 && length >= 2; day++) {
        const char *name = civil_weekday_name(day);
        bool plural = length == strlen(name) + 1 && g_ascii_tolower(word[length - 1]) == 's';
        if (!g_ascii_strncasecmp(word, name, length - plural))
            return day;
    }
    return word_among(word, length, "weds") ? 2 : -1;
}

static int month_named(const char *word, size_t length)
{
    for (int month = 1; month <= 12 && length >= 3; month++)
        if (!g_ascii_strncasecmp(word, civil_month_name(month), length))
            return month;
    return 0;
}

/* Past the hours: ":30", ":30:15" or ":30:15.25", in 1 / DECIMAL_ONE of a second, to the nearest.
 * False if they are malformed. */
static bool take_minutes(const char **at, int64_t *parts)
{
    int64_t minutes, seconds = 0, fraction = 0;
    ++*at;
    if (take_digits(at, &minutes) != 2 || minutes > 59)
        return false;
    if (**at == ':') {
        ++*at;
        if (take_digits(at, &seconds) != 2 || seconds > 59)
            return false;
        if ((**at == '.' || **at == ',') && g_ascii_isdigit((*at)[1]))
            for (int64_t worth = DECIMAL_ONE; g_ascii_isdigit(*++*at); worth /= 10)
                fraction += (**at - '0') * worth;
    }
    *parts = (minutes * MINUTE + seconds) * DECIMAL_ONE + (fraction + 5) / 10;
    return true;
}

const char *read_clock(const char *text, int64_t *seconds)
{
    if (word_among(text, strlen(text), "noon midnight")) {
        *seconds = g_ascii_tolower(*text) == 'n' ? 12 * HOUR : 0;
        return NULL;
    }
    const char *at = text;
    int64_t hours, rest = 0;
    int count = take_digits(&at, &hours);
    if (count == 3 || count == 4) {
        if (hours % 100 > 59)
            return NOT_A_CLOCK;
        rest = hours % 100 * MINUTE;
        hours /= 100;
    } else if (count < 1 || count > 2) {
        return NOT_A_CLOCK;
    } else if (*at == ':' || (*at && strchr(".hH", *at) && g_ascii_isdigit(at[1]))) {
        /* 0.25 is more likely a spreadsheet's quarter of a day. */
        if (g_str_has_prefix(text, "0.") || !take_minutes(&at, &rest))
            return NOT_A_CLOCK;
        rest = (rest + DECIMAL_ONE / 2) / DECIMAL_ONE;
    }
    at = past_spaces(at);
    if (word_among(at, strlen(at), "am pm a.m. p.m.")) {
        if (hours < 1 || hours > 12)
            return NOT_A_CLOCK;
        hours = hours % 12 + (g_ascii_tolower(*at) == 'p' ? 12 : 0);
    } else if (word_among(at, strlen(at), "z utc gmt") || *at == '+' || *at == '-') {
        return "has a time zone; give local wall-clock time without one";
    } else if (*at && !word_among(at, strlen(at), "h hrs uhr")) {
        return NOT_A_CLOCK;
    }
    *seconds = hours * HOUR + rest;
    return *seconds <= DAY ? NULL : NOT_A_CLOCK;
}

struct date_parts {
    int64_t numbers[3];
    int widths[3], count;
    int month, weekday; /* if they were named: otherwise 0 and -1 */
    bool dotted;
    const char *clock; /* the rest of the text */
};

static bool begins_clock(const char *at)
{
    at += strspn(at, "0123456789");
    return *at == ':' || word_among(past_spaces(at), strlen(past_spaces(at)), "am pm a.m. p.m.");
}

static bool take_word(const char *word, size_t length, struct date_parts *parts)
{
    if (word_among(word, length, "t at of st nd rd") ||
        (parts->count && word_among(word, length, "th")))
        return true;
    if (!parts->month && (parts->month = month_named(word, length)))
        return true;
    return parts->weekday < 0 && (parts->weekday = weekday_named(word, length)) >= 0;
}

static bool split_date(const char *at, struct date_parts *parts)
{
    *parts = (struct date_parts){.weekday = -1};
    while (*at) {
        size_t length = letters(at);
        if (g_ascii_isdigit(*at)) {
            if (begins_clock(at) || parts->count + (parts->month > 0) >= 3)
                break;
            parts->widths[parts->count] = take_digits(&at, &parts->numbers[parts->count]);
            parts->dotted |= !parts->count++ && *at == '.';
        } else if (length) {
            if (!take_word(at, length, parts))
                return false;
            at += length;
        } else if (strchr(" -/.,", *at)) {
            at++;
        } else if (g_str_has_prefix(at, "年") || g_str_has_prefix(at, "月") ||
                   g_str_has_prefix(at, "日")) {
            at = g_utf8_next_char(at);
        } else {
            return false;
        }
    }
    parts->clock = at;
    return true;
}

static const char *settle_order(struct reading *reading, const struct date_parts *parts,
                                enum date_order *order)
{
    int64_t a = parts->numbers[0], b = parts->numbers[1];
    enum date_order set = reading->settings->date_order;
    *order = a > 12 ? DATE_ORDER_DMY : b > 12 ? DATE_ORDER_MDY : DATE_ORDER_UNKNOWN;
    if (*order) {
        reading->habits.date_orders |= 1U << *order;
        return set && set != *order ? "is not a date in the order that the date_order setting gives"
                                    : NULL;
    }
    if ((*order = a == b ? DATE_ORDER_DMY : set))
        return NULL;
    unsigned seen = reading_habits(reading).date_orders;
    /* Those who write 03.04.2027 put the day first. */
    if (seen == 1U << DATE_ORDER_DMY || (!seen && parts->dotted))
        *order = DATE_ORDER_DMY;
    else if (seen == 1U << DATE_ORDER_MDY)
        *order = DATE_ORDER_MDY;
    return *order ? NULL : NEEDS_DATE_ORDER;
}

static int64_t full_year(const struct date_parts *parts, int index)
{
    return parts->widths[index] == 4   ? parts->numbers[index]
           : parts->widths[index] == 2 ? 2000 + parts->numbers[index]
                                       : 0;
}

/* Entente prints this year's dates without the year, and people type them back. */
static int64_t present_year(const struct reading *reading)
{
    const struct settings *settings = reading->settings;
    struct civil now;
    bool known = reading->typed && settings_have_dates(settings) &&
                 civil_from_seconds(settings->epoch + settings->now * settings->unit, &now);
    return known ? now.year : 0;
}

static const char *find_midnight(struct reading *reading, const struct date_parts *parts,
                                 int64_t *seconds)
{
    const int64_t *n = parts->numbers;
    bool year_first = parts->widths[0] == 4, valid = false;
    if (parts->month && parts->count == 1) {
        valid = civil_midnight(present_year(reading), parts->month, n[0], seconds);
    } else if (parts->month && parts->count == 2) {
        valid = civil_midnight(full_year(parts, !year_first), parts->month, n[year_first], seconds);
    } else if (parts->count == 3 && year_first) {
        valid = civil_midnight(n[0], n[1], n[2], seconds);
    } else if (parts->count == 3 && full_year(parts, 2) && MIN(n[0], n[1]) <= 12) {
        enum date_order order;
        const char *complaint = settle_order(reading, parts, &order);
        if (complaint)
            return complaint;
        bool dmy = order == DATE_ORDER_DMY;
        valid = civil_midnight(full_year(parts, 2), n[dmy], n[!dmy], seconds);
    }
    return valid ? NULL : NOT_A_DATE;
}

const char *read_date(struct reading *reading, const char *text, int64_t *seconds, bool *alone)
{
    struct date_parts parts;
    struct civil civil;
    int64_t clock = 0;
    if (!split_date(text, &parts))
        return NOT_A_DATE;
    const char *complaint = find_midnight(reading, &parts, seconds);
    if (!complaint && *parts.clock)
        complaint = read_clock(parts.clock, &clock);
    if (complaint)
        return complaint == NOT_A_CLOCK ? NOT_A_DATE : complaint;
    if (parts.weekday >= 0 && civil_from_seconds(*seconds, &civil) &&
        civil.weekday != parts.weekday)
        return "names a weekday on which that date does not fall";
    *seconds += clock;
    *alone = !*parts.clock;
    return civil_from_seconds(*seconds, &civil) ? NULL : NOT_A_DATE;
}

const char *read_days(const char *text, int64_t *days)
{
    static const char complaint[] = "is not a list of days; write it like Mon-Fri or Sat Sun";
    int last = -1;
    bool range = false;
    *days = 0;
    for (const char *at = text; *at;) {
        size_t length = letters(at);
        int day = weekday_named(at, length);
        gunichar c = g_utf8_get_char(at);
        if (day >= 0) {
            for (; range && last != day; last = (last + 1) % 7)
                *days |= 1 << last;
            *days |= 1 << day;
            last = day;
            range = false;
        } else if (word_among(at, length, "to through thru") || c == '-' || c == 0x2013 ||
                   c == 0x2014 || g_str_has_prefix(at, "..")) {
            if (last < 0)
                return complaint;
            range = true;
        } else if (word_among(at, length, "weekdays weekday workdays")) {
            *days |= 0x1F;
        } else if (word_among(at, length, "weekends weekend")) {
            *days |= 0x60;
        } else if (word_among(text, strlen(text), "daily all everyday") ||
                   !g_ascii_strcasecmp(text, "every day")) {
            *days |= 0x7F;
        } else if (!word_among(at, length, "and") && !strchr(" ,;/&+.", *at)) {
            return complaint;
        }
        at = length ? at + length : g_utf8_next_char(at);
    }
    return *days && !range ? NULL : complaint;
}

/* "1:30", and after days as Python and .NET put them: "2 days, 1:30:00" and "2.01:30:00". */
static const char *read_hours_and_minutes(const char *at, int64_t *value)
{
    int64_t days = 0, hours, rest;
    int count = take_digits(&at, &hours);
    const char *word = past_spaces(at);
    bool dotted = *at == '.' && strchr(at, ':') != strrchr(at, ':');
    if (count && count < 9 && (dotted || unit_named(word, letters(word)) == DAY)) {
        days = hours;
        at = dotted ? at + 1 : word + letters(word);
        at += strspn(at, ", ");
        count = take_digits(&at, &hours);
    }
    if (!count || *at != ':' || !take_minutes(&at, &rest) || *at)
        return NOT_ELAPSED;
    if (count > 10)
        return TOO_LARGE;
    *value = (days * DAY + hours * HOUR) * DECIMAL_ONE + rest;
    return NULL;
}

/* ISO 8601's "P1DT2H" reads as "1D 2H". Before the T, an M would be a month. */
static const char *read_iso_elapsed(struct reading *reading, const char *text, int64_t *value)
{
    g_autoptr(GString) plain = g_string_new(text + 1);
    if (strcspn(text, "MY") < strcspn(text, "T") || !strpbrk(text, "0123456789") ||
        strchr(plain->str, 'P'))
        return NOT_ELAPSED;
    g_string_replace(plain, "T", "", 1);
    return read_elapsed(reading, plain->str, value);
}

const char *read_elapsed(struct reading *reading, const char *text, int64_t *value)
{
    if (*text == '-')
        return "is negative";
    if (*text == 'P')
        return read_iso_elapsed(reading, text, value);
    if (strchr(text, ':'))
        return read_hours_and_minutes(text, value);
    int64_t previous = INT64_MAX;
    *value = 0;
    for (const char *at = text; *at;) {
        size_t size = strspn(at, "0123456789.,");
        const char *word = past_spaces(at + size);
        int64_t amount, unit = unit_named(word, letters(word));
        if (!*word && previous == HOUR && size == 2)
            unit = MINUTE; /* 1h30 */
        if (!size || !unit || unit >= previous)
            return NOT_ELAPSED;
        g_autofree char *number = g_strndup(at, size);
        const char *complaint = read_number(reading, number, 0, &amount);
        if (complaint == TOO_PRECISE && unit == 1 && !strchr(number, ',')) { /* PT59.99999979S */
            amount = llround(g_ascii_strtod(number, NULL) * DECIMAL_ONE);
            complaint = NULL;
        }
        if (complaint)
            return complaint;
        if (__builtin_mul_overflow(amount, unit, &amount) ||
            __builtin_add_overflow(*value, amount, value))
            return TOO_LARGE;
        previous = unit;
        at = past_spaces(word + letters(word));
    }
    return NULL;
}

enum likeness likeness_to_date(const struct settings *settings, int64_t number)
{
    enum { DAYS_BEHIND = 366, DAYS_AHEAD = 1000 };
    if (!settings_have_dates(settings))
        return NO_DATE;
    int64_t midnight = (number - SPREADSHEET_1970) * DAY;
    bool compact = number >= 10000000 &&
                   civil_midnight(number / 10000, number / 100 % 100, number % 100, &midnight);
    if (midnight <= settings->epoch - DAYS_BEHIND * DAY ||
        midnight >= settings->epoch + DAYS_AHEAD * DAY)
        return NO_DATE;
    return settings->unit >= (compact ? MINUTE : HOUR) ? LIKELY_A_DATE : MAYBE_A_DATE;
}
