#include "mediator/state/brief.h"

enum { BREACHES_KEPT = 20, PLACEMENTS_KEPT = 500 };

static void add_stood(Arena *arena, const struct mediator *mediator, Entente__Proposal *brief)
{
    EACH (const Entente__Placement, placed, brief, placed) {
        const struct job *job = commitments_job(mediator->plan, name_intern(placed->order));
        const struct booking *booking = job_find(job, placed->step);
        if (!booking)
            continue;
        Entente__Placement *stood = ADD(arena, brief, stood, placement);
        stood->order = placed->order;
        stood->step = placed->step;
        stood->resource = lent(booking->resource);
        stood->start = booking->start;
        stood->end = booking->end;
        for (int role = 0; role < booking->with_count; role++) {
            Entente__Assignment *held = ADD(arena, stood, with, assignment);
            held->role = lent(booking->with[role].role);
            held->resource = lent(booking->with[role].resource);
        }
    }
}

Entente__Mediation *mediation_in_brief(Arena *arena, const struct mediator *mediator,
                                       const Entente__Mediation *mediation)
{
    Entente__Mediation *record = arena_copy(arena, mediation, sizeof *mediation);
    record->n_proposals = record->n_last_resorts = 0;
    record->n_reopened = MIN(record->n_reopened, BREACHES_KEPT);
    record->graph = NULL;
    record->n_breaches = MIN(record->n_breaches, BREACHES_KEPT);
    EACH (const Entente__Proposal, proposal, mediation, proposals) {
        Entente__Proposal *brief = ADD(arena, record, proposals, proposal);
        *brief = *proposal;
        size_t kept = g_str_equal(proposal->id, mediation->accepted) ? PLACEMENTS_KEPT : 0;
        brief->n_placed = MIN(proposal->n_placed, kept);
        brief->n_removed = MIN(proposal->n_removed, kept);
        brief->left_out =
            proposal->n_placed + proposal->n_removed - brief->n_placed - brief->n_removed;
        brief->graph = NULL;
        add_stood(arena, mediator, brief);
    }
    return record;
}
