/* A survey passes the owners' facts round, without prices, to give each its commitments: at the
 * first start, when a factory joins, and when an agent returns that the plan has changed without.
 */
#include "common/model/first_release.h"
#include "mediator/explain/conflict.h"
#include "mediator/gather/gathering.h"
#include "mediator/inquiry/calls.h"

static void refuse_for(struct inquiry *inquiry, const struct member *member, const char *what)
{
    inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                      "%s speaks only protocol 1, which cannot express %s",
                                      member->name, what));
}

/* An agent that gives facts keeps the columns that it does not know, and reads no newer table. */
static void vet(struct inquiry *inquiry)
{
    const struct mediator *mediator = inquiry->mediator;
    EACH (const char, name, mediator->state, tables) {
        int table = table_named(name);
        if (table >= 0 && table_is_newer((enum table_id)table) &&
            table_spec((enum table_id)table)->owner == OWNED_BY_RESOURCES &&
            resources_member(mediator)->gives_facts)
            refuse_for(inquiry, resources_member(mediator),
                       arena_printf(inquiry->arena, "the table %s", name));
    }
    EACH_IN (struct member, member, mediator->members) {
        if (!member->gives_facts || !member_is_available(member))
            continue;
        Entente__Question *question = question_new(inquiry, inquiry_share(inquiry, member));
        for (enum table_id table = TABLE_SETTINGS + 1; table < TABLE_COUNT; table++)
            if (!table_is_newer(table) && member_owns(member, table))
                APPEND(inquiry->arena, question, tables, lent(table_spec(table)->name));
        call_ask(inquiry, inquiry_share(inquiry, member), question);
    }
}

static void hear_rows(struct inquiry *inquiry, struct call *call)
{
    EACH (const Entente__Row, row, call->reply->answer, rows) {
        const char *newer = inquiry->course.refusal ? NULL : row_newer_part(inquiry->arena, row);
        if (newer)
            refuse_for(inquiry, call->share->member, newer);
    }
}

const struct phase vet_phase = {vet, hear_rows};

static void canvass(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    bool everything = !mediator->state->surveyed || orders_member(mediator)->needs_survey ||
                      resources_member(mediator)->needs_survey;
    inquiry_share(inquiry, orders_member(mediator))->needed = true;
    inquiry_share(inquiry, resources_member(mediator))->needed = true;
    gathering_of(inquiry)->asks_all_orders = everything;
    const GPtrArray *jobs = commitments_jobs(mediator->plan);
    for (guint i = 0; everything && i < jobs->len; i++)
        inquiry_disturb(inquiry, ((const struct job *)jobs->pdata[i])->order)->job->all_steps =
            !mediator->state->surveyed && !mediator->settings.scripted;

    EACH_IN (struct member, member, mediator->members) {
        if (!everything && !(member->needs_survey && member_is_available(member)))
            continue;
        inquiry_share(inquiry, member)->surveyed = true;
        inquiry_touch_watched(inquiry, member->watched ? member : NULL);
        const GPtrArray *resources =
            directory_names(mediator, inquiry->arena, LISTED_RESOURCES, member);
        EACH_IN (const char, resource, resources)
            inquiry_touch(inquiry, resource, true);
    }
}

const struct phase canvass_phase = {canvass, NULL};

static void note_managers_breach(void *context, const struct cg_net_breach *breach)
{
    struct inquiry *inquiry = context;
    const struct network *network = inquiry->gathering->graph->network;
    struct origin origin = network_origin(network, breach->constraint, breach->activity);
    EACH_IN (const struct member, manager, inquiry->mediator->managers) {
        if (!manager->needs_survey || manager->name != origin.owner || breach->activity == CG_NONE)
            continue;
        inquiry->story.newly_bound = true;
        name_set_add(inquiry->story.unlawful, ACTIVITY_ENTRY(network, breach->activity)->order);
    }
}

static void audit(struct inquiry *inquiry)
{
    const struct augmented *graph = inquiry->gathering->graph;
    conflict_in_commitments(inquiry->arena, graph, inquiry->story.unlawful,
                            inquiry->story.broken_lines);
    inquiry->story.broken = inquiry->story.unlawful->names->len > 0;
    if (inquiry->mediator->managers->len)
        cg_net_audit(&graph->plain, network_committed(inquiry->arena, graph->network),
                     note_managers_breach, inquiry);
}

const struct phase audit_phase = {audit, NULL};
