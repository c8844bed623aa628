#include "common/tables/import/frepple/data.h"

#include <string.h>

#include "common/tables/near.h"

struct entry *const *entries_of(const GPtrArray *list)
{
    return (struct entry *const *)list->pdata;
}

GPtrArray *entries_new(void)
{
    return g_ptr_array_new_null_terminated(1, NULL, TRUE);
}

struct data *data_new(GArray *omissions, struct problems *problems)
{
    struct data *data = g_new0(struct data, 1);
    for (int model = 0; model < MODEL_COUNT; model++)
        data->entries[model] = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    data->indexes =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_hash_table_unref);
    data->noted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    data->omissions = omissions;
    data->problems = problems;
    data->earlier_errors = problems_errors(problems);
    return data;
}

void data_free(struct data *data)
{
    for (int model = 0; model < MODEL_COUNT; model++)
        g_ptr_array_unref(data->entries[model]);
    g_hash_table_unref(data->indexes);
    g_hash_table_unref(data->noted);
    g_free(data);
}

bool data_failed(const struct data *data)
{
    return problems_errors(data->problems) > data->earlier_errors;
}

void data_add(struct data *data, enum model model, struct place place, const GArray *fields)
{
    if (!fields->len)
        return;
    size_t size = fields->len * sizeof(struct field);
    struct entry *entry = g_malloc(sizeof *entry + size);
    *entry = (struct entry){.model = model, .place = place, .count = fields->len};
    memcpy(entry->fields, fields->data, size);
    g_ptr_array_add(data->entries[model], entry);
    if (model_spec(model)->names_only)
        entry_text(data, entry, "name");
}

static char *key_of(struct entry *entry)
{
    const struct field *reference = entry_field(entry, "reference");
    if (model_spec(entry->model)->may_repeat)
        return reference ? g_strdup(reference->cell.text)
                         : g_strdup_printf("\x1F%p", (void *)entry);
    GString *key = g_string_new(NULL);
    for (const char *const *name = model_spec(entry->model)->key; *name; name++) {
        const struct field *field = entry_field(entry, *name);
        g_string_append_printf(key, "%s\x1F", field ? field->cell.text : "");
    }
    return g_string_free(key, FALSE);
}

void data_drop_replaced(struct data *data)
{
    for (enum model model = 0; model < MODEL_COUNT; model++) {
        g_autoptr(GHashTable) last = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        g_autoptr(GPtrArray) all = data->entries[model];
        ENTRIES (entry, all)
            g_hash_table_insert(last, key_of(entry), entry);
        data->entries[model] = g_ptr_array_new_null_terminated(1, g_free, TRUE);
        for (unsigned i = 0; i < all->len; i++) {
            g_autofree char *key = key_of(all->pdata[i]);
            if (g_hash_table_lookup(last, key) == all->pdata[i])
                g_ptr_array_add(data->entries[model], g_steal_pointer(&all->pdata[i]));
        }
        g_autofree char *what =
            g_strconcat("rows of ", model_spec(model)->name, " whose key a later row has", NULL);
        data_note_many(data, all->len - data->entries[model]->len, what, "replaced by it");
    }
}

static GHashTable *index_of(struct data *data, enum model model, const char *name)
{
    g_autofree char *key = g_strdup_printf("%d %s", model, name);
    GHashTable *index = g_hash_table_lookup(data->indexes, key);
    if (index)
        return index;
    index = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_hash_table_insert(index, NULL, entries_new());
    ENTRIES (entry, data->entries[model]) {
        const struct field *field = entry_field(entry, name);
        if (field && !g_hash_table_contains(index, field->cell.text))
            g_hash_table_insert(index, (char *)field->cell.text, entries_new());
        if (field)
            g_ptr_array_add(g_hash_table_lookup(index, field->cell.text), entry);
    }
    g_hash_table_insert(data->indexes, g_steal_pointer(&key), index);
    return index;
}

