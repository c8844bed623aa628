/* The present rows of the tables, from their owners. */
#include <string.h>

#include "common/tables/outages.h"
#include "mediator/inquiry/calls.h"
#include "mediator/state/shelves.h"
#include "mediator/views/views.h"

static unsigned tables_wanted(struct inquiry *inquiry)
{
    const Entente__GetTables *request = inquiry->task->envelope->get_tables;
    unsigned wanted = request->n_tables ? 0 : TABLES_STATE;
    EACH (const char, name, request, tables) {
        if (table_named(name) < 0)
            inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                              "there is no table \"%s\"", name));
        else
            wanted |= TABLE_BIT(table_named(name));
    }
    return wanted;
}

static void ask_for_rows(struct inquiry *inquiry)
{
    unsigned wanted = tables_wanted(inquiry);
    EACH_IN (struct member, member, inquiry->mediator->members) {
        struct share *share = inquiry_share(inquiry, member);
        Entente__Question *question = question_new(inquiry, share);
        for (enum table_id table = 0; table < TABLE_COUNT; table++)
            if (wanted & TABLE_BIT(table) && member_owns(member, table))
                APPEND(inquiry->arena, question, tables, lent(table_spec(table)->name));
        question->archived =
            inquiry->task->envelope->get_tables->archived && wanted & TABLE_BIT(TABLE_ORDERS);
        share->needed = question->n_tables > 0;
        if (question->n_tables)
            call_ask(inquiry, share, question);
    }
}

const struct phase export_phase = {ask_for_rows, call_keep};

static void add_row(struct inquiry *inquiry, struct row *row, Entente__Tables *tables)
{
    APPEND(inquiry->arena, tables, rows, row_to_message(inquiry->arena, row));
    row_free(row);
}

/* The tables do not say when a count was made, so the end that follows from it is given. */
static struct row *plan_row(const struct booking *booking, cg_time now)
{
    struct row *row = booking_to_row(booking, now);
    if (booking_is_paced(booking) && booking->start < now && booking->end < CG_NEVER) {
        row_set_number(row, PLAN_ACTUAL_END, booking->end);
        row_set_number(row, PLAN_ASSUMED, 1);
    }
    return row;
}

static void add_own_rows(struct inquiry *inquiry, unsigned wanted, Entente__Tables *tables)
{
    const struct dossier *dossier = inquiry->dossier;
    TABLE_FOREACH (row, inquiry->change.own->tables[TABLE_SETTINGS]) {
        Entente__Row *setting = row_to_message(inquiry->arena, row);
        if (wanted & TABLE_BIT(TABLE_SETTINGS) &&
            (inquiry->task->role == ROLE_PLANNER || row_hide_prices(setting)))
            APPEND(inquiry->arena, tables, rows, setting);
    }
    GPtrArray *jobs = inquiry->task->envelope->get_tables->archived
                          ? shelves_jobs(inquiry->mediator, inquiry->arena)
                          : arena_list(inquiry->arena);
    g_ptr_array_extend(jobs, (GPtrArray *)commitments_jobs(inquiry->mediator->plan), NULL, NULL);
    for (guint i = 0; wanted & (TABLE_BIT(TABLE_PLAN) | TABLE_BIT(TABLE_ASSIGNMENTS) |
                                TABLE_BIT(TABLE_PROGRESS)) &&
                      i < jobs->len;
         i++) {
        g_autofree struct job *job =
            job_as_of(NULL, jobs->pdata[i], dossier->events, dossier->settings.now);
        JOB_FOREACH (booking, job) {
            if (wanted & TABLE_BIT(TABLE_PLAN))
                add_row(inquiry, plan_row(booking, dossier->settings.now), tables);
            struct row *report =
                wanted & TABLE_BIT(TABLE_PROGRESS) ? booking_to_report(booking) : NULL;
            if (report)
                add_row(inquiry, report, tables);
            for (int role = 0; wanted & TABLE_BIT(TABLE_ASSIGNMENTS) && role < booking->with_count;
                 role++)
                add_row(inquiry, assignment_to_row(booking, role), tables);
        }
    }
}

static int by_owner(const void *a, const void *b)
{
    return strcmp((*(const struct call *const *)a)->share->member->name,
                  (*(const struct call *const *)b)->share->member->name);
}

/* Its owner has kept it for an archiving that was not committed, and it was deleted later. */
static bool is_stray(const struct inquiry *inquiry, const Entente__Row *row, int table)
{
    if (table != TABLE_ORDERS || !inquiry->task->envelope->get_tables->archived || !row->n_cells)
        return false;
    const char *order = name_intern(row->cells[1]);
    return !commitments_job(inquiry->mediator->plan, order) &&
           !shelves_have(inquiry->mediator, order);
}

/* Every factory has all the calendars and holidays, and each row of them is given once. */
static void view_tables(struct inquiry *inquiry)
{
    Entente__Tables *tables = NEW(inquiry->arena, tables);
    tables->revision = inquiry->mediator->state->revision;
    add_own_rows(inquiry, tables_wanted(inquiry), tables);
    g_autoptr(GHashTable) shared =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_ptr_array_sort(inquiry->round.fetched, by_owner); /* not by who answered first */
    EACH_IN (const struct call, call, inquiry->round.fetched) {
        EACH (Entente__Row, row, call->reply->answer, rows) {
            int table = table_named(row->table);
            if (table < 0 || !member_owns(call->share->member, (enum table_id)table) ||
                is_stray(inquiry, row, table) ||
                (table_is_shared_by_factories((enum table_id)table) &&
                 !g_hash_table_add(shared, message_pack(row))))
                continue;
            if (inquiry->task->role != ROLE_PLANNER)
                row_hide_prices(row);
            APPEND(inquiry->arena, tables, rows, row);
        }
    }
    inquiry->course.reply = tables;
}

const struct phase tables_phase = {view_tables, NULL};
