#include "console/api/input.h"

#include <inttypes.h>

#include "common/client/requests.h"
#include "common/tables/cells/parse.h"
#include "console/api/relay.h"

static bool read_fields(struct call *call, ProtobufCMessage *message, const char *name,
                        json_t *object);

static bool read_field(struct call *call, ProtobufCMessage *message, const char *name,
                       json_t *value);

static bool parse_time(struct call *call, const char *name, const char *text, int64_t *ticks)
{
    struct settings settings;
    if (!relay_settings(call, &settings))
        return false;
    bool deadline = g_strv_contains(FIELDS("time", "due"), name); /* of a restriction, a lot */
    g_autoptr(GError) error = NULL;
    return (deadline ? parse_due(&settings, text, ticks, &error)
                     : parse_value(&settings, COLUMN_TIME, text, ticks, &error)) ||
           call_fail_field(call, name, "%s", error->message);
}

/* A value as a person might have typed it, or NULL. A fraction gets four places, since 1.250 could
 * be read as a thousand and more. */
static char *as_typed(Arena *arena, const json_t *value)
{
    if (json_is_string(value))
        return arena_strdup(arena, json_string_value(value));
    if (json_is_boolean(value))
        return json_is_true(value) ? "yes" : "no";
    if (json_is_integer(value))
        return arena_printf(arena, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (!json_is_real(value))
        return NULL;
    double number = json_real_value(value);
    char *short_form = arena_printf(arena, "%.4f", number);
    return g_ascii_strtod(short_form, NULL) == number ? short_form
                                                      : arena_printf(arena, "%.15g", number);
}

static bool read_row(struct call *call, Entente__Row *row, const char *name, json_t *object)
{
    const char *table = NULL, *column;
    json_t *cells = NULL, *intent = NULL, *cell;
    if (json_unpack(object, "{ss s?b s?o so !}", "table", &table, "delete", &row->deletes, "intent",
                    &intent, "cells", &cells) != 0 ||
        !json_is_object(cells))
        return call_fail_field(call, name,
                               "each needs a \"table\" and an object of \"cells\", may have "
                               "\"delete\" or \"intent\", and has nothing else");
    if (intent && !read_field(call, &row->base, "intent", intent))
        return false;
    row->table = lent(table);
    json_object_foreach(cells, column, cell)
    {
        const char *text = as_typed(call->arena, cell);
        if (!text)
            return call_fail_field(call, column,
                                   "a cell is text, a number, true or false; \"none\" clears it");
        APPEND(call->arena, row, cells, lent(column));
        APPEND(call->arena, row, cells, lent(text));
    }
    return true;
}

static bool read_whole(struct call *call, const char *name, const json_t *value, int64_t least,
                       int64_t most, int64_t *number)
{
    *number = json_integer_value(value);
    return (json_is_integer(value) && *number >= least && *number <= most) ||
           call_fail_field(call, name, "must be a whole number from %" PRId64 " to %" PRId64, least,
                           most);
}

static bool read_quantity(struct call *call, const char *name, const json_t *value, int64_t *number)
{
    const char *text = as_typed(call->arena, value);
    g_autoptr(GError) error = NULL;
    return parse_value(&(struct settings){0}, COLUMN_DECIMAL, text ? text : "", number, &error) ||
           call_fail_field(call, name, "%s", error->message);
}

static bool read_enum(struct call *call, const ProtobufCFieldDescriptor *field, const json_t *value,
                      int *number)
{
    const ProtobufCEnumDescriptor *type = field->descriptor;
    g_autoptr(GString) choices = g_string_new(NULL);
    bool first_is_unspecified = type != &entente__lot__purpose__descriptor;
    for (unsigned i = first_is_unspecified; i < type->n_values; i++) {
        g_autofree char *choice = g_ascii_strdown(type->values[i].name, -1);
        *number = type->values[i].value;
        if (g_strcmp0(choice, json_string_value(value)) == 0)
            return true;
        g_string_append_printf(choices, "%s%s", choices->len ? ", " : "", choice);
    }
    return call_fail_field(call, field->name, "must be one of %s", choices->str);
}

static bool read_value(struct call *call, const ProtobufCFieldDescriptor *field, json_t *value,
                       void *member)
{
    const char *name = field->name, *text = json_string_value(value);
    int64_t whole = 0;
    switch (field->type) {
    case PROTOBUF_C_TYPE_STRING:
        *(char **)member = lent(text);
        return text || call_fail_field(call, name, "must be text");
    case PROTOBUF_C_TYPE_BOOL:
        *(protobuf_c_boolean *)member = json_is_true(value);
        return json_is_boolean(value) || call_fail_field(call, name, "must be true or false");
    case PROTOBUF_C_TYPE_DOUBLE:
        *(double *)member = json_number_value(value);
        return (json_is_number(value) && json_number_value(value) >= 0) ||
               call_fail_field(call, name, "must be a number, and not negative");
    case PROTOBUF_C_TYPE_INT64:
        if (text && g_strv_contains(FIELDS("at", "time", "due"), name))
            return parse_time(call, name, text, member);
        if (g_str_equal(name, "quantity"))
            return read_quantity(call, name, value, member);
        return read_whole(call, name, value, -LIMIT_TICKS, LIMIT_TICKS, member);
    case PROTOBUF_C_TYPE_UINT64:
        return read_whole(call, name, value, 0, INT64_MAX, member);
    case PROTOBUF_C_TYPE_UINT32:
        if (!read_whole(call, name, value, 0, UINT32_MAX, &whole))
            return false;
        *(uint32_t *)member = (uint32_t)whole;
        return true;
    case PROTOBUF_C_TYPE_FIXED64:
        return (text && g_ascii_string_to_unsigned(text, 16, 0, UINT64_MAX, member, NULL)) ||
               call_fail_field(call, name, "must be text of up to 16 hexadecimal digits");
    case PROTOBUF_C_TYPE_ENUM:
        return read_enum(call, field, value, member);
    case PROTOBUF_C_TYPE_MESSAGE:
        *(void **)member = message_new(call->arena, field->descriptor);
        return read_fields(call, *(void **)member, name, value);
    default:
        return call_fail_field(call, name, "cannot be given here");
    }
}

/* A request's only lists are of messages. */
static bool read_list(struct call *call, ProtobufCMessage *message,
                      const ProtobufCFieldDescriptor *field, const json_t *array)
{
    if (!json_is_array(array) || field->type != PROTOBUF_C_TYPE_MESSAGE)
        return call_fail_field(call, field->name, "must be an array of objects");
    size_t count = json_array_size(array);
    void **items = ARENA_ARRAY(call->arena, void *, count + 1);
    G_STRUCT_MEMBER(void **, message, field->offset) = items;
    G_STRUCT_MEMBER(size_t, message, field->quantifier_offset) = count;
    for (size_t i = 0; i < count; i++)
        if (!read_value(call, field, json_array_get(array, i), &items[i]))
            return false;
    return true;
}

static bool read_field(struct call *call, ProtobufCMessage *message, const char *name,
                       json_t *value)
{
    const ProtobufCMessageDescriptor *type = message->descriptor;
    const ProtobufCFieldDescriptor *field =
        protobuf_c_message_descriptor_get_field_by_name(type, name);
    if (!field)
        return call_fail_field(call, name, "there is no such field here");
    if (json_is_null(value))
        return true;
    const ProtobufCFieldDescriptor *flag = protobuf_c_message_descriptor_get_field_by_name(
        type, arena_printf(call->arena, "has_%s", name));
    if (flag)
        G_STRUCT_MEMBER(protobuf_c_boolean, message, flag->offset) = true;
    if (field->label == PROTOBUF_C_LABEL_REPEATED)
        return read_list(call, message, field, value);
    return read_value(call, field, value, G_STRUCT_MEMBER_P(message, field->offset));
}

static bool read_fields(struct call *call, ProtobufCMessage *message, const char *name,
                        json_t *object)
{
    if (message->descriptor == &entente__row__descriptor)
        return read_row(call, (Entente__Row *)message, name, object);
    if (!json_is_object(object))
        return call_fail_field(call, name, "must be an object");
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value)
    {
        if (!read_field(call, message, key, value))
            return false;
    }
    return true;
}

