#include "mediator/chronicle/deliveries.h"

#include "common/tables/name.h"

enum { MOST_DATES = 51 };

static Entente__Delivery__Date *date_new(Arena *arena, uint64_t version, cg_time date, bool late)
{
    Entente__Delivery__Date *dated = NEW(arena, delivery__date);
    dated->plan_version = version;
    dated->date = MIN(date, CG_NEVER);
    dated->late = late;
    return dated;
}

/* As the last acceptance left it; CG_NEVER if there is none. */
static cg_time agreed_date(const struct job *job)
{
    if (!job || job->cancelled || job->held)
        return CG_NEVER;
    return job->due < CG_NEVER ? job->due + job->agreed_late
           : job->count        ? job->last_end
                               : CG_NEVER;
}

/* Why a proposal delays or declines each order. */
static GHashTable *reasons_of(Arena *arena, const Entente__Proposal *proposal)
{
    GHashTable *reasons = arena_name_map(arena);
    for (size_t i = 0; proposal && i < proposal->n_relaxations; i++) {
        Entente__Relaxation *given = proposal->relaxations[i];
        if (g_str_equal(given->kind, "late") || g_str_equal(given->kind, "decline"))
            g_hash_table_insert(reasons, lent(name_intern(given->subject)), given);
    }
    return reasons;
}

static Entente__Delivery *first_record(Arena *arena, const struct job *job)
{
    Entente__Delivery *record = NEW(arena, delivery);
    record->order = lent(job->order);
    APPEND(arena, record, dates, date_new(arena, 0, agreed_date(job), job->agreed_late > 0));
    return record;
}

static void add_date(Arena *arena, Entente__Delivery *record, Entente__Delivery__Date *date)
{
    Entente__Delivery__Date **dates = ARENA_ARRAY(arena, Entente__Delivery__Date *, MOST_DATES);
    size_t count = 0;
    for (size_t i = 0; i < record->n_dates; i++)
        if (!i || record->n_dates - i < MOST_DATES - 1)
            dates[count++] = record->dates[i];
    dates[count++] = date;
    record->dates = dates;
    record->n_dates = count;
}

static void write_order(struct store *store, const struct order_file *order, uint64_t version,
                        const Entente__Relaxation *given)
{
    const struct job *job = order->job;
    const char *key = name_identity(order->name);
    if (job->deleted) {
        store_delete(store, DELIVERIES, key);
        return;
    }
    cg_time date = agreed_date(job);
    bool moves = date != agreed_date(order->committed);
    if (!moves && !version)
        return;
    g_autoptr(Arena) arena = arena_new();
    Entente__Delivery *record =
        message_load(arena, &entente__delivery__descriptor, store, DELIVERIES, key);
    bool differs = !record || !record->n_dates;
    if (differs && (!moves || agreed_date(order->committed) == CG_NEVER))
        return;
    record = differs ? first_record(arena, order->committed) : record;
    bool declined = given && g_str_equal(given->kind, "decline");
    bool dropped = declined || (job->held && !job->cancelled);
    if (version && date != record->dates[record->n_dates - 1]->date &&
        (date < CG_NEVER || dropped)) {
        add_date(arena, record, date_new(arena, version, date, dropped || job->agreed_late > 0));
        if (job->held)
            record->reason = lent("no lawful plan was found that has it");
        else if (given)
            record->reason = *given->because ? given->because : given->text;
        differs = true;
    }
    if (differs)
        message_store(store, DELIVERIES, key, record);
}

void deliveries_write(const struct inquiry *inquiry, uint64_t version)
{
    GHashTable *reasons = reasons_of(inquiry->arena, version ? inquiry->task->proposal : NULL);
    EACH_IN (const struct order_file, order, inquiry->dossier->orders)
        if (order->committed)
            write_order(inquiry->mediator->host->store, order, version,
                        g_hash_table_lookup(reasons, order->name));
}
