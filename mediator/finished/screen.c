/* An archived order that came back as a new row would be made a second time. */
#include "mediator/finished/finished.h"
#include "mediator/inquiry/wording.h"
#include "mediator/state/shelves.h"

/* The order that a change is about, or NULL. */
static const char *order_of(const struct event *event)
{
    int column = column_named(event->table, "order");
    return column < 0 ? NULL : row_text(event->row, column);
}

static void screen(struct inquiry *inquiry)
{
    if (!inquiry->mediator->state->archived)
        return;
    GPtrArray *events = inquiry->change.events;
    struct name_set *archived = name_set_new(inquiry->arena);
    for (guint i = events->len; i-- > 0;) {
        const char *order = order_of(events->pdata[i]);
        if (order && shelves_have(inquiry->mediator, order)) {
            name_set_add(archived, order);
            g_ptr_array_remove_index(events, i);
        }
    }
    if (!archived->names->len)
        return;
    const char *names =
        names_in_words(inquiry->arena, (char **)archived->names->pdata, archived->names->len);
    EACH_IN (const struct task, task, inquiry->tasks)
        if (task->envelope->submit->as_typed || task->role != ROLE_PLANNER)
            inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                              "an order in the archive cannot be changed, and a "
                                              "new one needs another name: %s",
                                              names));
    inquiry_warn(inquiry, "the rows of archived orders are left out: %s", names);
}

const struct phase screen_phase = {screen, NULL};
