/* Filing the Parts of an answer. One counts only from an owner who may speak of its subject. */
#include "common/base/log.h"
#include "common/tables/name.h"
#include "mediator/gather/gathering.h"
#include "mediator/inquiry/calls.h"

struct hearing {
    struct inquiry *inquiry;
    struct dossier *dossier;
    const struct member *member;
    const Entente__Question *question;
};

/* If the terms are not those that the routing was asked for, it is asked for again. */
static void hear_terms(const struct hearing *hearing, struct owned_part *from)
{
    struct order_file *order = hearing->question->all_orders
                                   ? inquiry_disturb(hearing->inquiry, from->name)
                                   : dossier_find_order(hearing->dossier, from->name);
    if (!order || order->followed || !from->part->job)
        return;
    struct job before = *order->job;
    job_take_terms(order->job, from->part->job);
    if (!job_same_terms(&before, order->job)) {
        order->routing_asked = NOT_ASKED;
        order->routing = NULL;
    }
    order->job->partial |= before.product != order->job->product;
    order->name = order->job->order;
    order->terms = from;
}

static void hear_created_order(const struct hearing *hearing, struct owned_part *from)
{
    struct order_file *order = ARENA_ARRAY(hearing->dossier->arena, struct order_file, 1);
    *order = (struct order_file){
        from->name, NULL,          job_new(hearing->dossier->arena, from->name, 0),
        from,       from,          ANSWERED,
        ANSWERED,   .exists = true};
    job_take_terms(order->job, from->part->job);
    g_ptr_array_add(hearing->dossier->created, order);
}

static void hear_routing(const struct hearing *hearing, struct owned_part *from)
{
    struct order_file *order = dossier_find_order(hearing->dossier, from->name);
    if (order && order->routing_asked == ASKED)
        order->routing = from;
    if (!order && hearing->question->standing && from->part->job && from->part->guard > 0)
        hear_created_order(hearing, from);
}

/* Only its factory says when a resource is open. Others may close it. */
static bool opens_anything(const Entente__Part *part)
{
    EACH (const Entente__Constraint, told, part, constraints)
        if (told->primitive_case == PRIMITIVE(HOURS) && told->hours->effect != EFFECT(CLOSES))
            return true;
    return false;
}

static void hear_resource(const struct hearing *hearing, struct owned_part *from)
{
    const struct member *member = hearing->member;
    struct resource_file *resource = member->role == ROLE_MANAGER
                                         ? inquiry_resource(hearing->inquiry, from->name, true)
                                         : dossier_find_resource(hearing->dossier, from->name);
    if (!resource ||
        (member->role == ROLE_FACTORY && (!resource->asked || resource->factory != member)))
        return;
    if (member->role == ROLE_FACTORY) {
        resource->described = true;
        resource->name = from->name;
    }
    resource->parts = resource->parts ? resource->parts : arena_list(hearing->dossier->arena);
    parts_put(resource->parts, from);
}

static void hear_part(const struct hearing *hearing, struct owned_part *from)
{
    enum role role = hearing->member->role;
    Entente__Part__Of of = from->part->of;
    if (of == PART_OF(RESOURCE) && role != ROLE_ORDERS)
        hear_resource(hearing, from);
    else if (of == PART_OF(ORDER) && role == ROLE_ORDERS)
        hear_terms(hearing, from);
    else if (of == PART_OF(ORDER) && role == ROLE_RESOURCES)
        hear_routing(hearing, from);
    else if (of == PART_OF(MATERIAL) && role == ROLE_RESOURCES && hearing->question->standing)
        g_ptr_array_add(hearing->dossier->stocks, from);
    else if (role == ROLE_MANAGER || (of == PART_OF(PLANT) && role == ROLE_RESOURCES))
        parts_put(hearing->dossier->other_parts, from);
}

/* NULL if it keeps to what its role may say. */
static const char *overreach(const struct member *member, const Entente__Subgraph *subgraph)
{
    EACH (const Entente__Part, part, subgraph, parts) {
        if (member->role != ROLE_FACTORY && opens_anything(part))
            return "only its factory may open a resource";
        if (member->role != ROLE_RESOURCES && part->n_activities)
            return "only the resource manager has activities";
        if (member->role == ROLE_MANAGER && (part->job || part->guard))
            return "a manager may not create or decline an order";
    }
    return NULL;
}

static void note_answered(const struct hearing *hearing)
{
    const Entente__Question *question = hearing->question;
    struct dossier *dossier = hearing->dossier;
    bool terms = hearing->member->role == ROLE_ORDERS;
    for (guint i = 0; i < (question->all_orders ? dossier->orders->len : question->n_orders); i++) {
        struct order_file *order = question->all_orders
                                       ? dossier->orders->pdata[i]
                                       : dossier_find_order(dossier, question->orders[i]);
        if (terms) {
            order->terms_asked = ANSWERED;
            order->exists = order->terms != NULL;
        } else if (order->routing_asked == ASKED) {
            order->routing_asked = ANSWERED;
        }
    }
    for (size_t i = 0; hearing->member->role != ROLE_FACTORY && i < question->n_resources; i++)
        dossier_find_resource(dossier, question->resources[i])->unanswered--;
}

void hear_answer(struct inquiry *inquiry, struct call *call)
{
    const struct hearing hearing = {inquiry, inquiry->dossier, call->share->member, call->request};
    const Entente__Answer *answer = call->reply->answer;
    const Entente__Subgraph *subgraph = answer->subgraph || hearing.member->constraints
                                            ? answer->subgraph
                                            : facts_as_subgraph(inquiry, call);
    const char *fault = subgraph ? overreach(hearing.member, subgraph) : NULL;
    if (fault) {
        log_warning("the answer of %s is set aside: %s", hearing.member->name, fault);
        call_disregard(inquiry, call);
        return;
    }
    for (size_t i = 0; subgraph && i < subgraph->n_parts; i++)
        hear_part(&hearing, owned_part_new(inquiry->arena, hearing.member->name, subgraph,
                                           subgraph->parts[i]));
    note_answered(&hearing);
    for (size_t i = 0; hearing.question->standing && i < answer->n_standing; i++) {
        struct quote quote = {hearing.member->name, answer->standing[i]->name,
                              exact_from_message(answer->standing[i]->amount)};
        g_array_append_val(inquiry->dossier->quotes, quote);
    }
}
