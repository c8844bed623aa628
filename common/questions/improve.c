#include "common/questions/improve.h"

#include "common/questions/trial.h"

static bool saves_nothing(const Entente__Mediation *mediation)
{
    if (mediation->state != ENTENTE__MEDIATION__STATE__OPEN || !mediation->n_proposals ||
        mediation->n_events)
        return false;
    const Entente__Proposal *best = mediation->proposals[0];
    return mediation->has_cost_unrepaired && best->cost >= mediation->cost_unrepaired;
}

const Entente__Mediation *improve_plan(struct client *client, Arena *arena,
                                       const Entente__SearchOptions *options, GError **error)
{
    const Entente__Status *status = client_status(client, arena, error);
    if (!status || !status_is_settled(client, status, error))
        return NULL;
    Entente__Mediate *request = NEW(arena, mediate);
    request->options = ARENA_COPY(arena, options, 1);
    if (!options->most_changes)
        request->options->most_changes = IMPROVE_USUAL_CHANGES;
    const Entente__Receipt *receipt = client_ask(client, arena, request, error);
    const Entente__Mediation *mediation =
        receipt ? client_await_mediation(client, arena, receipt->mediation, error) : NULL;
    if (!mediation || !saves_nothing(mediation))
        return mediation;
    Entente__Reject *withdrawal = NEW(arena, reject);
    withdrawal->proposal = mediation->proposals[0]->id;
    withdrawal->reason = lent("nothing cheaper was found");
    withdrawal->token = decision_token();
    return client_ask(client, arena, withdrawal, error)
               ? client_await_mediation(client, arena, mediation->number, error)
               : NULL;
}
