/* What the files of this folder share. Rows may lack cells whose errors have been reported. */
#pragma once

#include "common/tables/check/check.h"
#include "common/tables/format.h"
#include "common/tables/near.h"
#include "common/tables/roles.h"
#include "common/tables/routing.h"
#include "common/tables/timetable.h"

struct checker {
    struct scenario *scenario; /* NULL for a lone row */
    struct problems *problems;
    const struct row *event; /* the event that gets the blame, or NULL */
    struct roles *roles;     /* this and the next are made when they are first needed */
    struct timetable *at_best;
    struct {
        GHashTable *products, *users, *resources;
        bool bill;
    } covered; /* what a batch of events has had checked already */
};

void checker_clear(struct checker *checker);
bool checker_holds(const struct checker *checker, enum table_id table);
bool checker_knows(const struct checker *checker, enum table_id table, int column);
const GPtrArray *checker_where(const struct checker *checker, enum table_id table, int column,
                               const char *name);
struct roles *checker_roles(struct checker *checker);
bool checker_has_started(const struct checker *checker, const struct row *planned);

/* Whether a cell was left blank, and is not merely unread or unsaid. */
bool checker_is_blank(const struct checker *checker, const struct row *row, int column);

/* The most units that a resource ever has; INT64_MAX if the tables held do not say. */
int64_t checker_capacity(const struct checker *checker, const char *resource);

struct formatted checker_time(const struct checker *checker, const struct row *row, int column);

/* About a cell of `row`, or about the event that spoiled it. */
void checker_error(struct checker *checker, const struct row *row, int column, const char *format,
                   ...) G_GNUC_PRINTF(4, 5);
void checker_warn(struct checker *checker, const struct row *row, int column, const char *format,
                  ...) G_GNUC_PRINTF(4, 5);

/* A name as it is defined, or NULL. */
const char *checker_defined(struct checker *checker, enum reference reference, const char *name);
struct nearest checker_nearest(struct checker *checker, enum table_id table, int column,
                               const char *name);

/* "Oak 18" and "Oak 22" are two things; "Oak 18" and "Oka 18" are one and a slip. */
bool checker_is_slip(const struct nearest *nearest);

void check_cells(struct checker *checker, const struct row *row);
void check_references(struct checker *checker, struct row *row);

/* Those two, and what the row must agree on with other tables. */
void check_row(struct checker *checker, struct row *row);
void check_product(struct checker *checker, const char *product);
void check_order(struct checker *checker, const struct row *order);
void check_material(struct checker *checker, const struct row *material);
void check_planned(struct checker *checker, const struct row *planned);
void check_report(struct checker *checker, const struct row *report);
void check_changeover(struct checker *checker, const struct row *changeover);
void check_outage(struct checker *checker, const struct row *outage);
void check_amount(struct checker *checker, const struct row *row, int column, const char *resource);

void check_supply(struct checker *checker, const struct row *supply);
void check_source(struct checker *checker, const struct row *source);
void check_made(struct checker *checker, const struct row *row); /* an order or a source */
void check_bill(struct checker *checker);

void check_skill(struct checker *checker, const struct row *skill);
void check_skill_may_go(struct checker *checker, const char *skill);
void check_needs(struct checker *checker, const struct routing *routing, const char *product);
void check_assignment(struct checker *checker, const struct row *assignment);

/* Whether work yet to start has a candidate in each of its roles, and nobody else. */
bool crews_are_complete(struct checker *checker);

/* After an event: an order's plan rows and assignments; and all else that rests on the change. */
void check_plan_of(struct checker *checker, const struct row *order);
void check_dependants(struct checker *checker, const struct change *change);

/* "there is no row ... in orders; did you mean ...?" */
char *checker_absence(struct checker *checker, const struct row *row);

/* False after adding an error about the checker's event. */
bool check_intent(struct checker *checker, enum intent intent, const struct change *change);

void check_changes(struct scenario *scenario, struct event *const *events,
                   const struct changes *changes, struct problems *problems);
void play_events(struct scenario *scenario, struct problems *problems);
