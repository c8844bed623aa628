#include "mediator/state/auto_accept.h"

#include "mediator/state/mediation.h"

/* What it gives up is counted with no credit for what it saves. */
static bool is_harmless(const Entente__Proposal *proposal, int64_t most)
{
    double added = 0;
    EACH (const Entente__Relaxation, relaxation, proposal, relaxations) {
        if (g_str_equal(relaxation->kind, "late") || g_str_equal(relaxation->kind, "quality"))
            return false;
        added += relaxation->cost;
    }
    return !proposal->n_changes && !proposal->n_held && !proposal->n_breaks &&
           (proposal->n_placed || proposal->n_removed) && added * DECIMAL_ONE <= (double)most + 0.5;
}

struct task *auto_acceptance(struct mediator *mediator)
{
    const Entente__Mediation *mediation = mediator->mediation;
    if (!mediator->unattended || mediator->state->owed || mediation->state != MEDIATION(OPEN))
        return NULL;
    mediator->unattended = false;
    if (!mediator->settings.has_auto_accept || mediator->settings.scripted || mediation->n_missing)
        return NULL;
    EACH (const Entente__Proposal, proposal, mediation, proposals) {
        if (!is_harmless(proposal, mediator->settings.auto_accept))
            continue;
        struct task *task = task_new(mediator, arena_new(), TASK_ACCEPT, NULL, NULL);
        task->mediation = mediation->number;
        task->proposal = message_copy(task->arena, proposal);
        task->decision =
            arena_printf(task->arena, "accepts %s, as auto_accept allows", proposal->id);
        return task;
    }
    return NULL;
}
