/* Wall-clock time, in which every day has 24 hours, as seconds since 1970-01-01 00:00. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MINUTE INT64_C(60)
#define HOUR INT64_C(3600)
#define DAY INT64_C(86400)
#define WEEK (7 * DAY)

/* The day number that spreadsheets give 1 January 1970. */
enum { SPREADSHEET_1970 = 25569 };

struct civil {
    int year, month, day; /* months and days from 1 */
    int weekday;          /* Monday is 0 */
    int64_t clock;        /* seconds since midnight */
};

/* False outside the years 1 to 9999. */
bool civil_from_seconds(int64_t seconds, struct civil *civil);

/* The midnight that begins a day. False if there is no such day. */
bool civil_midnight(int64_t year, int64_t month, int64_t day, int64_t *seconds);

/* In English, whatever the locale: "January" for 1, "Monday" for 0. */
const char *civil_month_name(int month);
const char *civil_weekday_name(int weekday);

/* Whether the word is in a list such as "am pm", in any letter case. */
bool word_among(const char *word, size_t length, const char *list);

/* The seconds in "h", "min" or "days"; 0 if the word is not a unit. */
int64_t unit_named(const char *word, size_t length);

int64_t floor_divide(int64_t a, int64_t b);
