/* What the phases of this folder share. */
#pragma once

#include "mediator/gather/gather.h"
#include "mediator/graph/augmented.h"

struct gathering {
    bool asks_all_orders, asked_plant;
    unsigned rounds, probes, bargains;
    bool quoted;             /* for the region as it now is */
    guint quoted_orders;     /* its size then */
    struct augmented *graph; /* once it is settled */

    /* What agents that give facts have told, as rows. */
    struct scenario *told_rows;
};

struct gathering *gathering_of(struct inquiry *inquiry);

/* hear.c. Files an answer. */
void hear_answer(struct inquiry *inquiry, struct call *call);

/* facts.c. Adds what an agent that gives facts must be asked in place of Parts. */
void facts_ask(struct inquiry *inquiry, const struct member *member, Entente__Question *question);
/* The Subgraph that its facts stand for. */
Entente__Subgraph *facts_as_subgraph(struct inquiry *inquiry, const struct call *call);

/* contradictions.c. Adds what is wrong between the owners' tables and started work, blaming the
 * event behind it. */
void check_order_file(const struct inquiry *inquiry, const struct order_file *order,
                      struct problems *problems);
/* Adds what an order needs that one of the agents cannot express. */
void check_expressible(const struct inquiry *inquiry, const struct order_file *order,
                       struct problems *problems);
