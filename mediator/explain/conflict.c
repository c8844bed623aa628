#include "mediator/explain/conflict.h"

#include "mediator/explain/drawing.h"
#include "mediator/explain/tally.h"
#include "mediator/graph/resorts.h"

enum { MOST_CLASHES = 200, MOST_SENTENCES = 5 };

static bool may_be_left_out(const struct cg_net *net, struct cg_point point)
{
    int job = point.at == CG_AT_START ? net->activities[point.of].job : CG_NONE;
    return job != CG_NONE && net->jobs[job];
}

/* What a stock still lacks once all that can come has, and every order that may be is left out. Of
 * two flows that an offer chooses between, one counts. */
static cg_price lack_of(const struct network *network, int stock)
{
    const struct cg_net *net = &network->net;
    cg_price lack = 0;
    for (int c = 0; c < net->constraint_count; c++) {
        const struct cg_flow *flow = &net->constraints[c].flow;
        if (net->constraints[c].primitive == CG_FLOW && flow->stock == stock &&
            net->constraints[c].guard >= 0 && flow->point.time < CG_NEVER &&
            !may_be_left_out(net, flow->point))
            lack -= flow->quantity;
    }
    return lack * STOCK_ENTRY(network, stock)->unit;
}

static cg_price lack_at(const struct network *network, const struct cg_net_breach *breach)
{
    const struct cg_net_constraint *c =
        breach->constraint == CG_NONE ? NULL : &network->net.constraints[breach->constraint];
    return c && c->primitive == CG_FLOW ? lack_of(network, c->flow.stock) : 0;
}

static const char *clash_words(const struct reading *reading, const struct cg_net_breach *breach)
{
    const struct cg_net_constraint *c = constraint_at(reading, breach->constraint);
    struct telling telling = telling_of(reading, *breach);
    cg_price lack = (lack_at(reading->network, breach) + DECIMAL_ONE - 1) / DECIMAL_ONE;
    if (lack > 0)
        return SAY(
            reading, "%s; %s more would have to be supplied",
            sentence(&telling,
                     "{material} runs out before {activity}|{material} runs out before {subject}"),
            format_decimal((int64_t)MIN(lack, INT64_MAX)).text);
    const char *text = sentence_binds(&telling);
    bool closes = c && c->primitive == CG_HOURS && c->hours.effect == CG_CLOSES &&
                  breach->activity != CG_NONE;
    return closes && !strstr(text, label_of(reading, breach->activity))
               ? SAY(reading, "%s, and %s needs it", text, label_of(reading, breach->activity))
               : text;
}

/* A pin lies with the factory that has the work. */
static const char *owner_of(const struct reading *reading, const struct origin *origin)
{
    bool is_pin = origin->told && origin->told->primitive_case == PRIMITIVE(WINDOW) &&
                  origin->told->window->stays;
    return is_pin ? network_factory(
                        reading->network,
                        reading->network->net.activities[origin->activity].committed.resource)
                  : origin->owner;
}

static Entente__Clash *clash_new(const struct reading *reading, const struct cg_net_breach *breach)
{
    const struct network *network = reading->network;
    const struct cg_net_constraint *c = constraint_at(reading, breach->constraint);
    struct origin origin = network_origin(network, breach->constraint, breach->activity);
    Entente__Clash *clash = NEW(reading->arena, clash);
    bool is_now = !c && placed_at(reading, breach->activity)->resource != CG_NONE &&
                  breach->amount <= 0 && breach->span.from == network->net.now;
    clash->kind = arena_strdup(reading->arena, is_now                         ? "release"
                                               : is_blank(origin.kind->clash) ? origin.kind->name
                                                                              : origin.kind->clash);
    clash->owner = lent(is_now ? role_name(ROLE_MEDIATOR) : owner_of(reading, &origin));
    clash->text = lent(clash_words(reading, breach));
    bool of_order = c && c->primitive == CG_WINDOW && c->window.point.at == CG_AT_JOB_END;
    if (c && c->primitive == CG_FLOW) {
        clash->subject = lent(STOCK_ENTRY(network, c->flow.stock)->material);
    } else if (origin.resource != CG_NONE && !origin.kind->per_activity) {
        clash->subject = lent(network_resource(network, origin.resource));
    } else if (of_order || breach->activity == CG_NONE) {
        clash->subject = lent(origin.subject);
    } else {
        clash->subject = lent(ACTIVITY_ENTRY(network, breach->activity)->order);
        clash->has_step = true;
        clash->step = ACTIVITY_ENTRY(network, breach->activity)->step;
    }
    clash->amount =
        c && (c->primitive == CG_WINDOW || c->primitive == CG_ARC) ? ABS(breach->amount) : 0;
    return clash;
}

/* Work that fits nowhere takes all that follows it along. These are the reasons that stand alone.
 */
