/* Sequences: what neighbours on a resource owe each other. For a changeover, `value` is the open
 * time between them. For a batch it is the ticks by which two overlap that may not. */
#include "net/reading.h"

static int64_t generate_relaxation(const struct cg_net_constraint *constraint,
                                   const struct tuple *tuple)
{
    return constraint->sequence.batch ? (int64_t)tuple->value
                                      : past(constraint->sequence.time, (cg_time)tuple->value);
}

static bool satisfied(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    return !generate_relaxation(constraint, tuple);
}

static const struct constraint_type sequence_type = {satisfied, generate_relaxation, forbidden};

static struct tuple neighbours(const struct reading *reading, const struct constraint_type *type,
                               int constraint, int before, int a)
{
    struct tuple tuple = tuple_of(type, constraint, a);
    tuple.other = before;
    tuple.resource = placement_of(reading, a)->resource;
    tuple.span = (struct cg_span){run_of(reading, before).to, run_of(reading, a).from};
    return tuple;
}

/* Fixed work that is still to come keeps its changeover from what is put before it. */
static void read_changeover(struct reading *reading, int resource, int before, int a)
{
    const struct cg_net_activity *first = &reading->net->activities[before];
    const struct cg_net_activity *second = &reading->net->activities[a];
    int c = net_changeover(reading->index, resource, first->family, second->family);
    if (c == CG_NONE || (second->fixed && run_of(reading, a).from < reading->net->now))
        return;
    cg_time time = reading->net->constraints[c].sequence.time;
    const struct cg_calendar *open = calendar_of(reading->calendars, resource);
    struct tuple gap = neighbours(reading, &sequence_type, c, before, a);
    gap.value = cg_calendar_open_between(open, gap.span.from, gap.span.to);
    gap.delays = !second->fixed && time > 0;
    gap.ready = cg_calendar_finish(open, gap.span.from, time);
    if (!first->fixed || !second->fixed)
        reading->take(reading, &gap);
    struct tuple price = neighbours(reading, &passage_type, c, before, a);
    price.bound = time;
    reading->take(reading, &price);
}

/* `longest` is the one that ends last of all before it. */
static void read_batch(struct reading *reading, int c, int longest, int a)
{
    const struct cg_net_activity *first = &reading->net->activities[longest];
    const struct cg_net_activity *second = &reading->net->activities[a];
    struct cg_span before = run_of(reading, longest), run = run_of(reading, a);
    bool joins = before.from == run.from && before.to == run.to && first->family == second->family;
    struct tuple tuple = neighbours(reading, &sequence_type, c, longest, a);
    tuple.value = joins ? 0 : past(before.to, run.from);
    tuple.delays = !second->fixed;
    tuple.ready = joins ? run.from : before.to;
    if (!first->fixed || !second->fixed)
        reading->take(reading, &tuple);
}

void read_sequence(struct reading *reading, int resource)
{
    int batch = reading->index->batch[resource], before = CG_NONE, longest = CG_NONE;
    if (batch == CG_NONE && !range_size(reading->index->sequences.of[resource]))
        return;
    EACH_MEMBER (h, reading->holds_on, resource) {
        int a = reading->holds[h].activity;
        if (!reading->holds[h].by_way)
            continue;
        if (before != CG_NONE)
            read_changeover(reading, resource, before, a);
        if (before != CG_NONE && batch != CG_NONE)
            read_batch(reading, batch, longest, a);
        if (longest == CG_NONE || run_of(reading, a).to > run_of(reading, longest).to)
            longest = a;
        before = a;
    }
}
