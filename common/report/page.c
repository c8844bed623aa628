#include <inttypes.h>

#include "common/model/restriction.h"
#include "common/report/chart.h"
#include "common/report/html.h"
#include "common/report/loads.h"
#include "common/tables/format.h"

enum { MOST_LISTED = 500, LINES_UNFOLDED = 8 };

static void write_head(GString *out, const struct report *report)
{
    const Entente__Mediation *mediation = report->mediation;
    const char *plant = mediation->settings->name;
    html(out,
         "<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>\n"
         "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
         "<meta http-equiv='Content-Security-Policy' "
         "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
         "<title>Mediation %" PRIu64 "%s%s</title>\n<style>\n",
         mediation->number, *plant ? ": " : "", plant);
    g_string_append(out, report_style);
    html(out,
         "</style></head><body>\n<svg width='0' height='0' aria-hidden='true'>"
         "<pattern id='hatch' width='6' height='6' patternUnits='userSpaceOnUse'>"
         "<path d='M0 6L6 0'/></pattern></svg>\n<h1>Mediation %" PRIu64 "</h1>\n"
         "<p class='soft'>%s%sPlan time %s · Plan version %" PRIu64 "</p>\n",
         mediation->number, plant, *plant ? " · " : "",
         format_time(&report->settings, report->settings.now).text, mediation->plan_version);
}

static void write_acceptance(GString *out, const Entente__Version *version)
{
    g_autoptr(GDateTime) wall = g_date_time_new_from_unix_utc(version->wall_us / G_USEC_PER_SEC);
    g_autofree char *when = wall ? g_date_time_format(wall, "%F %R UTC") : NULL;
    html(out, "<p>Accepted by %s on %s, as plan version %" PRIu64 ".</p>\n", version->who,
         lent(when), version->plan_version);
}

static void write_outcome(GString *out, const Entente__Mediation *mediation)
{
    html(out, "<p><strong>");
    if (*mediation->accepted)
        html(out, "Proposal %s was accepted.", mediation->accepted);
    else if (mediation->state == ENTENTE__MEDIATION__STATE__SUPERSEDED)
        html(out, "A later mediation took its place.");
    else if (mediation->state == ENTENTE__MEDIATION__STATE__REJECTED)
        html(out, "Its proposals were rejected.");
    else if (mediation->n_proposals)
        html(out, "It awaits a decision.");
    else if (strcmp(mediation->status, "infeasible") == 0)
        html(out, "No plan meets every hard constraint.");
    else
        html(out, "No plan was found in the time allowed.");
    html(out, "</strong> The search took %.2f s", mediation->seconds);
    if (strcmp(mediation->status, "optimal") == 0)
        html(out, ", and proved that no repair is cheaper than the first");
    else if (mediation->has_lower_bound && mediation->n_proposals)
        html(out, "; no repair can cost less than %s", format_money(mediation->lower_bound).text);
    html(out, ".</p>\n");
}

/* `lines` are the first `count` of `total`. */
static void write_lines(GString *out, const char *heading, char *const *lines, size_t count,
                        size_t total)
{
    if (!count)
        return;
    html(out, "<h2>%s</h2>\n<ul>\n", heading);
    for (size_t i = 0; i < count; i++) {
        if (i == LINES_UNFOLDED)
            html(out, "</ul><details><summary>and %zu more</summary><ul>\n", MAX(total, count) - i);
        html(out, "<li>%s</li>\n", lines[i]);
    }
    if (total > count)
        html(out, "<li class='soft'>These are the first %zu of %zu.</li>\n", count, total);
    html(out, "</ul>\n");
    if (count > LINES_UNFOLDED)
        html(out, "</details>\n");
}

static void write_story(GString *out, const struct report *report)
{
    const Entente__Mediation *mediation = report->mediation;
    g_autoptr(Arena) arena = arena_new();
    write_lines(out, "What happened", mediation->events, mediation->n_events, 0);
    if (mediation->n_breaches)
        write_lines(out, "What it broke", mediation->breaches, mediation->n_breaches,
                    mediation->broken_count);
    else
        write_lines(out, "What it broke", mediation->broken, mediation->n_broken, 0);
    write_lines(out, "Warnings", mediation->warnings, mediation->n_warnings, 0);
    GPtrArray *conditions = arena_list(arena);
    EACH (const Entente__Restriction, restriction, mediation, restrictions)
        g_ptr_array_add(conditions,
                        lent(restriction_in_words(arena, &report->settings, restriction)));
    write_lines(out, "Conditions", (char **)conditions->pdata, conditions->len, 0);
    write_lines(out, "Agents that did not answer, whose commitments were held fixed",
                mediation->missing, mediation->n_missing, 0);
}

