#include "mediator/state/refused.h"

#include "common/base/log.h"
#include "mediator/state/history.h"
#include "mediator/state/members.h"
#include "mediator/state/status.h"

void refused_free(void *refused)
{
    arena_free(((struct refused *)refused)->arena);
}

/* One that has gone is taken to be back when its name is. */
static bool is_about(const struct refused *refused, const struct peer *peer)
{
    return refused->peer.id ? refused->peer.id == peer->id
                            : refused->peer.role == peer->role &&
                                  name_same(refused->peer.name, name_intern(peer->name));
}

void refused_forget(struct mediator *mediator, const struct peer *peer, bool let_in)
{
    for (guint i = mediator->refused->len; i-- > 0;) {
        struct refused *refused = mediator->refused->pdata[i];
        if (!is_about(refused, peer))
            continue;
        refused->peer.id = 0;
        if (let_in || !refused->halts)
            g_ptr_array_remove_index(mediator->refused, i);
        status_changed(mediator);
    }
}

void refused_add(struct mediator *mediator, const struct peer *peer, const Entente__Hello *hello,
                 const char *text, bool halts)
{
    g_autoptr(Arena) arena = arena_new();
    envelope_send(mediator->host, peer->id, 0, 0,
                  refusal_new(arena, REFUSAL(BAD_INPUT), "%s", text));
    EACH_IN (const struct refused, known, mediator->refused)
        if (known->peer.id == peer->id && g_str_equal(known->text, text))
            return;
    refused_forget(mediator, peer, halts);
    if (mediator->refused->len >= MOST_MEMBERS)
        return;
    struct refused *refused = ARENA_ARRAY(arena, struct refused, 1);
    *refused = (struct refused){.peer = {peer->id, peer->role, name_intern(peer->name)},
                                .hello = message_copy(arena, hello),
                                .text = arena_strdup(arena, text),
                                .halts = halts};
    refused->arena = g_steal_pointer(&arena);
    g_ptr_array_add(mediator->refused, refused);
    log_warning("%s", text);
    history_note(mediator, "refusal", mediator->host->name, text);
    status_changed(mediator);
}

const struct refused *refused_named(const struct mediator *mediator, const char *name)
{
    const struct refused *found = NULL;
    EACH_IN (const struct refused, refused, mediator->refused)
        found = name_same(refused->peer.name, name) ? refused : found;
    return found;
}

const char *refused_halt(const struct mediator *mediator)
{
    EACH_IN (const struct refused, refused, mediator->refused)
        if (refused->halts)
            return refused->text;
    return NULL;
}
