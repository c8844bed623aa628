/* Each member's gain flows along its implications to pay for the losses there. What a gain can
 * still reach when it has nowhere to go is in the set. */
#include "timing/closure.h"

#include "memory.h"
#include "ticks.h"

enum standing { OPEN, IN, OUT };

struct member {
    cg_cost weight; /* what is left of it */
    int first_arc;
    int reached_by, search; /* the arc, and which search came that way */
    enum standing standing;
};

/* An implication is an even arc whose room is its loss, and its reverse the odd arc after it. */
struct arc {
    int head, next;
    cg_cost room;
};

struct closure {
    struct member *members;
    struct arc *arcs;
    int *queue;
    int count, arc_count, arc_room, search;
};

struct closure *closure_new(int count)
{
    struct closure *closure = NEW(struct closure, 0);
    closure->count = count;
    closure->members = NEW(struct member, count);
    closure->queue = NEW(int, count);
    return closure;
}

void closure_free(struct closure *closure)
{
    free(closure->members);
    free(closure->arcs);
    free(closure->queue);
    free(closure);
}

void closure_clear(struct closure *closure)
{
    closure->arc_count = closure->search = 0;
    for (int i = 0; i < closure->count; i++)
        closure->members[i] = (struct member){.first_arc = CG_NONE};
}

void closure_weigh(struct closure *closure, int member, cg_cost weight)
{
    closure->members[member].weight += weight;
}

void closure_forbid(struct closure *closure, int member)
{
    closure->members[member].standing = OUT;
}

static void add_arc(struct closure *closure, int tail, int head, cg_cost room)
{
    if (closure->arc_count == closure->arc_room) {
        closure->arc_room = 2 * closure->arc_room + 64;
        RESIZE(closure->arcs, closure->arc_room);
    }
    closure->arcs[closure->arc_count] = (struct arc){head, closure->members[tail].first_arc, room};
    closure->members[tail].first_arc = closure->arc_count++;
}

void closure_imply(struct closure *closure, int member, int other, cg_cost loss)
{
    add_arc(closure, member, other, loss);
    add_arc(closure, other, member, 0);
}

static void forbid_impliers(struct closure *closure)
{
    int end = 0;
    for (int i = 0; i < closure->count; i++)
        if (closure->members[i].standing == OUT)
            closure->queue[end++] = i;
    for (int i = 0; i < end; i++) {
        for (int a = closure->members[closure->queue[i]].first_arc; a != CG_NONE;
             a = closure->arcs[a].next) {
            struct member *implier = &closure->members[closure->arcs[a].head];
            if (a % 2 && closure->arcs[a ^ 1].room < CG_INFINITE) {
                implier->weight -= closure->arcs[a ^ 1].room;
            } else if (a % 2 && implier->standing != OUT) {
                implier->standing = OUT;
                closure->queue[end++] = closure->arcs[a].head;
            }
        }
    }
}

/* The nearest loss that `from` can pay for. If there is none, all that it reaches is in the set. */
static int find_loss(struct closure *closure, int from, uint64_t *work)
{
    int end = 0, search = ++closure->search;
    closure->queue[end++] = from;
    closure->members[from].search = search;
    for (int i = 0; i < end; i++, ++*work) {
        for (int a = closure->members[closure->queue[i]].first_arc; a != CG_NONE;
             a = closure->arcs[a].next) {
            struct member *next = &closure->members[closure->arcs[a].head];
            if (!closure->arcs[a].room || next->search == search || next->standing != OPEN)
                continue;
            next->search = search;
            next->reached_by = a;
            if (next->weight < 0)
                return closure->arcs[a].head;
            closure->queue[end++] = closure->arcs[a].head;
        }
    }
    for (int i = 0; i < end; i++)
        closure->members[closure->queue[i]].standing = IN;
    return CG_NONE;
}

static void pay(struct closure *closure, int from, int to)
{
    struct member *members = closure->members;
    struct arc *arcs = closure->arcs;
    cg_cost amount = earlier(members[from].weight, -members[to].weight);
    for (int at = to; at != from; at = arcs[members[at].reached_by ^ 1].head)
        amount = earlier(amount, arcs[members[at].reached_by].room);
    for (int at = to; at != from; at = arcs[members[at].reached_by ^ 1].head) {
        arcs[members[at].reached_by].room -= amount;
        arcs[members[at].reached_by ^ 1].room += amount;
    }
    members[from].weight -= amount;
    members[to].weight += amount;
}

cg_cost closure_solve(struct closure *closure, uint64_t *work)
{
    forbid_impliers(closure);
    cg_cost total = 0;
    for (int i = 0; i < closure->count; i++) {
        struct member *member = &closure->members[i];
        while (member->standing == OPEN && member->weight > 0) {
            int loss = find_loss(closure, i, work);
            if (loss != CG_NONE)
                pay(closure, i, loss);
        }
    }
    for (int i = 0; i < closure->count; i++)
        total += closure_holds(closure, i) ? closure->members[i].weight : 0;
    return total;
}

bool closure_holds(const struct closure *closure, int member)
{
    return closure->members[member].standing == IN;
}
