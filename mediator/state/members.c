#include "mediator/state/members.h"

#include "common/base/log.h"
#include "mediator/state/archive.h"
#include "mediator/state/history.h"
#include "mediator/state/status.h"
#include "mediator/state/task.h"
#include "mediator/state/updates.h"

struct member *member_add(struct mediator *mediator, enum role role, const char *name)
{
    struct member *member = g_new0(struct member, 1);
    member->role = role;
    member->name = name_intern(name);
    member->revision = next_stamp(mediator);
    g_ptr_array_add(mediator->members, member);
    if (role == ROLE_MANAGER) {
        member->watched = name_map_new(NULL);
        g_ptr_array_add(mediator->managers, member);
    }
    return member;
}

void member_free(void *member)
{
    g_clear_pointer(&((struct member *)member)->watched, g_hash_table_unref);
    g_free(member);
}

static void member_remove(struct mediator *mediator, struct member *member)
{
    g_ptr_array_remove(mediator->managers, member);
    g_ptr_array_remove(mediator->members, member);
}

void member_watch(struct member *manager, char *const *resources, size_t count)
{
    g_hash_table_remove_all(manager->watched);
    EACH_OF (const char, resource, resources, count)
        g_hash_table_add(manager->watched, lent(name_intern(resource)));
}

bool member_owns(const struct member *member, enum table_id table)
{
    static const enum table_owner owners[ROLES] = {[ROLE_ORDERS] = OWNED_BY_ORDERS,
                                                   [ROLE_RESOURCES] = OWNED_BY_RESOURCES,
                                                   [ROLE_FACTORY] = OWNED_BY_FACTORY};
    return member->role != ROLE_MANAGER && table_spec(table)->owner == owners[member->role] &&
           member_has_work(member);
}

bool members_give_facts(const struct mediator *mediator)
{
    EACH_IN (const struct member, member, mediator->members)
        if (member->gives_facts)
            return true;
    return false;
}

struct member *member_named(const struct mediator *mediator, enum role role, const char *name)
{
    const char *interned = name_intern(name);
    EACH_IN (struct member, member, mediator->members)
        if (member->role == role && name_same(member->name, interned))
            return member;
    return NULL;
}

struct member *member_of_peer(const struct mediator *mediator, const struct peer *peer)
{
    EACH_IN (struct member, member, mediator->members)
        if (member->peer == peer->id)
            return member;
    return NULL;
}

void members_drop_wanted(struct mediator *mediator)
{
    for (guint i = mediator->members->len; i-- > 0;) {
        if (((struct member *)mediator->members->pdata[i])->wanted) {
            g_ptr_array_remove_index(mediator->members, i);
            status_changed(mediator);
        }
    }
}

/* The entries that make the directory agree with what a factory says that it holds. NULL, with a
 * complaint, if it claims what is another's. */
