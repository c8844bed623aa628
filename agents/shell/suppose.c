/* Changes to an agent's tables: supposed for the length of one request, or made for good. */
#include "agents/shell/shell.h"

#include "common/base/error.h"

static bool owns_all(const struct agent *agent, const GPtrArray *events, struct problems *problems)
{
    EACH_IN (const struct event, event, events) {
        if (table_spec(event->table)->owner != agent->knowledge.role->owner) {
            problems_error(problems, place_of(event->row, -1), "%s does not own the table %s",
                           agent->host->name, table_spec(event->table)->name);
            return false;
        }
    }
    return true;
}

struct changes *agent_suppose(struct agent *agent, Arena *arena, Entente__Row *const *rows,
                              size_t count, struct touched *touched, Entente__Refusal **refusal)
{
    g_autoptr(Problems) problems = problems_new();
    const GPtrArray *events = events_from_messages(arena, NULL, rows, count, problems);
    struct changes *changes = events && owns_all(agent, events, problems)
                                  ? events_apply(agent->knowledge.scenario, events, problems)
                                  : NULL;
    if (!changes) {
        *refusal = refusal_of_problems(arena, problems);
        return NULL;
    }
    const struct change *change;
    for (unsigned i = 0; (change = changes_get(changes, i)); i++)
        kinds_touch(agent->knowledge.role->kinds, agent->knowledge.scenario, change, touched);
    return changes;
}

bool agent_redo(struct agent *agent, Arena *arena, GBytes *prepare, struct touched *touched,
                GError **error)
{
    const Entente__Prepare *stored =
        message_unpack(arena, &entente__prepare__descriptor, g_bytes_get_data(prepare, NULL),
                       g_bytes_get_size(prepare));
    Entente__Refusal *refusal = NULL;
    struct changes *changes = NULL;
    if (stored && stored->settings) {
        settings_from_message(&agent->knowledge.scenario->settings, stored->settings);
        changes =
            agent_suppose(agent, arena, stored->changes, stored->n_changes, touched, &refusal);
    }
    if (changes)
        carried_add(agent->knowledge.carried, stored);
    if (changes)
        changes_keep(changes);
    else
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the journal of %s is damaged: %s",
                    agent->host->name, refusal ? refusal->text : "a record cannot be read");
    return changes != NULL;
}
