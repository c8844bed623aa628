#include "common/model/validate.h"

#include <constraint/calendar.h>
#include <string.h>

#include "common/model/message.h"
#include "common/tables/row.h"

enum { TEXT_LIMIT = 1 << 20, ID_LIMIT = 256, DAY = 86400 };

static const char *row_fault(const void *message)
{
    const Entente__Row *row = message;
    return row->n_cells % 2 ? "a column has no text" : NULL;
}

static const char *settings_fault(const void *message)
{
    const Entente__Settings *settings = message;
    int64_t unit = settings->unit;
    if (unit != 0 && unit != 1 && unit != 60 && unit != 3600 && unit != DAY)
        return "the unit is not a second, minute, hour or day";
    if (settings->now > LIMIT_TICKS || settings->rate_per < 1 || settings->rate_per > LIMIT_TICKS)
        return "now or rate_per is out of range";
    return NULL;
}

static const char *job_fault(const void *message)
{
    const Entente__Job *job = message;
    for (size_t i = 0; i < job->n_bookings; i++) {
        const Entente__Booking *booking = job->bookings[i];
        if (!*booking->resource || booking->end < booking->start)
            return "a booking has no resource, or ends before it starts";
        if (i > 0 && booking->step <= job->bookings[i - 1]->step)
            return "its bookings are not in ascending order";
    }
    return *job->order ? NULL : "it names no order";
}

static const char *assignment_fault(const void *message)
{
    const Entente__Assignment *held = message;
    return *held->role && *held->resource && held->amount <= LIMIT_WHOLE
               ? NULL
               : "it has no role or no resource, or its amount is out of range";
}

static const char *booking_fault(const void *message)
{
    const Entente__Booking *booking = message;
    EACH (const Entente__Booking__Sibling, sibling, booking, siblings)
        if (!*sibling->resource)
            return "a sibling has no resource";
    if (booking->begun < ENTENTE__BOOKING__START__AS_PLANNED ||
        booking->begun > ENTENTE__BOOKING__START__AWAITED)
        return "how it has begun is unknown";
    return booking->amount <= LIMIT_WHOLE ? NULL : "its amount is out of range";
}

static const char *order_fault(const void *message)
{
    const Entente__OrderFacts *order = message;
    return *order->order && *order->product ? NULL : "it names no order or no product";
}

static const char *step_fault(const void *message)
{
    const Entente__ProductFacts__Step *step = message;
    g_autoptr(GHashTable) seen = step->n_ways > 1 ? name_map_new(NULL) : NULL;
    EACH (const Entente__ProductFacts__Way, way, step, ways)
        if (!*way->resource || (seen && !g_hash_table_add(seen, lent(name_intern(way->resource)))))
            return "a resource is blank or comes twice";
    EACH (const Entente__ProductFacts__Need, need, step, needs)
        if (!*need->material)
            return "a material is blank";
    return step->n_ways ? NULL : "it has no way to be done";
}

/* Takes away, again and again, the steps that nothing follows. A cycle is what stays. */
static bool has_cycle(const Entente__ProductFacts *product)
{
    g_autofree size_t *followers = g_new0(size_t, product->n_steps);
    g_autofree size_t *taken = g_new(size_t, product->n_steps);
    size_t count = 0;
    EACH (const Entente__ProductFacts__Step, step, product, steps)
        for (size_t i = 0; i < step->n_after; i++)
            followers[step->after[i]]++;
    for (size_t i = 0; i < product->n_steps; i++)
        if (!followers[i])
            taken[count++] = i;
    for (size_t next = 0; next < count; next++) {
        const Entente__ProductFacts__Step *step = product->steps[taken[next]];
        for (size_t i = 0; i < step->n_after; i++)
            if (--followers[step->after[i]] == 0)
                taken[count++] = step->after[i];
    }
    return count < product->n_steps;
}

