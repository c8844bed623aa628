#include "mediator/inquiry/wording.h"

#include "common/tables/columns.h"
#include "common/tables/format.h"

enum { NAMES_SHOWN = 4, ROWS_SHOWN = 5, CELLS_SHOWN = 20 };

static void begin_clause(GString *text, const char *separator)
{
    g_string_append(text, text->len ? separator : "");
}

static void list_names(GString *text, char *const *names, size_t count)
{
    for (size_t i = 0; i < MIN(count, NAMES_SHOWN); i++)
        g_string_append_printf(text, "%s%s", !i ? "" : (i + 1 == count ? " and " : ", "), names[i]);
    if (count > NAMES_SHOWN)
        g_string_append_printf(text, " and %zu more", count - NAMES_SHOWN);
}

const char *names_in_words(Arena *arena, char *const *names, size_t count)
{
    g_autoptr(GString) text = g_string_new(NULL);
    list_names(text, names, count);
    return arena_strdup(arena, text->str);
}

static void add_names(GString *text, const char *before, char *const *names, size_t count,
                      const char *after)
{
    if (!count)
        return;
    begin_clause(text, " ");
    g_string_append(text, before);
    list_names(text, names, count);
    g_string_append(text, after);
}

static void add_if(GString *text, bool wanted, const char *sentence)
{
    if (!wanted)
        return;
    begin_clause(text, " ");
    g_string_append(text, sentence);
}

const char *question_in_words(Arena *arena, const struct member *member,
                              const Entente__Question *question)
{
    if (question->standing && !question->constraints)
        return "What did the plan cost before?";
    g_autoptr(GString) text = g_string_new(NULL);
    add_if(text, question->hindsight, "Looking back:");
    add_if(text, question->undone, "What did the last change replace?");
    add_if(text, question->notice, "What does this change break?");
    add_names(text, "Does any row still name ", question->gone, question->n_gone, "?");
    add_if(text, question->all_orders, "Which orders are there?");
    if (member->role == ROLE_RESOURCES)
        add_names(text, "In what ways can ", question->orders, question->n_orders, " be made?");
    else
        add_names(text, "What binds ", question->orders, question->n_orders,
                  question->prices ? ", and what would relaxing it cost?" : "?");
    if (member->role == ROLE_FACTORY)
        add_names(text, "When can ", question->resources, question->n_resources,
                  question->prices ? " work, and what would a change cost?" : " work?");
    else
        add_names(text, "What rules do you have for ", question->resources, question->n_resources,
                  "?");
    add_if(text, question->lanes, "And for the plant as a whole?");
    add_if(text, question->standing && member->role == ROLE_RESOURCES, "Is there enough material?");
    add_if(text, question->standing && question->prices, "What does the rest of the plan cost?");
    add_if(text, question->n_priced, "What is the price that you withheld?");
    add_names(text, "What are the rows of ", question->tables, question->n_tables, "?");
    return arena_strdup(arena, text->str);
}

static void add_count(GString *text, size_t count, const char *one, const char *many)
{
    if (!count)
        return;
    begin_clause(text, ", ");
    g_string_append_printf(text, "%zu %s", count, count == 1 ? one : many);
}

/* "12 activities, 9 precedence, 2 maintenance" */
static void add_subgraph(GString *text, const Entente__Subgraph *subgraph)
{
    g_autofree size_t *counts = g_new0(size_t, subgraph->n_kinds);
    size_t activities = 0;
    EACH (const Entente__Part, part, subgraph, parts) {
        activities += part->n_activities;
        EACH (const Entente__Constraint, told, part, constraints)
            counts[told->kind]++;
    }
    add_count(text, activities, "activity", "activities");
    for (size_t i = 0; i < subgraph->n_kinds; i++) {
        g_autofree char *of_kind = g_strconcat("of ", subgraph->kinds[i]->name, NULL);
        g_autofree char *one = g_strconcat("constraint ", of_kind, NULL);
        g_autofree char *many = g_strconcat("constraints ", of_kind, NULL);
        bool first = !strstr(text->str, "constraint");
        add_count(text, counts[i], first ? one : of_kind, first ? many : of_kind);
    }
}

const char *answer_in_words(Arena *arena, const Entente__Question *question,
                            const Entente__Answer *answer)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (answer->notice) {
        g_string_append(text, answer->notice->n_broken ? "it breaks commitments of mine"
                                                       : "it breaks none of my commitments");
        add_count(text, answer->notice->n_repair, "activity would move in a local repair",
                  "activities would move in a local repair");
    }
    if (answer->subgraph)
        add_subgraph(text, answer->subgraph);
    add_count(text,
              answer->n_orders + answer->n_products + answer->n_resources + answer->n_maintenance +
                  answer->n_lanes + answer->n_stocks,
              "fact", "facts");
    add_count(text, answer->n_prices, "price", "prices");
    add_count(text, answer->n_standing, "standing cost", "standing costs");
    add_count(text, answer->n_rows, "row", "rows");
    if (text->len)
        return arena_strdup(arena, text->str);
    if (question->standing && !question->constraints)
        return "nothing";
    return question->standing ? "nothing is tight, and it costs me nothing" : "there are none";
}

const char *prepare_in_words(Arena *arena, const Entente__Prepare *prepare)
{
    if (*prepare->proposal)
        return arena_printf(arena, "Can you commit to proposal %s?", prepare->proposal);
    return prepare->n_changes == 1
               ? "Will you record the change?"
               : arena_printf(arena, "Will you record the %zu changes?", prepare->n_changes);
}

/* An unknown column may be a price that was mistyped. */
static void add_cells(GString *text, const Entente__Row *row)
{
    int table = table_named(row->table);
    for (size_t i = 0; i + 1 < row->n_cells && i / 2 < CELLS_SHOWN; i += 2) {
        int column = table < 0 ? -1 : column_named((enum table_id)table, row->cells[i]);
        bool hidden = column < 0 || table_spec((enum table_id)table)->columns[column].price;
        g_string_append_printf(text, " %s=%s", row->cells[i], hidden ? "…" : row->cells[i + 1]);
    }
}

const char *event_as_sent(Arena *arena, const struct settings *settings,
                          const Entente__Submit *event)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (event->has_at)
        g_string_printf(text, "it is now %s", format_time(settings, event->at).text);
    for (size_t i = 0; i < MIN(event->n_changes, ROWS_SHOWN); i++) {
        begin_clause(text, "; ");
        g_string_append_printf(text, "%s%s", event->changes[i]->deletes ? "delete " : "",
                               event->changes[i]->table);
        add_cells(text, event->changes[i]);
    }
    if (event->n_changes > ROWS_SHOWN)
        g_string_append_printf(text, "; and %zu more rows", event->n_changes - ROWS_SHOWN);
    return arena_strdup(arena, text->str);
}
