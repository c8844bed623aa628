/* A frePPLe calendar gives a value at each moment, by buckets that overlap. Here that becomes the
 * commonest week as shifts, and outages and overtime wherever another week differs from it. */
#include <math.h>
#include <string.h>

#include "common/tables/civil.h"
#include "common/tables/import/frepple/plant.h"

/* A profile is an array of these, in order. Each holds until the next, and the first is at 0. */
struct level {
    int64_t from, value; /* in seconds from the Monday on or before now */
};

struct bucket {
    struct entry *entry;
    int64_t start, end, opens, closes, value;
    unsigned days;
    double priority;
};

static int64_t first_monday(const struct plant *plant)
{
    const int64_t a_monday = 4 * DAY;
    return floor_divide(plant->now - a_monday, WEEK) * WEEK + a_monday;
}

static int64_t length_of(const struct plant *plant)
{
    return ((plant->horizon - first_monday(plant)) / WEEK + 1) * WEEK;
}

static struct level level_at(const GArray *profile, unsigned index)
{
    return index < profile->len ? g_array_index(profile, struct level, index)
                                : (struct level){INT64_MAX, 0};
}

static void extend(GArray *profile, int64_t from, int64_t value)
{
    struct level level = {from, value};
    if (!profile->len || level_at(profile, profile->len - 1).value != value)
        g_array_append_val(profile, level);
}

static int64_t value_of(struct plant *plant, struct entry *entry, const char *field, bool sizes)
{
    double value = entry_number(plant->data, entry, field, 0);
    if (!sizes || value <= 0)
        return !sizes && value != 0;
    if (value != floor(value))
        data_note(plant->data, entry, "capacities that are not whole",
                  "rounded down, but not to 0");
    return (int64_t)CLAMP(value, 1, LIMIT_WHOLE);
}

static struct bucket bucket_of(struct plant *plant, struct entry *entry, bool sizes)
{
    struct data *data = plant->data;
    struct bucket bucket = {.entry = entry, .start = entry_date(data, entry, "startdate", 0)};
    bucket.end = entry_end(data, entry, "enddate");
    bucket.opens = entry_clock(data, entry, "starttime", 0);
    bucket.closes = entry_clock(data, entry, "endtime", DAY);
    bucket.closes += bucket.closes % MINUTE == MINUTE - 1; /* its last second counts */
    bucket.value = value_of(plant, entry, "value", sizes);
    bucket.priority = entry_number(data, entry, "priority", 0);
    for (int day = 0; day < 7; day++) {
        g_autofree char *name = g_ascii_strdown(civil_weekday_name(day), -1);
        bucket.days |= (unsigned)entry_flag(data, entry, name, true) << day;
    }
    if (bucket.closes <= bucket.opens)
        data_drop(data, entry, "calendar buckets that end before they start");
    if (bucket.start >= first_monday(plant) + length_of(plant))
        data_drop(data, entry, "calendar buckets more than two years after the last due date");
    return bucket;
}

/* frePPLe's engine takes the lowest priority, and of those the earliest start. */
static int by_rank(gconstpointer a, gconstpointer b)
{
    const struct bucket *x = a, *y = b;
    if (x->priority != y->priority)
        return x->priority < y->priority ? -1 : 1;
    return (x->start > y->start) - (x->start < y->start);
}

/* Adds the levels of one day, from its buckets in order of rank. */
static void add_day(struct plant *plant, const GArray *buckets, int64_t midnight, int64_t blank,
                    GArray *profile)
{
    for (int64_t at = midnight, next; at < midnight + DAY; at = next) {
        const struct bucket *ruling = NULL;
        next = midnight + DAY;
        for (unsigned i = 0; i < buckets->len; i++) {
            const struct bucket *bucket = &g_array_index(buckets, struct bucket, i);
            int64_t from = MAX(bucket->start, midnight + bucket->opens),
                    to = MIN(bucket->end, midnight + bucket->closes);
            if (from >= to || to <= at)
                continue;
            next = MIN(next, from > at ? from : to);
            if (from <= at && ruling && ruling->priority == bucket->priority &&
                ruling->value != bucket->value)
                data_note(plant->data, bucket->entry,
                          "calendar buckets that overlap one of the same priority",
                          "the one that starts first holds");
            if (from <= at && !ruling)
                ruling = bucket;
        }
        extend(profile, at - first_monday(plant), ruling ? ruling->value : blank);
    }
}