static const char *product_fault(const void *message)
{
    const Entente__ProductFacts *product = message;
    for (size_t i = 0; i < product->n_steps; i++) {
        const Entente__ProductFacts__Step *step = product->steps[i];
        if (i > 0 && step->step <= product->steps[i - 1]->step)
            return "its steps are not in ascending order";
        for (size_t j = 0; j < step->n_after; j++)
            if (step->after[j] >= product->n_steps)
                return "a step follows one that there is not";
    }
    return has_cycle(product) ? "its steps form a cycle" : NULL;
}

static const char *resource_fault(const void *message)
{
    const Entente__ResourceFacts *resource = message;
    if (resource->capacity < 1 || resource->capacity > LIMIT_WHOLE)
        return "its capacity is out of range";
    if (resource->capacity > 1 && resource->n_changeovers)
        return "it has changeovers and a capacity above 1";
    EACH (const Entente__Span, shift, resource, shifts)
        if (shift->from < -2 * resource->period || shift->to > 2 * resource->period)
            return "a shift lies far outside its period";
    return resource->period <= LIMIT_TICKS ? NULL : "its period is out of range";
}

static const char *span_fault(const void *message)
{
    const Entente__Span *span = message;
    return span->from <= span->to ? NULL : "it ends before it starts";
}

static const char *window_fault(const void *message)
{
    const Entente__ResourceFacts__Window *window = message;
    return window->from <= window->to ? NULL : "it ends before it starts";
}

static const char *maintenance_fault(const void *message)
{
    const Entente__Maintenance *maintenance = message;
    return maintenance->from <= maintenance->to ? NULL : "it ends before it starts";
}

/* Room is left to add many together. */
static const char *exact_fault(const void *message)
{
    const Entente__Exact *exact = message;
    return exact->high >> 44 ? "it is out of range" : NULL;
}

static const char *options_fault(const void *message)
{
    const Entente__SearchOptions *options = message;
    if (options->proposals > MOST_PROPOSALS || options->threads > MOST_THREADS)
        return "at most 100 proposals and 256 threads can be asked for";
    return NULL;
}

static const char *submit_fault(const void *message)
{
    const Entente__Submit *submit = message;
    if (strlen(submit->id) > ID_LIMIT || (!*submit->id && !submit->what_if))
        return "an event needs an id of 1 to 256 bytes";
    if (strlen(submit->origin) > ID_LIMIT)
        return "its origin is longer than 256 bytes";
    if (submit->undo && (submit->has_at || submit->n_changes || submit->n_lots || submit->what_if))
        return "an undo holds nothing else, and is no what-if";
    EACH (const Entente__Lot, lot, submit, lots)
        if (lot->purpose < ENTENTE__LOT__PURPOSE__SPLIT ||
            lot->purpose > ENTENTE__LOT__PURPOSE__MORE || lot->quantity > LIMIT_DECIMAL ||
            lot->due > LIMIT_TICKS)
            return "a lot's purpose, quantity or due time is out of range";
    return submit->at <= LIMIT_TICKS ? NULL : "`at` lies beyond the time horizon";
}

static const char *envelope_fault(const void *message)
{
    return strlen(((const Entente__Envelope *)message)->by) > ID_LIMIT
               ? "`by` is longer than 256 bytes"
               : NULL;
}

static const char *restriction_fault(const void *message)
{
    const Entente__Restriction *restriction = message;
    if (restriction->kind < ENTENTE__RESTRICTION__KIND__ON_TIME ||
        restriction->kind > ENTENTE__RESTRICTION__KIND__NO_WAIVER)
        return "its kind is unknown";
    return restriction->time <= LIMIT_TICKS ? NULL : "its time lies beyond the time horizon";
}

static const char *question_fault(const void *message)
{
    return ((const Entente__Question *)message)->settings ? NULL : "it has no settings";
}

static const char *update_fault(const void *message)
{
    return ((const Entente__Update *)message)->settings ? NULL : "it has no settings";
}

static const char *prepare_fault(const void *message)
{
    return ((const Entente__Prepare *)message)->settings ? NULL : "it has no settings";
}

