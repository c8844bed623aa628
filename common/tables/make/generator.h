/* The stages of generate_scenario. Each draws its random numbers in separate statements, so that
 * no compiler's order of evaluation can change a scenario. */
#pragma once

#include "common/tables/make/generate.h"
#include "common/tables/make/rows.h"

struct generator {
    struct recipe recipe;
    struct scenario *scenario;
    GRand *random;
    int64_t hour;      /* in ticks */
    int64_t horizon;   /* the end of the committed plan, in hours */
    GHashTable *feeds; /* from the row of a work order to those of the orders that wait for it */
};

/* From `least` to `most`, both included. */
int64_t draw(struct generator *generator, int64_t least, int64_t most);
bool chance(struct generator *generator, int percent);
const struct row *draw_row(struct generator *generator, enum table_id table);

/* Set a cell to a drawn number of whole units, or of hours. */
void draw_amount(struct generator *generator, struct row *row, int column, int least, int most);
void draw_hours(struct generator *generator, struct row *row, int column, int64_t least,
                int64_t most);

/* `from` and `to` are hours of the day. */
struct row *add_shift(struct generator *generator, const char *calendar, int days, int from,
                      int to);

void add_changeover(struct generator *generator, const char *resource);

/* How much of a row of `materials` an order draws. */
int64_t drawn_by(const struct row *order, const struct row *material);

/* Once there are machines, routings and orders; and in this order. */
void add_parts(struct generator *generator);
void add_crews(struct generator *generator);
void add_flows(struct generator *generator);

/* Plans every order, and promises it for a little after it ends. */
void commit_plan(struct generator *generator);

/* Lengthens the priced waits to what the plan takes. Before an oven the limit is hard, and two days
 * longer: that leaves room for the disruptions, as long as no oven breaks down. */
void fit_waits(struct generator *generator);
bool is_baked(const struct generator *generator, const struct row *planned);

/* Supplies that the plan just gets by on. */
void buy_materials(struct generator *generator);

void add_disruptions(struct generator *generator);
