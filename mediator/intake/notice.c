/* Asking the owners what their changes touch and break. The orders that this disturbs are the seeds
 * of the region. */
#include "mediator/inquiry/calls.h"
#include "mediator/intake/intake.h"
#include "mediator/state/archive.h"

enum { MOST_SENTENCES = 8 };

static void ask_for_notices(struct inquiry *inquiry)
{
    struct name_set *gone = name_set_new(inquiry->arena);
    for (guint i = 0; i < inquiry->change.listings->len; i++) {
        const struct listed *entry = &g_array_index(inquiry->change.listings, struct listed, i);
        if (entry->listing != LISTED_RESOURCES)
            continue;
        inquiry_touch(inquiry, entry->name, true);
        if (!inquiry_holder(inquiry, LISTED_RESOURCES, entry->name))
            name_set_add(gone, entry->name);
    }
    cg_time moved = MAX(inquiry->dossier->settings.now - inquiry->mediator->settings.now, 0);
    bool may_extend = moved && g_hash_table_size(inquiry->mediator->directory[LISTED_ENDLESS]);
    EACH_IN (struct member, member, inquiry->mediator->members)
        if (may_extend && member->resource_count)
            inquiry_share(inquiry, member);
    EACH_IN (struct share, share, inquiry->round.shares) {
        Entente__Question *question = question_new(inquiry, share);
        if (share->member->role == ROLE_RESOURCES)
            NAME_SET_LEND(gone, question, gone);
        question->notice = question->n_changes > 0 || (may_extend && share->member->resource_count);
        question->clock_moved = may_extend ? moved : 0;
        question->inverse = inquiry->change.decisions->len > 0;
        if (question->notice || question->n_gone)
            call_ask(inquiry, share, question);
    }
}

/* An agent that gives facts names products and lanes in place of their orders. */
static void hear_facts(struct inquiry *inquiry, const Entente__Notice *notice)
{
    const struct name_set *products = NAME_SET_OF(inquiry->arena, notice, products);
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    for (guint i = 0; (notice->n_products || notice->n_lanes) && i < jobs->len; i++) {
        const struct job *job = jobs->pdata[i];
        bool differs = name_set_has(products, job->product);
        EACH (const Entente__Lane, lane, notice, lanes)
            differs |= job_may_cross(job, name_intern(lane->from), name_intern(lane->to),
                                     inquiry->dossier->settings.now);
        if (differs)
            inquiry_disturb(inquiry, job->order);
    }
}

static void hear_owner(struct inquiry *inquiry, const struct member *member,
                       const Entente__Notice *notice)
{
    if (member->gives_facts)
        hear_facts(inquiry, notice);
    EACH (const char, order, notice, orders)
        inquiry_disturb(inquiry, name_intern(order));
    EACH (const char, material, notice, materials)
        name_set_add(inquiry->dossier->materials, name_from(material));
    EACH (const char, resource, notice, resources)
        inquiry_touch(inquiry, name_intern(resource), false);
}

static bool belongs_to(const struct inquiry *inquiry, const char *resource,
                       const struct member *factory)
{
    return inquiry_holder(inquiry, LISTED_RESOURCES, name_intern(resource)) == factory;
}

/* All the factories' repairs make one candidate. */
static void hear_factory(struct inquiry *inquiry, const struct member *factory,
                         const Entente__Notice *notice)
{
    const struct task *task = inquiry->task;
    if (task->role == ROLE_FACTORY && notice->n_resources &&
        !name_same(factory->name, name_intern(task->who)))
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(FORBIDDEN),
                                          "%s may not change a calendar that factory %s uses",
                                          task->who, factory->name));
    EACH (const char, resource, notice, resources)
        if (belongs_to(inquiry, resource, factory))
            inquiry_touch(inquiry, name_intern(resource), false);
    EACH (Entente__Placement, placement, notice, repair) {
        if (!belongs_to(inquiry, placement->resource, factory))
            continue;
        struct wish *wish = &inquiry->wish;
        if (!wish->local_repair)
            g_ptr_array_add(wish->hints, wish->local_repair = NEW(inquiry->arena, proposal));
        APPEND(inquiry->arena, wish->local_repair, placed, placement);
    }
}

/* An agent that gives facts does not say, so the changes' own dates must do. */
static cg_time first_date_in(const struct inquiry *inquiry)
{
    cg_time first = CG_NEVER;
    EACH_IN (const struct event, event, inquiry->change.events)
        if ((event->table == TABLE_OUTAGES || event->table == TABLE_MAINTENANCE) &&
            row_has(event->row, OUTAGES_FROM))
            first = MIN(first, row_number(event->row, OUTAGES_FROM));
    return first;
}

static void hear_inverses(struct inquiry *inquiry, const struct share *share,
                          const Entente__Notice *notice)
{
    guint index;
    EACH_IN (Entente__Decision, decision, inquiry->change.decisions) {
        if (!g_ptr_array_find(share->changes, decision->change, &index) ||
            index >= notice->n_inverse || !*notice->inverse[index]->table)
            continue;
        decision->change = message_copy(inquiry->arena, decision->change);
        decision->inverse = notice->inverse[index];
    }
}

static void hear_notice(struct inquiry *inquiry, struct call *call)
{
    const struct member *member = call->share->member;
    const Entente__Notice *notice = call->reply->answer->notice;
    if (!notice)
        return;
    if (member->role == ROLE_FACTORY)
        hear_factory(inquiry, member, notice);
    else
        hear_owner(inquiry, member, notice);
    cg_time since = notice->has_since     ? notice->since
                    : member->gives_facts ? first_date_in(inquiry)
                                          : CG_NEVER;
    inquiry->change.since = MIN(inquiry->change.since, since);
    hear_inverses(inquiry, call->share, notice);
    for (size_t i = 0;
         inquiry_is(inquiry, TASK_EVENT) && !inquiry->change.undone && i < notice->n_doubts; i++)
        name_set_add(inquiry->story.doubts, name_intern(notice->doubts[i]));
    /* What a proposal's own changes break, its placements mend. */
    for (size_t i = 0; i < MIN(notice->n_broken, MOST_SENTENCES); i++) {
        if (inquiry_is(inquiry, TASK_ACCEPT))
            break;
        inquiry_say(inquiry, "notice", member->name, inquiry->mediator->host->name,
                    notice->broken[i]);
        g_ptr_array_add(inquiry->story.broken_lines, notice->broken[i]);
    }
}

const struct phase notice_phase = {ask_for_notices, hear_notice};
