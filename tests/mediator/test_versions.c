#include "mediator/state/versions.h"
#include "tests/mediator/rig.h"

TestSuite(versions, .fini = rig_down);

static const char *places(const GPtrArray *jobs)
{
    cr_assert_not_null(jobs);
    const char *text = "";
    EACH_IN (const struct job, job, jobs) {
        text = arena_printf(world->arena, "%s%s:", text, job->order);
        JOB_FOREACH (booking, job)
            text = arena_printf(world->arena, "%s %s %d", text, booking->resource,
                                (int)booking->start);
        text = arena_printf(world->arena, "%s; ", text);
    }
    return text;
}

static const struct mediator *mediator(void)
{
    return sim_state(world->members[MEDIATOR]);
}

Test(versions, every_earlier_plan_is_found_again_after_a_restart)
{
    rig_up(NULL);
    const char *const events[] = {BREAKDOWN, "orders order=O0 product=P due=20",
                                  "outages outage=B2 resource=Paint from=2 to=7",
                                  "orders order=O2 status=cancelled"};
    const char *plans[G_N_ELEMENTS(events) + 1] = {"O1: Saw 0 Paint 2; O2: Saw 2 Paint 4; "};
    for (size_t i = 0; i < G_N_ELEMENTS(events); i++) {
        receipt_for(acceptance_of(report(events[i])->proposals[0]));
        plans[i + 1] =
            places(plan_at_revision(mediator(), world->arena, mediator()->state->revision));
        cr_assert_str_neq(plans[i + 1], plans[i]);
    }
    cr_assert(world_restart(world, true, NULL));
    for (size_t version = 0; version < G_N_ELEMENTS(plans); version++)
        cr_assert_str_eq(places(plan_at_version(mediator(), world->arena, version)),
                         plans[version]);
    cr_assert_null(plan_at_version(mediator(), world->arena, G_N_ELEMENTS(plans)));
}
