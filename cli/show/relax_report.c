#include "cli/show/relax_report.h"

#include <inttypes.h>
#include <math.h>

#include "cli/show/terminal.h"

enum { MOST_INDENT = 30 };

static const struct {
    const char *word;
    const char *sentence;
} stops[] = {
    [CG_STOP_FINISHED] = {"finished", "It ran its course"},
    [CG_STOP_SUFFICIENT] = {"sufficient", "It reached the sufficient cost"},
    [CG_STOP_TIME] = {"time", "It reached the time limit"},
    [CG_STOP_CHECKS] = {"checks", "It reached the limit on checks"},
    [CG_STOP_MEMORY] = {"memory", "Its caches reached the memory cap, so this is its best so far,"},
    [CG_STOP_INTERRUPTED] = {"interrupted", "It was interrupted"},
};

static json_t *relaxation_json(const struct relax_report *report, int c, cg_cost cost)
{
    const struct cg_constraint *constraint = cg_graph_constraint(report->graph, c);
    json_t *variables = json_array();
    json_t *values = json_array();
    for (int i = 0; i < constraint->arity; i++) {
        int variable = constraint->variables[i];
        json_array_append_new(variables, json_integer(variable));
        json_array_append_new(values, json_integer(report->solution->assignment[variable]));
    }
    return json_pack("{s:i, s:o, s:o, s:I}", "constraint", c, "variables", variables, "values",
                     values, "cost", (json_int_t)cost);
}

static cg_cost relaxation_cost(const struct relax_report *report, int constraint)
{
    const cg_value *assignment = report->solution->assignment;
    return assignment ? cg_graph_local_cost(report->graph, constraint, assignment, NULL) : 0;
}

void relax_print_json(const struct relax_report *report)
{
    const struct cg_solution *solution = report->solution;
    bool found = solution->assignment;
    json_t *assignment = found ? json_array() : NULL;
    for (int v = 0; found && v < cg_graph_variable_count(report->graph); v++)
        json_array_append_new(assignment, json_integer(solution->assignment[v]));
    json_t *relaxations = json_array();
    for (int c = 0; c < cg_graph_constraint_count(report->graph); c++) {
        cg_cost cost = relaxation_cost(report, c);
        if (cost > 0)
            json_array_append_new(relaxations, relaxation_json(report, c, cost));
    }
    g_autoptr(json_t) all =
        json_pack("{s:s, s:o?, s:b, s:b, s:s, s:I, s:I, s:f, s:o?, s:o?, s:o}", "algorithm",
                  report->algorithm, "cost", found ? json_integer(solution->cost) : NULL, "optimal",
                  found && solution->proved, "infeasible", !found && solution->proved, "stopped",
                  stops[solution->stop].word, "checks", (json_int_t)solution->checks, "lookups",
                  (json_int_t)solution->lookups, "seconds", report->seconds, "found_after",
                  found ? json_real(round(solution->found_after * 1e6) / 1e6) : NULL, "assignment",
                  assignment, "relaxations", relaxations);
    print_json(all);
}

static void print_solution(const struct terminal *terminal, const struct relax_report *report)
{
    const cg_value *assignment = report->solution->assignment;
    for (int c = 0; c < cg_graph_constraint_count(report->graph); c++) {
        const struct cg_constraint *constraint = cg_graph_constraint(report->graph, c);
        cg_cost cost = relaxation_cost(report, c);
        if (cost == 0)
            continue;
        printf("Relax c%d at cost %" PRId64, c, cost);
        for (int i = 0; i < constraint->arity; i++)
            printf("%s x%d=%" PRId64, i ? "" : " to allow", constraint->variables[i],
                   assignment[constraint->variables[i]]);
        putchar('\n');
    }
    fputs("Assignment:", stdout);
    for (int v = 0; v < cg_graph_variable_count(report->graph); v++)
        printf(" %" PRId64, assignment[v]);
    putchar('\n');
    terminal_print(terminal, report->solution->proved ? STYLE_GOOD : STYLE_STRONG,
                   "Cost %" PRId64 ", %s optimal.\n", report->solution->cost,
                   report->solution->proved ? "proved" : "not proved");
}

void relax_print_text(const struct relax_report *report)
{
    const struct cg_solution *solution = report->solution;
    struct terminal terminal = terminal_of(stdout);
    if (solution->assignment)
        print_solution(&terminal, report);
    else
        terminal_print(&terminal, STYLE_BAD, "%s\n",
                       solution->proved ? "No assignment costs less than the upper bound."
                                        : "No solution was found, though there may be one.");
    printf("Algorithm %s. %s after %" PRId64 " consistency checks and %.2f s.\n", report->algorithm,
           stops[solution->stop].sentence, solution->checks, report->seconds);
}

static void describe_step(GString *line, const struct cg_trace *step, const char *cost)
{
    switch (step->kind) {
    case CG_TRACE_SOURCE:
        g_string_printf(line, "source x%d, cost now %s", step->variable, cost);
        break;
    case CG_TRACE_CYCLE:
        g_string_printf(line, "at x%d, c%d is co-cyclic with c%d", step->variable, step->constraint,
                        step->other);
        break;
    case CG_TRACE_VALUE:
    case CG_TRACE_RELAXATION:
        g_string_printf(line, "%s x%d=%" PRId64, step->kind == CG_TRACE_VALUE ? "try" : "commit",
                        step->variable, step->value);
        break;
    case CG_TRACE_CONTROL:
        g_string_printf(line, "cross c%d at cost %s", step->constraint, cost);
        break;
    case CG_TRACE_COST:
    case CG_TRACE_CACHED:
        g_string_printf(line, "x%d=%" PRId64 " costs %s%s", step->variable, step->value, cost,
                        step->kind == CG_TRACE_CACHED ? " (cached)" : "");
        break;
    case CG_TRACE_SUBGRAPH:
        g_string_printf(line, "relaxed %d variables around x%d, which now cost %s", step->other,
                        step->variable, cost);
        break;
    case CG_TRACE_SOLUTION:
        g_string_printf(line, "solution of cost %s", cost);
        break;
    }
}

void relax_print_step(void *context, const struct cg_trace *step)
{
    (void)context;
    g_autofree char *number = g_strdup_printf("%" PRId64, step->cost);
    g_autoptr(GString) line = g_string_new(NULL);
    describe_step(line, step, step->cost < CG_INFINITE ? number : "too much");
    fprintf(stderr, "%*s%s\n", 2 * MIN(step->depth, MOST_INDENT), "", line->str);
}