static bool is_root(const struct network *network, const struct cg_net_breach *breach)
{
    if (breach->constraint == CG_NONE)
        return !network->net.activities[breach->activity].way_count;
    return network->net.constraints[breach->constraint].primitive == CG_CHOICE ||
           lack_at(network, breach) > 0;
}

static GArray *clashing(Arena *arena, const struct network *network, const struct cg_solved *solved)
{
    GArray *breaches = arena_vector(arena, sizeof(struct cg_net_breach));
    for (int i = 0; i < solved->conflict_count && solved->stuck && breaches->len < MOST_CLASHES;
         i++)
        if (is_root(network, &solved->conflict[i]))
            g_array_append_val(breaches, solved->conflict[i]);
    if (!breaches->len)
        g_array_append_vals(breaches, solved->conflict,
                            (guint)MIN(solved->conflict_count, MOST_CLASHES));
    return breaches;
}

void conflict_describe(Arena *arena, const struct augmented *graph, const struct cg_solved *solved,
                       Entente__Mediation *mediation)
{
    g_autoptr(Arena) scratch = arena_new();
    struct reading reading = reading_of(arena, scratch, graph, solved->nearest);
    const GArray *breaches = clashing(scratch, graph->network, solved);
    for (guint i = 0; i < breaches->len; i++)
        APPEND(arena, mediation, conflict,
               clash_new(&reading, &g_array_index(breaches, struct cg_net_breach, i)));
    mediation->graph = drawing_of_conflict(&reading, breaches);
}

struct resorting {
    const struct reading *reading;
    const struct augmented *graph;
    Entente__Proposal *proposal;
};

static void note_resort(void *context, const struct cg_net_breach *breach)
{
    const struct resorting *resorting = context;
    const struct reading *reading = resorting->reading;
    if (!resort_is_taken(resorting->graph, breach))
        return;
    int job = network_origin(reading->network, breach->constraint, CG_NONE).job;
    char *order = lent(ORDER_ENTRY(reading->network, job)->job->order);
    if (resort_holds(resorting->graph, breach))
        APPEND(reading->arena, resorting->proposal, held, order);
    else
        APPEND(reading->arena, resorting->proposal, breaks, clash_new(reading, breach))->subject =
            order;
}

void conflict_add_resorts(const struct reading *reading, const struct augmented *graph,
                          Entente__Proposal *proposal)
{
    struct cg_net_schedule audited = *reading->schedule;
    if (graph->loosened)
        cg_net_audit(&graph->network->net, &audited, note_resort,
                     &(struct resorting){reading, graph, proposal});
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < MIN(proposal->n_held, MOST_SENTENCES); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", proposal->held[i]);
    if (proposal->n_held > MOST_SENTENCES)
        g_string_append_printf(text, " and %zu more", proposal->n_held - MOST_SENTENCES);
    if (proposal->n_held)
        g_string_append_printf(text, " %s held; ", proposal->n_held == 1 ? "is" : "are");
    if (proposal->n_breaks)
        g_string_append_printf(text, "%zu hard %s; ", proposal->n_breaks,
                               proposal->n_breaks == 1 ? "limit gives" : "limits give");
    bool is_all = text->len && !proposal->n_relaxations;
    g_string_truncate(text, text->len - (is_all ? strlen("; ") : 0));
    g_string_append(text, is_all ? "" : proposal->summary);
    proposal->summary = arena_own(reading->arena, g_string_free(text, FALSE), g_free);
}

struct inspection {
    struct telling telling;
    struct name_set *orders;
    GPtrArray *lines;
};

static void note_breach(void *context, const struct cg_net_breach *breach)
{
    struct inspection *inspection = context;
    const struct network *network = inspection->telling.network;
    if (!breach->hard || network_excuses(network, breach))
        return;
    inspection->telling.breach = *breach;
    if (inspection->lines->len < MOST_SENTENCES)
        g_ptr_array_add(inspection->lines, lent(sentence_broken(&inspection->telling)));
    name_set_add(inspection->orders,
                 breach->activity == CG_NONE
                     ? network_origin(network, breach->constraint, CG_NONE).subject
                     : ACTIVITY_ENTRY(network, breach->activity)->order);
}

static void note_surplus(void *context, const struct booking *booking)
{
    name_set_add(((struct inspection *)context)->orders, booking->job->order);
}

void conflict_in_commitments(Arena *arena, const struct augmented *graph, struct name_set *orders,
                             GPtrArray *lines)
{
    struct cg_net_schedule *committed = cg_net_committed(&graph->plain);
    struct inspection inspection = {{arena, graph->network, committed, .count = 1}, orders, lines};
    cg_net_audit(&graph->plain, committed, note_breach, &inspection);
    each_surplus_booking(graph, note_surplus, &inspection);
    cg_net_schedule_free(committed);
}
