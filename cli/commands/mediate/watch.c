#include "cli/commands/command.h"
#include "cli/session/session.h"
#include "cli/show/mediation.h"
#include "cli/show/status.h"
#include "cli/show/words.h"
#include "common/client/views.h"

struct watch {
    struct session *session;
    bool greeted;
    /* The mediation that was last told of. */
    uint64_t number;
    double best;
    bool concluded;
};

static void print_typed(const char *type, json_t *fields)
{
    g_autoptr(json_t) line = json_pack("{ss}", "type", type);
    json_object_update_new(line, fields);
    print_json(line);
}

static void on_status(void *self, const Entente__Status *status)
{
    struct watch *watch = self;
    const struct terminal *terminal = &watch->session->terminal;
    narrator_meet(&watch->session->narrator, status);
    if (watch->session->json) {
        print_typed("status", message_json(status));
    } else if (!watch->greeted) {
        show_set(terminal, status);
        show_state(terminal, status);
        terminal_print(terminal, STYLE_FAINT, "Watching. Ctrl-C ends that, and not the set.\n\n");
    }
    watch->greeted = true;
}

static void on_entry(void *self, const Entente__Entry *entry)
{
    struct session *session = ((struct watch *)self)->session;
    if (session->json) {
        print_typed("entry", entry_json(entry));
    } else if (strcmp(entry->kind, "proposal") != 0 && strcmp(entry->kind, "conflict") != 0) {
        progress_clear(&session->narrator.progress);
        narrator_show(&session->narrator, entry, show_entry_time(&session->terminal, entry, false));
    }
}

static void show_improvement(struct watch *watch, const Entente__Mediation *mediation)
{
    const Entente__Proposal *best = mediation->proposals[0];
    Entente__Entry entry = ENTENTE__ENTRY__INIT;
    g_autofree char *text = g_strdup_printf("best after %s, at a cost of %s: %s",
                                            format_seconds(mediation->seconds).text,
                                            format_money(best->cost).text, best->summary);
    entry.wall_us = g_get_real_time();
    entry.kind = "improvement";
    entry.from = lent(role_name(ROLE_MEDIATOR));
    entry.text = text;
    on_entry(watch, &entry);
    watch->best = best->cost;
}

static void on_mediation(void *self, const Entente__Mediation *mediation)
{
    struct watch *watch = self;
    struct session *session = watch->session;
    if (session->json) {
        print_typed("mediation", message_json(mediation));
        return;
    }
    narrator_follow(&session->narrator, mediation);
    if (mediation->number != watch->number) {
        watch->number = mediation->number;
        watch->best = G_MAXDOUBLE;
        watch->concluded = false;
    }
    if (mediation->state == ENTENTE__MEDIATION__STATE__SEARCHING && mediation->n_proposals &&
        mediation->proposals[0]->cost < watch->best)
        show_improvement(watch, mediation);
    if (mediation->state == ENTENTE__MEDIATION__STATE__OPEN && !watch->concluded) {
        show_findings(&session->terminal, mediation, false);
        terminal_print(&session->terminal, STYLE_PLAIN, "\n");
        watch->concluded = true;
    }
}

static void on_connected(void *self, bool connected)
{
    struct session *session = ((struct watch *)self)->session;
    narrator_pause(&session->narrator);
    if (session->json)
        print_typed("connection", json_pack("{sb}", "up", connected));
    else
        terminal_print(&session->terminal, connected ? STYLE_GOOD : STYLE_BAD, "%s\n",
                       connected ? "The mediator is back." : "The mediator has gone away.");
}

static bool run(struct session *session, G_GNUC_UNUSED void *self, GError **error)
{
    static const struct client_listener listener = {.status = on_status,
                                                    .mediation = on_mediation,
                                                    .entry = on_entry,
                                                    .connected = on_connected};
    enum { PROGRESS_MS = 100 };
    struct watch watch = {.session = session};
    session->client = client_open(&session->target, error);
    if (!session->client || !client_listen(session->client, &listener, &watch, error))
        return false;
    while (fflush(stdout) == 0 && !ferror(stdout)) {
        if (!client_wait(session->client, session->narrator.began ? PROGRESS_MS : -1, error))
            return false;
        narrator_tick(&session->narrator);
    }
    return true;
}

static int main_of_watch(int argc, char **argv)
{
    static const struct session_spec spec = {
        .doc = "Follow the dialogue between the mediator and the agents, and the proposals as they "
               "improve.\v"
               "It goes on through a restart of the mediator, and ends with status 1 when the set "
               "has stopped. With --json, each line has a \"type\": status, entry, mediation or "
               "connection.",
        .run = run,
    };
    return session_main(&spec, NULL, argc, argv);
}

const struct command command_watch = {"watch", COMMANDS_MEDIATE,
                                      "Follow the dialogue and the proposals live", main_of_watch};
