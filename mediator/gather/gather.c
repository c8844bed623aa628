/* The dialogue of section 6.3.1, in rounds. Each round asks every owner at once about all that has
 * newly entered the region. When nothing more enters, the owners quote for the rest of the plan. */
#include "mediator/gather/gathering.h"
#include "mediator/gather/region.h"
#include "mediator/inquiry/calls.h"

/* Keeps an answer well within the size of a message. */
enum { MOST_PER_QUESTION = 5000 };

struct gathering *gathering_of(struct inquiry *inquiry)
{
    if (!inquiry->gathering)
        inquiry->gathering = ARENA_ARRAY(inquiry->arena, struct gathering, 1);
    return inquiry->gathering;
}

/* One question to each member that has something to be asked. */
struct agenda {
    struct inquiry *inquiry;
    GPtrArray *shares, *questions;
};

static Entente__Question *question_to(struct agenda *agenda, struct member *member)
{
    struct share *share = inquiry_share(agenda->inquiry, member);
    guint index;
    if (g_ptr_array_find(agenda->shares, share, &index))
        return agenda->questions->pdata[index];
    Entente__Question *question = question_new(agenda->inquiry, share);
    g_ptr_array_add(agenda->shares, share);
    g_ptr_array_add(agenda->questions, question);
    return question;
}

static void ask_for_terms(struct agenda *agenda)
{
    struct inquiry *inquiry = agenda->inquiry;
    struct member *owner = orders_member(inquiry->mediator);
    if (inquiry->gathering->asks_all_orders && !inquiry->gathering->rounds)
        question_to(agenda, owner)->all_orders = true;
    EACH_IN (struct order_file, order, inquiry->dossier->orders) {
        if (order->terms_asked)
            continue;
        Entente__Question *question = question_to(agenda, owner);
        if (question->n_orders >= MOST_PER_QUESTION)
            break;
        order->terms_asked = ASKED;
        if (!question->all_orders)
            APPEND(inquiry->arena, question, orders, lent(order->name));
    }
}

/* The resource manager has the jobs as they are committed, once the plan has been surveyed. */
static void add_job_if_it_differs(const struct inquiry *inquiry, const struct order_file *order,
                                  Entente__Question *question)
{
    bool same = order->committed && inquiry->mediator->state->surveyed &&
                job_equal(order->job, order->committed);
    bool gone = order->terms_asked == ANSWERED && !order->exists;
    if (!same || gone)
        APPEND(inquiry->arena, question, jobs, job_to_message(inquiry->arena, order->job))
            ->deleted = gone;
}

static void ask_for_routings(struct agenda *agenda)
{
    struct inquiry *inquiry = agenda->inquiry;
    EACH_IN (struct order_file, order, inquiry->dossier->orders) {
        if (order->routing_asked || !region_knows_terms(order))
            continue;
        Entente__Question *question = question_to(agenda, resources_member(inquiry->mediator));
        if (question->n_orders >= MOST_PER_QUESTION)
            break;
        order->routing_asked = ASKED;
        APPEND(inquiry->arena, question, orders, lent(order->name));
        add_job_if_it_differs(inquiry, order, question);
        question->lanes |= !inquiry->gathering->asked_plant;
        inquiry->gathering->asked_plant = true;
    }
}

static void ask_about_resource(struct agenda *agenda, struct resource_file *resource,
                               struct member *member)
{
    Entente__Question *question = question_to(agenda, member);
    APPEND(agenda->inquiry->arena, question, resources, lent(resource->name));
    resource->unanswered += member->role != ROLE_FACTORY;
}

static void ask_about_resources(struct agenda *agenda)
{
    const struct mediator *mediator = agenda->inquiry->mediator;
    EACH_IN (struct resource_file, resource, agenda->inquiry->dossier->resources) {
        if (resource->asked || !resource->wanted)
            continue;
        resource->asked = true;
        ask_about_resource(agenda, resource, resources_member(mediator));
        if (resource->factory)
            ask_about_resource(agenda, resource, resource->factory);
        EACH_IN (struct member, manager, mediator->managers)
            if (member_watches(manager, resource->name))
                ask_about_resource(agenda, resource, manager);
    }
}

