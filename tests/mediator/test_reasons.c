/* A late order's reasons are true: they add up to its delay, and lifting the first helps. */
#include "tests/mediator/rig.h"

enum { ORDER_COUNT = 3, SEEDS = 50 };

/* Each order is sawn, and then painted by Ann with a tin of lacquer, which came by its own truck.
 * Times are drawn from a wide range, so that two causes seldom let go at once. */
static void draw_plant(GRand *random)
{
    g_autoptr(GString) routings = g_string_new("product,step,resource,duration\n");
    g_autoptr(GString) orders = g_string_new("order,product,due,late_cost\n");
    g_autoptr(GString) plan = g_string_new("order,step,resource,start\n");
    g_autoptr(GString) needs = g_string_new("product,step,role,resource\n");
    g_autoptr(GString) assignments = g_string_new("order,step,role,resource\n");
    g_autoptr(GString) materials = g_string_new("product,step,material,quantity\n");
    g_autoptr(GString) supplies = g_string_new("supply,material,quantity,arrival\n");
    for (int i = 0, sawn = 0, painted = 0; i < ORDER_COUNT; i++) {
        int sawing = g_rand_int_range(random, 20, 200),
            painting = g_rand_int_range(random, 20, 200);
        const char *booth = g_rand_boolean(random) ? "Paint" : "Spare";
        int start = MAX(sawn + sawing, painted);
        g_string_append_printf(routings, "P%d,1,Saw,%d\nP%d,2,%s,%d\n", i, sawing, i, booth,
                               painting);
        g_string_append_printf(plan, "O%d,1,Saw,%d\nO%d,2,%s,%d\n", i, sawn, i, booth, start);
        sawn += sawing;
        painted = start + painting;
        g_string_append_printf(orders, "O%d,P%d,%d,%d\n", i, i,
                               painted + g_rand_int_range(random, 0, 40),
                               g_rand_int_range(random, 1, 9));
        g_string_append_printf(needs, "P%d,2,painter,Ann\n", i);
        g_string_append_printf(assignments, "O%d,2,painter,Ann\n", i);
        g_string_append_printf(materials, "P%d,2,tin%d,1\n", i, i);
        g_string_append_printf(supplies, "T%d,tin%d,1,0\n", i, i);
    }
    rig_up("resources", "resource,factory\nSaw,North\nSpare,North\nPaint,South\nAnn,South\n",
           "routings", routings->str, "orders", orders->str, "plan", plan->str, "needs", needs->str,
           "assignments", assignments->str, "materials", materials->str, "supplies", supplies->str);
}

static const char *draw_mishap(GRand *random)
{
    static const char *const resources[] = {"Saw", "Paint", "Ann"};
    int from = g_rand_int_range(random, 0, 300), to = from + g_rand_int_range(random, 50, 400);
    int which = g_rand_int_range(random, 0, 4);
    if (which == G_N_ELEMENTS(resources))
        return arena_printf(world->arena, "supplies supply=T%d arrival=%d",
                            g_rand_int_range(random, 0, ORDER_COUNT), to);
    return arena_printf(world->arena, "outages outage=B1 resource=%s from=%d to=%d",
                        resources[which], from, to);
}

/* A queue is lifted by room for all, at a booth with its painter. */
static Entente__Submit *lifting_of(const Entente__Cause *cause)
{
    Arena *arena = world->arena;
    if (g_str_equal(cause->kind, "outage"))
        return event_of(arena_printf(arena, "-outages outage=%s", cause->subject));
    if (g_str_equal(cause->kind, "supply"))
        return event_of(arena_printf(arena, "supplies supply=%s arrival=0", cause->subject));
    cr_assert(g_str_equal(cause->kind, "queue") || g_str_equal(cause->kind, "role"), "%s",
              cause->text);
    if (g_str_equal(cause->subject, "Saw"))
        return event_of("resources resource=Saw capacity=9");
    return event_of("resources resource=Paint capacity=9", "resources resource=Spare capacity=9",
                    "resources resource=Ann capacity=9");
}

/* With the cause gone, some plan has this order sooner, and costs less. */
static bool lifting_helps(const Entente__Proposal *best, const Entente__Relaxation *late)
{
    Entente__Submit *question = lifting_of(late->causes[0]);
    Entente__Restriction *sooner = ADD(world->arena, question, restrictions, restriction);
    sooner->kind = ENTENTE__RESTRICTION__KIND__DEADLINE;
    sooner->order = late->subject;
    sooner->time = strtol(cell_now("orders", late->subject, "due"), NULL, 10) + late->amount - 1;
    question->what_if = true;
    const Entente__Mediation *outcome = world_ask(world, question)->mediation;
    return outcome->n_proposals && outcome->proposals[0]->cost < best->cost;
}

