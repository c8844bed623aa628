#include "common/kinds/say.h"

#include "common/tables/format.h"

Entente__Part *this_part(struct compiler *c)
{
    if (!c->part) {
        c->part = ADD(c->arena, c->subgraph, parts, part);
        c->part->of = c->of;
        c->part->name = lent(c->name);
    }
    return c->part;
}

uint32_t words_index(struct compiler *c, const Entente__Kind *words)
{
    uint32_t index = 0;
    while (index < c->subgraph->n_kinds && c->subgraph->kinds[index] != words)
        index++;
    if (index == c->subgraph->n_kinds)
        APPEND(c->arena, c->subgraph, kinds, (Entente__Kind *)words);
    return index;
}

static Constraint *constraint_new(struct compiler *c, Entente__Constraint__PrimitiveCase primitive)
{
    Entente__Part *part = this_part(c);
    Constraint *constraint = ADD(c->arena, part, constraints, constraint);
    constraint->kind = words_index(c, &c->kind->words);
    constraint->primitive_case = primitive;
    return constraint;
}

Point *point_at(struct compiler *c, Entente__Point__At at, cg_time time)
{
    Point *point = NEW(c->arena, point);
    point->at = at;
    point->time = time;
    return point;
}

Point *point_of_step(struct compiler *c, Entente__Point__At at, int64_t step, bool anew)
{
    Point *point = point_at(c, at, 0);
    point->step = step;
    point->anew = anew;
    return point;
}

Constraint *offer(struct compiler *c, int64_t amount)
{
    Constraint *made = constraint_new(c, PRIMITIVE(OFFER));
    made->offer = NEW(c->arena, offer);
    made->offer->number = ++c->offers;
    made->offer->amount = amount;
    return made;
}

Constraint *choice(struct compiler *c, Entente__Choice__Form form)
{
    Constraint *made = constraint_new(c, PRIMITIVE(CHOICE));
    made->choice = NEW(c->arena, choice);
    made->choice->form = form;
    return made;
}

Constraint *window(struct compiler *c, Point *point, cg_time earliest, cg_time latest)
{
    Constraint *made = constraint_new(c, PRIMITIVE(WINDOW));
    made->window = NEW(c->arena, window);
    made->window->point = point;
    made->window->earliest = earliest;
    made->window->latest = latest;
    return made;
}

static Constraint *arc(struct compiler *c, Point *from, Point *to)
{
    Constraint *made = constraint_new(c, PRIMITIVE(ARC));
    made->arc = NEW(c->arena, arc);
    made->arc->from = from;
    made->arc->to = to;
    return made;
}

Constraint *arc_at_least(struct compiler *c, Point *from, Point *to, cg_time least)
{
    Constraint *made = arc(c, from, to);
    made->arc->has_least = true;
    made->arc->least = least;
    return made;
}

Constraint *arc_at_most(struct compiler *c, Point *from, Point *to, cg_time most)
{
    Constraint *made = arc(c, from, to);
    made->arc->has_most = true;
    made->arc->most = most;
    return made;
}

Constraint *link_between(struct compiler *c, const char *from, const char *to, cg_time time)
{
    Constraint *made = constraint_new(c, PRIMITIVE(LINK));
    made->link = NEW(c->arena, link);
    made->link->from = lent(from);
    made->link->to = lent(to);
    made->link->time = time;
    return made;
}

Constraint *hours(struct compiler *c, Entente__Hours__Effect effect, struct cg_span span,
                  cg_time period)
{
    Constraint *made = constraint_new(c, PRIMITIVE(HOURS));
    made->hours = NEW(c->arena, hours);
    made->hours->effect = effect;
    made->hours->from = span.from;
    made->hours->to = span.to;
    made->hours->period = period;
    return made;
}

Constraint *capacity(struct compiler *c, int64_t units)
{
    Constraint *made = constraint_new(c, PRIMITIVE(CAPACITY));
    made->capacity = NEW(c->arena, capacity);
    made->capacity->units = units;
    return made;
}

Constraint *loss(struct compiler *c, int64_t amount, struct cg_span span, cg_time period)
{
    Constraint *made = constraint_new(c, PRIMITIVE(DEMAND));
    made->demand = NEW(c->arena, demand);
    made->demand->amount = amount;
    made->demand->from = span.from;
    made->demand->to = span.to;
    made->demand->period = period;
    return made;
}

Constraint *sequence(struct compiler *c)
{
    Constraint *made = constraint_new(c, PRIMITIVE(SEQUENCE));
    made->sequence = NEW(c->arena, sequence);
    return made;
}

Constraint *flow(struct compiler *c, cg_price quantity, Point *point)
{
    Constraint *made = constraint_new(c, PRIMITIVE(FLOW));
    made->flow = NEW(c->arena, flow);
    made->flow->quantity = exact_to_message(c->arena, ABS(quantity));
    made->flow->draws = quantity < 0;
    made->flow->point = point;
    return made;
}

Constraint *at_price(struct compiler *c, Constraint *constraint, int64_t price)
{
    constraint->soft = true;
    constraint->price = price_if_asked(c, price);
    return constraint;
}

Constraint *at_rate(struct compiler *c, Constraint *constraint, int64_t rate)
{
    constraint->soft = true;
    constraint->rate = price_if_asked(c, rate);
    return constraint;
}

Constraint *about(Constraint *constraint, const char *subject)
{
    constraint->subject = lent(subject);
    return constraint;
}

Constraint *only_if(Constraint *constraint, const Constraint *offer)
{
    constraint->guard = (int32_t)offer->offer->number;
    return constraint;
}

Constraint *unless(Constraint *constraint, const Constraint *offer)
{
    constraint->guard = -(int32_t)offer->offer->number;
    return constraint;
}

Entente__Row *row_change(struct compiler *c, enum table_id table, const char *const *cells)
{
    Entente__Row *row = NEW(c->arena, row);
    row->table = lent(table_spec(table)->name);
    for (; *cells; cells++)
        APPEND(c->arena, row, cells, lent(*cells));
    return row;
}

const char *ticks_cell(struct compiler *c, cg_time ticks)
{
    return arena_printf(c->arena, "%" G_GINT64_FORMAT, ticks);
}

const char *decimal_cell(struct compiler *c, int64_t amount)
{
    return arena_strdup(c->arena, format_decimal(amount).text);
}

char *time_in_words(struct compiler *c, cg_time ticks)
{
    return arena_strdup(c->arena, format_time(c->settings, ticks).text);
}
