/* An agent's durable state: its tables as they once stood, and a journal of the Prepares that it
 * has voted for since. All but the last of those were committed, for a vote deletes the one before
 * it if that was not. So a transaction costs one write. */
#include <inttypes.h>

#include "agents/shell/shell.h"
#include "common/base/error.h"
#include "common/base/log.h"
#include "common/model/first_release.h"
#include "common/tables/read/load.h"

enum { ROWS_PER_RECORD = 4096, LONG_JOURNAL = 256 };
/* Of the rows. Those of format 1 are rewritten when they are first read. */
enum { FORMAT = 2 };

struct key {
    char text[24];
};

static struct key key_of(uint64_t number)
{
    struct key key;
    g_snprintf(key.text, sizeof key.text, "%016" PRIx64, number);
    return key;
}

static unsigned tables_held(const struct agent *agent)
{
    return tables_of_owner(agent->knowledge.role->owner) & ~TABLE_BIT(TABLE_PLAN);
}

static const char *factory_of(const struct agent *agent)
{
    return agent->host->role == ROLE_FACTORY ? name_intern(agent->host->name) : NULL;
}

static void write_tables(const struct agent *agent)
{
    struct store *store = agent->host->store;
    uint64_t records = 0;
    store_clear(store, "tables");
    for (enum table_id id = 0; id < TABLE_COUNT; id++) {
        const struct table *table = table_of(&agent->knowledge, id);
        for (unsigned first = 0; first < table_size(table); first += ROWS_PER_RECORD) {
            g_autoptr(Arena) arena = arena_new();
            Entente__Tables *record = NEW(arena, tables);
            for (unsigned i = first; i < MIN(table_size(table), first + ROWS_PER_RECORD); i++)
                APPEND(arena, record, rows, row_to_message(arena, table_row(table, i)));
            message_store(store, "tables", key_of(records++).text, record);
        }
    }
    store_put_number(store, "agent", "loaded", FORMAT);
}

struct replay {
    struct agent *agent;
    unsigned records;
    bool is_old;
};

static void keep_meaning(const struct replay *replay, Arena *arena, Entente__Row *const *rows,
                         size_t count)
{
    for (size_t i = 0; replay->is_old && i < count; i++)
        row_keep_meaning(arena, rows[i]);
}

static bool read_tables(void *self, const char *key G_GNUC_UNUSED, const uint8_t *value,
                        size_t size, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    const Entente__Tables *record =
        message_unpack(arena, &entente__tables__descriptor, value, size);
    const struct replay *replay = self;
    if (record) {
        keep_meaning(replay, arena, record->rows, record->n_rows);
        return rows_put(replay->agent->knowledge.scenario, record->rows, record->n_rows, error);
    }
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "a stored table is damaged");
    return false;
}

static bool read_journal(void *self, const char *key, const uint8_t *value, size_t size,
                         GError **error)
{
    struct replay *replay = self;
    struct agent *agent = replay->agent;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GBytes) previous = agent->in_doubt;
    struct touched touched = touched_new(arena);
    const Entente__Prepare *old =
        replay->is_old ? message_unpack(arena, &entente__prepare__descriptor, value, size) : NULL;
    if (old)
        keep_meaning(replay, arena, old->changes, old->n_changes);
    agent->in_doubt = old ? message_pack(old) : g_bytes_new(value, size);
    agent->transaction = g_ascii_strtoull(key, NULL, 16);
    replay->records++;
    return !previous || agent_redo(agent, arena, previous, &touched, error);
}

static void put_in_journal(struct store *store, uint64_t transaction, GBytes *prepare)
{
    store_put(store, "journal", key_of(transaction).text, g_bytes_get_data(prepare, NULL),
              g_bytes_get_size(prepare));
}

/* Only at a start, when nobody waits for it. */
static bool compact(const struct agent *agent, GError **error)
{
    struct store *store = agent->host->store;
    store_begin(store, STORE_DURABLE);
    write_tables(agent);
    store_clear(store, "journal");
    if (agent->in_doubt)
        put_in_journal(store, agent->transaction, agent->in_doubt);
    return store_commit(store, error);
}

static struct scenario *empty_scenario(const struct agent *agent)
{
    struct scenario *scenario = scenario_new(tables_held(agent));
    scenario->factory = factory_of(agent);
    return scenario;
}

static bool resume(struct agent *agent, GError **error)
{
    struct store *store = agent->host->store;
    struct replay replay = {agent, 0, store_get_number(store, "agent", "loaded", 0) < FORMAT};
    agent->knowledge.scenario = empty_scenario(agent);
    if (!store_each(store, "tables", read_tables, &replay, error) ||
        !store_each(store, "journal", read_journal, &replay, error))
        return false;
    if (replay.is_old)
        return compact(agent, error);
    g_autoptr(GError) failure = NULL;
    if (replay.records > LONG_JOURNAL && !compact(agent, &failure))
        log_warning("cannot shorten the journal, which still says everything: %s",
                    failure->message);
    return true;
}

static bool begin(struct agent *agent, const char *path, GError **error)
{
    if (!path && !factory_of(agent)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "the state of %s is new, so it needs --scenario", agent->host->name);
        return false;
    }
    g_autoptr(Problems) problems = problems_new();
    agent->knowledge.scenario =
        path ? scenario_load(path, tables_held(agent), factory_of(agent), problems)
             : empty_scenario(agent);
    if (!problems_pass(problems, error))
        return false;
    store_begin(agent->host->store, STORE_DURABLE);
    write_tables(agent);
    return store_commit(agent->host->store, error);
}

bool journal_open(struct agent *agent, const char *scenario, GError **error)
{
    bool loaded = store_get_number(agent->host->store, "agent", "loaded", 0);
    if (!(loaded ? resume(agent, error) : begin(agent, scenario, error)))
        return false;
    agent->settings = agent->knowledge.scenario->settings;
    return true;
}

bool journal_prepare(struct agent *agent, const Entente__Prepare *prepare, GError **error)
{
    Entente__Prepare kept = *prepare;
    kept.n_jobs = kept.n_downtime = kept.n_relaxations = 0;
    g_autoptr(GBytes) record = message_pack(&kept);

    struct store *store = agent->host->store;
    store_begin(store, STORE_DURABLE);
    if (agent->in_doubt)
        store_delete(store, "journal", key_of(agent->transaction).text);
    put_in_journal(store, prepare->transaction, record);
    if (!store_commit(store, error))
        return false;
    g_clear_pointer(&agent->in_doubt, g_bytes_unref);
    agent->in_doubt = g_steal_pointer(&record);
    agent->transaction = prepare->transaction;
    return true;
}
