#include "mediator/state/archive.h"

#include "common/base/error.h"
#include "common/model/first_release.h"
#include "common/model/validate.h"
#include "common/tables/read/load.h"
#include "mediator/state/lineage.h"
#include "mediator/state/versions.h"

static const char *const directory_spaces[LISTINGS] = {"resources", "outages", "overtime",
                                                       "holidays", "endless"};

struct scenario *state_scenario(const Entente__StoredState *state)
{
    struct scenario *scenario = scenario_new(tables_of_owner(OWNED_BY_MEDIATOR));
    rows_put(scenario, state->settings, state->n_settings, NULL);
    return scenario;
}

void state_set_settings(Arena *arena, Entente__StoredState *state, const struct scenario *scenario)
{
    state->n_settings = 0;
    TABLE_FOREACH (row, scenario->tables[TABLE_SETTINGS])
        APPEND(arena, state, settings, row_to_message(arena, row));
}

void state_replace(struct mediator *mediator, const Entente__StoredState *state)
{
    Arena *old = mediator->state_arena;
    mediator->state_arena = arena_new();
    mediator->state = message_copy(mediator->state_arena, state);
    arena_free(old);
    g_autoptr(Scenario) scenario = state_scenario(mediator->state);
    mediator->settings = scenario->settings;
    mediator->settings.scripted = mediator->defaults.scripted;
}

void archive_state(struct mediator *mediator, const Entente__StoredState *state)
{
    message_store(mediator->host->store, "mediator", "state", state);
}

static char *key_of_member(const struct member *member)
{
    return g_strconcat(role_name(member->role), " ", name_identity(member->name), NULL);
}

void archive_dismissal(struct mediator *mediator, const struct member *member)
{
    g_autofree char *key = key_of_member(member);
    store_delete(mediator->host->store, "members", key);
}

void archive_member(struct mediator *mediator, const struct member *member)
{
    Entente__StoredMember record = ENTENTE__STORED_MEMBER__INIT;
    record.role = lent(role_name(member->role));
    record.name = lent(member->name);
    record.committed = member->committed;
    record.journal = member->journal;
    record.votes = member->votes;
    record.no_standing_cost = member->no_standing_cost;
    record.needs_survey = member->needs_survey;
    guint count = 0;
    g_autofree void **watched =
        member->watched ? g_hash_table_get_keys_as_array(member->watched, &count) : NULL;
    record.watched = (char **)watched;
    record.n_watched = count;
    g_autofree char *key = key_of_member(member);
    message_store(mediator->host->store, "members", key, &record);
}

void archive_job(struct mediator *mediator, const struct job *job, uint64_t events)
{
    if (job->deleted) {
        store_delete(mediator->host->store, "jobs", name_identity(job->order));
        return;
    }
    g_autoptr(Arena) arena = arena_new();
    Entente__StoredJob *record = NEW(arena, stored_job);
    record->job = job_to_message(arena, job);
    record->events = events;
    message_store(mediator->host->store, "jobs", name_identity(job->order), record);
}

void archive_downtime(struct mediator *mediator, const Entente__Downtime *downtime)
{
    message_store(mediator->host->store, "downtime", name_identity(name_intern(downtime->resource)),
                  downtime);
}

void archive_directory(struct mediator *mediator, const GArray *entries)
{
    for (guint i = 0; i < entries->len; i++) {
        const struct listed *entry = &g_array_index(entries, struct listed, i);
        const char *space = directory_spaces[entry->listing], *key = name_identity(entry->name);
        Entente__StoredListing record = ENTENTE__STORED_LISTING__INIT;
        record.name = lent(entry->name);
        record.factory = lent(entry->factory ? entry->factory->name : NULL);
        if (entry->factory)
            message_store(mediator->host->store, space, key, &record);
        else
            store_delete(mediator->host->store, space, key);
    }
}

void archive_receipt(struct mediator *mediator, const char *key, const Entente__Receipt *receipt)
{
    message_store(mediator->host->store, STORE_PAST "receipts", key, receipt);
}

Entente__Receipt *archived_receipt(const struct mediator *mediator, Arena *arena, const char *key)
{
    const ProtobufCMessageDescriptor *type = &entente__receipt__descriptor;
    struct store *store = mediator->host->store;
    Entente__Receipt *receipt = message_load(arena, type, store, STORE_PAST "receipts", key);
    if (!receipt) /* format 1 */
        receipt = message_load(arena, type, store, "receipts", key);
    if (receipt)
        receipt->repeated = true;
    return receipt;
}

/* Reads the records of one space. `take` returns false for one that makes no sense. */
struct reader {
    struct mediator *mediator;
    const char *space;
    const ProtobufCMessageDescriptor *type;
    bool (*take)(const struct reader *reader, const void *record);
    enum listing listing;
};

static bool take_member(const struct reader *reader, const void *data)
{
    const Entente__StoredMember *record = data;
    enum role role;
    if (!role_parse(record->role, &role) || !role_is_agent(role))
        return false;
    struct member *member = member_named(reader->mediator, role, record->name);
    member = member ? member : member_add(reader->mediator, role, record->name);
    member->committed = record->committed;
    member->journal = record->journal;
    member->votes = record->votes;
    member->no_standing_cost = record->no_standing_cost;
    member->needs_survey = record->needs_survey;
    if (member->watched)
        member_watch(member, record->watched, record->n_watched);
    return true;
}

