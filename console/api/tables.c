/* The tables' declared columns, from which the console makes its forms, and their present rows. */
#include "common/client/views.h"
#include "common/tables/event.h"
#include "console/api/api.h"
#include "console/api/relay.h"
#include "console/api/rights.h"

static json_t *definition_json(const struct definition *definition)
{
    const struct table_spec *table = table_spec(definition->table);
    return json_pack("{ss ss}", "table", table->name, "column",
                     table->columns[definition->column].name);
}

static json_t *reference_json(enum reference reference)
{
    if (reference == REFERS_TO_NOTHING)
        return json_null();
    return definition_json(reference_definition(reference));
}

static json_t *definitions_json(enum reference reference)
{
    json_t *list = json_array();
    for (const struct definition *in = reference ? reference_definition(reference) : NULL; in;
         in = in->next)
        json_array_append_new(list, definition_json(in));
    if (reference == REFERS_TO_RESOURCE_OR_SKILL)
        json_array_append_new(list, reference_json(REFERS_TO_SKILL));
    return list;
}

static json_t *column_json(const struct column *column, bool key)
{
    json_t *choices = json_array();
    for (const char *const *choice = column->choices; choice && *choice; choice++)
        json_array_append_new(choices, json_string(*choice));
    return json_pack("{ss ss ss sb ss? ss sb so so so sb}", "name", column->name, "type",
                     column_type_name(column->type), "help", column->help, "key", key, "blank",
                     column->blank, "clear", event_clearing_word(column), "price", column->price,
                     "choices", choices, "refers_to", reference_json(column->refers_to),
                     "names_from", definitions_json(column->refers_to), "seldom", column->seldom);
}

void api_get_columns(struct call *call)
{
    json_t *tables = json_array();
    for (enum table_id id = 0; id < TABLE_COUNT; id++) {
        const struct table_spec *table = table_spec(id);
        json_t *columns = json_array();
        for (int i = 0; i < table->column_count; i++)
            json_array_append_new(columns, column_json(&table->columns[i], i < table->key_count));
        json_array_append_new(tables, json_pack("{ss ss so}", "name", table->name, "help",
                                                table->help, "columns", columns));
    }
    call_reply_json(call, MHD_HTTP_OK, json_pack("{so}", "tables", tables));
}

void api_get_rows(struct call *call)
{
    int id = table_named(call->parameter);
    if (id < 0) {
        call_fail(call, FAILURE_NOT_FOUND, "there is no such table; /api/v1/tables lists them");
        return;
    }
    Entente__GetTables *request = NEW(call->arena, get_tables);
    APPEND(call->arena, request, tables, lent(table_spec((enum table_id)id)->name));
    Entente__Tables *tables = relay_ask(call, request);
    if (tables && rights_trim_rows(call, (enum table_id)id, tables))
        call_reply_json(call, MHD_HTTP_OK, message_json(tables));
}
