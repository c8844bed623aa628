#include "common/tables/format.h"

#include <constraint/calendar.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/tables/civil.h"

G_GNUC_PRINTF(2, 3) static void append(struct formatted *out, const char *format, ...)
{
    size_t length = strlen(out->text);
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(out->text + length, sizeof out->text - length, format, arguments);
    va_end(arguments);
}

static struct formatted whole(int64_t number)
{
    struct formatted out = {""};
    append(&out, "%" PRId64, number);
    return out;
}

static bool civil_of(const struct settings *settings, int64_t ticks, struct civil *civil)
{
    return settings_have_dates(settings) && ticks > -CG_NEVER && ticks < CG_NEVER &&
           civil_from_seconds(settings->epoch + ticks * settings->unit, civil);
}

struct formatted format_clock(int64_t seconds)
{
    struct formatted out = {""};
    append(&out, "%02" PRId64 ":%02" PRId64, seconds / HOUR, seconds % HOUR / MINUTE);
    if (seconds % MINUTE)
        append(&out, ":%02" PRId64, seconds % MINUTE);
    return out;
}

struct formatted format_time(const struct settings *settings, int64_t ticks)
{
    struct civil then, now;
    if (ticks >= CG_NEVER)
        return (struct formatted){"never"};
    if (!civil_of(settings, ticks, &then))
        return whole(ticks);
    struct formatted out = {""};
    append(&out, "%.3s %d %.3s", civil_weekday_name(then.weekday), then.day,
           civil_month_name(then.month));
    if (!civil_of(settings, settings->now, &now) || now.year != then.year)
        append(&out, " %d", then.year);
    if (settings->unit < DAY || then.clock || settings->date_alone == DATE_ALONE_END)
        append(&out, " %s", format_clock(then.clock).text);
    return out;
}

struct formatted format_date(int64_t seconds)
{
    struct civil civil;
    struct formatted out = {""};
    if (civil_from_seconds(seconds, &civil))
        append(&out, "%04d-%02d-%02d %s", civil.year, civil.month, civil.day,
               format_clock(civil.clock).text);
    return out;
}

struct formatted format_time_iso(const struct settings *settings, int64_t ticks)
{
    struct civil civil;
    if (ticks >= CG_NEVER)
        return (struct formatted){"never"};
    if (!civil_of(settings, ticks, &civil))
        return whole(ticks);
    return format_date(settings->epoch + ticks * settings->unit);
}

struct formatted format_duration(const struct settings *settings, int64_t ticks)
{
    static const struct {
        int64_t seconds;
        const char *name;
    } parts[] = {{DAY, "d"}, {HOUR, "h"}, {MINUTE, "min"}, {1, "s"}};
    struct formatted out = {""};
    if (ticks >= CG_NEVER || ticks <= -CG_NEVER)
        return (struct formatted){"for ever"};
    if (!settings || !settings->unit) {
        append(&out, "%" PRId64 " tick%s", ticks, ticks == 1 ? "" : "s");
        return out;
    }
    int64_t left = ABS(ticks) * settings->unit;
    const char *gap = ticks < 0 ? "-" : "";
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (left >= parts[i].seconds || (!ticks && parts[i].seconds == settings->unit)) {
            append(&out, "%s%" PRId64 " %s", gap, left / parts[i].seconds, parts[i].name);
            left %= parts[i].seconds;
            gap = " ";
        }
    }
    return out;
}

struct formatted format_decimal(int64_t amount)
{
    struct formatted out = {""};
    int fraction = (int)ABS(amount % DECIMAL_ONE), places = 4;
    append(&out, "%s%" PRId64, amount < 0 ? "-" : "", ABS(amount / DECIMAL_ONE));
    if (!fraction)
        return out;
    for (; fraction % 10 == 0; places--)
        fraction /= 10;
    append(&out, ".%0*d", places, fraction);
    return out;
}

struct formatted format_money(double amount)
{
    struct formatted out = {""};
    double size = fabs(amount);
    if (!(size < 1e16)) {
        append(&out, "%.6g", amount);
        return out;
    }
    if (size < 0.01)
        return format_decimal((int64_t)(amount * DECIMAL_ONE + (amount < 0 ? -0.5 : 0.5)));
    int64_t cents = (int64_t)(size * 100 + 0.5), scale = 1;
    while (cents / 100 / scale >= 1000)
        scale *= 1000;
    append(&out, "%s%" PRId64, amount < 0 ? "-" : "", cents / 100 / scale);
    while ((scale /= 1000))
        append(&out, ",%03" PRId64, cents / 100 / scale % 1000);
    if (cents % 100)
        append(&out, ".%02" PRId64, cents % 100);
    return out;
}

struct formatted format_days(int64_t days)
{
    struct formatted out = {""};
    for (int first = 0; first < 7; first++) {
        if (!(days >> first & 1))
            continue;
        int last = first;
        while (last < 6 && days >> (last + 1) & 1)
            last++;
        append(&out, "%s%.3s", *out.text ? " " : "", civil_weekday_name(first));
        if (last > first + 1) {
            append(&out, "-%.3s", civil_weekday_name(last));
            first = last;
        }
    }
    return out;
}

struct formatted format_number(const struct column *column, int64_t value)
{
    struct formatted out = {""};
    switch (column->type) {
    case COLUMN_DECIMAL:
    case COLUMN_PACE:
        return format_decimal(value);
    case COLUMN_FLAG:
        append(&out, "%s", value ? "yes" : "no");
        return out;
    case COLUMN_CHOICE:
        append(&out, "%s", column->choices[value]);
        return out;
    case COLUMN_DAYS:
        return format_days(value);
    case COLUMN_CLOCK:
        return format_clock(value);
    case COLUMN_DATE:
        return format_date(value);
    default:
        return whole(value);
    }
}
