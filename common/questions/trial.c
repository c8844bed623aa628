#include "common/questions/trial.h"

#include <inttypes.h>
#include <math.h>

#include "common/base/error.h"

bool status_is_settled(struct client *client, const Entente__Status *status, GError **error)
{
    bool undecided = client_must_decide(client, status);
    if (undecided)
        g_set_error(error, QUESTION_STALE, ENTENTE_FAILED,
                    "mediation %" PRIu64 " is open: decide on it first", status->mediation);
    return !undecided;
}

bool trial_begin(struct trial *trial, GError **error)
{
    trial->status = client_status(trial->client, trial->arena, error);
    if (trial->status)
        trial->settings = settings_of(trial->status->settings);
    return trial->status != NULL;
}

Entente__Submit *trial_question(struct trial *trial, const char *table, const char *const *pairs)
{
    Entente__Submit *submit = NEW(trial->arena, submit);
    submit->what_if = true;
    submit->options = NEW(trial->arena, search_options);
    ProtobufCMessage base = submit->options->base; /* callers may have zeroed their options */
    *submit->options = trial->options;
    submit->options->base = base;
    submit->options->proposals = 2;
    if (table)
        submit_add(trial->arena, submit, table, pairs);
    return submit;
}

static const Entente__Proposal *smallest_of(const Entente__Mediation *outcome)
{
    EACH (const Entente__Proposal, proposal, outcome, proposals)
        if (proposal->smallest)
            return proposal;
    return outcome->proposals[0];
}

bool yardstick_of(const Entente__Mediation *outcome, struct yardstick *yardstick)
{
    if (!outcome->n_proposals)
        return false;
    yardstick->cost = smallest_of(outcome)->cost;
    yardstick->has_gains = outcome->proposals[0]->cost < yardstick->cost;
    return true;
}

bool trial_measure(struct trial *trial, struct yardstick *yardstick, GError **error)
{
    const Entente__Mediation *outcome =
        client_ask(trial->client, trial->arena, trial_question(trial, NULL, NULL), error);
    if (!outcome || yardstick_of(outcome, yardstick))
        return outcome != NULL;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_NO_PLAN,
                "no feasible plan was found even with nothing changed; settle that first%s%s",
                outcome->n_conflict ? ": " : "",
                outcome->n_conflict ? outcome->conflict[0]->text : "");
    return false;
}

const Entente__Mediation *trial_ask(const struct trial *trial, Arena *arena,
                                    const struct yardstick *yardstick, Entente__Submit *question,
                                    GError **error)
{
    question->options->proposals = yardstick->has_gains ? 2 : 1;
    return client_ask(trial->client, arena, question, error);
}

const Entente__Proposal *yardstick_repair(const struct yardstick *yardstick,
                                          const Entente__Mediation *outcome)
{
    if (!outcome->n_proposals)
        return NULL;
    return yardstick->has_gains ? smallest_of(outcome) : outcome->proposals[0];
}

double yardstick_price(const struct yardstick *yardstick, double cost)
{
    return round(MAX(cost - yardstick->cost, 0) * DECIMAL_ONE) / DECIMAL_ONE;
}

const char *trial_cell(struct trial *trial, int64_t number)
{
    return arena_printf(trial->arena, "%" PRId64, number);
}
