/* Beginning the search. It runs while the disks are waited for. */
#include "mediator/explain/conflict.h"
#include "mediator/gather/gathering.h"
#include "mediator/graph/restrictions.h"
#include "mediator/search/search.h"

static void launch(struct inquiry *inquiry)
{
    if (!inquiry->wish.searches)
        return;
    struct augmented *graph = inquiry->gathering->graph;
    g_autoptr(Problems) problems = problems_new();
    restrictions_check(graph, inquiry->task->restrictions, problems);
    if (!inquiry_passes(inquiry, problems))
        return;
    restrictions_impose(graph, inquiry->wish.restrictions);
    bool what_if = inquiry_is(inquiry, TASK_WHAT_IF);
    struct search *search = search_begin(
        inquiry->mediator, &(struct commission){.dossier = inquiry->dossier,
                                                .graph = graph,
                                                .options = inquiry_options(inquiry),
                                                .since_us = inquiry->since_us,
                                                .restrictions = inquiry->wish.restrictions,
                                                .hints = inquiry->wish.hints,
                                                .what_if = what_if});
    inquiry->story.broken = search_broken_count(search) > 0;
    if (inquiry->story.broken && !inquiry->story.broken_lines->len &&
        (what_if || !inquiry->mediator->broken_told->len))
        conflict_in_commitments(inquiry->arena, graph, name_set_new(inquiry->arena),
                                inquiry->story.broken_lines);
    if (what_if)
        search_adopt_what_if(search, inquiry->task, inquiry->story.event_lines,
                             inquiry->story.broken_lines);
    else
        inquiry->search = search;
}

const struct phase search_phase = {launch, NULL};
