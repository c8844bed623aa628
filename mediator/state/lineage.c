/* A revision's number alone says too little: a restored mediator counts on from its backup, and
 * reaches the same numbers by other events. So a revision also names the run that made it, and each
 * run's last revision is kept. */
#include "mediator/state/lineage.h"

#include "mediator/state/archive.h"

enum { VOTES_KEPT = 4096, MOST_BYTES = MESSAGE_SIZE_LIMIT / 4 };

static const char runs[] = STORE_PAST "runs", votes[] = STORE_PAST "votes";

static void write_run(struct mediator *mediator, const Entente__StoredState *state)
{
    store_put_number(mediator->host->store, runs, store_key(state->run).text,
                     (int64_t)state->revision);
}

void lineage_begin(struct mediator *mediator)
{
    mediator->run = host_random(mediator->host);
    if (mediator->state->set)
        return;
    mediator->state->set = host_random(mediator->host) | 1;
    write_run(mediator, mediator->state);
    archive_state(mediator, mediator->state);
}

void lineage_write(struct mediator *mediator, Entente__StoredState *after)
{
    if (after->revision == mediator->state->revision)
        return;
    after->run = mediator->run;
    write_run(mediator, after);
}

Entente__Milestone *lineage_milestone(const struct mediator *mediator, Arena *arena)
{
    Entente__Milestone *milestone = NEW(arena, milestone);
    milestone->set = mediator->state->set;
    milestone->run = mediator->state->run;
    milestone->revision = mediator->state->revision;
    return milestone;
}

bool lineage_has_passed(const struct mediator *mediator, const Entente__Milestone *milestone)
{
    int64_t last =
        store_get_number(mediator->host->store, runs, store_key(milestone->run).text, -1);
    return last >= 0 && milestone->revision <= (uint64_t)last;
}

/* A member's votes go round a ring, so the oldest need no pruning. */
static const char *key_of_vote(Arena *arena, const struct member *member, uint64_t number)
{
    return arena_printf(arena, "%s %s %u", role_name(member->role), name_identity(member->name),
                        (unsigned)(number % VOTES_KEPT));
}

void lineage_keep_vote(struct mediator *mediator, const struct member *member,
                       ProtobufCBinaryData sealed)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__Vote *vote = NEW(arena, vote);
    vote->after = member->committed;
    if (sealed.len <= MOST_BYTES)
        vote->sealed = sealed;
    message_store(mediator->host->store, votes, key_of_vote(arena, member, member->votes), vote);
}

GPtrArray *lineage_votes_since(const struct mediator *mediator, Arena *arena,
                               const struct member *member, uint64_t applied)
{
    GPtrArray *missed = arena_list(arena);
    size_t bytes = 0;
    for (uint64_t reached = member->committed; reached != applied;) {
        if (missed->len == MIN(member->votes, VOTES_KEPT))
            return NULL;
        Entente__Vote *vote =
            message_load(arena, &entente__vote__descriptor, mediator->host->store, votes,
                         key_of_vote(arena, member, member->votes - 1 - missed->len));
        if (!vote || !vote->sealed.len || bytes + vote->sealed.len > MOST_BYTES)
            return NULL;
        bytes += vote->sealed.len;
        g_ptr_array_insert(missed, 0, vote);
        reached = vote->after;
    }
    return missed;
}