static const GArray *profile_of(struct plant *plant, struct entry *calendar, bool sizes)
{
    const char *name = entry_text(plant->data, calendar, "name");
    const char *key = plant_key(sizes ? "sizes" : "hours", name, NULL, NULL);
    GArray *profile = plant_recall(plant, key);
    if (profile)
        return profile;
    plant_remember(plant, key, profile = plant_array(plant, sizeof(struct level)));
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(struct bucket));
    g_autoptr(GArray) today = g_array_new(FALSE, FALSE, sizeof(struct bucket));
    ENTRIES (entry, data_where(plant->data, MODEL_BUCKET, "calendar", name)) {
        struct bucket bucket = bucket_of(plant, entry, sizes);
        if (!entry->dropped && bucket.end > first_monday(plant))
            g_array_append_val(all, bucket);
    }
    g_array_sort(all, by_rank);
    int64_t blank = calendar ? value_of(plant, calendar, "defaultvalue", sizes) : 1;
    for (int64_t day = 0; all->len && day < length_of(plant) / DAY; day++) {
        int64_t midnight = first_monday(plant) + day * DAY;
        g_array_set_size(today, 0);
        for (unsigned i = 0; i < all->len; i++) {
            const struct bucket *bucket = &g_array_index(all, struct bucket, i);
            if (bucket->days >> day % 7 & 1 && bucket->start < midnight + DAY &&
                bucket->end > midnight)
                g_array_append_vals(today, bucket, 1);
        }
        if (!plant_spend(plant, calendar, all->len + INT64_C(4) * today->len * today->len))
            break;
        add_day(plant, today, midnight, blank, profile);
    }
    if (!profile->len)
        extend(profile, 0, blank);
    return profile;
}

/* Walks two profiles together, through each stretch in which neither changes. */
struct walk {
    const GArray *profiles[2];
    unsigned at[2];
    int64_t from, to, values[2];
};

static bool walk_on(struct walk *walk, int64_t end)
{
    walk->from = walk->to;
    walk->to = end;
    for (int i = 0; i < 2; i++) {
        walk->at[i] += level_at(walk->profiles[i], walk->at[i] + 1).from <= walk->from;
        walk->values[i] = level_at(walk->profiles[i], walk->at[i]).value;
        walk->to = MIN(walk->to, level_at(walk->profiles[i], walk->at[i] + 1).from);
    }
    return walk->from < end;
}

static GArray *multiplied(struct plant *plant, const GArray *a, const GArray *b)
{
    GArray *product = plant_array(plant, sizeof(struct level));
    for (struct walk walk = {.profiles = {a, b}}; walk_on(&walk, length_of(plant));)
        extend(product, walk.from, walk.values[0] * walk.values[1]);
    return product;
}

static int64_t highest(const GArray *profile)
{
    int64_t most = 0;
    for (unsigned i = 0; i < profile->len; i++)
        most = MAX(most, level_at(profile, i).value);
    return most;
}

/* Of the weeks that are not closed throughout; NULL if there is none. */
static GArray *commonest_week(struct plant *plant, const GArray *profile)
{
    g_autoptr(GHashTable) counts =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_autoptr(GArray) week = g_array_new(FALSE, FALSE, sizeof(struct level));
    GArray *best = plant_array(plant, sizeof(struct level));
    unsigned at = 0, most = 0;
    for (int64_t monday = 0; monday < length_of(plant); monday += WEEK) {
        g_array_set_size(week, 0);
        at += level_at(profile, at + 1).from <= monday;
        extend(week, 0, level_at(profile, at).value);
        for (; level_at(profile, at + 1).from < monday + WEEK; at++)
            extend(week, level_at(profile, at + 1).from - monday, level_at(profile, at + 1).value);
        GBytes *key = g_bytes_new(week->data, week->len * sizeof(struct level));
        unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, key)) + 1;
        g_hash_table_insert(counts, key, GUINT_TO_POINTER(count));
        if (count > most && highest(week)) {
            most = count;
            g_array_append_vals(g_array_set_size(best, 0), week->data, week->len);
        }
    }
    return most ? best : NULL;
}

