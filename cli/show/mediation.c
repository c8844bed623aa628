#include "cli/show/mediation.h"

#include "cli/show/words.h"
#include "common/client/requests.h"

enum { MARGIN = 2, FEW_LISTED = 4, MOST_LISTED = 8, MOST_CLASHES = 16, WIDEST_RULE = 100 };

void show_heading(const struct terminal *terminal, const char *title)
{
    g_autoptr(GString) rule = g_string_new(" ");
    for (int column = terminal_width(title) + 5; column < MIN(terminal->columns, WIDEST_RULE);
         column++)
        g_string_append(rule, "─");
    terminal_print(terminal, STYLE_FAINT, "── ");
    terminal_print(terminal, STYLE_STRONG, "%s", title);
    terminal_print(terminal, STYLE_FAINT, "%s\n\n", rule->str);
}

void show_item(const struct terminal *terminal, enum style style, const char *text, int indent)
{
    terminal_print(terminal, STYLE_FAINT, "%*s• ", indent, "");
    terminal_paragraph(terminal, style, text, indent + 2);
}

void show_rest(const struct terminal *terminal, size_t count, int indent)
{
    if (count)
        terminal_print(terminal, STYLE_FAINT, "%*s… and %zu more\n", indent, "", count);
}

/* The newest event is first. The owners tell of only the first few commitments that are broken. */
void show_causes(const struct terminal *terminal, const Entente__Mediation *mediation, bool all)
{
    size_t events = all ? mediation->n_events : MIN(mediation->n_events, MOST_LISTED);
    bool told_in_part = mediation->n_breaches > mediation->n_broken;
    char *const *lines = told_in_part ? mediation->breaches : mediation->broken;
    size_t count = told_in_part ? mediation->n_breaches : mediation->n_broken;
    size_t broken = all ? count : MIN(count, MOST_LISTED);
    if (events)
        terminal_print(terminal, STYLE_STRONG, "What happened\n");
    for (size_t i = 1; i <= events; i++)
        show_item(terminal, STYLE_PLAIN, mediation->events[mediation->n_events - i], MARGIN);
    show_rest(terminal, MAX(mediation->event_count, mediation->n_events) - events, MARGIN);
    if (!broken)
        return;
    terminal_print(terminal, STYLE_STRONG, events ? "What it broke\n" : "What the plan lacks\n");
    for (size_t i = 0; i < broken; i++)
        show_item(terminal, STYLE_WARNING, lines[i], MARGIN);
    show_rest(terminal, MAX(mediation->broken_count, count) - broken, MARGIN);
}

static void show_effort(const struct terminal *terminal, const Entente__Mediation *mediation)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, " in %s", format_seconds(mediation->seconds).text);
    if (mediation->asked)
        g_string_append_printf(
            text, ", after asking about %s in %s",
            format_count(mediation->asked->orders, "order", "orders").text,
            format_count(mediation->asked->messages, "message", "messages").text);
    terminal_print(terminal, STYLE_FAINT, "%s\n", text->str);
}

static void append_costs(GString *text, const char *title, Entente__Cost *const *costs,
                         size_t count)
{
    for (size_t i = 0; i < MIN(count, MOST_LISTED); i++)
        g_string_append_printf(text, "%s%s %s", i ? ", " : title, costs[i]->name,
                               format_money(costs[i]->amount).text);
    if (count > MOST_LISTED)
        g_string_append_printf(text, " and %zu more", count - MOST_LISTED);
}

static void show_relaxation(const struct terminal *terminal, const Entente__Relaxation *relaxation,
                            int indent)
{
    g_autofree char *line = g_strdup_printf("%s [%s: %s]", relaxation->text, relaxation->owner,
                                            format_money(relaxation->cost).text);
    show_item(terminal, STYLE_PLAIN, relaxation->cost > 0 ? line : relaxation->text, indent);
}

