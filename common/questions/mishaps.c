#include "common/questions/mishaps.h"

const char *mishap_kind_name(enum mishap_kind kind)
{
    return (const char *const[]){"outage", "absence", "loss", "delay", "part"}[kind];
}

struct listing {
    GArray *mishaps;
    GHashTable *places; /* of resources among them */
    int64_t now;
};

static void note_use(struct listing *listing, const char *name, int64_t start, bool in_role)
{
    const char *resource = name_intern(name);
    if (!g_hash_table_contains(listing->places, resource)) {
        g_hash_table_insert(listing->places, lent(resource),
                            GUINT_TO_POINTER(listing->mishaps->len));
        g_array_append_vals(listing->mishaps,
                            &(struct mishap){MISHAP_ABSENCE, resource, .from = CG_NEVER}, 1);
    }
    struct mishap *mishap =
        &g_array_index(listing->mishaps, struct mishap,
                       GPOINTER_TO_UINT(g_hash_table_lookup(listing->places, resource)));
    mishap->from = MIN(mishap->from, MAX(listing->now, start));
    mishap->kind = in_role ? mishap->kind : MISHAP_OUTAGE;
}

/* Returns when the work ends. */
static int64_t list_resources(struct listing *listing, const Entente__Plan *plan)
{
    int64_t horizon = listing->now;
    EACH (const Entente__Job, job, plan, jobs) {
        EACH (const Entente__Booking, work, job, bookings) {
            if (work->end <= MAX(listing->now, work->start))
                continue;
            horizon = work->end < CG_NEVER ? MAX(horizon, work->end) : horizon;
            note_use(listing, work->resource, work->start, false);
            EACH (const Entente__Assignment, held, work, with)
                note_use(listing, held->resource, work->start, true);
        }
    }
    return horizon;
}

static void list_pools(struct listing *listing, const struct table *resources)
{
    for (guint i = 0, count = listing->mishaps->len; i < count; i++) {
        struct mishap loss = g_array_index(listing->mishaps, struct mishap, i);
        const struct row *row = table_get(resources, loss.subject);
        loss.kind = MISHAP_LOSS;
        loss.amount =
            row && !row_number(row, RESOURCES_BATCH) ? row_number(row, RESOURCES_CAPACITY) / 2 : 0;
        if (loss.amount)
            g_array_append_val(listing->mishaps, loss);
    }
}

static void list_supplies(struct listing *listing, const struct table *supplies)
{
    TABLE_FOREACH (supply, supplies) {
        struct mishap delay = {MISHAP_DELAY, name_intern(row_text(supply, SUPPLIES_SUPPLY)),
                               .from = row_number(supply, SUPPLIES_ARRIVAL)};
        if (delay.from > listing->now && delay.from < CG_NEVER &&
            !row_number(supply, SUPPLIES_COUNT))
            g_array_append_val(listing->mishaps, delay);
    }
}

static void list_part(struct listing *listing, const Entente__Job *job)
{
    const Entente__Booking *next = NULL, *last = NULL;
    EACH (const Entente__Booking, work, job, bookings) {
        next = work->start >= listing->now && (!next || work->start < next->start) ? work : next;
        last = !last || work->end > last->end ? work : last;
    }
    if (last && last->end > listing->now && last->end < CG_NEVER)
        g_array_append_vals(
            listing->mishaps,
            &(struct mishap){MISHAP_PART, job->order, last->end, 0, next ? next : last}, 1);
}

GArray *mishaps_list(struct trial *trial, int64_t *horizon, GError **error)
{
    const Entente__Plan *plan = client_plan(trial->client, trial->arena, error);
    g_autoptr(Scenario) held =
        plan ? client_scenario(trial->client, TABLE_BIT(TABLE_SUPPLIES), error) : NULL;
    if (!held)
        return NULL;
    struct listing listing = {arena_vector(trial->arena, sizeof(struct mishap)),
                              arena_name_map(trial->arena), trial->settings.now};
    *horizon = list_resources(&listing, plan);
    /* With a factory away, the rest can still be tried. */
    g_autoptr(Scenario) floor = client_scenario(trial->client, TABLE_BIT(TABLE_RESOURCES), NULL);
    if (floor)
        list_pools(&listing, floor->tables[TABLE_RESOURCES]);
    list_supplies(&listing, held->tables[TABLE_SUPPLIES]);
    EACH (const Entente__Job, job, plan, jobs)
        if (*job->makes && !job->cancelled)
            list_part(&listing, job);
    return listing.mishaps;
}

/* Its next step starts so much later, or else its last runs over. */
static Entente__Submit *late_part(struct trial *trial, const struct mishap *mishap,
                                  int64_t duration)
{
    const Entente__Booking *work = mishap->held_up;
    if (work->start >= trial->settings.now)
        return trial_question(trial, "orders",
                              (const char *[]){"order", mishap->subject, "release",
                                               trial_cell(trial, work->start + duration), NULL});
    return trial_question(trial, "plan",
                          (const char *[]){"order", mishap->subject, "step",
                                           trial_cell(trial, work->step), "actual_end",
                                           trial_cell(trial, work->end + duration), NULL});
}

Entente__Submit *mishap_question(struct trial *trial, const struct mishap *mishap, int64_t duration)
{
    const char *from = trial_cell(trial, mishap->from),
               *to = trial_cell(trial, mishap->from + duration);
    if (mishap->kind == MISHAP_PART)
        return late_part(trial, mishap, duration);
    if (mishap->kind == MISHAP_DELAY)
        return trial_question(trial, "supplies",
                              (const char *[]){"supply", mishap->subject, "arrival", to, NULL});
    Entente__Submit *question =
        trial_question(trial, "outages",
                       (const char *[]){"resource", mishap->subject, "from", from, "to", to,
                                        mishap->amount ? "amount" : NULL,
                                        trial_cell(trial, mishap->amount), NULL});
    question->changes[0]->intent = ENTENTE__ROW__INTENT__CREATE; /* so the mediator names it */
    return question;
}
