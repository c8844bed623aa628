/* The plan before and after a proposal, as two Gantt charts of the part that changes. */
#pragma once

#include "cli/show/terminal.h"
#include "common/model/message.h"
#include "common/tables/settings.h"

struct comparison {
    Arena *arena;
    const Entente__Plan *plan;
    const Entente__Proposal *proposal;
    GArray *before, *after; /* of struct planned */
    Entente__Span window;
    int64_t legible; /* the most time in which a middling bar has room for its name */
};

/* Chooses the widest window that might be drawn. False if the proposal changes nothing. */
bool comparison_frame(struct comparison *comparison, int columns);

/* `plant` has the closed time of the window. */
void comparison_show(struct comparison *comparison, const Entente__Plant *plant,
                     const struct settings *settings, const struct terminal *terminal);
