/* Taking stock of materials: what has come and gone, and what orders are still to draw and make. */
#pragma once

#include "common/kinds/kind.h"

/* Something that an order draws or makes. */
struct move {
    const char *order, *material;
    cg_price quantity; /* in 1 / 10^8; negative if it is drawn */
    cg_time time;      /* as booked, or CG_NEVER */
    int64_t step;      /* that draws it */
    bool settled;      /* no plan can change its time */
    cg_time due;       /* of its order */
};

typedef void move_visitor(void *context, const struct move *move);

/* material.c */
void moves_of_job(struct compiler *c, const struct job *job, move_visitor *visit, void *context);

#define MATERIAL_WORDS                                                                             \
    KIND(.name = "material", .broken = "{subject} is short of {material} at {time}",               \
         .binds = "too little {material} arrives in time for {activity}|"                          \
                  "too little {material} arrives in time for {subject}")

/* What an order is still to draw, or one that is only on offer would. */
struct want {
    cg_price quantity;
    cg_time due;
    enum { WANTED_SURELY, WANTED_LIKELY, WANTED_PERHAPS } certainty; /* by the choice of source */
};

struct stock {
    const char *material;
    GPtrArray *supplies; /* the rows that are not yet in its count */
    GArray *moves;       /* by orders outside the region, and what is ready only after `now` */
    cg_price settled;    /* what orders have made and drawn since its count */
    cg_price wanted;     /* all that orders are still to draw */
    cg_price coming;     /* and to make */
    bool made;           /* some order makes it */
    GArray *past;        /* the settled moves, until its count is known */
    cg_time counted;     /* what came or went before this is in its count */
    GArray *wants;       /* which add up to `wanted` */
    GPtrArray *offers;   /* of struct sourcing */
    bool aside;          /* it is open only in case something is made of it */
};

#define WORK_ORDER_PREFIX "WO-"

struct stocks {
    Arena *arena;
    const struct scenario *scenario;
    GPtrArray *list;
    GHashTable *by_material;
    GHashTable *archived_work; /* "WO-leg" to its highest number in the archive; may be NULL */
};

struct stocks *stocks_new(Arena *arena, const struct scenario *scenario);

/* Finds a material's stock, or begins it. */
struct stock *stocks_open(struct stocks *stocks, const char *material);

/* Visitors for a `struct stocks`. A move of the region opens its material's stock. One from outside
 * counts only if that is open. */
move_visitor stocks_take_inside, stocks_take_outside;

/* Once all the moves are in. */
void stocks_count(struct stocks *stocks);

/* Whether what is there covers all that is wanted, so that the stock constrains nothing. */
bool stock_is_ample(const struct stock *stock, cg_time now);

/* All that is there or is to come, with nothing rushed. */
cg_price stock_in_sight(const struct stock *stock);

/* Whether an order that made it would bring back draws that its earliest arrival has closed. */
bool stock_needs_count_if_made(const struct scenario *scenario, const struct stock *stock);

/* The time of a material's latest row that is a count, or -1. */
cg_time stock_last_count(const struct scenario *scenario, const char *material);

/* Whatever came or went before this is in the count. A material that has no count, and that no
 * order makes, has its earliest arrival for one. */
cg_time stock_counted_at(const struct scenario *scenario, const char *material, bool made);

bool supply_can_be_rushed(const struct row *supply, cg_time now);

static inline cg_price stock_quantity(int64_t amount)
{
    return (cg_price)amount * DECIMAL_ONE;
}
