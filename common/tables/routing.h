/* A product's routing rows, gathered into steps. */
#pragma once

#include "common/tables/table.h"

struct routing_step {
    int64_t number;
    const char *name;   /* or NULL */
    const char *family; /* the product, unless the step names another */
    int64_t lag, holding_cost;
    int64_t max_wait;   /* or CG_NEVER */
    bool has_wait_cost; /* without one, max_wait is a hard limit */
    int64_t wait_cost;
    int64_t transfer;  /* in 1 / DECIMAL_ONE; 0 for all at once */
    struct row **ways; /* its rows, in the table's order */
    int *after;        /* the indexes of the steps that precede it */
    int way_count, after_count;
};

struct routing {
    struct routing_step *steps; /* by ascending number */
    int step_count;             /* 0 for an unknown product */
};

/* Good until the product's rows change. */
struct routing *routing_new(const struct table *routings, const char *product);
void routing_free(struct routing *routing);
typedef struct routing Routing;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Routing, routing_free)

/* The index of a step, or -1. */
int routing_find(const struct routing *routing, int64_t number);

/* The row that speaks for the step in one of its columns: the first that gives it, or any. */
const struct row *routing_giver(const struct routing_step *step, int column);

/* duration + ceil(per_unit * quantity), and at most CG_NEVER. With a per_cycle above 1, the count
 * of whole cycles stands for the quantity. */
int64_t routing_work(const struct row *way, int64_t quantity);