static GArray *repeated(struct plant *plant, const GArray *week)
{
    GArray *profile = plant_array(plant, sizeof(struct level));
    for (int64_t monday = 0; monday < length_of(plant); monday += WEEK)
        for (unsigned i = 0; i < week->len; i++)
            extend(profile, monday + level_at(week, i).from, level_at(week, i).value);
    return profile;
}

/* An outage can take units away from a shift, and nothing adds any. So if some day has more than
 * the week offers, every shift gets the most that there ever is. */
static GArray *roomy(struct plant *plant, const GArray *actual, GArray *week)
{
    int64_t most = highest(actual), in_overtime = highest(week);
    bool fits = true;
    for (struct walk walk = {.profiles = {actual, repeated(plant, week)}};
         walk_on(&walk, length_of(plant));)
        fits &= walk.values[0] <= (walk.values[1] ? walk.values[1] : in_overtime);
    if (fits)
        return week;
    GArray *raised = plant_array(plant, sizeof(struct level));
    for (unsigned i = 0; i < week->len; i++)
        extend(raised, level_at(week, i).from, level_at(week, i).value ? most : 0);
    return raised;
}

static void add_shifts(struct plant *plant, const struct entry *entry, const char *name,
                       const GArray *week)
{
    g_autoptr(GPtrArray) shifts = g_ptr_array_new();
    g_autoptr(GHashTable) alike = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    int64_t most = highest(week);
    for (unsigned i = 0; i < week->len; i++) {
        struct level level = level_at(week, i);
        int64_t end = MIN(level_at(week, i + 1).from, WEEK);
        for (int64_t day = level.from / DAY; level.value && day * DAY < end; day++) {
            int64_t from = MAX(level.from - day * DAY, 0), to = MIN(end - day * DAY, DAY);
            char *key = g_strdup_printf("%d %d %d", (int)from, (int)to, (int)level.value);
            struct row *shift = g_hash_table_lookup(alike, key);
            if (!shift)
                g_ptr_array_add(shifts, shift = plant_row(TABLE_CALENDARS, entry, name));
            g_hash_table_insert(alike, key, shift);
            row_set_number(shift, CALENDARS_DAYS, row_number(shift, CALENDARS_DAYS) | 1 << day);
            row_set_number(shift, CALENDARS_FROM, from);
            row_set_number(shift, CALENDARS_TO, to);
            if (level.value != most)
                row_set_number(shift, CALENDARS_CAPACITY, level.value);
        }
    }
    for (unsigned i = 0; i < shifts->len; i++)
        plant_put(plant, shifts->pdata[i]);
}

enum deviation_kind { CLOSED, SHORT, EXTRA, DEVIATION_KINDS };

struct deviation {
    enum deviation_kind kind;
    int64_t from, to, amount;
};

/* One deviation runs on through the hours that are closed in any case. */
static GArray *deviations_from(struct plant *plant, const GArray *actual, const GArray *week)
{
    GArray *all = plant_array(plant, sizeof(struct deviation));
    unsigned running[DEVIATION_KINDS] = {0}; /* an index, plus one */
    int64_t in_overtime = highest(week);
    for (struct walk walk = {.profiles = {actual, repeated(plant, week)}};
         walk_on(&walk, length_of(plant));) {
        int64_t has = walk.values[0], usual = walk.values[1];
        int64_t amounts[DEVIATION_KINDS] = {[CLOSED] = !has && usual,
                                            [SHORT] = has ? (usual ? usual : in_overtime) - has : 0,
                                            [EXTRA] = has && !usual};
        for (enum deviation_kind kind = 0; kind < DEVIATION_KINDS; kind++) {
            struct deviation *last =
                running[kind] ? &g_array_index(all, struct deviation, running[kind] - 1) : NULL;
            struct deviation next = {kind, walk.from, walk.to, amounts[kind]};
            if (last && last->amount == next.amount)
                last->to = walk.to;
            else if (next.amount)
                running[kind] = g_array_append_val(all, next)->len;
            else if (has || kind == EXTRA)
                running[kind] = 0;
        }
    }
    return all;
}

