#include "mediator/commit/decisions.h"

static bool is_entered(const struct inquiry *inquiry, const Entente__Decision *decision)
{
    const Entente__Submit *submit =
        inquiry_is(inquiry, TASK_EVENT) ? inquiry->task->envelope->submit : NULL;
    for (size_t i = 0; submit && i < submit->n_entered; i++)
        if (submit->entered[i] == decision->number)
            return true;
    return false;
}

static column_set cells_of(const struct event *event)
{
    return (event->row->given | event->cleared) &
           ~FIRST_COLUMNS(table_spec(event->table)->key_count);
}

/* A row that was made here stays to be entered, however it is changed. */
static bool overrules(const struct event *event, const struct event *decided, bool made)
{
    if (event->table != decided->table || !row_same_key(event->row, decided->row))
        return false;
    bool finishes = event->table == TABLE_ORDERS && !made &&
                    row_number(event->row, ORDERS_STATUS) == STATUS_DONE;
    return event->deletes || decided->deletes || finishes ||
           (!made && cells_of(event) & cells_of(decided));
}

static bool is_overruled(const struct inquiry *inquiry, const Entente__Decision *decision)
{
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Problems) ignored = problems_new();
    const GPtrArray *decided = events_from_messages(arena, NULL, &decision->change, 1, ignored);
    EACH_IN (const struct event, event, inquiry->change.events)
        if (decided && !event->decided &&
            overrules(event, decided->pdata[0], decision->inverse->deletes))
            return true;
    return false;
}

void decisions_update(const struct inquiry *inquiry, Entente__StoredState *state)
{
    Entente__Decision *const *before = state->decisions;
    size_t count = state->n_decisions;
    state->decisions = NULL;
    state->n_decisions = 0;
    EACH_OF (Entente__Decision, decision, before, count)
        if (!is_entered(inquiry, decision) && !is_overruled(inquiry, decision))
            APPEND(inquiry->arena, state, decisions, decision);
    EACH_IN (Entente__Decision, decision, inquiry->change.decisions) {
        if (!decision->inverse)
            continue;
        decision->number = ++state->last_decision;
        decision->plan_version = state->plan_version + !inquiry_is(inquiry, TASK_ACCEPT);
        if (decision->inverse->deletes) /* a lot has its order's prices */
            row_hide_prices(decision->change);
        APPEND(inquiry->arena, state, decisions, decision);
    }
}
