/* From the text of one cell to its value. Each function returns NULL, or a complaint: a constant
 * string that completes a sentence about the quoted text, such as "is negative". */
#pragma once

#include "common/tables/civil.h"
#include "common/tables/grid/grid.h"
#include "common/tables/settings.h"

/* What one file shows of the way in which it was written. Each field has a bit for each value of
 * its enum that some cell could not be read without. */
struct habits {
    unsigned decimal_marks, date_orders;
};

/* The reading of one file, or of one command line. */
struct reading {
    const struct settings *settings;
    bool typed;                   /* by a person, now: "now+2h" and "7 Jan" mean something */
    bool canonical;               /* by Entente */
    enum decimal_mark usual_mark; /* in files with this one's separator */
    struct habits habits;
    /* Fills in the habits from the whole file. Called once, at the first ambiguous cell. */
    void (*survey)(struct reading *reading, void *context);
    void *context;
    const char *currency; /* the first that a price named */
    bool vague; /* a date alone has closed something, with no date_alone to say when; for the caller
                   to clear */
    unsigned asked_for; /* a bit for each missing setting that a message has named */
};

struct reading reading_canonical(void);
struct reading reading_typed(const struct settings *settings);
struct habits reading_habits(struct reading *reading);

/* For every type that row_number reads. */
const char *cell_number(struct reading *reading, const struct column *column, struct raw_cell raw,
                        int64_t *value);

/* For every type that row_text reads. Gives an interned name. */
const char *cell_text(const struct column *column, struct raw_cell raw, const char **value);

/* The parts of those two. Their text is in Unicode's compatibility form. */
enum number_flags { NUMBER_WHOLE = 1, NUMBER_MONEY = 2, NUMBER_FROM_WORKBOOK = 4 };
extern const char NOT_A_NUMBER[], TOO_LARGE[], TOO_PRECISE[], NOT_A_DATE[], NEEDS_UNIT[],
    NEEDS_EPOCH[], NEEDS_DATE_ORDER[], NEEDS_DECIMAL_MARK[];

/* In 1 / DECIMAL_ONE, and at most LIMIT_TICKS whole units. */
const char *read_number(struct reading *reading, const char *text, unsigned flags, int64_t *value);

/* "1h 30m" or "1:30", in 1 / DECIMAL_ONE of a second. */
const char *read_elapsed(struct reading *reading, const char *text, int64_t *value);

/* `alone` says whether it has no time of day. */
const char *read_date(struct reading *reading, const char *text, int64_t *seconds, bool *alone);
const char *read_clock(const char *text, int64_t *seconds);
const char *read_days(const char *text, int64_t *days);

/* Whether a plain number in a column of times is a spreadsheet's day number, or 20270107, for a day
 * near the epoch. That is likely if, as ticks, it lies years ahead. It is read as ticks all the
 * same. */
enum likeness { NO_DATE, MAYBE_A_DATE, LIKELY_A_DATE };
enum likeness likeness_to_date(const struct settings *settings, int64_t number);