static void write_price(GString *out, const Entente__Mediation *mediation)
{
    if (!mediation->has_cost_before)
        return;
    html(out, "<p>Before the news, the plan cost %s.", format_money(mediation->cost_before).text);
    if (mediation->has_cost_unrepaired)
        html(out, " With its work only pushed later, it would cost %s.",
             format_money(mediation->cost_unrepaired).text);
    html(out, "</p>\n");
}

static void write_conflict(GString *out, const Entente__Mediation *mediation)
{
    if (!mediation->n_conflict)
        return;
    html(out, "<h2>What clashes</h2>\n<table><thead><tr><th>Owner<th>Constraint</thead><tbody>\n");
    EACH (const Entente__Clash, clash, mediation, conflict)
        html(out, "<tr><td>%s<td>%s\n", clash->owner, clash->text);
    html(out, "</table>\n");
}

static GPtrArray *shares_of(Arena *arena, const Entente__Proposal *proposal, bool by_owner)
{
    GPtrArray *shares = arena_list(arena);
    EACH_OF (Entente__Cost, cost, by_owner ? proposal->owners : proposal->costs,
             by_owner ? proposal->n_owners : proposal->n_costs)
        g_ptr_array_add(shares, cost);
    return shares;
}

/* A row for each kind of cost, or each owner, that any proposal has. */
static void write_shares(GString *out, const Entente__Mediation *mediation, bool by_owner)
{
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *names = arena_list(arena), *amounts = arena_list(arena);
    for (size_t column = 0; column < mediation->n_proposals; column++) {
        const GPtrArray *shares = shares_of(arena, mediation->proposals[column], by_owner);
        EACH_IN (const Entente__Cost, cost, shares) {
            guint row = names->len;
            if (!g_ptr_array_find_with_equal_func(names, cost->name, g_str_equal, &row)) {
                g_ptr_array_add(names, cost->name);
                g_ptr_array_add(amounts, ARENA_ARRAY(arena, double, mediation->n_proposals));
            }
            ((double *)amounts->pdata[row])[column] = cost->amount;
        }
    }
    for (guint row = 0; row < names->len; row++) {
        html(out, "<tr><td class='soft'>%s<th>%s",
             row        ? ""
             : by_owner ? "By owner"
                        : "By kind",
             (char *)names->pdata[row]);
        for (size_t column = 0; column < mediation->n_proposals; column++)
            html(out, "<td class='number'>%s",
                 format_money(((double *)amounts->pdata[row])[column]).text);
        html(out, "\n");
    }
}

static void write_comparison(GString *out, const Entente__Mediation *mediation)
{
    if (!mediation->n_proposals)
        return;
    html(out, "<h2>Costs</h2>\n");
    write_price(out, mediation);
    html(out, "<table><thead><tr><td><td>");
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        html(out, "<th class='number'>Proposal %s", proposal->id);
    html(out, "</thead><tbody>\n<tr class='total'><th colspan='2'>Cost of the whole plan");
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        html(out, "<td class='number'>%s", format_money(proposal->cost).text);
    write_shares(out, mediation, false);
    write_shares(out, mediation, true);
    html(out, "</table>\n");
}

static void write_sacrifices(GString *out, const Entente__Proposal *proposal)
{
    EACH (const char, order, proposal, held)
        html(out, "<p><strong>%s is held:</strong> its remaining work is left out.</p>\n", order);
    EACH (const Entente__Clash, clash, proposal, breaks)
        html(out, "<p><strong>A hard rule gives:</strong> %s</p>\n", clash->text);
}

