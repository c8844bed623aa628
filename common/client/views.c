#include "common/client/views.h"

#include <constraint/calendar.h>
#include <inttypes.h>

#include "common/client/plan.h"
#include "common/tables/columns.h"

json_t *text_json(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

json_t *amount_json(double amount)
{
    const double exact_below = 1e15;
    if (amount > -exact_below && amount < exact_below && amount == (double)(json_int_t)amount)
        return json_integer((json_int_t)amount);
    json_t *real = json_real(amount);
    return real ? real : json_null();
}

static json_t *enum_json(const ProtobufCEnumDescriptor *type, int number)
{
    const ProtobufCEnumValue *value = protobuf_c_enum_descriptor_get_value(type, number);
    g_autofree char *name = g_ascii_strdown(value ? value->name : "unknown", -1);
    return json_string(name);
}

static json_t *value_json(const ProtobufCFieldDescriptor *field, const void *values, size_t index)
{
    switch (field->type) {
    case PROTOBUF_C_TYPE_STRING:
        return text_json(((char *const *)values)[index]);
    case PROTOBUF_C_TYPE_MESSAGE: {
        const void *message = ((void *const *)values)[index];
        return message ? message_json(message) : NULL;
    }
    case PROTOBUF_C_TYPE_INT64: {
        int64_t number = ((const int64_t *)values)[index];
        if (g_strv_contains(
                (const char *const[]){"quantity", "done", "good", "scrap", "drawn", NULL},
                field->name))
            return amount_json((double)number / DECIMAL_ONE);
        return number == CG_NEVER ? json_null() : json_integer(number);
    }
    case PROTOBUF_C_TYPE_UINT64:
        return json_integer((json_int_t)((const uint64_t *)values)[index]);
    case PROTOBUF_C_TYPE_FIXED64:
        return json_sprintf("%016" PRIx64, ((const uint64_t *)values)[index]);
    case PROTOBUF_C_TYPE_UINT32:
        return json_integer(((const uint32_t *)values)[index]);
    case PROTOBUF_C_TYPE_DOUBLE:
        return amount_json(((const double *)values)[index]);
    case PROTOBUF_C_TYPE_BOOL:
        return json_boolean(((const protobuf_c_boolean *)values)[index]);
    case PROTOBUF_C_TYPE_ENUM:
        return enum_json(field->descriptor, ((const int *)values)[index]);
    default:
        return NULL;
    }
}

static json_t *costs_json(Entente__Cost *const *costs, size_t count)
{
    json_t *object = json_object();
    EACH_OF (const Entente__Cost, cost, costs, count)
        json_object_set_new(object, cost->name, amount_json(cost->amount));
    return object;
}

/* NULL, and so left out, if there are no roles. */
static json_t *roles_json(Entente__Assignment *const *with, size_t count)
{
    json_t *object = count ? json_object() : NULL;
    EACH_OF (const Entente__Assignment, held, with, count)
        json_object_set_new(object, held->role, text_json(held->resource));
    return object;
}

static json_t *row_json(const Entente__Row *row)
{
    json_t *cells = json_object();
    for (size_t i = 0; i + 1 < row->n_cells; i += 2)
        json_object_set_new(cells, row->cells[i], text_json(row->cells[i + 1]));
    return json_pack("{so sb so}", "table", text_json(row->table), "delete", row->deletes, "cells",
                     cells);
}

/* A whole row, flat, with its numbers as numbers. */
static json_t *new_row_json(const Entente__Row *message)
{
    json_t *object = json_pack("{so}", "table", text_json(message->table));
    int table = table_named(message->table);
    for (size_t i = 0; i + 1 < message->n_cells; i += 2) {
        const char *text = message->cells[i + 1];
        int column = table < 0 ? -1 : column_named((enum table_id)table, message->cells[i]);
        enum column_type type =
            column < 0 ? COLUMN_TEXT : table_spec((enum table_id)table)->columns[column].type;
        json_object_set_new(object, message->cells[i],
                            type == COLUMN_DECIMAL || type == COLUMN_TIME
                                ? amount_json(g_ascii_strtod(text, NULL))
                                : text_json(text));
    }
    return object;
}

static json_t *field_json(const ProtobufCMessage *message, const ProtobufCFieldDescriptor *field)
{
    const void *member = (const char *)message + field->offset;
    if (field->label != PROTOBUF_C_LABEL_REPEATED)
        return value_json(field, member, 0);

    const void *values = *(void *const *)member;
    size_t count = G_STRUCT_MEMBER(size_t, message, field->quantifier_offset);
    if (field->descriptor == &entente__cost__descriptor)
        return costs_json(values, count);
    if (field->descriptor == &entente__assignment__descriptor)
        return roles_json(values, count);
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, field->descriptor == &entente__row__descriptor &&
                                             g_str_equal(field->name, "created")
                                         ? new_row_json(((Entente__Row *const *)values)[i])
                                         : value_json(field, values, i));
    return array;
}

/* These pass between the mediator and the agents, and are no news to a client. */
static bool is_for_agents(const ProtobufCMessageDescriptor *type,
                          const ProtobufCFieldDescriptor *field)
{
    if (type == &entente__job__descriptor)
        return g_str_equal(field->name, "all_steps");
    return g_strv_contains((const char *const[]){"siblings", "may_restart", "worked",
                                                 "worked_before", "said_assumed", NULL},
                           field->name);
}

