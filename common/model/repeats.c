#include "common/model/repeats.h"

#include <inttypes.h>
#include <string.h>

#include "common/tables/near.h"
#include "entente/stored.pb-c.h"

static const char space[] = STORE_PAST "events";

/* With its terminator, so that no two lists of texts run together alike. */
static void absorb(GChecksum *sum, const char *text)
{
    g_checksum_update(sum, (const guchar *)text, (gssize)strlen(text) + 1);
}

static GChecksum *digest_begin(const char *first)
{
    GChecksum *sum = g_checksum_new(G_CHECKSUM_SHA256);
    absorb(sum, first);
    return sum;
}

static char *digest_end(Arena *arena, GChecksum *sum)
{
    char *digest = arena_strdup(arena, g_checksum_get_string(sum));
    g_checksum_free(sum);
    return digest;
}

static int by_text(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void absorb_in_any_order(GChecksum *sum, GPtrArray *texts)
{
    g_ptr_array_sort(texts, by_text);
    EACH_IN (const char, text, texts)
        absorb(sum, text);
    absorb(sum, "");
}

/* Neither the spelling of its table and columns, nor their order, nor its place counts. */
static void absorb_row(GChecksum *sum, const Entente__Row *row)
{
    g_autofree char *table = keyword_fold(row->table);
    absorb(sum, table);
    absorb(sum, row->deletes ? "deletes" : "puts");
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i + 1 < row->n_cells; i += 2) {
        g_autofree char *column = keyword_fold(row->cells[i]);
        g_ptr_array_add(cells, g_strconcat(column, " ", row->cells[i + 1], NULL));
    }
    absorb_in_any_order(sum, cells);
}

static const char *moment_of(Arena *arena, const Entente__Submit *submit)
{
    return submit->has_at ? arena_printf(arena, "%" PRId64, submit->at) : "";
}

char *origin_of_typing(Arena *arena, const Entente__Submit *submit, const char *at)
{
    GChecksum *sum = digest_begin(at ? at : moment_of(arena, submit));
    EACH (const Entente__Row, change, submit, changes)
        absorb_row(sum, change);
    return digest_end(arena, sum);
}

char *origin_of_export(Arena *arena, const struct scenario *export, const char *manner)
{
    g_autoptr(Arena) scratch = arena_new();
    GChecksum *sum = digest_begin(manner);
    for (enum table_id table = 0; table < TABLE_COUNT; table++) {
        GPtrArray *rows = arena_list(scratch);
        TABLE_FOREACH (row, export->tables[table]) {
            if (!row->line) /* a setting that it took over from the running set */
                continue;
            GChecksum *one = digest_begin("");
            absorb_row(one, row_to_message(scratch, row));
            g_ptr_array_add(rows, digest_end(scratch, one));
        }
        if (!(export->held & TABLE_BIT(table)))
            continue;
        absorb(sum, arena_printf(scratch, "%s %x", table_spec(table)->name, export->unsaid[table]));
        absorb_in_any_order(sum, rows);
    }
    return digest_end(arena, sum);
}

static const char *content_of(Arena *arena, const Entente__Submit *submit,
                              const struct settings *settings)
{
    g_autoptr(Arena) scratch = arena_new();
    g_autoptr(Problems) ignored = problems_new();
    const GPtrArray *events = events_from_messages(scratch, submit->as_typed ? settings : NULL,
                                                   submit->changes, submit->n_changes, ignored);
    if (!events)
        return "";
    GChecksum *sum = digest_begin(moment_of(scratch, submit));
    EACH_IN (const struct event, event, events)
        absorb_row(sum, event_to_message(scratch, event));
    EACH (const Entente__Lot, lot, submit, lots)
        absorb(sum, arena_printf(scratch, "lot %d %" PRId64 " %" PRId64 " %" PRId64 " %s\n%s",
                                 lot->purpose, lot->quantity, lot->step, lot->due, lot->order,
                                 lot->name));
    if (submit->undo || submit->deliver_short)
        absorb(sum, submit->undo ? "undo" : "short");
    return digest_end(arena, sum);
}

struct event_marks event_marks_of(Arena *arena, const Entente__Submit *submit, const char *sender,
                                  const struct settings *settings)
{
    bool typed_here = submit->as_typed && !*submit->origin;
    return (struct event_marks){
        .id = submit->id,
        .sender = sender,
        .content = content_of(arena, submit, settings),
        .origin = typed_here ? origin_of_typing(arena, submit, NULL) : submit->origin,
    };
}

static Entente__StoredEvents *namesakes_of(Arena *arena, struct store *store, const char *id)
{
    Entente__StoredEvents *known =
        message_load(arena, &entente__stored_events__descriptor, store, space, id);
    return known ? known : NEW(arena, stored_events);
}

static bool same_digest(const char *a, const char *b)
{
    return *a && strcmp(a, b) == 0;
}

void *repeats_recall(Arena *arena, struct store *store, const struct event_marks *marks)
{
    const Entente__StoredEvents *known = namesakes_of(arena, store, marks->id);
    bool used = false;
    EACH (Entente__StoredEvents__Event, event, known, events) {
        if (event->receipt && (same_digest(event->content, marks->content) ||
                               same_digest(event->origin, marks->origin))) {
            event->receipt->repeated = true;
            return event->receipt;
        }
        used |= strcmp(event->sender, marks->sender) == 0;
    }
    /* An event that cannot be read is better refused for that. */
    if (!used || !*marks->content)
        return NULL;
    return refusal_new(arena, REFUSAL(BAD_INPUT),
                       "the id %s belongs to an earlier event that said something else, so this "
                       "one was not taken; give it an id of its own",
                       quote(marks->id).text);
}

void repeats_record(struct store *store, const struct event_marks *marks,
                    const Entente__Receipt *receipt)
{
    g_autoptr(Arena) arena = arena_new();
    const Entente__StoredEvents *known = namesakes_of(arena, store, marks->id);
    Entente__StoredEvents *all = NEW(arena, stored_events);
    EACH (Entente__StoredEvents__Event, earlier, known, events)
        APPEND(arena, all, events, earlier);
    Entente__StoredEvents__Event *event = ADD(arena, all, events, stored_events__event);
    event->sender = lent(marks->sender);
    event->content = lent(marks->content);
    event->origin = lent(marks->origin);
    event->receipt = message_copy(arena, receipt);
    message_store(store, space, marks->id, all);
}
