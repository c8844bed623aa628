/* The small plant with its real agents and mediator, on the simulated host. */
#pragma once

#include <criterion/criterion.h>

#include "mediator/mediator.h"
#include "tests/simulation/world.h"
#include "tests/support/program.h"
#include "tests/support/small_plant.h"

extern struct world *world;
extern struct mediator_settings rig_settings; /* may be changed before rig_up */

extern const struct sim_faults *rig_faults; /* likewise; may be NULL */

/* As rig_up, whether or not the set becomes ready. */
void rig_start(const char *const *tables);

/* Takes tables as small_plant_write does. */
#define rig_up(...) rig_up_with((const char *const[]){__VA_ARGS__, NULL})
void rig_up_with(const char *const *tables);
void rig_down(void);

/* With the breakdown, O1 goes to Spare and O2 is two ticks late, for 7. */
#define BREAKDOWN "outages outage=B1 resource=Saw from=0 to=4"

/* An event with a new id, from changes as change_from_words takes them. */
#define event_of(...) event_with((const char *const[]){__VA_ARGS__, NULL})
Entente__Submit *event_with(const char *const *changes);
Entente__Submit *at(int64_t time, Entente__Submit *event);

/* Each makes a request, which must get that kind of reply. */
const Entente__Receipt *receipt_for(const void *request);
const Entente__Refusal *refusal_for(const void *request, Entente__Refusal__Code code);

/* The latest mediation once its search has ended; and that which a request leads to. */
const Entente__Mediation *latest(void);
const Entente__Mediation *outcome_for(const void *request);
#define report(...) outcome_for(event_of(__VA_ARGS__))

Entente__Accept *acceptance_of(const Entente__Proposal *proposal);
const Entente__Status *status_now(void);
/* A cell of the owners' present tables, as cell_among gives it. */
const char *cell_now(const char *table, const char *key, const char *column);
/* "Saw 2-4", or NULL if the step is not in the committed plan. */
const char *booked(const char *order, int step);

/* The first proposal, which must cost this much. */
const Entente__Proposal *best_of(const Entente__Mediation *mediation, double cost);
/* Each must be there. */
const Entente__Relaxation *given_up(const Entente__Proposal *proposal, const char *kind);
const Entente__Clash *clash_of(const Entente__Mediation *mediation, const char *kind);
double cost_in(Entente__Cost *const *costs, size_t count, const char *name);
#define COST_IN(proposal, field, name) cost_in((proposal)->field, (proposal)->n_##field, name)