json_t *message_json(const void *any)
{
    const ProtobufCMessage *message = any;
    const ProtobufCMessageDescriptor *type = message->descriptor;
    if (type == &entente__row__descriptor)
        return row_json(any);

    json_t *object = json_object();
    const ProtobufCFieldDescriptor *settings =
        protobuf_c_message_descriptor_get_field_by_name(type, "settings");
    if (settings && G_STRUCT_MEMBER(void *, message, settings->offset))
        json_object_set_new(
            object, "now",
            json_integer(G_STRUCT_MEMBER(Entente__Settings *, message, settings->offset)->now));

    const char *absent = NULL; /* a has_ flag comes before its field */
    for (const ProtobufCFieldDescriptor *field = type->fields;
         field < type->fields + type->n_fields; field++) {
        if (field->type == PROTOBUF_C_TYPE_BOOL && g_str_has_prefix(field->name, "has_")) {
            if (!G_STRUCT_MEMBER(protobuf_c_boolean, message, field->offset))
                absent = field->name + strlen("has_");
        } else if (g_strcmp0(field->name, absent) != 0 &&
                   ((type != &entente__booking__descriptor && type != &entente__job__descriptor) ||
                    !is_for_agents(type, field))) {
            json_object_set_new_nocheck(object, field->name, field_json(message, field));
        }
    }
    if (type == &entente__mediation__descriptor && !json_object_get(object, "cost_unrepaired"))
        json_object_set_new(object, "cost_unrepaired", json_null());
    return object;
}

json_t *stamp_json(const Entente__Status *status)
{
    static const Entente__Settings blank = ENTENTE__SETTINGS__INIT;
    const Entente__Settings *settings = status->settings ? status->settings : &blank;
    return json_pack("{sI so sI sI}", "now", (json_int_t)settings->now, "settings",
                     message_json(settings), "plan_version", (json_int_t)status->plan_version,
                     "revision", (json_int_t)status->revision);
}

json_t *entry_json(const Entente__Entry *entry)
{
    json_t *object = message_json(entry);
    g_autoptr(GDateTime) origin = g_date_time_new_from_unix_utc(0);
    g_autoptr(GDateTime) time = g_date_time_add(origin, entry->wall_us);
    g_autofree char *text = time ? g_date_time_format_iso8601(time) : NULL;
    json_object_set_new(object, "time", text ? json_string(text) : json_null());
    return object;
}

/* Writes all of an object that is not empty but its closing brace, so that more can follow. */
static void write_unclosed(FILE *out, const json_t *object)
{
    g_autofree char *text = json_dumps(object, JSON_AS_WRITTEN);
    fwrite(text, 1, strlen(text) - 1, out);
}

/* Each name is escaped once, since a plan repeats them many times. */
static const char *quoted(GHashTable *known, const char *name)
{
    char *text = g_hash_table_lookup(known, name);
    if (!text) {
        g_autoptr(json_t) value = text_json(name);
        text = json_dumps(value, JSON_ENCODE_ANY);
        g_hash_table_insert(known, (char *)name, text);
    }
    return text;
}

static void write_plan(FILE *out, const Entente__Plan *plan, const Entente__Proposal *proposal,
                       GHashTable *names)
{
    g_autoptr(Arena) arena = arena_new();
    const GArray *list = plan_compose(arena, plan, proposal);
    fputs(", \"plan\": [", out);
    for (guint i = 0; i < list->len; i++) {
        const struct planned *at = &g_array_index(list, struct planned, i);
        fprintf(out,
                "%s{\"order\": %s, \"step\": %" PRId64 ", \"resource\": %s, \"start\": %" PRId64
                ", \"end\": %" PRId64,
                i ? ", " : "", quoted(names, at->order), at->step, quoted(names, at->resource),
                at->start, at->end);
        for (size_t r = 0; r < at->with_count; r++)
            fprintf(out, "%s%s: %s", r ? ", " : ", \"with\": {", quoted(names, at->with[r]->role),
                    quoted(names, at->with[r]->resource));
        fputs(at->with_count ? "}}" : "}", out);
    }
    fputc(']', out);
}

static void write_proposals(FILE *out, const char *name, Entente__Proposal *const *proposals,
                            size_t count, const Entente__Plan *plan)
{
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free);
    fprintf(out, ", \"%s\": [", name);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(json_t) proposal = message_json(proposals[i]);
        fputs(i ? ", " : "", out);
        write_unclosed(out, proposal);
        if (plan)
            write_plan(out, plan, proposals[i], names);
        fputc('}', out);
    }
    fputc(']', out);
}

void mediation_write(FILE *out, const Entente__Mediation *mediation, const Entente__Plan *plan)
{
    Entente__Mediation bare = *mediation;
    bare.n_proposals = bare.n_last_resorts = 0;
    g_autoptr(json_t) head = message_json(&bare);
    json_object_del(head, "proposals");
    json_object_del(head, "last_resorts");
    write_unclosed(out, head);

    write_proposals(out, "proposals", mediation->proposals, mediation->n_proposals, plan);
    write_proposals(out, "last_resorts", mediation->last_resorts, mediation->n_last_resorts, plan);
    fputs("}\n", out);
}
