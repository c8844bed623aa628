#include "mediator/door/vet.h"

#include "mediator/state/lineage.h"
#include "mediator/state/updates.h"

/* How long a member has to show that it lives, when another process comes in its name. */
#define CHALLENGE_US (3 * SECOND)

static const Entente__Milestone *seen_by(const Entente__Hello *hello)
{
    const Entente__Milestone *seen = hello->journal ? hello->journal->seen : NULL;
    return seen && seen->set ? seen : NULL;
}

uint64_t vet_applied(const struct member *member, const Entente__Hello *hello)
{
    if (hello->prepared == member->committed ||
        (!seen_by(hello) && hello->prepared > member->committed))
        return member->committed;
    return hello->journal ? hello->journal->applied : hello->prepared;
}

static struct objection object(Arena *arena, const struct peer *peer, const char *fault,
                               const char *remedy)
{
    g_autofree char *title = peer_title(peer->role, peer->name);
    g_autofree char *quoted = g_shell_quote(peer->name);
    return (struct objection){
        arena_printf(arena,
                     "%s is refused: %s. %s. Or go on with its tables as they are, by `entente "
                     "readmit %s`, and then `entente sync`",
                     title, fault, remedy, quoted),
        false};
}

struct objection vet_state(const struct mediator *mediator, Arena *arena,
                           const struct member *member, const struct peer *peer,
                           const Entente__Hello *hello)
{
    const Entente__Milestone *seen = seen_by(hello);
    if (seen && seen->set != mediator->state->set)
        return object(arena, peer,
                      "its database is of another set, or the mediator's was made afresh",
                      "Put back the database that belongs here");
    bool ahead = seen && member && hello->journal->id == member->journal &&
                 hello->journal->applied > member->committed;
    if (ahead || (seen && !lineage_has_passed(mediator, seen))) {
        struct objection objection = object(
            arena, peer,
            "it has agreed to more than the mediator knows of, so the mediator's database is an "
            "old one, and nothing is mediated",
            "Put the mediator's latest database back, or restore the whole set from one backup");
        objection.halts = true;
        return objection;
    }
    if (!member || !mediator->state->surveyed)
        return (struct objection){0};
    if (hello->journal && member->journal && hello->journal->id != member->journal)
        return object(arena, peer,
                      "its database is not the one that it joined with, but a new one or a "
                      "namesake's",
                      "Put its own database back, from the latest backup if need be");
    uint64_t applied = vet_applied(member, hello);
    if (applied != member->committed &&
        !(hello->journal && lineage_votes_since(mediator, arena, member, applied)))
        return object(arena, peer,
                      "its database lacks changes that were committed to it, and the mediator "
                      "cannot replay them",
                      "Put a later database back, or restore the whole set from one backup");
    return (struct objection){0};
}

/* A process that has died may not be known to be gone yet. So the one that is connected is asked,
 * and each Hello of the newcomer, which comes every second, looks for the answer. */
enum rivalry vet_rival(struct mediator *mediator, struct member *member, const struct peer *peer,
                       const Entente__Hello *hello)
{
    uint64_t process = hello->journal ? hello->journal->process : hello->pid;
    if (process == member->process)
        return peer->id > member->peer ? RIVAL_TAKES_OVER : RIVAL_WAITS;
    int64_t now = MAX(clock_us(mediator), 1);
    bool lives = member->challenged_us && member->heard_us >= member->challenged_us;
    if (member->challenged_us && !lives)
        return now - member->challenged_us >= CHALLENGE_US ? RIVAL_TAKES_OVER : RIVAL_WAITS;
    bool lately = now - member->challenged_us < CHALLENGE_US;
    member->challenged_us = now;
    update_probe(mediator, member);
    return lives && lately ? RIVAL_IS_REFUSED : RIVAL_WAITS;
}
