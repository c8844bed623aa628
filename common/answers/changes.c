/* For foremen: what has changed for each resource and person since a plan version. */
#include "common/answers/making.h"

/* An activity's place, then or now. The resource is blank if it has none. */
struct spot {
    const char *resource;
    int64_t start, end;
    Entente__Assignment *const *with;
    size_t n_with;
};

/* An activity that has changed, as one resource sees it. */
struct notice {
    const char *resource, *role; /* the role is blank for the way */
    const Entente__Placement *before;
    const Entente__Booking *booking; /* or NULL */
    struct spot was, now;
    bool had, has;
    int rank; /* of the resource in the plant */
};

/* The resource of the way for a blank role; blank if there is none. */
static const char *holder(const struct spot *spot, const char *role)
{
    EACH (const Entente__Assignment, held, spot, with)
        if (g_str_equal(held->role, role))
            return held->resource;
    return *role ? "" : spot->resource;
}

static bool is_same(const char *a, const char *b)
{
    return name_same(name_from(a), name_from(b));
}

static bool has_same_crew(const struct spot *a, const struct spot *b)
{
    bool same = is_same(a->resource, b->resource) && a->n_with == b->n_with;
    EACH (const Entente__Assignment, held, a, with)
        same &= is_same(held->resource, holder(b, held->role));
    return same;
}

static void notify(GArray *notices, struct notice notice, const char *role)
{
    const char *was = holder(&notice.was, role), *now = holder(&notice.now, role);
    bool stays = *was && is_same(was, now);
    notice.role = role;
    for (int is_new = stays; is_new < 2; is_new++) {
        notice.resource = is_new ? now : was;
        notice.had = stays || !is_new;
        notice.has = is_new;
        if (*notice.resource)
            g_array_append_val(notices, notice);
    }
}

static void list_notices(GArray *notices, const Entente__Placement *before, const Entente__Job *job)
{
    struct notice notice = {
        .before = before,
        .was = {before->resource, before->start, before->end, before->with, before->n_with},
        .now = {.resource = ""}};
    for (size_t i = 0; job && i < job->n_bookings; i++)
        notice.booking = job->bookings[i]->step == before->step ? job->bookings[i] : notice.booking;
    const Entente__Booking *booking = notice.booking;
    if (booking)
        notice.now = (struct spot){booking->resource, booking->start, booking->end, booking->with,
                                   booking->n_with};
    if (notice.was.start == notice.now.start && has_same_crew(&notice.was, &notice.now))
        return;
    notify(notices, notice, "");
    EACH (const Entente__Assignment, held, &notice.was, with)
        notify(notices, notice, held->role);
    EACH (const Entente__Assignment, held, &notice.now, with)
        if (!*holder(&notice.was, held->role))
            notify(notices, notice, held->role);
}

static int64_t time_of(const struct notice *notice)
{
    return notice->has ? notice->now.start : notice->was.start;
}

static int by_resource(const void *a, const void *b)
{
    const struct notice *x = a, *y = b;
    return x->rank != y->rank ? x->rank - y->rank
                              : (time_of(x) > time_of(y)) - (time_of(x) < time_of(y));
}

static const char *change_of(const struct notice *notice)
{
    if (notice->had != notice->has)
        return notice->has ? "added" : "removed";
    if (notice->was.start == notice->now.start)
        return "crew";
    return notice->now.start > notice->was.start ? "later" : "earlier";
}

static char *note_on(const struct notice *notice)
{
    const char *other = holder(notice->has ? &notice->was : &notice->now, notice->role);
    GString *note = g_string_new(NULL);
    if (notice->had != notice->has && *other)
        g_string_printf(note, "%s %s", notice->has ? "from" : "to", other);
    if (notice->has && *notice->role)
        g_string_append_printf(note, "%sas %s on %s", note->len ? ", " : "", notice->role,
                               notice->now.resource);
    for (size_t i = 0; notice->has && !*notice->role && i < notice->now.n_with; i++)
        g_string_append_printf(note, "%swith %s", note->len ? ", " : "",
                               notice->now.with[i]->resource);
    return g_string_free(note, FALSE);
}