struct hours {
    const char *calendar; /* NULL if the week has no shifts to tell apart */
    int64_t most;         /* 0 if it is never open */
    GArray *deviations;
};

static const struct hours *hours_of(struct plant *plant, struct entry *const calendars[3])
{
    const char *names[3];
    g_autoptr(GString) title = g_string_new(NULL);
    const struct entry *first = NULL;
    for (int i = 0; i < 3; i++) {
        if ((names[i] = entry_text(plant->data, calendars[i], "name")))
            g_string_append_printf(title, "%s%s", first ? " & " : "", names[i]);
        first = first ? first : calendars[i];
    }
    const char *key = plant_key("week", names[0], names[1], names[2]);
    struct hours *hours = plant_recall(plant, key);
    if (hours)
        return hours;
    plant_remember(plant, key, hours = plant_memory(plant, sizeof *hours));
    const GArray *actual = profile_of(plant, calendars[2], calendars[2] != NULL);
    for (int i = 0; i < 2; i++)
        actual = multiplied(plant, actual, profile_of(plant, calendars[i], false));
    GArray *week = commonest_week(plant, actual);
    if (!week || !plant_spend(plant, first,
                              INT64_C(10) * (actual->len + week->len * length_of(plant) / WEEK)))
        return hours;
    week = roomy(plant, actual, week);
    hours->most = highest(week);
    hours->deviations = deviations_from(plant, actual, week);
    if (week->len > 1) {
        hours->calendar = plant_name(plant, NAMES_CALENDARS, "%s", title->str);
        add_shifts(plant, first, hours->calendar, week);
    }
    return hours;
}

static void add_deviation(struct plant *plant, const struct row *resource,
                          struct deviation deviation)
{
    enum table_id table = deviation.kind == EXTRA ? TABLE_OVERTIME : TABLE_OUTAGES;
    int64_t from = MAX(first_monday(plant) + deviation.from, plant->now),
            to = first_monday(plant) + deviation.to;
    if (to <= from)
        return;
    g_autofree char *name =
        g_strdup_printf("calendar-%u", table_size(plant->scenario->tables[table]) + 1);
    struct row *row = row_new(table);
    row_set_text(row, OUTAGES_OUTAGE, name);
    row_set_text(row, OUTAGES_RESOURCE, row_text(resource, RESOURCES_RESOURCE));
    plant_set_time(plant, row, OUTAGES_FROM, from);
    plant_set_time(plant, row, OUTAGES_TO, to);
    if (deviation.kind == SHORT)
        row_set_number(row, OUTAGES_AMOUNT, deviation.amount);
    plant_put(plant, row);
}

bool give_hours(struct plant *plant, struct row *resource, struct entry *first,
                struct entry *second, struct entry *sizes)
{
    if (!first && !second && !sizes)
        return true;
    const struct hours *hours =
        hours_of(plant, (struct entry *[]){first, second == first ? NULL : second, sizes});
    if (!hours->most)
        return false;
    row_set_text(resource, RESOURCES_CALENDAR, hours->calendar);
    if (sizes)
        row_set_number(resource, RESOURCES_CAPACITY, hours->most);
    for (unsigned i = 0; i < hours->deviations->len && !data_failed(plant->data); i++)
        add_deviation(plant, resource, g_array_index(hours->deviations, struct deviation, i));
    return true;
}