void show_relaxations(const struct terminal *terminal, const Entente__Proposal *proposal, bool all,
                      int indent)
{
    size_t shown = 0, decisions = 0;
    double rest = 0;
    for (int side_effects = 0; side_effects < 2; side_effects++) {
        EACH (const Entente__Relaxation, relaxation, proposal, relaxations) {
            if ((relaxation->side_effect != 0) != side_effects)
                continue;
            decisions += !side_effects;
            bool fits = side_effects ? shown < FEW_LISTED && (!decisions || relaxation->cost > 0)
                                     : shown < MOST_LISTED;
            if (all || fits)
                show_relaxation(terminal, relaxation, indent);
            shown += all || fits;
            rest += all || fits ? 0 : relaxation->cost;
        }
    }
    if (shown < proposal->n_relaxations)
        terminal_print(terminal, STYLE_FAINT, "%*s… and %zu more, at %s%s\n", indent, "",
                       proposal->n_relaxations - shown, rest > 0 ? "a cost of " : "no cost",
                       rest > 0 ? format_money(rest).text : "");
}

/* The cheapest proposal may also hold gains that have nothing to do with the events. */
static void show_appraisal(const struct terminal *terminal, const Entente__Mediation *mediation)
{
    if (!mediation->n_events || !mediation->has_cost_before || !mediation->n_proposals)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "The plan cost %s before", format_money(mediation->cost_before).text);
    if (mediation->has_cost_unrepaired)
        g_string_append_printf(text, ", and costs %s if work is only pushed later",
                               format_money(mediation->cost_unrepaired).text);
    g_string_append_c(text, '.');
    if (mediation->has_price)
        g_string_append_printf(
            text, " Once repaired, the news %s %s.", mediation->price < 0 ? "saves" : "costs",
            mediation->price != 0 ? format_money(ABS(mediation->price)).text : "nothing");
    if (mediation->proposals[0]->cost < mediation->cost_before + MIN(mediation->price, 0))
        g_string_append_printf(
            text, " %s also has gains that may have been there anyway: see `entente improve`.",
            mediation->proposals[0]->id);
    terminal_paragraph(terminal, STYLE_PLAIN, text->str, 0);
}

static void show_proposal(const struct terminal *terminal, const Entente__Mediation *mediation,
                          const Entente__Proposal *proposal, bool all)
{
    const Entente__Proposal *best = mediation->n_proposals ? mediation->proposals[0] : NULL;
    int indent = terminal_width(proposal->id) + 2 * MARGIN;
    terminal_print(terminal, proposal == best ? STYLE_GOOD : STYLE_ACCENT, "\n%*s%s%*s", MARGIN, "",
                   proposal->id, MARGIN, "");
    terminal_paragraph(terminal, STYLE_STRONG, proposal->summary, indent);
    EACH (const Entente__Clash, broken, proposal, breaks)
        show_item(terminal, STYLE_WARNING, broken->text, indent);
    show_relaxations(terminal, proposal, all, indent);

    g_autoptr(GString) cost = g_string_new(NULL);
    g_string_printf(cost, "The plan then costs %s", format_money(proposal->cost).text);
    if (best && proposal->cost > best->cost)
        g_string_append_printf(cost, ", which is %s more",
                               format_money(proposal->cost - best->cost).text);
    if (proposal->n_costs > 1)
        append_costs(cost, ": ", proposal->costs, proposal->n_costs);
    g_string_append_c(cost, '.');
    if (proposal == best && strcmp(mediation->status, "optimal") == 0)
        g_string_append(cost, " No plan is cheaper: that is proved.");
    else if (proposal == best && mediation->has_lower_bound && mediation->lower_bound > 0)
        g_string_append_printf(cost, " No plan costs less than %s.",
                               format_money(mediation->lower_bound).text);
    size_t changed = proposal->n_placed + proposal->n_removed;
    if (changed)
        g_string_append_printf(cost, " It changes %s.",
                               format_count(changed, "activity", "activities").text);
    if (proposal->smallest && mediation->n_proposals > 1 && mediation->n_events)
        g_string_append(cost, " This is the smallest repair.");
    if (!mediation->n_events && mediation->has_cost_unrepaired &&
        proposal->cost < mediation->cost_unrepaired)
        g_string_append_printf(cost, " It saves %s.",
                               format_money(mediation->cost_unrepaired - proposal->cost).text);
    terminal_print(terminal, STYLE_PLAIN, "%*s", indent, "");
    terminal_paragraph(terminal, STYLE_FAINT, cost->str, indent);
}

