/* How the truth reaches Entente: by reports, and by exports of what the ERP knew some time ago. */
#include <inttypes.h>

#include "common/base/folder.h"
#include "common/erp/reconcile.h"
#include "common/tables/read/load.h"
#include "tests/simulation/fortnight/fortnight.h"

enum { LONGEST_DELAY = 16 };

void news_add(struct fortnight *f, bool *told, const char *table, const char *const *cells)
{
    bool by_export =
        g_str_equal(table, "progress") && !g_strv_contains(cells, "good") && !roll(f, 5);
    char **kept = arena_own(f->arena, g_strdupv((char **)cells), (GDestroyNotify)g_strfreev);
    for (int copies = roll(f, 5) ? 1 : 2; copies > 0; copies--) {
        struct news *news = ARENA_ARRAY(f->arena, struct news, 1);
        *news = (struct news){table,  (const char *const *)kept,
                              f->now, f->now + roll(f, LONGEST_DELAY),
                              NULL,   by_export};
        news->told = told;
        g_ptr_array_add(f->news, news);
    }
}

static Entente__Submit *submit_now(struct fortnight *f)
{
    Entente__Submit *submit = NEW(f->arena, submit);
    submit->id = arena_printf(f->arena, "news%" PRIu64, f->world->requests);
    submit->has_at = true;
    submit->at = f->now;
    return submit;
}

bool news_send(struct fortnight *f)
{
    bool sent = false;
    EACH_IN (const struct news, news, f->news) {
        if (news->by_export || news->due != f->now || f->verdict)
            continue;
        Entente__Submit *submit = submit_now(f);
        Entente__Row *row = ADD(f->arena, submit, changes, row);
        row->table = lent(news->table);
        for (const char *const *cell = news->cells; *cell; cell++)
            APPEND(f->arena, row, cells, lent(*cell));
        sent = *news->told = ask(f, submit) != NULL;
    }
    return sent;
}

static const char *cell_of(const struct news *news, const char *column)
{
    for (const char *const *cell = news->cells; *cell; cell += 2)
        if (g_str_equal(*cell, column))
            return cell[1];
    return "";
}

/* A row for each step that had begun by then. Older rows come again in every export. */
static char *confirmations(struct fortnight *f, int64_t as_of)
{
    GString *text = g_string_new("order,step,resource,started,finished,scrap\n");
    EACH_IN (struct deed, work, f->works) {
        const struct news *end = NULL;
        EACH_IN (const struct news, news, f->news)
            end = news->told == &work->end_told && news->happened <= as_of ? news : end;
        if (work->start > as_of)
            continue;
        g_string_append_printf(
            text, "%s,%" PRId64 ",%s,%" PRId64 ",%s,%s\n", work->order, work->step, work->resource,
            work->start, end ? cell_of(end, "finished") : "", end ? cell_of(end, "scrap") : "");
        work->start_told = true;
        work->end_told |= end != NULL;
    }
    return g_string_free(text, false);
}

/* As `entente sync` does it. */
bool news_export(struct fortnight *f, int64_t as_of)
{
    const Entente__Tables *tables = ask(f, NEW(f->arena, get_tables));
    const Entente__Decisions *decisions = ask(f, NEW(f->arena, get_decisions));
    g_autoptr(Scenario) present = scenario_new(TABLES_STATE);
    if (f->verdict || !rows_put(present, tables->rows, tables->n_rows, NULL))
        return expect(f, false, "the tables cannot be read back");
    scenario_set_now(present, f->now);

    g_autofree char *folder = g_dir_make_tmp("entente-export-XXXXXX", NULL);
    g_autofree char *file = g_build_filename(folder, "progress.csv", NULL),
                    *text = confirmations(f, as_of);
    g_file_set_contents_full(file, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
    g_autoptr(Problems) problems = problems_new();
    unsigned has = TABLE_BIT(TABLE_PROGRESS);
    g_autoptr(Scenario) export = scenario_load_update(folder, has, present, problems);
    folder_remove(folder);

    struct reconciliation found = {f->arena, present, export,   has,  decisions,
                                   false,    file,    problems, NULL, submit_now(f)};
    if (!expect(f, export && reconcile(&found), "a sound export was refused"))
        return false;
    EACH_IN (const struct event, event, found.events)
        APPEND(f->arena, found.submit, changes, event_to_message(f->arena, event));
    return ask(f, found.submit) != NULL;
}

bool news_is_all_in(const struct fortnight *f)
{
    EACH_IN (const struct news, news, f->news)
        if (!*news->told || news->due >= f->now)
            return false;
    return true;
}