static void add_notice(const struct answering *answering, const struct notice *notice,
                       const char *factory)
{
    g_autofree char *note = note_on(notice);
    answer_add(
        answering, "changes",
        json_pack("{so so ss so sI so so so so so}", "factory", text_json(factory), "resource",
                  text_json(notice->resource), "change", change_of(notice), "order",
                  text_json(notice->before->order), "step", (json_int_t)notice->before->step,
                  "operation", text_json(notice->booking ? notice->booking->name : ""), "start",
                  time_json(notice->has ? notice->now.start : CG_NEVER), "end",
                  time_json(notice->has ? notice->now.end : CG_NEVER), "was",
                  time_json(notice->had ? notice->was.start : CG_NEVER), "note", text_json(note)));
}

static bool is_wanted(const struct answering *answering, const char *resource, const char *factory)
{
    return !answering->only || is_same(answering->only, resource) ||
           is_same(answering->only, factory);
}

static bool make(const struct answering *answering, GError **error)
{
    Arena *arena = answering->arena;
    Entente__GetChronicle *request = NEW(arena, get_chronicle);
    request->has_since = true;
    request->since = answering->since;
    Entente__GetPlant *names = NEW(arena, get_plant);
    names->span = NEW(arena, span);
    const Entente__Chronicle *chronicle = client_ask(answering->client, arena, request, error);
    const Entente__Plant *plant =
        chronicle ? client_ask(answering->client, arena, names, error) : NULL;
    if (!plant)
        return false;
    GHashTable *jobs = arena_name_map(arena), *places = arena_name_map(arena);
    bool known = !answering->only;
    EACH (Entente__Job, job, answering->plan, jobs)
        g_hash_table_insert(jobs, lent(name_intern(job->order)), job);
    for (size_t i = 0; i < plant->n_resources; i++) {
        const Entente__Plant__Resource *resource = plant->resources[i];
        g_hash_table_insert(places, lent(name_intern(resource->resource)), &plant->resources[i]);
        known |= is_wanted(answering, resource->resource, resource->factory);
    }
    if (!known)
        return answer_refuse_only(answering, &changes_answer, error);

    GArray *notices = arena_vector(arena, sizeof(struct notice));
    EACH (const Entente__Placement, before, chronicle, before)
        list_notices(notices, before, g_hash_table_lookup(jobs, name_intern(before->order)));
    EACH_ELEMENT (struct notice, notice, notices) {
        Entente__Plant__Resource **place =
            g_hash_table_lookup(places, name_intern(notice->resource));
        notice->rank = place ? (int)(place - plant->resources) : -1;
    }
    g_array_sort(notices, by_resource);
    EACH_ELEMENT (const struct notice, notice, notices) {
        const char *factory = notice->rank < 0 ? "" : plant->resources[notice->rank]->factory;
        if (is_wanted(answering, notice->resource, factory))
            add_notice(answering, notice, factory);
    }
    return true;
}

const struct answer changes_answer = {
    .name = "changes",
    .only = "resource",
    .compares = true,
    .make = make,
    .sheets =
        (const struct sheet[]){{"changes", "What has changed, by resource", "No work has changed.",
                                (const struct field[]){{"factory", FIELD_TEXT},
                                                       {"resource", FIELD_TEXT},
                                                       {"change", FIELD_TEXT},
                                                       {"order", FIELD_TEXT},
                                                       {"step", FIELD_NUMBER},
                                                       {"operation", FIELD_TEXT},
                                                       {"start", FIELD_TIME},
                                                       {"end", FIELD_TIME},
                                                       {"was", FIELD_TIME},
                                                       {"note", FIELD_TEXT},
                                                       {0}}},
                               {0}},
};
