/* Bringing the tables to where an Update says that they are. */
#include "agents/shell/shell.h"
#include "common/base/log.h"

static Entente__Refusal *apply_vote(struct agent *agent, Arena *arena, struct touched *touched)
{
    g_autoptr(GError) error = NULL;
    if (journal_apply(agent, arena, touched, &error))
        return NULL;
    host_stop(agent->host, error);
    return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
}

/* No write waits for the disk, as the mediator can send them all again. */
static Entente__Refusal *replay(struct agent *agent, Arena *arena, const Entente__Update *update,
                                struct touched *touched)
{
    unsigned count = 0;
    EACH (const Entente__Vote, vote, update, missed) {
        if (vote->after != agent->journal.applied)
            continue;
        const Entente__Prepare *prepare = unseal(agent, arena, vote->sealed);
        if (!prepare)
            return refusal_new(arena, REFUSAL(STORAGE), "a vote was not sealed by this agent");
        g_autoptr(GError) error = NULL;
        if (!journal_prepare(agent, prepare, STORE_LAZY, &error))
            return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
        Entente__Refusal *refusal = apply_vote(agent, arena, touched);
        if (refusal)
            return refusal;
        count++;
    }
    if (count)
        log_warning("the database was an old one; commits replayed by the mediator: %u", count);
    return NULL;
}

Entente__Refusal *agent_catch_up(struct agent *agent, Arena *arena, const Entente__Update *update,
                                 struct touched *touched)
{
    struct journal *journal = &agent->journal;
    uint64_t before = journal->applied;
    Entente__Refusal *refusal = NULL;
    if (journal->in_doubt && update->committed == journal->transaction)
        refusal = apply_vote(agent, arena, touched);
    else if (!journal->seen.set && update->committed <= journal->transaction)
        journal->applied = update->committed; /* format 1 did not note it */
    else if (!update->builds_on)
        refusal = replay(agent, arena, update, touched);
    if (refusal || !update->milestone)
        return refusal;
    if (journal->applied != update->committed)
        return refusal_new(arena, REFUSAL(OUT_OF_STEP), "it lacks committed changes");
    const Entente__Milestone *seen = &journal->seen, *told = update->milestone;
    if (journal->applied != before || told->set != seen->set || told->run != seen->run ||
        told->revision != seen->revision)
        journal_note(agent, told);
    return NULL;
}
