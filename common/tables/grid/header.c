#include "common/tables/grid/header.h"

#include <string.h>

#include "common/tables/near.h"

enum { ROWS_SEARCHED = 40 };

const struct column *events_column(int column)
{
    static const struct column columns[EVENTS_OWN_COLUMNS] = {
        {"at", COLUMN_TIME, "When the news arrives", .blank = NULL},
        {"table", COLUMN_NAME, "The table whose row is created, changed or deleted", .blank = NULL},
        {"delete", COLUMN_FLAG, "Whether the row is deleted", .blank = "no"},
    };
    return &columns[column];
}

int events_column_named(const char *name)
{
    g_autofree char *folded = keyword_fold(name);
    for (int column = 0; column < EVENTS_OWN_COLUMNS; column++)
        if (strcmp(folded, events_column(column)->name) == 0)
            return column;
    return -1;
}

bool header_is_known(int table, const char *name)
{
    if (table != ANY_TABLE)
        return column_named((enum table_id)table, name) >= 0;
    g_autofree char *folded = keyword_fold(name);
    for (int id = 0; id < TABLE_COUNT; id++)
        if (header_is_known(id, folded))
            return true;
    return events_column_named(folded) >= 0;
}

bool header_is_plan_end(int table, const char *name)
{
    return (table == TABLE_PLAN || table == ANY_TABLE) && !g_ascii_strcasecmp(name, "end");
}

struct search {
    int table, rows;
    struct header_place best;
};

static bool consider(void *context, unsigned line, const struct raw_cell *cells, int count)
{
    enum { LONGEST_NAME = 40 };
    struct search *search = context;
    int known = 0;
    for (int i = 0; i < count; i++)
        known += *cells[i].text && strlen(cells[i].text) < LONGEST_NAME &&
                 header_is_known(search->table, cells[i].text);
    if (known > search->best.known)
        search->best = (struct header_place){line, known, false};
    /* A row of nothing but several columns' names leaves no doubt. */
    return ++search->rows < ROWS_SEARCHED && !(known == count && known > 2);
}

struct header_place header_find(const struct grid *grid, int table)
{
    g_autoptr(Problems) ignored = problems_new();
    struct search search = {.table = table};
    bool scanned = grid->scan(grid, &(struct grid_sink){consider, NULL, &search}, ignored);
    search.best.empty = scanned && !search.rows;
    return search.best;
}

/* "Due date", "Order no." and "Late cost (EUR)" without the part that says nothing new. */
static char *without_padding(const char *name)
{
    static const char *const endings[] = {"date",    "time",   "at",   "id",   "no",
                                          "nr",      "number", "name", "code", "hours",
                                          "minutes", "min",    "eur",  "usd"};
    static const char *const synonyms[][2] = {{"qty", "quantity"},    {"machine", "resource"},
                                              {"site", "factory"},    {"plant", "factory"},
                                              {"client", "customer"}, {"state", "status"},
                                              {"pin", "pinned"},      {"predecessors", "after"}};
    char *bare = keyword_fold(name);
    bare[strcspn(bare, "([.:#*?/")] = '\0';
    if (header_is_known(ANY_TABLE, bare))
        return bare;
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++) {
        if (strcmp(bare, synonyms[i][0]) == 0) {
            g_free(bare);
            return g_strdup(synonyms[i][1]);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        if (g_str_has_suffix(bare, endings[i])) {
            bare[strlen(bare) - strlen(endings[i])] = '\0';
            break;
        }
    }
    return bare;
}

static const char *said_longer(enum table_id table, const char *name, const char *const *present)
{
    g_autofree char *bare = without_padding(name);
    int column = column_named(table, bare);
    for (; column >= 0 && *present; present++)
        if (column_named(table, *present) == column)
            return NULL;
    return column < 0 ? NULL : table_spec(table)->columns[column].name;
}

const char *header_near_miss(int table, const char *name, const char *const *present)
{
    struct nearest nearest = {.typed = name};
    for (int column = 0; table == ANY_TABLE && column < EVENTS_OWN_COLUMNS; column++)
        nearest_offer(&nearest, events_column(column)->name);
    for (enum table_id id = 0; id < TABLE_COUNT; id++) {
        if (table != ANY_TABLE && table != (int)id)
            continue;
        const char *longer = present ? said_longer(id, name, present) : NULL;
        if (longer)
            return longer;
        for (int column = 0; column < table_spec(id)->column_count; column++)
            nearest_offer(&nearest, table_spec(id)->columns[column].name);
    }
    /* Any two letters are one slip from "to" or "at". */
    return nearest.best && strlen(nearest.best) > 2 ? nearest.best : NULL;
}