static const struct {
    const ProtobufCMessageDescriptor *type;
    const char *(*fault)(const void *message);
} rules[] = {
    {&entente__row__descriptor, row_fault},
    {&entente__settings__descriptor, settings_fault},
    {&entente__job__descriptor, job_fault},
    {&entente__booking__descriptor, booking_fault},
    {&entente__assignment__descriptor, assignment_fault},
    {&entente__subgraph__descriptor, subgraph_fault},
    {&entente__order_facts__descriptor, order_fault},
    {&entente__product_facts__step__descriptor, step_fault},
    {&entente__product_facts__descriptor, product_fault},
    {&entente__resource_facts__descriptor, resource_fault},
    {&entente__span__descriptor, span_fault},
    {&entente__resource_facts__window__descriptor, window_fault},
    {&entente__maintenance__descriptor, maintenance_fault},
    {&entente__exact__descriptor, exact_fault},
    {&entente__search_options__descriptor, options_fault},
    {&entente__submit__descriptor, submit_fault},
    {&entente__envelope__descriptor, envelope_fault},
    {&entente__restriction__descriptor, restriction_fault},
    {&entente__question__descriptor, question_fault},
    {&entente__update__descriptor, update_fault},
    {&entente__prepare__descriptor, prepare_fault},
};

/* An epoch may lie before 1970, and a shift may begin before tick 0. */
static bool may_be_negative(const ProtobufCMessageDescriptor *type,
                            const ProtobufCFieldDescriptor *field)
{
    return type == &entente__span__descriptor ||
           (type == &entente__hours__descriptor && strcmp(field->name, "period") != 0) ||
           (type == &entente__settings__descriptor && strcmp(field->name, "epoch") == 0);
}

static const char *value_fault(Arena *arena, const ProtobufCMessageDescriptor *type,
                               const ProtobufCFieldDescriptor *field, const void *values, size_t i)
{
    bool fine = true;
    if (field->type == PROTOBUF_C_TYPE_MESSAGE) {
        const void *inner = ((const void *const *)values)[i];
        return inner ? message_fault(arena, inner) : NULL;
    }
    if (field->type == PROTOBUF_C_TYPE_STRING) {
        const char *text = ((const char *const *)values)[i];
        fine = strlen(text) <= TEXT_LIMIT && g_utf8_validate(text, -1, NULL);
    } else if (field->type == PROTOBUF_C_TYPE_INT64) {
        int64_t number = ((const int64_t *)values)[i];
        fine = number <= CG_NEVER &&
               (number >= 0 || (number >= -CG_NEVER && may_be_negative(type, field)));
    } else if (field->type == PROTOBUF_C_TYPE_DOUBLE) {
        double seconds = ((const double *)values)[i];
        fine = seconds >= 0 && seconds <= MOST_SECONDS;
    }
    return fine ? NULL
                : arena_printf(arena, "%s.%s is out of range", type->short_name, field->name);
}

const char *message_fault(Arena *arena, const void *message)
{
    const ProtobufCMessageDescriptor *type = ((const ProtobufCMessage *)message)->descriptor;
    const char *fault = NULL;
    for (unsigned f = 0; f < type->n_fields && !fault; f++) {
        const ProtobufCFieldDescriptor *field = &type->fields[f];
        const void *values = G_STRUCT_MEMBER_P(message, field->offset);
        size_t count = 1;
        if (field->label == PROTOBUF_C_LABEL_REPEATED) {
            count = G_STRUCT_MEMBER(size_t, message, field->quantifier_offset);
            values = *(const void *const *)values;
        } else if (field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF) {
            count = G_STRUCT_MEMBER(uint32_t, message, field->quantifier_offset) == field->id;
        }
        for (size_t i = 0; i < count && !fault; i++)
            fault = value_fault(arena, type, field, values, i);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(rules) && !fault; i++)
        if (rules[i].type == type && (fault = rules[i].fault(message)))
            return arena_printf(arena, "%s: %s", type->short_name, fault);
    return fault;
}
