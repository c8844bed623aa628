/* What `entente relax` prints. */
#pragma once

#include "constraint/relax.h"

struct relax_report {
    const struct cg_graph *graph;
    const struct cg_solution *solution;
    const char *algorithm;
    double seconds;
};

void relax_print_text(const struct relax_report *report);
void relax_print_json(const struct relax_report *report);

/* One line of --trace, on standard error. */
void relax_print_step(void *context, const struct cg_trace *step);
