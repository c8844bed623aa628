/* Changes that take rows from one factory to another: a resource that moves with its outages, or a
 * new factory that needs the calendars. The factories' rows are pooled and changed together, and
 * each is then given the difference, so that no agent needs to know of another. */
#include "common/tables/outages.h"
#include "mediator/inquiry/calls.h"
#include "mediator/intake/intake.h"

static unsigned factory_tables(void)
{
    return tables_of_owner(OWNED_BY_FACTORY) & ~(TABLE_BIT(TABLE_PLAN) | TABLE_BIT(TABLE_SETTINGS));
}

static bool takes_part(const struct share *share)
{
    return share->needed && share->member->role == ROLE_FACTORY;
}

static void find_calendars(struct inquiry *inquiry)
{
    struct member *lender = NULL;
    EACH_IN (const struct share, share, inquiry->round.shares)
        if (takes_part(share) && share->member->resource_count)
            return;
    EACH_IN (struct member, member, inquiry->mediator->members)
        if (member->resource_count && (!lender || !member_is_available(lender)))
            lender = member;
    if (lender)
        inquiry_share(inquiry, lender)->needed = true;
}

static void fetch(struct inquiry *inquiry)
{
    if (!inquiry->change.transfers)
        return;
    find_calendars(inquiry);
    EACH_IN (struct share, share, inquiry->round.shares) {
        if (!takes_part(share))
            continue;
        g_ptr_array_set_size(share->changes, 0);
        Entente__Question *question = question_new(inquiry, share);
        for (enum table_id table = 0; table < TABLE_COUNT; table++)
            if (factory_tables() & TABLE_BIT(table))
                APPEND(inquiry->arena, question, tables, lent(table_spec(table)->name));
        call_ask(inquiry, share, question);
    }
}

const struct phase fetch_phase = {fetch, call_keep};

static struct scenario *scratch(struct inquiry *inquiry)
{
    struct scenario *scenario = scenario_new(factory_tables());
    scenario->settings = inquiry->dossier->settings;
    return arena_own(inquiry->arena, scenario, (GDestroyNotify)scenario_free);
}

static const char *resource_of(const struct row *row)
{
    bool is_window = row->table == TABLE_OUTAGES || row->table == TABLE_OVERTIME;
    return row_text(row, is_window ? OUTAGES_RESOURCE : 0);
}

static bool lies_with_all(const struct scenario *rows, const struct row *row)
{
    return row->table == TABLE_CALENDARS ||
           (row->table == TABLE_OUTAGES && outage_is_holiday(rows, row));
}

/* `holder` is that of its resource, or NULL if it names a factory. */
static bool lies_with(const struct member *factory, const struct member *holder,
                      const struct row *row)
{
    return holder ? holder == factory : name_same(resource_of(row), factory->name);
}

static bool is_its_own(const struct inquiry *inquiry, const struct member *factory,
                       const struct scenario *rows, const struct row *row)
{
    return lies_with_all(rows, row)
               ? factory->resource_count > 0
               : lies_with(factory,
                           directory_get(inquiry->mediator, LISTED_RESOURCES, resource_of(row)),
                           row);
}

/* Gives the factory's rows as they are, and adds them to the pool. */
static struct scenario *pool_rows(struct inquiry *inquiry, const struct call *call,
                                  struct scenario *pool)
{
    struct scenario *rows = scratch(inquiry);
    const Entente__Answer *answer = call->reply->answer;
    g_autoptr(GError) error = NULL;
    if (!rows_put(rows, answer->rows, answer->n_rows, &error))
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(UNAVAILABLE),
                                          "factory %s sends a bad row: %s",
                                          call->share->member->name, error->message));
    for (enum table_id table = 0; table < TABLE_COUNT; table++)
        TABLE_FOREACH (row, rows->tables[table])
            if (factory_tables() & TABLE_BIT(table) &&
                is_its_own(inquiry, call->share->member, rows, row))
                scenario_put(pool, row_copy(row));
    return rows;
}

static struct scenario *deal_rows(struct inquiry *inquiry, struct member *factory,
                                  const struct scenario *pool)
{
    struct scenario *rows = scratch(inquiry);
    for (enum table_id table = 0; table < TABLE_COUNT; table++) {
        TABLE_FOREACH (row, pool->tables[table]) {
            bool shared = lies_with_all(pool, row);
            if (!shared &&
                !lies_with(factory, inquiry_holder(inquiry, LISTED_RESOURCES, resource_of(row)),
                           row))
                continue;
            scenario_put(rows, row_copy(row));
            if (!shared && (table == TABLE_OUTAGES || table == TABLE_OVERTIME))
                inquiry_relist(inquiry, table == TABLE_OUTAGES ? LISTED_OUTAGES : LISTED_OVERTIME,
                               row_text(row, OUTAGES_OUTAGE), factory);
        }
    }
    return rows;
}

static void transfer(struct inquiry *inquiry)
{
    if (!inquiry->change.transfers)
        return;
    struct scenario *pool = scratch(inquiry);
    GPtrArray *before = arena_list(inquiry->arena), *events = arena_list(inquiry->arena);
    EACH_IN (const struct call, call, inquiry->round.fetched)
        g_ptr_array_add(before, pool_rows(inquiry, call, pool));
    EACH_IN (struct event, event, inquiry->change.events)
        if (factory_tables() & TABLE_BIT(event->table))
            g_ptr_array_add(events, event);
    g_autoptr(Problems) problems = problems_new();
    struct changes *changes = events_apply(pool, events, problems);
    if (changes)
        changes_keep(changes);

    for (guint i = 0; i < before->len && inquiry_passes(inquiry, problems); i++) {
        struct share *share = ((struct call *)inquiry->round.fetched->pdata[i])->share;
        g_autoptr(GPtrArray) difference = scenario_diff(
            before->pdata[i], deal_rows(inquiry, share->member, pool), factory_tables(), problems);
        for (guint j = 0; difference && j < difference->len; j++) {
            const struct event *event = difference->pdata[j];
            share->reprices |= event->table == TABLE_CHANGEOVERS;
            g_ptr_array_add(share->changes, event_to_message(inquiry->arena, event));
        }
    }
}

const struct phase transfer_phase = {transfer, NULL};