/* An agent is told only the part of the region that it knows of already. */
static void ask_for_quote(struct agenda *agenda, struct member *member)
{
    const struct inquiry *inquiry = agenda->inquiry;
    const struct dossier *dossier = inquiry->dossier;
    Entente__Question *question = question_to(agenda, member);
    Entente__Standing *standing = question->standing = NEW(dossier->arena, standing);
    if (!role_is_single(member->role)) {
        EACH_IN (const struct resource_file, resource, dossier->resources)
            if (resource->asked &&
                (resource->factory == member || member_watches(member, resource->name) ||
                 directory_get(inquiry->mediator, LISTED_RESOURCES, resource->name) == member))
                APPEND(dossier->arena, standing, resources, lent(resource->name));
        return;
    }
    EACH_IN (const struct order_file, order, dossier->orders) {
        APPEND(dossier->arena, standing, orders, lent(order->name));
        if (member->role == ROLE_RESOURCES)
            add_job_if_it_differs(inquiry, order, question);
    }
    for (guint i = 0; member->role == ROLE_RESOURCES && i < dossier->materials->names->len; i++)
        ADD(dossier->arena, standing, demands, standing__demand)->material =
            dossier->materials->names->pdata[i];
}

static void ask_for_quotes(struct agenda *agenda)
{
    struct inquiry *inquiry = agenda->inquiry;
    struct dossier *dossier = inquiry->dossier;
    inquiry->gathering->quoted = true;
    inquiry->gathering->quoted_orders = dossier->orders->len;
    dossier->whole = region_is_whole(inquiry);
    g_array_set_size(dossier->quotes, 0);
    g_ptr_array_set_size(dossier->stocks, 0);
    g_ptr_array_set_size(dossier->created, 0);
    bool priced = inquiry->wish.searches && !dossier->whole;
    EACH_IN (struct member, member, inquiry->mediator->members)
        if ((priced && member_may_cost(member)) || member->role == ROLE_RESOURCES)
            ask_for_quote(agenda, member);
}

static bool is_quoted_for(const struct inquiry *inquiry)
{
    return inquiry->gathering->quoted &&
           inquiry->gathering->quoted_orders == inquiry->dossier->orders->len;
}

static void gather(struct inquiry *inquiry)
{
    struct gathering *gathering = gathering_of(inquiry);
    if (inquiry->wish.searches && !gathering->rounds)
        region_seed(inquiry);
    if (is_quoted_for(inquiry))
        region_follow_stocks(inquiry);
    region_grow(inquiry);

    struct agenda agenda = {inquiry, arena_list(inquiry->arena), arena_list(inquiry->arena)};
    ask_for_terms(&agenda);
    ask_for_routings(&agenda);
    ask_about_resources(&agenda);
    if (!agenda.shares->len && inquiry->wish.searches && region_offer_restarts(inquiry))
        ask_for_routings(&agenda);
    if (!agenda.shares->len &&
        (inquiry->wish.searches || inquiry_is(inquiry, TASK_SURVEY) || inquiry->dossier->present) &&
        !is_quoted_for(inquiry))
        ask_for_quotes(&agenda);
    for (guint i = 0; i < agenda.shares->len; i++) {
        struct share *share = agenda.shares->pdata[i];
        if (!share->member->constraints)
            facts_ask(inquiry, share->member, agenda.questions->pdata[i]);
        call_ask(inquiry, share, agenda.questions->pdata[i]);
    }
    inquiry->course.repeats = agenda.shares->len > 0;
    gathering->rounds++;
}

const struct phase gather_phase = {gather, hear_answer};
