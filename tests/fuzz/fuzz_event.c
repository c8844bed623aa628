/* An event as a person gives it: the JSON body of an HTTP request, or else a command line with a
 * word on each line. Whatever is read must be read again from its canonical form. */
#include "common/model/rows.h"
#include "common/tables/read/pairs.h"
#include "console/api/submit.h"
#include "tests/fuzz/fuzz.h"

static const struct settings settings = {
    .unit = 60, .has_epoch = true, .epoch = 1799020800, .rate_per = 1};

/* The linker puts this in the place of the console's question to the mediator. */
bool tell_settings(struct call *call, struct settings *told) __asm__("__wrap_relay_settings");

bool tell_settings(G_GNUC_UNUSED struct call *call, struct settings *told)
{
    *told = settings;
    return true;
}

static void check_event(const struct event *event)
{
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GError) error = NULL;
    Entente__Row *canonical = event_to_message(arena, event);
    g_free(event_describe(event, &settings, true));
    if (!events_from_messages(arena, NULL, &canonical, 1, problems) &&
        !problems_pass(problems, &error))
        g_error("an event does not read back: %s", error->message);
}

static void read_body(json_t *body, struct problems *problems)
{
    struct call *call = call_new(NULL, NULL);
    call->body = body;
    const Entente__Submit *submit = submit_from_body(call, false);
    g_assert(submit || call->response);
    const GPtrArray *events = submit ? events_from_messages(call->arena, &settings, submit->changes,
                                                            submit->n_changes, problems)
                                     : NULL;
    for (guint i = 0; events && i < events->len; i++)
        check_event(events->pdata[i]);
    call_free(call);
}

static void read_words(const char *text, struct problems *problems)
{
    g_auto(GStrv) words = g_strsplit(text, "\n", -1);
    if (!words[0])
        return;
    g_autoptr(Event) event =
        event_from_words(&settings, words[0], (const char *const *)words + 1, false, problems);
    g_assert(event || problems_errors(problems));
    if (event)
        check_event(event);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    g_autoptr(Problems) problems = problems_new();
    json_t *body = *text == '{' ? json_loads(text, 0, NULL) : NULL;
    if (body)
        read_body(body, problems);
    else
        read_words(text, problems);
    return 0;
}
