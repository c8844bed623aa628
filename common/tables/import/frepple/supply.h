/* The supply chain: where items are kept, and the recipes and products that fill those places. */
#pragma once

#include "common/tables/import/frepple/plant.h"

/* An operation material. Its quantity is for one unit of the operation, and negative if drawn. */
struct flow {
    struct entry *entry;
    const char *item, *location;
    double quantity;
    unsigned step; /* an index */
};

/* A simple operation or a routing: by itself, or as one choice of an alternate or a split. */
struct recipe {
    struct entry *operation;
    struct entry *parent;        /* that alternate or split, or NULL */
    struct entry *link;          /* the row that has its priority and dates */
    GPtrArray *steps;            /* their operations */
    GArray *draws;               /* of struct flow */
    const char *item, *location; /* of its output, if it has one */
    double yield,
        lag; /* the units of output for one of its own; the seconds until they can be used */
};

/* recipes.c. The first gathers all; the others list struct recipe. */
void gather_recipes(struct plant *plant);
const GPtrArray *recipes_making(struct plant *plant, const char *item, const char *location);
const GPtrArray *recipes_of(struct plant *plant, struct entry *operation); /* or of its routing */

/* What becomes a material. That is an item at a location, perhaps of one batch; or the finished
 * work of an operation that another waits for; or whichever of some alternative materials. */
struct point {
    const char *name, *item, *location, *batch;
    struct entry *entry; /* that first named it */
    struct entry *operation;
    GPtrArray *substitutes; /* of struct product */
    struct entry *buffer;
    double on_hand;
    bool infinite;
    enum { UNSOURCED, SOURCING, SOURCED } state;
    unsigned tried_at; /* the plant's count of sourced points, plus one, when it was last put off */
};

/* points.c. `batch` counts only for an item that is made to order. */
struct point *point_of(struct plant *plant, struct entry *user, const char *item,
                       const char *location, const char *batch);
struct point *point_after(struct plant *plant, struct entry *operation, const char *batch);
struct point *point_new(struct plant *plant, struct entry *user, const char *name);
const char *buffer_item(struct data *data, struct entry *buffer);
void add_buffers(struct plant *plant);
void add_supply(struct plant *plant, const struct entry *entry, const char *name,
                const struct point *point, double quantity, int64_t arrival);
void add_counts(struct plant *plant);

struct draw {
    struct point *point;
    double quantity; /* for one unit of the product */
    int64_t step;
};

struct product {
    const char *name;
    struct entry *entry;
    GArray *draws; /* of struct draw */
};

/* products.c. Each is made once, and is NULL if some step has no way. A recipe's product counts in
 * units of its output. */
int64_t step_number(unsigned index);
const struct product *product_of(struct plant *plant, const struct recipe *recipe,
                                 const char *batch);
const struct product *product_moving(struct plant *plant, struct entry *entry, const char *title,
                                     struct draw draw, const char *location, double duration);

/* sources.c. Gives sources to all that a product draws on, level by level; or to every point. */
void add_sources_for(struct plant *plant, const struct product *product);
void add_all_sources(struct plant *plant);
const struct product *product_shipping(struct plant *plant, struct entry *entry, struct point *from,
                                       const struct point *to, double duration);

/* The item distribution between two points, or NULL. */
struct entry *distribution_between(struct plant *plant, const struct point *from,
                                   const struct point *to);