static void show_clashes(const struct terminal *terminal, const Entente__Mediation *mediation,
                         bool giving, size_t most)
{
    size_t count = 0;
    EACH (const Entente__Clash, clash, mediation, conflict) {
        if ((clash->amount != 0) != giving || ++count > most)
            continue;
        if (count == 1)
            terminal_print(terminal, STYLE_STRONG, "\n%*s%s\n", MARGIN, "",
                           giving ? "The least that would have to give" : "What clashes");
        g_autofree char *line = g_strdup_printf("%s [%s]", clash->text, clash->owner);
        show_item(terminal, giving ? STYLE_WARNING : STYLE_PLAIN, line, MARGIN);
    }
    show_rest(terminal, count - MIN(count, most), MARGIN);
}

static void show_missing(const struct terminal *terminal, const Entente__Mediation *mediation)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < mediation->n_missing; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "No answer came from ",
                               mediation->missing[i]);
    if (!text->len)
        return;
    g_string_append(text, ", whose commitments were held as they are.");
    terminal_paragraph(terminal, STYLE_WARNING, text->str, 0);
}

static void show_floor(const struct terminal *terminal, const Entente__Mediation *mediation,
                       size_t most)
{
    struct settings settings = settings_of(mediation->settings);
    if (mediation->n_reopened)
        terminal_print(terminal, STYLE_STRONG, "No longer assumed done\n");
    EACH_OF (const Entente__Placement, work, mediation->reopened,
             MIN(mediation->n_reopened, most)) {
        g_autofree char *line =
            g_strdup_printf("%s step %" G_GINT64_FORMAT ", planned on %s at %s", work->order,
                            work->step, work->resource, format_time(&settings, work->start).text);
        show_item(terminal, STYLE_PLAIN, line, MARGIN);
    }
    show_rest(terminal, mediation->n_reopened - MIN(mediation->n_reopened, most), MARGIN);
    if (mediation->n_warnings)
        terminal_print(terminal, STYLE_STRONG, "Warnings\n");
    for (size_t i = 1; i <= MIN(mediation->n_warnings, most); i++)
        show_item(terminal, STYLE_WARNING, mediation->warnings[mediation->n_warnings - i], MARGIN);
    show_rest(terminal, mediation->n_warnings - MIN(mediation->n_warnings, most), MARGIN);
}

void show_findings(const struct terminal *terminal, const Entente__Mediation *mediation, bool all)
{
    bool searching = mediation->state == ENTENTE__MEDIATION__STATE__SEARCHING;
    if (mediation->n_proposals)
        terminal_print(terminal, STYLE_STRONG, "\n%s%s",
                       format_count(mediation->n_proposals, "proposal", "proposals").text,
                       searching ? " so far," : "");
    else if (searching)
        terminal_print(terminal, STYLE_WARNING, "\nNo plan yet");
    else if (strcmp(mediation->status, "infeasible") == 0)
        terminal_print(terminal, STYLE_BAD, "\nNo plan can meet every hard constraint: proved");
    else
        terminal_print(terminal, STYLE_BAD, "\nNo feasible plan was found");
    show_effort(terminal, mediation);
    show_missing(terminal, mediation);
    show_appraisal(terminal, mediation);
    show_floor(terminal, mediation, all ? SIZE_MAX : MOST_LISTED);

    EACH (const Entente__Proposal, proposal, mediation, proposals)
        show_proposal(terminal, mediation, proposal, all);
    show_clashes(terminal, mediation, false, all ? SIZE_MAX : MOST_CLASHES);
    show_clashes(terminal, mediation, true, all ? SIZE_MAX : MOST_CLASHES);
    if (mediation->n_last_resorts)
        terminal_print(terminal, STYLE_STRONG, "\nLast resorts\n");
    EACH (const Entente__Proposal, resort, mediation, last_resorts)
        show_proposal(terminal, mediation, resort, all);
}
