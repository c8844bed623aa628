/* What an inquiry's changes bear on, and the directory as they would leave it. */
#include "mediator/inquiry/inquiry.h"
#include "mediator/state/archive.h"

struct member *inquiry_holder(const struct inquiry *inquiry, enum listing listing, const char *name)
{
    void *factory;
    if (g_hash_table_lookup_extended(inquiry->change.relisted[listing], name, NULL, &factory))
        return factory;
    return directory_get(inquiry->mediator, listing, name);
}

void inquiry_relist(struct inquiry *inquiry, enum listing listing, const char *name,
                    struct member *factory)
{
    if (inquiry_holder(inquiry, listing, name) == factory)
        return;
    g_hash_table_insert(inquiry->change.relisted[listing], lent(name), factory);
    g_array_append_vals(inquiry->change.listings, &(struct listed){listing, name, factory}, 1);
}

struct order_file *inquiry_disturb(struct inquiry *inquiry, const char *order)
{
    struct order_file *file = dossier_order(inquiry->dossier, inquiry->mediator->plan, order);
    file->disturbed = true;
    return file;
}

struct resource_file *inquiry_resource(struct inquiry *inquiry, const char *name, bool wanted)
{
    struct resource_file *resource = dossier_resource(inquiry->dossier, name);
    if (!resource->factory) {
        resource->factory = inquiry_holder(inquiry, LISTED_RESOURCES, name);
        resource->factory_name = resource->factory ? resource->factory->name : NULL;
    }
    resource->wanted |= wanted;
    return resource;
}

void inquiry_touch(struct inquiry *inquiry, const char *resource, bool all)
{
    const struct dossier *dossier = inquiry->dossier;
    name_set_add(inquiry->change.touched, resource);
    inquiry_resource(inquiry, resource, true);
    const GPtrArray *bookings = commitments_on(inquiry->mediator->plan, resource);
    EACH_IN (const struct booking, booking, bookings)
        if (all || booking->end > dossier->settings.now ||
            !has_ended(booking, dossier->events, dossier->settings.now))
            inquiry_disturb(inquiry, booking->job->order);
}

void inquiry_touch_watched(struct inquiry *inquiry, const struct member *manager)
{
    g_autoptr(GList) names =
        manager ? g_list_sort(g_hash_table_get_keys(manager->watched), (GCompareFunc)strcmp) : NULL;
    for (const GList *name = names; name; name = name->next)
        inquiry_touch(inquiry, name->data, false);
}

void inquiry_tell_of_work(struct inquiry *inquiry, const struct booking *before,
                          const struct booking *after)
{
    const struct booking *versions[] = {before, after};
    EACH_OF (const struct booking, booking, versions, G_N_ELEMENTS(versions)) {
        if (!booking)
            continue;
        inquiry->change.since = MIN(inquiry->change.since, booking->start);
        EACH_HELD (resource, booking)
            inquiry_touch(inquiry, resource, false);
    }
}

void inquiry_decide(struct inquiry *inquiry, struct row *row)
{
    struct event *event =
        arena_own(inquiry->arena, event_new(EVENT_NOW, row), (GDestroyNotify)event_free);
    event->decided = true;
    g_ptr_array_add(inquiry->change.events, event);
}

void inquiry_take_settings(struct inquiry *inquiry)
{
    inquiry->dossier->settings = inquiry->change.own->settings;
    inquiry->dossier->settings.scripted = inquiry->mediator->defaults.scripted;
}
