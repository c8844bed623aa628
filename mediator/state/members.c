#include "mediator/state/members.h"

#include "mediator/state/archive.h"
#include "mediator/state/history.h"
#include "mediator/state/status.h"
#include "mediator/state/task.h"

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

void member_remove(struct mediator *mediator, struct member *member)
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
