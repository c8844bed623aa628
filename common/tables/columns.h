/* The tables of a scenario and their columns, declared once. Reading, checking, writing, the
 * template and the console's forms all follow from this declaration. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Money and quantities are exact: integers in units of 1 / DECIMAL_ONE. */
#define DECIMAL_ONE INT64_C(10000)
#define LIMIT_DECIMAL (INT64_C(1000000000) * DECIMAL_ONE)
#define LIMIT_TICKS INT64_C(10000000000)
#define LIMIT_WHOLE INT64_C(1000000000)

/* A table comes after those that it refers to. */
enum table_id {
    TABLE_SETTINGS,
    TABLE_CALENDARS,
    TABLE_RESOURCES,
    TABLE_ROUTINGS,
    TABLE_ORDERS,
    TABLE_SUPPLIES,
    TABLE_SOURCES,
    TABLE_MATERIALS,
    TABLE_MAINTENANCE,
    TABLE_LANES,
    TABLE_OUTAGES,
    TABLE_OVERTIME,
    TABLE_CHANGEOVERS,
    TABLE_SKILLS,
    TABLE_NEEDS,
    TABLE_PLAN,
    TABLE_ASSIGNMENTS,
    TABLE_PROGRESS,
    TABLE_COUNT
};

/* Sets of tables. The events are not rows of their own, but can be asked for like a table. */
#define TABLE_BIT(id) (1U << (id))
#define TABLES_EVENTS TABLE_BIT(TABLE_COUNT)
#define TABLES_STATE (TABLES_EVENTS - 1)
#define TABLES_ALL (TABLES_STATE | TABLES_EVENTS)

enum table_owner {
    OWNED_BY_ALL,
    OWNED_BY_ORDERS,
    OWNED_BY_RESOURCES,
    OWNED_BY_FACTORY,
    OWNED_BY_MEDIATOR
};

/* clang-format off */
enum { SETTINGS_KEY, SETTINGS_VALUE };
enum { CALENDARS_CALENDAR, CALENDARS_DAYS, CALENDARS_FROM, CALENDARS_TO, CALENDARS_CAPACITY };
enum { RESOURCES_RESOURCE, RESOURCES_FACTORY, RESOURCES_CAPACITY, RESOURCES_CALENDAR,
       RESOURCES_MOVE_COST, RESOURCES_RETIME_COST, RESOURCES_INTERRUPT_COST, RESOURCES_BATCH };
enum { ROUTINGS_PRODUCT, ROUTINGS_STEP, ROUTINGS_RESOURCE, ROUTINGS_NAME, ROUTINGS_DURATION,
       ROUTINGS_PER_UNIT, ROUTINGS_COST, ROUTINGS_QUALITY, ROUTINGS_PAUSABLE, ROUTINGS_AFTER,
       ROUTINGS_LAG, ROUTINGS_HOLDING_COST, ROUTINGS_AMOUNT, ROUTINGS_MAX_WAIT, ROUTINGS_WAIT_COST,
       ROUTINGS_TRANSFER, ROUTINGS_FAMILY, ROUTINGS_PER_CYCLE, ROUTINGS_VALID_FROM,
       ROUTINGS_VALID_UNTIL };
enum { ORDERS_ORDER, ORDERS_CUSTOMER, ORDERS_PRODUCT, ORDERS_QUANTITY, ORDERS_RELEASE, ORDERS_DUE,
       ORDERS_DEADLINE, ORDERS_LATE_COST, ORDERS_QUALITY_COST, ORDERS_DECLINE_COST, ORDERS_STATUS,
       ORDERS_MAKES, ORDERS_LOT_OF };
enum { SUPPLIES_SUPPLY, SUPPLIES_MATERIAL, SUPPLIES_QUANTITY, SUPPLIES_ARRIVAL,
       SUPPLIES_RUSH_ARRIVAL, SUPPLIES_RUSH_COST, SUPPLIES_COUNT };
enum { SOURCES_MATERIAL, SOURCES_SOURCE, SOURCES_PRODUCT, SOURCES_LEAD_TIME, SOURCES_COST,
       SOURCES_MINIMUM, SOURCES_MULTIPLE };
enum { MATERIALS_PRODUCT, MATERIALS_STEP, MATERIALS_MATERIAL, MATERIALS_QUANTITY };
enum { MAINTENANCE_MAINTENANCE, MAINTENANCE_RESOURCE, MAINTENANCE_FROM, MAINTENANCE_TO,
       MAINTENANCE_WAIVE_COST };
