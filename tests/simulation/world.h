/* The real mediator and agents of a small plant (plant/), on the simulated host. */
#pragma once

#include "common/model/message.h"
#include "mediator/mediator.h"
#include "tests/support/sim.h"

enum member { MEDIATOR, ORDERS, RESOURCES, NORTH, SOUTH, MEMBERS };

struct world {
    struct sim *sim;
    Arena *arena;
    struct sim_node *members[MEMBERS];
    struct sim_node *planners[MEMBERS]; /* one at each member's door */
    const void *agent_settings;
    uint64_t requests;
};

/* With every member started, and no time passed. */
struct world *world_new(uint32_t seed);
/* Likewise for the scenario in `mediator`, which must outlive it and have the same factories. */
struct world *world_of(uint32_t seed, const struct mediator_settings *mediator);
void world_free(struct world *world);

/* Kills every member at once, and starts them again. */
bool world_restart(struct world *world, bool power_cut, GError **error);

/* Another agent of that name, with a store of its own. It is not yet running. */
struct sim_node *world_namesake(struct world *world, enum member member);

/* The descriptors of all that an Envelope can hold. */
const GPtrArray *world_body_types(struct world *world);

/* Returns the request's id. */
uint64_t world_send(struct world *world, struct sim_node *caller, const void *body);
/* The next message to the caller, if one comes within `limit_ms`. */
Entente__Envelope *world_receive(struct world *world, struct sim_node *caller, int64_t limit_ms);
/* Asks the mediator once, and waits. An empty envelope if no reply comes. */
Entente__Envelope *world_ask(struct world *world, const void *body);
Entente__Envelope *world_ask_as(struct world *world, struct sim_node *caller, const void *body);

/* The id of the latest mediation's first proposal, or "". */
const char *world_best_proposal(struct world *world);

/* Adds a change: a table's name, then column, text, column, text and so on. */
#define WORLD_CHANGE(world, submit, ...)                                                           \
    world_change(world, submit, (const char *const[]){__VA_ARGS__, NULL})
void world_change(struct world *world, Entente__Submit *submit, const char *const *words);