bool input_only(struct call *call, const char *const *fields)
{
    for (void *at = json_object_iter(call->body); at; at = json_object_iter_next(call->body, at)) {
        if (g_strv_contains(fields, json_object_iter_key(at)))
            continue;
        g_autofree char *known = g_strjoinv(", ", (char **)fields);
        return call_fail_field(call, json_object_iter_key(at), "this route takes %s%s",
                               *known ? "only " : "no fields", known);
    }
    return true;
}

bool input_message(struct call *call, void *message, const char *const *fields)
{
    return input_only(call, fields) && read_fields(call, message, "body", call->body);
}

static json_t *given(const struct call *call, const char *field)
{
    json_t *value = json_object_get(call->body, field);
    return json_is_null(value) ? NULL : value;
}

bool input_text(struct call *call, const char *field, const char **text)
{
    if (!given(call, field))
        return true;
    *text = as_typed(call->arena, given(call, field));
    return *text || call_fail_field(call, field, "must be text or a number");
}

bool input_whole(struct call *call, const char *field, int most, int *number)
{
    int64_t whole = *number;
    if (given(call, field) && !read_whole(call, field, given(call, field), 0, most, &whole))
        return false;
    *number = (int)whole;
    return true;
}

bool input_options(struct call *call, Entente__SearchOptions *options)
{
    json_t *value = given(call, "options");
    return !value || read_fields(call, &options->base, "options", value);
}

bool input_query_whole(struct call *call, const char *name, uint64_t most, uint64_t *number)
{
    const char *text = call_query(call, name);
    return !text || g_ascii_string_to_unsigned(text, 10, 0, most, number, NULL) ||
           call_fail_field(call, name, "must be a whole number from 0 to %" PRIu64, most);
}

bool input_query_flag(struct call *call, const char *name, protobuf_c_boolean *flag)
{
    const char *text = call_query(call, name);
    if (!text)
        return true;
    *flag = strcmp(text, "true") == 0;
    return *flag || strcmp(text, "false") == 0 ||
           call_fail_field(call, name, "must be true or false");
}

bool input_query_time(struct call *call, const char *name, int64_t *ticks)
{
    const char *text = call_query(call, name);
    return !text || parse_time(call, name,
                               arena_own(call->arena, g_utf8_make_valid(text, -1), g_free), ticks);
}

bool input_mediation(struct call *call, uint64_t *number)
{
    *number = 0;
    return strcmp(call->parameter, "latest") == 0 ||
           g_ascii_string_to_unsigned(call->parameter, 10, 1, INT64_MAX, number, NULL) ||
           call_fail(call, FAILURE_NOT_FOUND, "a mediation is named by its number, or \"latest\"");
}