static void write_relaxations(GString *out, const Entente__Proposal *proposal)
{
    if (!proposal->n_relaxations) {
        html(out, "<p>Nothing %shas to give.</p>\n",
             proposal->n_held || proposal->n_breaks ? "else " : "");
        return;
    }
    html(out, "<table><thead><tr><th>What gives, and why<th>Owner<th class='number'>Added cost"
              "</thead><tbody>\n");
    size_t listed = 0;
    for (int side_effects = 0; side_effects < 2; side_effects++)
        EACH (const Entente__Relaxation, relaxation, proposal, relaxations)
            if (relaxation->side_effect == side_effects && ++listed <= MOST_LISTED)
                html(out, "<tr class='%s'><td>%s<td>%s<td class='number'>%s\n",
                     side_effects ? "soft" : "", relaxation->text, relaxation->owner,
                     format_money(relaxation->cost).text);
    if (listed > MOST_LISTED)
        html(out, "<tr><td colspan='3'>and %zu more\n", listed - MOST_LISTED);
    html(out, "</table>\n");
}

static void write_place(GString *out, const struct report *report, const char *resource,
                        int64_t start, int64_t end, const char *crew)
{
    html(out, "<td>%s, %s to %s%s%s", resource, format_time(&report->settings, start).text,
         format_time(&report->settings, end).text, *crew ? ", with " : "", crew);
}

static void write_changes(GString *out, const struct report *report,
                          const Entente__Proposal *proposal, const GArray *activities)
{
    size_t count = proposal->n_placed + proposal->n_removed + proposal->left_out, listed = 0;
    if (count == proposal->left_out)
        return;
    g_autoptr(Arena) arena = arena_new();
    html(out,
         "<details><summary>%zu %s</summary>\n"
         "<table><thead><tr><th>Order<th>Step<th>Was<th>Becomes</thead><tbody>\n",
         count, count == 1 ? "activity changes" : "activities change");
    for (guint i = 0; i < activities->len && listed < MOST_LISTED; i++) {
        const struct planned *work = &g_array_index(activities, struct planned, i);
        if (!work->changed)
            continue;
        const Entente__Booking *was = work->committed;
        html(out, "<tr><td>%s<td>%" PRId64, work->order, work->step);
        if (was)
            write_place(out, report, was->resource, was->start, was->end,
                        crew_in_words(arena, was->with, was->n_with, NULL));
        else
            html(out, "<td class='soft'>not planned");
        write_place(out, report, work->resource, work->start, work->end,
                    crew_in_words(arena, work->with, work->with_count, NULL));
        listed++;
    }
    EACH_OF (const Entente__Placement, removed, proposal->removed,
             MIN(proposal->n_removed, MOST_LISTED)) {
        html(out, "<tr><td>%s<td>%" PRId64, removed->order, removed->step);
        write_place(out, report, removed->resource, removed->start, removed->end,
                    crew_in_words(arena, removed->with, removed->n_with, NULL));
        html(out, "<td>dropped\n");
        listed++;
    }
    if (listed < count)
        html(out, "<tr><td colspan='4'>and %zu more\n", count - listed);
    html(out, "</table></details>\n");
}

static void write_proposal(GString *out, const struct report *report,
                           const Entente__Proposal *proposal)
{
    bool accepted = strcmp(proposal->id, report->mediation->accepted) == 0;
    html(out, "<h2>%s %s%s: %s</h2>\n", report->mediation->n_proposals ? "Proposal" : "Last resort",
         proposal->id, accepted ? " (accepted)" : "", format_money(proposal->cost).text);
    write_sacrifices(out, proposal);

    const Entente__Plan *plan = accepted || !*report->mediation->accepted ? report->before : NULL;
    g_autoptr(Arena) arena = arena_new();
    const GArray *activities = plan ? plan_compose(arena, plan, proposal) : NULL;
    if (plan)
        chart_write(out, report, proposal, activities);
    write_relaxations(out, proposal);
    if (plan)
        write_changes(out, report, proposal, activities);
}

GString *report_html(const struct report *report)
{
    const Entente__Mediation *mediation = report->mediation;
    GString *out = g_string_new(NULL);
    write_head(out, report);
    write_outcome(out, mediation);
    if (report->acceptance)
        write_acceptance(out, report->acceptance);
    write_story(out, report);
    write_conflict(out, mediation);
    write_comparison(out, mediation);
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        write_proposal(out, report, proposal);
    EACH (const Entente__Proposal, resort, mediation, last_resorts)
        write_proposal(out, report, resort);
    if (!report->plant && mediation->n_proposals)
        html(out, "<p class='soft'>The plan has changed since, so there are no charts.</p>\n");
    html(out, "<p class='soft'>Made by Entente " ENTENTE_VERSION ".</p>\n</body></html>\n");
    return out;
}