static bool take_listing(const struct reader *reader, const void *data)
{
    const Entente__StoredListing *record = data;
    struct member *factory = member_named(reader->mediator, ROLE_FACTORY, record->factory);
    directory_set(reader->mediator, reader->listing, name_intern(record->name), factory);
    return factory != NULL;
}

static bool take_job(const struct reader *reader, const void *data)
{
    const Entente__StoredJob *record = data;
    if (!record->job)
        return false;
    g_autoptr(Arena) arena = arena_new();
    struct job *job = job_copy(NULL, job_from_message(arena, record->job), 0);
    job->events = record->events;
    commitments_put(reader->mediator->plan, job);
    return true;
}

static bool take_downtime(const struct reader *reader, const void *record)
{
    commitments_set_downtime(reader->mediator->plan, record);
    return true;
}

static bool read_record(void *self, const char *key, const uint8_t *value, size_t size,
                        GError **error)
{
    const struct reader *reader = self;
    g_autoptr(Arena) arena = arena_new();
    const void *record = message_unpack(arena, reader->type, value, size);
    if (record && !message_fault(arena, record) && reader->take(reader, record))
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                "the mediator's record of %s in %s is damaged", key, reader->space);
    return false;
}

static bool resume(struct mediator *mediator, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__StoredState *state = message_load(arena, &entente__stored_state__descriptor,
                                               mediator->host->store, "mediator", "state");
    if (!state) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the mediator's state is damaged");
        return false;
    }
    if (!state->n_tables) { /* format 1 */
        EACH (Entente__Row, setting, state, settings)
            row_keep_meaning(arena, setting);
        APPEND(arena, state, tables, lent(table_spec(TABLE_SETTINGS)->name));
    }
    state_replace(mediator, state);
    const ProtobufCMessageDescriptor *listing = &entente__stored_listing__descriptor;
    struct reader readers[] = {
        {mediator, "members", &entente__stored_member__descriptor, take_member, 0},
        {mediator, directory_spaces[LISTED_RESOURCES], listing, take_listing, LISTED_RESOURCES},
        {mediator, directory_spaces[LISTED_OUTAGES], listing, take_listing, LISTED_OUTAGES},
        {mediator, directory_spaces[LISTED_OVERTIME], listing, take_listing, LISTED_OVERTIME},
        {mediator, directory_spaces[LISTED_HOLIDAYS], listing, take_listing, LISTED_HOLIDAYS},
        {mediator, directory_spaces[LISTED_ENDLESS], listing, take_listing, LISTED_ENDLESS},
        {mediator, "jobs", &entente__stored_job__descriptor, take_job, 0},
        {mediator, "downtime", &entente__downtime__descriptor, take_downtime, 0},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(readers); i++)
        if (!store_each(mediator->host->store, readers[i].space, read_record, &readers[i], error))
            return false;
    return true;
}

/* Products, work and ends are the owners' to tell, in the first survey. */
static void take_plan(struct mediator *mediator, const struct scenario *scenario)
{
    static const enum table_id tables[] = {TABLE_PLAN, TABLE_PROGRESS};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        TABLE_FOREACH (row, scenario->tables[tables[i]]) {
            const char *order = row_text(row, PLAN_ORDER);
            if (commitments_job(mediator->plan, order))
                continue;
            g_autoptr(Arena) arena = arena_new();
            commitments_put(mediator->plan,
                            job_copy(NULL, job_from_rows(arena, scenario, order), 0));
        }
    }
}

static bool begin(struct mediator *mediator, GError **error)
{
    if (!mediator->defaults.scenario) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "the state of the mediator is new, so it needs --scenario");
        return false;
    }
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario = scenario_load(
        mediator->defaults.scenario, tables_of_owner(OWNED_BY_MEDIATOR), NULL, problems);
    if (!problems_pass(problems, error))
        return false;
    g_autoptr(Arena) arena = arena_new();
    Entente__StoredState *state = NEW(arena, stored_state);
    scenario_set_now(scenario, scenario->settings.now);
    state_set_settings(arena, state, scenario);
    unsigned present = scenario_tables_at(mediator->defaults.scenario);
    for (enum table_id table = 0; table < TABLE_COUNT; table++)
        if (table == TABLE_SETTINGS || present & TABLE_BIT(table))
            APPEND(arena, state, tables, lent(table_spec(table)->name));
    state_replace(mediator, state);
    take_plan(mediator, scenario);
    return true;
}

bool archive_open(struct mediator *mediator, GError **error)
{
    struct store *store = mediator->host->store;
    int64_t last_start = store_get_number(store, "mediator", "start", 0);
    int64_t start = MAX(last_start + 1, host_wall_us(mediator->host) / SECOND);
    mediator->stamp = (uint64_t)start << STAMP_BITS;
    member_add(mediator, ROLE_ORDERS, role_name(ROLE_ORDERS));
    member_add(mediator, ROLE_RESOURCES, role_name(ROLE_RESOURCES));
    if (!(last_start ? resume(mediator, error) : begin(mediator, error)))
        return false;

    store_begin(store, STORE_DURABLE);
    store_put_number(store, "mediator", "start", start);
    lineage_begin(mediator);
    versions_begin(mediator);
    if (!last_start) {
        const GPtrArray *jobs = commitments_jobs(mediator->plan);
        EACH_IN (const struct job, job, jobs)
            archive_job(mediator, job, 0);
    }
    return store_commit(store, error);
}
