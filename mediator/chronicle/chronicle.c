#include "mediator/chronicle/chronicle.h"

#include <inttypes.h>

#include "common/tables/format.h"
#include "common/tables/name.h"
#include "mediator/chronicle/deliveries.h"
#include "mediator/inquiry/wording.h"
#include "mediator/state/versions.h"

#define ACCEPTANCES STORE_PAST "acceptances"

enum { MOST_ORDERS_NAMED = 1000, MOST_EVENTS = 3 };

static bool is_in_place(const struct booking *was, const struct booking *now)
{
    bool same = now && name_same(was->resource, now->resource) && was->start == now->start &&
                was->with_count == now->with_count;
    for (int role = 0; same && role < was->with_count; role++)
        same = name_same(was->with[role].resource, now->with[role].resource);
    return same;
}

static void note_place(Arena *arena, Entente__Chronicle *moves, const struct booking *booking,
                       bool was_there)
{
    Entente__Placement *before = ADD(arena, moves, before, placement);
    before->order = lent(booking->job->order);
    before->step = booking->step;
    if (!was_there)
        return;
    before->resource = lent(booking->resource);
    before->start = booking->start;
    before->end = booking->end;
    for (int role = 0; role < booking->with_count; role++) {
        Entente__Assignment *held = ADD(arena, before, with, assignment);
        held->role = lent(booking->with[role].role);
        held->resource = lent(booking->with[role].resource);
    }
}

/* `job` may be NULL. Work that leaves the plan once it is done has not moved. */
static void note_moves(Arena *arena, const struct job *earlier, const struct job *job, cg_time now,
                       Entente__Chronicle *moves)
{
    JOB_FOREACH (was, earlier) {
        const struct booking *booking = job_find(job, was->step);
        if (!is_in_place(was, booking) && (booking || booking_is_open(was, now)))
            note_place(arena, moves, was, true);
    }
    for (int i = 0; job && i < job->count; i++)
        if (!job_find(earlier, job->bookings[i].step))
            note_place(arena, moves, &job->bookings[i], false);
}

static void write_version(const struct inquiry *inquiry, uint64_t number)
{
    const struct mediator *mediator = inquiry->mediator;
    const Entente__Mediation *mediation = mediator->mediation;
    const Entente__Proposal *proposal = inquiry->task->proposal;
    Entente__Version *version = NEW(inquiry->arena, version);
    version->plan_version = number;
    version->wall_us = host_wall_us(mediator->host);
    version->now = inquiry->dossier->settings.now;
    version->who = lent(inquiry->task->who);
    version->proposal = proposal->id;
    version->summary = proposal->summary;
    for (size_t i = mediation->n_events; i-- > 0 && version->n_events < MOST_EVENTS;)
        APPEND(inquiry->arena, version, events, mediation->events[i]);
    version->changed = proposal->n_placed + proposal->n_removed;
    version->cost = proposal->cost;
    version->has_cost_before = mediation->has_cost_before;
    version->cost_before = mediation->cost_before;
    version->has_cost_unrepaired = mediation->has_cost_unrepaired;
    version->cost_unrepaired = mediation->cost_unrepaired;
    version->has_price = mediation->has_price;
    version->price = mediation->price;
    message_store(mediator->host->store, ACCEPTANCES, store_key(number).text, version);
}

void chronicle_write(const struct inquiry *inquiry, const Entente__StoredState *state)
{
    const struct mediator *mediator = inquiry->mediator;
    if (!mediator->state->surveyed)
        return;
    uint64_t made = state->plan_version > mediator->state->plan_version ? state->plan_version : 0;
    deliveries_write(inquiry, made);
    if (made && inquiry->task->proposal)
        write_version(inquiry, made);
}

void chronicle_describe(const struct inquiry *inquiry, Entente__Entry *entry)
{
    const Entente__Proposal *proposal = inquiry->task->proposal;
    const Entente__Mediation *mediation = inquiry->mediator->mediation;
    struct name_set *orders = name_set_new(inquiry->arena);
    EACH (const Entente__Placement, placement, proposal, removed)
        name_set_add(orders, name_intern(placement->order));
    EACH (const Entente__Placement, placement, proposal, placed)
        name_set_add(orders, name_intern(placement->order));
    NAME_SET_LEND(orders, entry, orders);
    entry->n_orders = MIN(entry->n_orders, MOST_ORDERS_NAMED);
    entry->has_cost = true;
    entry->cost = proposal->cost;

    g_autoptr(GString) text = g_string_new(entry->text);
    g_string_append_printf(text, ": %s. The plan costs %s", proposal->summary,
                           format_money(proposal->cost).text);
    if (mediation->has_cost_before)
        g_string_append_printf(text, ", against %s before",
                               format_money(mediation->cost_before).text);
    if (entry->n_orders)
        g_string_append_printf(text, "; it changes the work of %s",
                               names_in_words(inquiry->arena, entry->orders, orders->names->len));
    entry->text = arena_strdup(inquiry->arena, text->str);
}

struct reader {
    Arena *arena;
    Entente__Chronicle *chronicle;
};

static bool read_version(void *self, const char *key G_GNUC_UNUSED, const uint8_t *value,
                         size_t size, GError **error G_GNUC_UNUSED)
{
    const struct reader *reader = self;
    Entente__Version *version =
        message_unpack(reader->arena, &entente__version__descriptor, value, size);
    if (version)
        APPEND(reader->arena, reader->chronicle, versions, version);
    return true;
}

static bool read_delivery(void *self, const char *key G_GNUC_UNUSED, const uint8_t *value,
                          size_t size, GError **error G_GNUC_UNUSED)
{
    const struct reader *reader = self;
    Entente__Delivery *delivery =
        message_unpack(reader->arena, &entente__delivery__descriptor, value, size);
    if (delivery && delivery->n_dates)
        APPEND(reader->arena, reader->chronicle, deliveries, delivery);
    return true;
}

static bool read_moves(const struct mediator *mediator, const struct reader *reader, uint64_t since)
{
    uint64_t revision;
    const GPtrArray *earlier = revision_of_version(mediator, since, &revision)
                                   ? jobs_changed_since(mediator, reader->arena, revision)
                                   : NULL;
    if (!earlier)
        return false;
    EACH_IN (const struct job, job, earlier)
        note_moves(reader->arena, job, commitments_job(mediator->plan, job->order),
                   mediator->settings.now, reader->chronicle);
    return true;
}

void *chronicle_get(const struct mediator *mediator, Arena *arena,
                    const Entente__GetChronicle *request)
{
    struct store *store = mediator->host->store;
    struct reader reader = {arena, NEW(arena, chronicle)};
    uint64_t present = reader.chronicle->plan_version = mediator->state->plan_version;
    reader.chronicle->revision = mediator->state->revision;
    if (request->has_since && !read_moves(mediator, &reader, request->since))
        return refusal_new(arena, REFUSAL(BAD_INPUT), "since: plan version %" PRIu64 " %s",
                           request->since,
                           request->since > present ? "is yet to come" : "is no longer kept");
    g_autoptr(GError) error = NULL;
    if ((request->versions && !store_each(store, ACCEPTANCES, read_version, &reader, &error)) ||
        (request->deliveries && !store_each(store, DELIVERIES, read_delivery, &reader, &error)))
        return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
    return reader.chronicle;
}
