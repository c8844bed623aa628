/* The settings table, typed. */
#pragma once

#include "common/tables/table.h"

enum date_alone { DATE_ALONE_UNSET, DATE_ALONE_START, DATE_ALONE_END };
enum date_order { DATE_ORDER_UNKNOWN, DATE_ORDER_DMY, DATE_ORDER_MDY };
enum decimal_mark { DECIMAL_MARK_UNKNOWN, DECIMAL_MARK_POINT, DECIMAL_MARK_COMMA };

struct settings {
    const char *name; /* or NULL */
    int64_t now;
    int64_t unit; /* seconds in a tick, or 0 if it is not set */
    bool has_epoch;
    int64_t epoch; /* wall-clock seconds from 1970-01-01 00:00 to tick 0 */
    int64_t rate_per;
    int64_t makespan_cost, change_cost, firm_cost; /* in 1 / DECIMAL_ONE */
    int64_t firm, grace, expect;                   /* in ticks */
    bool reported;        /* progress: nothing starts or ends until the floor says so */
    bool live;            /* clock: `now` follows the wall clock */
    const char *timezone; /* or NULL for the host's */
    bool scripted;        /* the set plays a script, whose whole past is fact; no row says so */
    bool has_auto_accept;
    int64_t auto_accept; /* in 1 / DECIMAL_ONE */
    bool archives;
    int64_t archive_after; /* in ticks */
    /* These settle how ambiguous cells are read. */
    enum date_alone date_alone;
    enum date_order date_order;
    enum decimal_mark decimal_mark;
    const char *encoding; /* of CSV files that are not Unicode; or NULL */
    bool faulty;          /* their table had errors, so one that is missing may only be unread */
};

/* The values in a settings table are canonical, however its rows were made. */
struct settings settings_from_table(const struct table *table);

/* Each setting is described like a column. NULL past the last. */
const struct column *setting_spec(int index);

/* NULL if there is no such setting. */
const struct column *setting_named(const char *key);

/* The settings that describe files and not the plant. They are neither written nor compared. */
bool setting_is_about_files(const char *key);

/* Whether times can be dates: the unit and the epoch are both set. */
bool settings_have_dates(const struct settings *settings);
