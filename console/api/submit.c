#include "console/api/submit.h"

#include "common/client/requests.h"
#include "common/model/repeats.h"
#include "console/api/input.h"

Entente__Submit *submit_from_body(struct call *call, bool what_if)
{
    Entente__Submit *submit = submit_new(call->arena);
    if (!input_message(
            call, submit,
            FIELDS("id", "at", "changes", "restrictions", "options", "lots", "deliver_short")))
        return NULL;
    submit->what_if = what_if;
    submit->as_typed = true;
    submit->origin =
        origin_of_typing(call->arena, submit, json_string_value(json_object_get(call->body, "at")));
    for (uint32_t i = 0; i < submit->n_changes; i++) { /* so that a refusal can say which */
        submit->changes[i]->file = "changes";
        submit->changes[i]->line = i + 1;
    }
    return submit;
}
