#include "mediator/graph/dossier.h"

#include <stdlib.h>

#include "common/tables/name.h"

struct dossier *dossier_new(const struct settings *settings, uint64_t events)
{
    Arena *arena = arena_new();
    struct dossier *dossier = ARENA_ARRAY(arena, struct dossier, 1);
    *dossier = (struct dossier){
        .arena = arena,
        .references = 1,
        .settings = *settings,
        .events = events,
        .orders = arena_list(arena),
        .resources = arena_list(arena),
        .orders_by_name = arena_name_map(arena),
        .resources_by_name = arena_name_map(arena),
        .other_parts = arena_list(arena),
        .created = arena_list(arena),
        .materials = name_set_new(arena),
        .stocks = arena_list(arena),
        .quotes = arena_vector(arena, sizeof(struct quote)),
        .missing = name_set_new(arena),
        .warnings = arena_list(arena),
        .asked = ENTENTE__MEDIATION__ASKED__INIT,
    };
    return dossier;
}

struct dossier *dossier_of_past(struct dossier *present, cg_time then)
{
    struct dossier *past = dossier_new(&present->settings, present->events);
    past->settings.now = then;
    past->present = present;
    past->materials = present->materials;
    past->missing = present->missing;
    return arena_own(present->arena, past, (GDestroyNotify)dossier_unref);
}

struct dossier *dossier_ref(struct dossier *dossier)
{
    dossier->references++;
    return dossier;
}

void dossier_unref(struct dossier *dossier)
{
    if (--dossier->references == 0)
        arena_free(dossier->arena);
}

struct order_file *dossier_find_order(const struct dossier *dossier, const char *name)
{
    return g_hash_table_lookup(dossier->orders_by_name, name);
}

struct resource_file *dossier_find_resource(const struct dossier *dossier, const char *name)
{
    return g_hash_table_lookup(dossier->resources_by_name, name);
}

static void *open_file(struct dossier *dossier, GPtrArray *list, GHashTable *by_name,
                       const char *name, size_t size)
{
    void *file = arena_alloc(dossier->arena, size);
    g_ptr_array_add(list, file);
    g_hash_table_insert(by_name, lent(name), file);
    return file;
}

struct order_file *dossier_order(struct dossier *dossier, const struct commitments *plan,
                                 const char *name)
{
    struct order_file *order = dossier_find_order(dossier, name);
    if (order)
        return order;
    order = open_file(dossier, dossier->orders, dossier->orders_by_name, name, sizeof *order);
    const struct job *job = commitments_job(plan, name);
    cg_time now = dossier->settings.now;
    order->name = job ? job->order : name;
    order->committed = job ? job_as_of(dossier->arena, job, dossier->events, now) : NULL;
    order->job =
        job ? job_copy(dossier->arena, order->committed, 0) : job_new(dossier->arena, name, 0);
    JOB_FOREACH (booking, order->job)
        dossier->activity_count += booking_is_open(booking, now);
    return order;
}

struct resource_file *dossier_resource(struct dossier *dossier, const char *name)
{
    struct resource_file *resource = dossier_find_resource(dossier, name);
    if (!resource) {
        resource = open_file(dossier, dossier->resources, dossier->resources_by_name, name,
                             sizeof *resource);
        resource->name = name;
    }
    return resource;
}

void parts_put(GPtrArray *parts, struct owned_part *part)
{
    for (guint i = 0; i < parts->len; i++) {
        const struct owned_part *old = parts->pdata[i];
        if (old->owner == part->owner && old->part->of == part->part->of &&
            name_same(old->name, part->name)) {
            parts->pdata[i] = part;
            return;
        }
    }
    g_ptr_array_add(parts, part);
}

/* The room doubles, so that planning a long routing step by step takes little memory. */
struct booking *order_booking(struct dossier *dossier, struct order_file *order, int64_t step)
{
    struct booking *booking = job_find(order->job, step);
    if (booking)
        return booking;
    if (order->room <= order->job->count) {
        order->room = 2 * order->job->count + 4;
        order->job = job_copy(dossier->arena, order->job, order->room - order->job->count);
    }
    struct job *job = order->job;
    booking = &job->bookings[job->count++];
    for (; booking > job->bookings && booking[-1].step > step; booking--)
        booking[0] = booking[-1];
    *booking = booking_blank(job, step);
    return booking;
}

void order_unbook(struct order_file *order, int64_t step)
{
    struct job *job = order->job;
    struct booking *booking = job_find(job, step);
    if (!booking)
        return;
    job->partial = true;
    for (job->count--; booking < job->bookings + job->count; booking++)
        booking[0] = booking[1];
}

const Entente__Activity *order_activity(const struct order_file *order, int64_t step)
{
    return told_activity(order->routing, step);
}

bool resource_lets_go(const struct resource_file *resource)
{
    for (guint i = 0; resource->parts && i < resource->parts->len; i++)
        EACH (const Entente__Constraint, told,
              ((struct owned_part *)resource->parts->pdata[i])->part, constraints)
            if (told->primitive_case == PRIMITIVE(CHOICE) && told->choice->form == CHOICE(STAY))
                return true;
    return false;
}

static bool part_withholds(const struct owned_part *from)
{
    for (size_t i = 0; from && i < from->part->n_constraints; i++)
        if (from->part->constraints[i]->withheld)
            return true;
    return false;
}

static bool any_withholds(const GPtrArray *parts)
{
    for (guint i = 0; parts && i < parts->len; i++)
        if (part_withholds(parts->pdata[i]))
            return true;
    return false;
}

bool dossier_withholds(const struct dossier *dossier)
{
    bool withholds = any_withholds(dossier->other_parts) || any_withholds(dossier->stocks);
    EACH_IN (const struct resource_file, resource, dossier->resources)
        withholds |= any_withholds(resource->parts);
    EACH_IN (const struct order_file, order, dossier->orders)
        withholds |= part_withholds(order->terms) || part_withholds(order->routing);
    return withholds;
}

cg_price dossier_standing_cost(const struct dossier *dossier)
{
    cg_price total = 0;
    for (guint i = 0; i < dossier->quotes->len; i++)
        total += g_array_index(dossier->quotes, struct quote, i).price;
    return total;
}