enum { LANES_FROM, LANES_TO, LANES_TIME, LANES_COST };
enum { OUTAGES_OUTAGE, OUTAGES_RESOURCE, OUTAGES_FROM, OUTAGES_TO, OUTAGES_AMOUNT, OUTAGES_EXPECT };
enum { OVERTIME_OVERTIME, OVERTIME_RESOURCE, OVERTIME_FROM, OVERTIME_TO, OVERTIME_COST };
enum { CHANGEOVERS_RESOURCE, CHANGEOVERS_FROM, CHANGEOVERS_TO, CHANGEOVERS_TIME, CHANGEOVERS_COST };
enum { SKILLS_RESOURCE, SKILLS_SKILL };
enum { NEEDS_PRODUCT, NEEDS_STEP, NEEDS_ROLE, NEEDS_RESOURCE, NEEDS_ON, NEEDS_AMOUNT,
       NEEDS_DURATION, NEEDS_COST };
enum { PLAN_ORDER, PLAN_STEP, PLAN_RESOURCE, PLAN_START, PLAN_PINNED, PLAN_ACTUAL_END, PLAN_DONE,
       PLAN_BEGAN, PLAN_ASSUMED, PLAN_WAITING, PLAN_DRAWN };
enum { ASSIGNMENTS_ORDER, ASSIGNMENTS_STEP, ASSIGNMENTS_ROLE, ASSIGNMENTS_RESOURCE };
enum { PROGRESS_ORDER, PROGRESS_STEP, PROGRESS_STARTED, PROGRESS_RESOURCE, PROGRESS_GOOD,
       PROGRESS_SCRAP, PROGRESS_FINISHED };
/* clang-format on */

enum { MAX_COLUMNS = 32, MAX_KEY_COLUMNS = 5 };

/* Sets of one table's columns. */
typedef uint32_t column_set;
#define COLUMN_BIT(column) ((column_set)1 << (column))
#define FIRST_COLUMNS(count) ((column_set)((UINT64_C(1) << (count)) - 1))

/* The values of the COLUMN_CHOICE columns. */
enum { STATUS_OPEN, STATUS_CANCELLED, STATUS_DONE };
enum { QUALITY_FULL, QUALITY_REDUCED };

enum column_type {
    /* Read with row_text. */
    COLUMN_NAME,
    COLUMN_TEXT,
    COLUMN_STEPS, /* "10 20", ascending, or "none" */
    /* Read with row_number. */
    COLUMN_WHOLE,
    COLUMN_DECIMAL,  /* in 1 / DECIMAL_ONE */
    COLUMN_TIME,     /* in ticks */
    COLUMN_DURATION, /* in ticks */
    COLUMN_PACE,     /* a duration that may be a fraction: ticks in 1 / DECIMAL_ONE */
    COLUMN_FLAG,     /* 0 or 1 */
    COLUMN_CHOICE,   /* an index into the column's choices */
    COLUMN_DAYS,     /* bit 0 is Monday */
    COLUMN_CLOCK,    /* seconds since midnight */
    COLUMN_DATE,     /* the epoch setting: wall-clock seconds since 1970 */
};

/* What a name stands for, if it must be defined by another table. */
enum reference {
    REFERS_TO_NOTHING,
    REFERS_TO_CALENDAR,
    REFERS_TO_RESOURCE,
    REFERS_TO_FACTORY,
    REFERS_TO_PRODUCT,
    REFERS_TO_FAMILY, /* a product is the family of its steps that name no other */
    REFERS_TO_ORDER,
    REFERS_TO_MATERIAL,
    REFERS_TO_SKILL,
    REFERS_TO_RESOURCE_OR_SKILL, /* a skill if `skills` has it */
    REFERENCE_COUNT
};

struct column {
    const char *name;
    enum column_type type;
    const char *help;
    const char *blank; /* what a blank cell means, for people; NULL if it may not be blank */
    int64_t fallback;  /* what row_number gives for a blank cell: CG_NEVER for "no such time" */
    enum reference refers_to;
    bool price;   /* private to the table's owner */
    bool seldom;  /* left out of a written table in which no row has it */
    bool closes;  /* a time that ends something, for which a date alone may mean the day's end */
    bool or_many; /* in place of a resource it may name a factory, a calendar or `*` */
    const char *const *choices; /* of a COLUMN_CHOICE, ended by NULL */
};

struct table_spec {
    const char *name;
    const char *help;
    enum table_owner owner;
    bool required;
    int key_count; /* the key is the first so many columns */
    int column_count;
    const struct column *columns;
};

const struct table_spec *table_spec(enum table_id id);

/* These take any letter case, and spaces or hyphens for underscores. -1 if there is none. */
int table_named(const char *name);
int column_named(enum table_id id, const char *name);

/* The form in which those two compare: "Late cost" is "latecost". */
char *keyword_fold(const char *text);

/* The tables that an owner reads: the settings, its own, and for a factory the plan. */
unsigned tables_of_owner(enum table_owner owner);

/* "name", "time", "decimal" and so on. */
const char *column_type_name(enum column_type type);
bool column_holds_text(const struct column *column);

/* A column whose values define what a reference may name. */
struct definition {
    const char *noun;
    enum table_id table;
    int column;
    const struct definition *next; /* another such column, or NULL */
};
const struct definition *reference_definition(enum reference reference);