static GArray *corrections(const struct mediator *mediator, Arena *arena, struct member *factory,
                           const Entente__Holdings *holdings, const char **complaint)
{
    const struct name_set *claimed[LISTINGS] = {NAME_SET_OF(arena, holdings, resources),
                                                NAME_SET_OF(arena, holdings, outages),
                                                NAME_SET_OF(arena, holdings, overtime)};
    GArray *entries = arena_vector(arena, sizeof(struct listed));
    for (enum listing listing = 0; listing < LISTINGS; listing++) {
        EACH_IN (const char, name, claimed[listing]->names) {
            const struct member *holder = directory_get(mediator, listing, name);
            if (holder && holder != factory) {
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

/* Gives the reason if the factory cannot join. */
static const char *enrol(struct mediator *mediator, Arena *arena, struct member *factory,
                         const Entente__Holdings *holdings)
{
    const char *complaint = NULL;
    const GArray *entries = corrections(mediator, arena, factory, holdings, &complaint);
    if (!entries)
        return complaint;
    struct member enrolled = *factory;
    enrolled.no_standing_cost = holdings->no_standing_cost;
    enrolled.needs_survey |= entries->len > 0;

    g_autoptr(GError) error = NULL;
    store_begin(mediator->host->store, STORE_LAZY);
    archive_member(mediator, &enrolled);
    archive_directory(mediator, entries);
    if (!store_commit(mediator->host->store, &error))
        return arena_strdup(arena, error->message);
    *factory = enrolled;
    for (guint i = 0; i < entries->len; i++) {
        const struct listed *entry = &g_array_index(entries, struct listed, i);
        directory_set(mediator, entry->listing, entry->name, entry->factory);
    }
    return NULL;
}

/* Its rules may have changed while it was away, so the plan is always looked at again. */
static const char *enrol_manager(struct mediator *mediator, Arena *arena, struct member *manager,
                                 const Entente__Hello *hello, const Entente__Holdings *holdings)
{
    if (!hello->constraints || mediator->members->len > MOST_MEMBERS)
        return "a manager must give constraints, and there may not be too many agents";
    member_watch(manager, holdings->resources, holdings->n_resources);
    manager->no_standing_cost = holdings->no_standing_cost;
    manager->needs_survey = true;
    g_autoptr(GError) error = NULL;
    store_begin(mediator->host->store, STORE_DURABLE);
    archive_member(mediator, manager);
    return store_commit(mediator->host->store, &error) ? NULL : arena_strdup(arena, error->message);
}

void *member_dismiss(struct mediator *mediator, Arena *arena, const char *name)
{
    struct member *manager = member_named(mediator, ROLE_MANAGER, name);
    if (!manager)
        return refusal_new(arena, REFUSAL(BAD_INPUT), "there is no manager \"%s\"", name);
    if (manager->peer)
        return refusal_new(arena, REFUSAL(BAD_INPUT), "manager %s is running; stop it first", name);
    if (mediator->inquiry)
        return refusal_new(arena, REFUSAL(UNAVAILABLE), "the mediator is busy; try again");
    g_autoptr(GError) error = NULL;
    struct member surveyed = *resources_member(mediator);
    surveyed.needs_survey = true;
    store_begin(mediator->host->store, STORE_DURABLE);
    archive_member(mediator, &surveyed);
    archive_dismissal(mediator, manager);
    if (!store_commit(mediator->host->store, &error))
        return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
    *resources_member(mediator) = surveyed;
    history_note(mediator, "agent", manager->name, "is dismissed");
    member_remove(mediator, manager);
    status_changed(mediator);
    queue_wake(mediator);
    return NEW(arena, done);
}

static void note_routed_resources(struct mediator *mediator, const Entente__Holdings *holdings)
{
    g_ptr_array_set_size(mediator->routed_resources, 0);
    EACH (const char, resource, holdings, resources)
        g_ptr_array_add(mediator->routed_resources, lent(name_intern(resource)));
}

static void welcome(struct mediator *mediator, struct member *member, const struct peer *peer,
                    const Entente__Hello *hello)
{
    member->peer = peer->id;
    member->pid = hello->pid;
    member->needs_survey |=
        !hello->constraints && !member->gives_facts && mediator->state->surveyed;
    member->constraints = hello->constraints;
    member->gives_facts = !hello->constraints;
    member->slow = member->wanted = false;
    member->resent_us = 0;
    if (hello->prepared < member->committed) {
        log_warning("%s has lost changes that were committed to it", member->name);
        member->needs_survey = true;
    }
    if (!mediator->state->surveyed)
        mediator->survey_after_us = 0;
    history_note(mediator, "agent", member->name, "has joined");
    status_changed(mediator);
}

struct member *member_hello(struct mediator *mediator, const struct peer *peer,
                            const Entente__Hello *hello)
{
    static const Entente__Holdings nothing = ENTENTE__HOLDINGS__INIT;
    const Entente__Holdings *holdings = hello->holdings ? hello->holdings : &nothing;
    g_autoptr(Arena) arena = arena_new();
    struct member *member = member_named(mediator, peer->role, peer->name);
    bool is_new = !member;
    if (is_new)
        member = member_add(mediator, peer->role, peer->name);

    /* Once it has voted, its holdings may lack a commit that it has yet to hear of. */
    const char *complaint = NULL;
    if (member->role == ROLE_FACTORY && member->peer != peer->id && !member->committed)
        complaint = enrol(mediator, arena, member, holdings);
    if (member->role == ROLE_MANAGER && member->peer != peer->id)
        complaint = enrol_manager(mediator, arena, member, hello, holdings);
    if (complaint) {
        log_warning("%s %s cannot join: %s", role_name(peer->role), peer->name, complaint);
        envelope_send(mediator->host, peer->id, 0, 0,
                      refusal_new(arena, REFUSAL(BAD_INPUT), "%s", complaint));
        if (is_new)
            member_remove(mediator, member);
        return NULL;
    }
    if (member->role == ROLE_RESOURCES)
        note_routed_resources(mediator, holdings);
    if (member->peer != peer->id)
        welcome(mediator, member, peer, hello);
    update_resend(mediator, member);
    queue_wake(mediator);
    return member;
}

struct member *member_down(struct mediator *mediator, const struct peer *peer)
{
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
