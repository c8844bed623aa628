#include "mediator/door/door.h"

#include "mediator/door/vet.h"
#include "mediator/state/archive.h"
#include "mediator/state/history.h"
#include "mediator/state/refused.h"
#include "mediator/state/status.h"
#include "mediator/state/task.h"
#include "mediator/state/updates.h"

static const Entente__Holdings *holdings_of(const Entente__Hello *hello)
{
    static const Entente__Holdings nothing = ENTENTE__HOLDINGS__INIT;
    return hello->holdings ? hello->holdings : &nothing;
}

/* The entries that make the directory agree with what a factory says that it holds. NULL, with a
 * complaint, if it claims what is another's. */
static GArray *corrections(const struct mediator *mediator, Arena *arena, struct member *factory,
                           const Entente__Holdings *holdings, const char **complaint)
{
    const struct name_set *claimed[LISTINGS] = {
        NAME_SET_OF(arena, holdings, resources), NAME_SET_OF(arena, holdings, outages),
        NAME_SET_OF(arena, holdings, overtime), NAME_SET_OF(arena, holdings, holidays),
        NAME_SET_OF(arena, holdings, endless)};
    GArray *entries = arena_vector(arena, sizeof(struct listed));
    for (enum listing listing = 0; listing < LISTINGS; listing++) {
        EACH_IN (const char, name, claimed[listing]->names) {
            const struct member *holder = directory_get(mediator, listing, name);
            if (holder && holder != factory && listing < LISTED_HOLIDAYS) {
                *complaint = arena_printf(arena, "%s belongs to factory %s", name, holder->name);
                return NULL;
            }
            if (!holder)
                g_array_append_vals(entries, &(struct listed){listing, name, factory}, 1);
        }
        const GPtrArray *held = directory_names(mediator, arena, listing, factory);
        EACH_IN (const char, name, held)
            if (!name_set_has(claimed[listing], name))
                g_array_append_vals(entries, &(struct listed){listing, name, NULL}, 1);
    }
    return entries;
}

/* The set forgets what the agent lacks, and looks at the plan again. */
static void take_as_it_is(struct member *member, const Entente__Hello *hello)
{
    member->committed = vet_applied(member, hello);
    member->votes = 0;
    member->needs_survey = true;
}

/* Stores who has joined. Gives the reason if it cannot. */
static const char *enrol(struct mediator *mediator, Arena *arena, struct member *member,
                         const Entente__Hello *hello, bool readmitted)
{
    const Entente__Holdings *holdings = holdings_of(hello);
    const char *complaint = NULL;
    struct member enrolled = *member;
    const GArray *entries = arena_vector(arena, sizeof(struct listed));
    enrolled.journal = hello->journal ? hello->journal->id : 0;
    if (readmitted)
        take_as_it_is(&enrolled, hello);
    /* Once it has voted, its holdings may lack a commit that it has yet to hear of. */
    if (member->role == ROLE_FACTORY && (!member->committed || readmitted)) {
        entries = corrections(mediator, arena, member, holdings, &complaint);
        if (!entries)
            return complaint;
        enrolled.no_standing_cost = holdings->no_standing_cost;
        enrolled.needs_survey |= entries->len > 0;
    } else if (member->role == ROLE_MANAGER) {
        if (!hello->constraints || mediator->members->len > MOST_MEMBERS)
            return "a manager must give constraints, and there may not be too many agents";
        member_watch(member, holdings->resources, holdings->n_resources);
        enrolled.no_standing_cost = holdings->no_standing_cost;
        enrolled.needs_survey = true; /* its rules may have changed while it was away */
    } else if (enrolled.journal == member->journal && !readmitted) {
        return NULL;
    }

    g_autoptr(GError) error = NULL;
    store_begin(mediator->host->store,
                readmitted || member->role == ROLE_MANAGER ? STORE_DURABLE : STORE_LAZY);
    archive_member(mediator, &enrolled);
    archive_directory(mediator, entries);
    if (!store_commit(mediator->host->store, &error))
        return arena_strdup(arena, error->message);
    *member = enrolled;
    EACH_ELEMENT (const struct listed, entry, entries)
        directory_set(mediator, entry->listing, entry->name, entry->factory);
    return NULL;
}

static void note_routed_resources(struct mediator *mediator, const Entente__Holdings *holdings)
{
    g_ptr_array_set_size(mediator->routed_resources, 0);
    EACH (const char, resource, holdings, resources)
        g_ptr_array_add(mediator->routed_resources, lent(name_intern(resource)));
}

/* A restored mediator may start below the numbers that its lost run had reached. */
static void raise_stamp(struct mediator *mediator, uint64_t prepared)
{
    const uint64_t a_day = UINT64_C(86400) << STAMP_BITS;
    if (prepared > mediator->stamp && prepared - mediator->stamp < a_day)
        mediator->stamp = prepared;
}

