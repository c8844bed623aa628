/* What the stages of the translation share. Times here are wall-clock seconds, and the names are
 * frePPLe's, until they are put in a row. */
#pragma once

#include "common/tables/import/frepple/values.h"

/* frePPLe tells names apart by their letter case, and has a space of names for each table. */
enum names {
    NAMES_RESOURCES,
    NAMES_CALENDARS,
    NAMES_PRODUCTS,
    NAMES_MATERIALS,
    NAMES_ORDERS,
    NAMES_SUPPLIES,
    NAMES_COUNT
};

enum { UNLIMITED = 10000 };

struct plant {
    struct data *data;
    struct scenario *scenario;
    int64_t now, epoch, horizon;
    bool one_location;
    const char *location; /* that one, or NULL */
    GHashTable *taken[NAMES_COUNT];
    GHashTable *made;          /* what has been worked out already, by plant_key */
    GPtrArray *arrays, *lists; /* to be freed */
    GPtrArray *machines, *recipes, *points;
    int64_t effort;
    unsigned row_count, sourced_count;
};

/* These last as long as the plant. */
void *plant_memory(struct plant *plant, size_t size);
GArray *plant_array(struct plant *plant, size_t element);
GPtrArray *plant_list(struct plant *plant);

/* A key for `made`, from a kind of thing and up to three names that may be NULL. */
const char *plant_key(const char *kind, const char *a, const char *b, const char *c);
void *plant_recall(const struct plant *plant, const char *key);
void plant_remember(struct plant *plant, const char *key, const void *value);

/* That name, or one like it if it is taken; among some names, or among the plant's of one kind. */
GHashTable *names_new(void);
const char *name_apart(GHashTable *taken, const char *wanted);
const char *plant_name(struct plant *plant, enum names names, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Counts steps of work against a limit. False once there is any error, so that loops can end. */
bool plant_spend(struct plant *plant, const struct entry *entry, int64_t steps);

/* A new row whose faults are laid at that entry's door, with a name in its first cell. */
struct row *plant_row(enum table_id table, const struct entry *entry, const char *name);
struct row *plant_put(struct plant *plant, struct row *row);

/* Sets a number, a quantity or a length of time, within the column's limits and precision. */
void plant_set(struct plant *plant, struct row *row, int column, double value);
void plant_set_time(struct plant *plant, struct row *row, int column, int64_t time);

/* The row's location, or the plant's only one. */
const char *plant_location(struct plant *plant, struct entry *entry, const char *field);

/* Whether a row with effective dates holds now; and whether its priority lets it be chosen. If not,
 * it is dropped and listed. */
bool plant_in_effect(struct plant *plant, struct entry *entry);
bool plant_may_choose(struct plant *plant, struct entry *entry);

/* hours.c. Gives a resource the hours in which both calendars are open, and the capacities of
 * `sizes`; any of them may be NULL. False if it is never open. */
bool give_hours(struct plant *plant, struct row *resource, struct entry *first,
                struct entry *second, struct entry *sizes);

/* resources.c */
struct machine {
    const char *name;
    struct entry *entry;
    struct entry *calendars[2]; /* its location's, and its own */
    int64_t capacity;
    double pace; /* the share of the standard time that it takes */
    bool limited, has_role;
};

void add_resources(struct plant *plant);

/* The struct machine that can serve an operation resource. */
const GPtrArray *machines_for(struct plant *plant, struct entry *load);

/* The skill that just those have. */
const char *skill_for(struct plant *plant, struct entry *load);

/* A resource without limit, for work that needs only the hours of a location and of a calendar.
 * NULL if those are never open together. A machine may keep them by itself. */
const char *place_resource(struct plant *plant, const struct entry *user, const char *location,
                           struct entry *calendar);
bool keeps_hours_of(struct plant *plant, const struct machine *machine, const char *location,
                    const struct entry *calendar);

/* ways.c */
struct work {
    struct entry *entry;    /* an operation, or whatever else asks for the work */
    const GPtrArray *loads; /* or NULL */
    const char *location;
    double duration, per_unit; /* in seconds */
    double cycle;              /* the units to which per_unit refers, if they are made together */
    double largest_lot;        /* the units to which duration refers, or 0 for any */
};

/* Adds to `rows` the ways and needs of a step, each way a copy of `step`. False if it has none. */
bool draft_ways(struct plant *plant, const struct row *step, const struct work *work,
                GPtrArray *rows);

/* Narrows a way to a row's effective dates. False if no time is left. */
bool bound_way(struct plant *plant, struct row *way, struct entry *dated);

/* setups.c */
void add_changeovers(struct plant *plant);

/* demands.c */
bool demand_is_open(struct data *data, struct entry *demand);
void add_demands(struct plant *plant);

/* open_orders.c. The second is for when all the sources are known. */
void add_open_orders(struct plant *plant);
void untie_open_orders(struct plant *plant);