static void assert_shared_out(const Entente__Relaxation *late)
{
    int64_t sum = 0;
    for (size_t i = 0; i < late->n_causes; i++) {
        sum += late->causes[i]->ticks;
        cr_assert(!i || late->causes[i]->ticks <= late->causes[i - 1]->ticks);
    }
    cr_assert_eq(sum, late->amount, "%s", late->text);
    cr_assert(g_str_has_prefix(late->because, late->causes[0]->text), "%s", late->text);
}

/* Lifting a queue may only bare the next bottleneck, and a repair may put an order behind another
 * for reasons too far off to trace. Both are rare. */
Test(reasons, add_up_name_the_news_and_help_if_lifted)
{
    int tried = 0, named = 0, helped = 0;
    rig_settings.proposals = 1;
    rig_settings.iterations = 2000;
    for (guint32 seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        draw_plant(random);
        const Entente__Proposal *best = report(draw_mishap(random))->proposals[0];
        EACH (const Entente__Relaxation, late, best, relaxations) {
            if (!g_str_equal(late->kind, "late"))
                continue;
            tried++;
            assert_shared_out(late);
            named += strstr(late->text, "(B1)") || strstr(late->text, "now due");
            bool helps = lifting_helps(best, late);
            helped += helps;
            cr_expect(helps || g_str_equal(late->causes[0]->kind, "queue"), "seed %u: %s", seed,
                      late->text);
        }
        rig_down();
    }
    cr_assert_gt(tried, SEEDS);
    cr_assert_geq(named * 100, tried * 97);
    cr_assert_geq(helped * 100, tried * 97);
}

TestSuite(causes, .fini = rig_down);

/* "outage B 2, hours  14, " for an order's lateness in the cheapest proposal. */
static const char *causes_of(const Entente__Mediation *mediation, const char *order)
{
    g_autoptr(GString) text = g_string_new(NULL);
    EACH (const Entente__Relaxation, late, mediation->proposals[0], relaxations)
        for (size_t i = 0; i < late->n_causes && g_str_equal(late->subject, order) &&
                           g_str_equal(late->kind, "late");
             i++)
            g_string_append_printf(text, "%s %s %d, ", late->causes[i]->kind,
                                   late->causes[i]->subject, (int)late->causes[i]->ticks);
    return arena_strdup(world->arena, text->str);
}

Test(causes, closed_hours_get_only_what_they_add)
{
    rig_up("settings", "key,value\nunit,hour\nepoch,2027-03-01\n", "calendars",
           "calendar,days,from,to\nday,Mon-Sun,00:00,06:00\n", "resources",
           "resource,factory,calendar\nSaw,North,day\nSpare,North,day\nPaint,South,day\n");
    cr_assert_str_eq(causes_of(report("outages outage=B resource=Paint from=4 to=5"), "O2"),
                     "hours  18, outage B 1, ");
}

Test(causes, a_changeover_is_told_from_the_queue)
{
    rig_up("routings",
           "product,step,resource,duration\nP,1,Saw,2\nP,2,Paint,2\nQ,1,Saw,2\nQ,2,Paint,2\n",
           "orders", "order,product,due,late_cost\nO1,P,4,10\nO2,Q,6,1\n");
    cr_assert_str_eq(causes_of(report("changeovers resource=Paint from=* to=* time=3",
                                      "outages outage=B resource=Paint from=2 to=3"),
                               "O2"),
                     "changeover Paint 3, queue Paint 1, ");
}

Test(causes, a_late_part_is_traced_to_its_own_mishap)
{
    rig_up("routings", "product,step,resource,duration\nleg,1,Saw,2\nchair,1,Paint,2\n",
           "materials", "product,step,material,quantity\nchair,1,leg,1\n", "orders",
           "order,product,due,late_cost,makes\nL,leg,,,leg\nC,chair,4,1,\n", "plan",
           "order,step,resource,start\nL,1,Saw,0\nC,1,Paint,2\n");
    const Entente__Mediation *mediation = report("outages outage=B resource=Saw from=0 to=5");
    cr_assert_str_eq(causes_of(mediation, "C"), "part L 5, ");
    cr_assert_str_eq(given_up(mediation->proposals[0], "late")->because,
                     "it waits for leg from L, ready 7, because Saw is down until 5 (B)");
}