const GPtrArray *data_where(struct data *data, enum model model, const char *field,
                            const char *text)
{
    GHashTable *index = index_of(data, model, field);
    const GPtrArray *found = g_hash_table_lookup(index, name_intern(text));
    if (!found)
        return g_hash_table_lookup(index, NULL);
    if (found->len && !entry_field(found->pdata[found->len - 1], field)->read)
        ENTRIES (entry, found)
            entry_text(data, entry, field);
    return found;
}

struct entry *data_named(struct data *data, enum model model, const char *name)
{
    return *entries_of(data_where(data, model, "name", name));
}

struct field *entry_field(struct entry *entry, const char *field)
{
    for (unsigned i = 0; entry && i < entry->count; i++)
        if (strcmp(entry->fields[i].name, field) == 0)
            return &entry->fields[i];
    return NULL;
}

const char *entry_text(struct data *data, struct entry *entry, const char *field)
{
    struct field *found = entry_field(entry, field);
    if (!found)
        return NULL;
    found->read = true;
    if (found->cell.kind != RAW_FAULT)
        return found->cell.text;
    entry_fail(data, entry, field, "");
    return NULL;
}

bool entry_says(struct data *data, struct entry *entry, const char *field, const char *word)
{
    const char *text = entry_text(data, entry, field);
    g_autofree char *folded = text ? keyword_fold(text) : NULL;
    return folded && strstr(folded, word);
}

struct entry *entry_link(struct data *data, struct entry *entry, const char *field,
                         enum model model)
{
    const char *name = entry_text(data, entry, field);
    struct entry *named = data_named(data, model, name);
    if (name && !named) {
        g_autofree char *complaint =
            g_strconcat("is not in the table ", model_spec(model)->name, NULL);
        entry_fail(data, entry, field, complaint);
    }
    return named;
}

void entry_fail(struct data *data, struct entry *entry, const char *field, const char *complaint)
{
    struct field *found = entry_field(entry, field);
    struct place place = {entry->place.file, entry->place.row, found ? found->title : field};
    if (!found)
        problems_error(data->problems, place, "%s", complaint);
    else if (!found->faulty && found->cell.kind == RAW_FAULT)
        problems_error(data->problems, place, "the cell %s", found->cell.text);
    else if (!found->faulty)
        problems_error(data->problems, place, "%s %s", quote(found->cell.text).text, complaint);
    if (found)
        found->faulty = true;
}

void data_note_many(struct data *data, unsigned count, const char *what, const char *effect)
{
    if (!count)
        return;
    unsigned index = GPOINTER_TO_UINT(g_hash_table_lookup(data->noted, what));
    if (!index) {
        struct omission omission = {name_intern(what), name_intern(effect), 0};
        g_array_append_val(data->omissions, omission);
        g_hash_table_insert(data->noted, g_strdup(what),
                            GUINT_TO_POINTER(index = data->omissions->len));
    }
    g_array_index(data->omissions, struct omission, index - 1).count += count;
}

void data_note(struct data *data, const void *subject, const char *what, const char *effect)
{
    if (g_hash_table_add(data->noted, g_strdup_printf("%p %s", subject, what)))
        data_note_many(data, 1, what, effect);
}

void data_drop(struct data *data, struct entry *entry, const char *what)
{
    entry->dropped = true;
    data_note(data, entry, what, "left out");
}

static void note_unread(struct data *data, const struct entry *entry)
{
    const char *table = model_spec(entry->model)->name;
    bool used = false;
    for (unsigned i = 0; i < entry->count; i++)
        used |= entry->fields[i].read;
    if (!used) {
        g_autofree char *what = g_strconcat("rows of ", table, " that nothing uses", NULL);
        data_note_many(data, 1, what, "left out");
    }
    for (unsigned i = 0; used && i < entry->count; i++) {
        const struct field *field = &entry->fields[i];
        if (field->read || field_says_nothing(field->name, field->cell.text))
            continue;
        g_autofree char *title = g_utf8_strdown(field->title, -1);
        g_autofree char *what = g_strconcat("column ", title, " of ", table, NULL);
        data_note_many(data, 1, what, "left out");
    }
}

void data_note_unread(struct data *data)
{
    for (int model = 0; model < MODEL_COUNT; model++)
        ENTRIES (entry, data->entries[model])
            if (!entry->dropped)
                note_unread(data, entry);
}
