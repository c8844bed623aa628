/* Agents that give facts, as those of protocol 1 do. The mediator's and the agents' translations
 * meet here, for the network between them knows no newer field. */
#include "tests/mediator/rig.h"

TestSuite(protocol1, .fini = rig_down);

static void forget_newer_fields(void *self G_GNUC_UNUSED, GByteArray *bytes)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__Envelope *sent =
        message_unpack(arena, &entente__envelope__descriptor, bytes->data, bytes->len);
    if (sent->body_case == BODY(HELLO))
        sent->hello->constraints = false;
    if (sent->body_case == BODY(QUESTION)) {
        sent->question->constraints = false;
        sent->question->n_jobs = 0;
    }
    g_autoptr(GBytes) packed = message_pack(sent);
    g_byte_array_append(g_byte_array_set_size(bytes, 0), g_bytes_get_data(packed, NULL),
                        g_bytes_get_size(packed));
}

static const struct sim_faults OLD_NETWORK = {.spoil = forget_newer_fields};

/* A rule of every kind that facts can express. */
#define EVERY_RULE                                                                                 \
    "settings", "key,value\nunit,hour\nepoch,2027-03-01\n", "calendars",                           \
        "calendar,days,from,to\nday,Mon-Fri,00:00,09:00\n", "resources",                           \
        ("resource,factory,calendar,move_cost,retime_cost\nSaw,North,,1,\nSpare,North,,,\nPaint,"  \
         "South,day,,0.5\n"),                                                                      \
        "routings",                                                                                \
        ("product,step,resource,duration,cost,quality,lag,holding_cost\n"                          \
         "P,1,Saw,2,,,,0.25\nP,1,Spare,2,5,reduced,,\nP,2,Paint,2,,,,\n"),                         \
        "orders",                                                                                  \
        "order,product,due,late_cost,quality_cost,decline_cost\nO1,P,4,10,3,\nO2,P,6,4,,900\n",    \
        "materials", "product,step,material,quantity\nP,2,glue,1\n", "supplies",                   \
        ("supply,material,quantity,arrival,rush_arrival,rush_cost\nstock,glue,1,0,,\nPO,glue,1,"   \
         "30,"                                                                                     \
         "4,6\n"),                                                                                 \
        "maintenance", "maintenance,resource,from,to,waive_cost\nM,Paint,6,8,2\n", "overtime",     \
        "overtime,resource,from,to,cost\nOT,Paint,9,14,3\n", "lanes",                              \
        "from,to,time,cost\nNorth,South,1,1\n", "changeovers",                                     \
        "resource,from,to,time,cost\nSaw,P,P,1,2\n"

static GBytes *best_repair(void)
{
    rig_up(EVERY_RULE);
    const Entente__Mediation *mediation = report(BREAKDOWN);
    cr_assert_str_eq(mediation->status, "optimal");
    cr_assert_geq(mediation->proposals[0]->n_costs, 6);
    receipt_for(acceptance_of(mediation->proposals[0]));
    return message_pack(mediation->proposals[0]);
}

Test(protocol1, facts_give_the_same_proposal_as_constraints)
{
    g_autoptr(GBytes) by_constraints = best_repair();
    rig_down();
    rig_faults = &OLD_NETWORK;
    g_autoptr(GBytes) by_facts = best_repair();
    cr_assert(g_bytes_equal(by_constraints, by_facts));
}

Test(protocol1, a_change_that_an_agent_cannot_express_is_refused_by_name)
{
    rig_faults = &OLD_NETWORK;
    rig_up(NULL);
    assert_contains(
        refusal_for(event_of("outages outage=B resource=Saw from=0 to=4 amount=1"),
                    REFUSAL(BAD_INPUT))
            ->text,
        "North speaks only protocol 1, which cannot express 1 in the column amount of outages");
    assert_contains(
        refusal_for(event_of("needs product=P step=1 role=hand resource=Paint"), REFUSAL(BAD_INPUT))
            ->text,
        "resources speaks only protocol 1, which cannot express the table needs");
}

static void assert_never_ready(const char *const *tables, const char *reason)
{
    rig_faults = &OLD_NETWORK;
    rig_start(tables);
    cr_assert_not(status_now()->ready);
    assert_contains(status_now()->failure, reason);
}

Test(protocol1, a_plant_with_roles_is_refused_by_name)
{
    assert_never_ready(ARGUMENTS("needs", "product,step,role,resource\nP,2,hand,Spare\n"),
                       "resources speaks only protocol 1, which cannot express the table needs");
}

Test(protocol1, a_plant_with_an_oven_is_refused_by_name)
{
    assert_never_ready(
        ARGUMENTS("resources",
                  "resource,factory,batch\nSaw,North,\nSpare,North,\nPaint,South,yes\n"),
        "South speaks only protocol 1, which cannot express yes in the column batch");
}