static void welcome(struct mediator *mediator, struct member *member, const struct peer *peer,
                    const Entente__Hello *hello)
{
    if (member->peer)
        host_hang_up(mediator->host, member->peer, "another process has taken this name");
    member->peer = peer->id;
    member->pid = hello->pid;
    member->process = hello->journal ? hello->journal->process : hello->pid;
    member->applied = vet_applied(member, hello);
    member->needs_survey |=
        !hello->constraints && !member->gives_facts && mediator->state->surveyed;
    member->constraints = hello->constraints;
    member->gives_facts = !hello->constraints;
    member->slow = member->wanted = false;
    member->resent_us = member->challenged_us = 0;
    raise_stamp(mediator, hello->prepared);
    if (member->role == ROLE_RESOURCES)
        note_routed_resources(mediator, holdings_of(hello));
    if (!mediator->state->surveyed)
        mediator->survey_after_us = 0;
    history_note(mediator, "agent", member->name,
                 member->applied == member->committed
                     ? "has joined"
                     : "has joined with an old database, and is sent the changes that it lacks");
    status_changed(mediator);
    update_resend(mediator, member);
    queue_wake(mediator);
}

/* Gives the reason if it cannot. */
static const char *let_in(struct mediator *mediator, Arena *arena, const struct peer *peer,
                          const Entente__Hello *hello, bool readmitted)
{
    struct member *known = member_named(mediator, peer->role, peer->name);
    struct member *member = known ? known : member_add(mediator, peer->role, peer->name);
    const char *complaint = enrol(mediator, arena, member, hello, readmitted);
    if (!complaint)
        welcome(mediator, member, peer, hello);
    else if (!known)
        member_remove(mediator, member);
    return complaint;
}

static const char *already_running(Arena *arena, const struct member *member)
{
    g_autofree char *title = peer_title(member->role, member->name);
    return arena_printf(arena,
                        "a second %s is refused: the first is running, with pid %u. Stop one of "
                        "them, or give it another name",
                        title, member->pid);
}

struct member *door_hello(struct mediator *mediator, const struct peer *peer,
                          const Entente__Hello *hello)
{
    struct member *member = member_named(mediator, peer->role, peer->name);
    if (member && member->peer == peer->id) {
        update_resend(mediator, member);
        return member;
    }
    g_autoptr(Arena) arena = arena_new();
    enum rivalry rivalry =
        member && member->peer ? vet_rival(mediator, member, peer, hello) : RIVAL_TAKES_OVER;
    if (rivalry == RIVAL_WAITS)
        return NULL;
    struct objection objection = rivalry == RIVAL_IS_REFUSED
                                     ? (struct objection){already_running(arena, member), false}
                                     : vet_state(mediator, arena, member, peer, hello);
    if (!objection.text)
        objection.text = let_in(mediator, arena, peer, hello, false);
    if (objection.text)
        refused_add(mediator, peer, hello, objection.text, objection.halts);
    else
        refused_forget(mediator, peer, true);
    queue_wake(mediator);
    return objection.text ? NULL : member_of_peer(mediator, peer);
}

void *door_readmit(struct mediator *mediator, Arena *arena, const char *name, const char *who)
{
    const struct refused *refused = refused_named(mediator, name_intern(name));
    if (!refused)
        return refusal_new(arena, REFUSAL(BAD_INPUT),
                           "no agent \"%s\" is being refused; it must be running", name);
    const struct peer peer = refused->peer;
    const struct member *member = member_named(mediator, peer.role, peer.name);
    if (member && member->peer && peer.id)
        return refusal_new(arena, REFUSAL(BAD_INPUT), "%s", already_running(arena, member));
    if (mediator->inquiry)
        return refusal_new(arena, REFUSAL(UNAVAILABLE), "the mediator is busy; try again");
    const char *complaint = peer.id ? let_in(mediator, arena, &peer, refused->hello, true) : NULL;
    if (complaint)
        return refusal_new(arena, REFUSAL(BAD_INPUT), "%s", complaint);
    refused_forget(mediator, &peer, true);
    history_note(mediator, "agent", who,
                 arena_printf(arena, "readmits %s with the tables that it has", peer.name));
    queue_wake(mediator);
    return NEW(arena, done);
}

struct member *door_down(struct mediator *mediator, const struct peer *peer)
{
    refused_forget(mediator, peer, false);
    struct member *member = member_of_peer(mediator, peer);
    if (!member)
        return NULL;
    member->peer = member->unconfirmed.id = 0;
    member->slow = false;
    history_note(mediator, "agent", member->name, "has gone");
    status_changed(mediator);
    queue_wake(mediator);
    return member;
}
