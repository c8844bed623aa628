/* An agent's durable state: its tables as they once stood, and a journal of the Prepares that it
 * has voted for since. All but the last of those were committed, for a vote deletes the one before
 * it if that was not. So a transaction costs one wait for the disk. */
#include <inttypes.h>
#include <string.h>

#include "agents/shell/shell.h"
#include "common/base/error.h"
#include "common/base/log.h"
#include "common/model/first_release.h"
#include "common/tables/read/load.h"
#include "entente/stored.pb-c.h"

enum { ROWS_PER_RECORD = 4096, MOST_RECORDS = 256, MOST_BYTES = 1 << 18 };
/* So that it does not hold up the questions that follow a commit. */
enum { COMPACT_AFTER_MS = 500 };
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
    g_autoptr(Arena) scratch = arena_new();
    message_store(store, "agent", "carried",
                  carried_sum_up(agent->knowledge.carried, scratch, agent->knowledge.scenario));
    store_put_number(store, "agent", "loaded", FORMAT);
}

struct replay {
    struct agent *agent;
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

bool journal_apply(struct agent *agent, Arena *arena, struct touched *touched, GError **error)
{
    struct journal *journal = &agent->journal;
    if (!agent_redo(agent, arena, journal->in_doubt, touched, error))
        return false;
    journal->applied = MAX(journal->applied, journal->transaction);
    journal->bytes += g_bytes_get_size(journal->in_doubt);
    g_clear_pointer(&journal->in_doubt, g_bytes_unref);
    if (++journal->records > MOST_RECORDS || journal->bytes > MOST_BYTES)
        host_set_timer(agent->host, TIMER_COMPACT, COMPACT_AFTER_MS);
    return true;
}

static bool read_journal(void *self, const char *key, const uint8_t *value, size_t size,
                         GError **error)
{
    struct replay *replay = self;
    struct agent *agent = replay->agent;
    g_autoptr(Arena) arena = arena_new();
    struct journal *journal = &agent->journal;
    struct touched touched = touched_new(arena);
    if (journal->in_doubt && !journal_apply(agent, arena, &touched, error))
        return false;
    const Entente__Prepare *old =
        replay->is_old ? message_unpack(arena, &entente__prepare__descriptor, value, size) : NULL;
    if (old)
        keep_meaning(replay, arena, old->changes, old->n_changes);
    journal->in_doubt = old ? message_pack(old) : g_bytes_new(value, size);
    journal->transaction = g_ascii_strtoull(key, NULL, 16);
    return journal->transaction != journal->applied || journal_apply(agent, arena, &touched, error);
}

Entente__Journal *journal_to_message(const struct agent *agent, Arena *arena)
{
    Entente__Journal *message = NEW(arena, journal);
    message->id = agent->journal.id;
    message->process = agent->journal.process;
    message->applied = agent->journal.applied;
    message->seen = message_copy(arena, &agent->journal.seen);
    return message;
}

static void write_progress(const struct agent *agent)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__StoredJournal *record = NEW(arena, stored_journal);
    record->journal = journal_to_message(agent, arena);
    record->key = (ProtobufCBinaryData){SEAL_KEY_SIZE, (uint8_t *)agent->journal.key};
    message_store(agent->host->store, "agent", "journal", record);
}

static void take_milestone(struct journal *journal, const Entente__Milestone *seen)
{
    journal->seen.set = seen->set;
    journal->seen.run = seen->run;
    journal->seen.revision = seen->revision;
}

/* A new database, and one of format 1, get their identity here. */
static void read_progress(struct agent *agent)
{
    g_autoptr(Arena) arena = arena_new();
    const Entente__StoredJournal *record = message_load(arena, &entente__stored_journal__descriptor,
                                                        agent->host->store, "agent", "journal");
    struct journal *journal = &agent->journal;
    entente__milestone__init(&journal->seen);
    journal->process = host_random(agent->host);
    if (!record || !record->journal || !record->journal->seen || record->key.len != SEAL_KEY_SIZE) {
        journal->id = host_random(agent->host) | 1;
        seal_make_key(agent);
        return;
    }
    journal->id = record->journal->id;
    journal->transaction = journal->applied = record->journal->applied;
    take_milestone(journal, record->journal->seen);
    memcpy(journal->key, record->key.data, SEAL_KEY_SIZE);
}

/* If it is lost, the next vote or Update stores it. */
void journal_note(struct agent *agent, const Entente__Milestone *seen)
{
    take_milestone(&agent->journal, seen);
    g_autoptr(GError) error = NULL;
    store_begin(agent->host->store, STORE_LAZY);
    write_progress(agent);
    if (!store_commit(agent->host->store, &error))
        log_warning("cannot note how far the journal has come: %s", error->message);
}

static void put_in_journal(struct store *store, uint64_t transaction, GBytes *prepare)
{
    store_put(store, "journal", key_of(transaction).text, g_bytes_get_data(prepare, NULL),
              g_bytes_get_size(prepare));
}

static bool compact(struct agent *agent, GError **error)
{
    struct store *store = agent->host->store;
    struct journal *journal = &agent->journal;
    store_begin(store, STORE_DURABLE);
    write_tables(agent);
    write_progress(agent);
    store_clear(store, "journal");
    if (journal->in_doubt)
        put_in_journal(store, journal->transaction, journal->in_doubt);
    journal->records = journal->bytes = 0;
    return store_commit(store, error);
}

void journal_compact(struct agent *agent)
{
    g_autoptr(GError) error = NULL;
    if (!compact(agent, &error))
        log_warning("cannot shorten the journal, which still says everything: %s", error->message);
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
    struct replay replay = {agent, store_get_number(store, "agent", "loaded", 0) < FORMAT};
    g_autoptr(Arena) arena = arena_new();
    const Entente__Prepare *past =
        message_load(arena, &entente__prepare__descriptor, store, "agent", "carried");
    if (past)
        carried_add(agent->knowledge.carried, past);
    agent->knowledge.scenario = empty_scenario(agent);
    if (!store_each(store, "tables", read_tables, &replay, error) ||
        !store_each(store, "journal", read_journal, &replay, error))
        return false;
    return !replay.is_old || compact(agent, error);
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
    return problems_pass(problems, error) && compact(agent, error);
}

bool journal_open(struct agent *agent, const char *scenario, GError **error)
{
    bool loaded = store_get_number(agent->host->store, "agent", "loaded", 0);
    read_progress(agent);
    if (!(loaded ? resume(agent, error) : begin(agent, scenario, error)))
        return false;
    agent->settings = agent->knowledge.scenario->settings;
    return true;
}

bool journal_prepare(struct agent *agent, const Entente__Prepare *prepare,
                     enum store_durability durability, GError **error)
{
    Entente__Prepare kept = *prepare;
    kept.n_jobs = kept.n_downtime = kept.n_relaxations = 0;
    g_autoptr(GBytes) record = message_pack(&kept);

    struct store *store = agent->host->store;
    struct journal *journal = &agent->journal;
    store_begin(store, durability);
    if (journal->in_doubt)
        store_delete(store, "journal", key_of(journal->transaction).text);
    put_in_journal(store, prepare->transaction, record);
    finished_write(agent, prepare);
    write_progress(agent);
    if (!store_commit(store, error))
        return false;
    g_clear_pointer(&journal->in_doubt, g_bytes_unref);
    journal->in_doubt = g_steal_pointer(&record);
    journal->transaction = prepare->transaction;
    return true;
}
