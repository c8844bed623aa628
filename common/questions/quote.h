/* When a new order could be promised, and what each earlier date would cost. Changes nothing. */
#pragma once

#include "common/questions/trial.h"

enum { QUOTE_USUAL_DATES = 4 };

/* The order that stands for the enquiry, as it reads in the sentences about it. */
#define ENQUIRY "(this order)"

struct quote_request {
    const char *product;
    const char *quantity;           /* as typed */
    const char *due;                /* as typed: a date to price besides the others; or NULL */
    int dates;                      /* the most earlier dates to try */
    Entente__SearchOptions options; /* of each search */
};

/* What a plan may not do, from the most considerate to the least. */
enum manners { BUY_NOTHING, HURT_NO_ORDER, ANYTHING_GOES };

/* A date, with the plan that meets it. */
struct offer {
    int64_t date;
    enum manners manners;
    const Entente__Proposal *plan; /* NULL if none was found */
    double added;                  /* to `cost_before` */
    json_t *report;
};

typedef struct quote {
    Arena *arena;   /* holds it all */
    json_t *report; /* the `Quote` of console/openapi.yaml, but for its id */
    const char *product, *quantity;
    uint64_t revision;
    int64_t asked;     /* or CG_NEVER */
    GPtrArray *offers; /* the promise first, if there is one */
    bool has_promise;
} Quote;

Quote *quote_order(struct client *client, const struct quote_request *request, GError **error);
void quote_free(Quote *quote);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Quote, quote_free)

/* Adds the restrictions that stand for these manners towards all orders but one. */
void manners_impose(Arena *arena, Entente__Submit *event, enum manners manners, const char *order);

/* A plan as a Submit's witness, with the enquiry under the name `order`. */
Entente__Proposal *witness_of(Arena *arena, const Entente__Proposal *plan, const char *order);
