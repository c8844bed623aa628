/* The mediator's three requests. */
#include "agents/protocol1/facts.h"
#include "agents/shell/shell.h"
#include "agents/subgraph/evaluate.h"
#include "common/base/log.h"
#include "common/tables/check/check.h"

enum { MOST_DOUBTS = 10 };

static void *out_of_step(Arena *arena)
{
    return refusal_new(arena, REFUSAL(OUT_OF_STEP), "not at that revision");
}

static void touch_job(const struct job *job, struct touched *touched)
{
    if (!job)
        return;
    name_set_add(touched->orders, job->order);
    JOB_FOREACH (booking, job)
        EACH_HELD (resource, booking)
            name_set_add(touched->resources, resource);
}

static void take_commitments(struct agent *agent, Arena *arena, const Entente__Update *update,
                             struct touched *touched)
{
    struct knowledge *knowledge = &agent->knowledge;
    if (!update->builds_on) {
        commitments_free(knowledge->commitments);
        ledger_free(knowledge->ledger);
        knowledge->commitments = commitments_new();
        knowledge->ledger = ledger_new();
    }
    EACH (const Entente__Job, message, update, jobs) {
        struct job *job = job_copy(NULL, job_from_message(arena, message), 0);
        job->deleted |= agent->host->role == ROLE_FACTORY && !job->count;
        touch_job(commitments_job(knowledge->commitments, job->order), touched);
        touch_job(job, touched);
        commitments_put(knowledge->commitments, job);
    }
    EACH (const Entente__Downtime, downtime, update, downtime)
        commitments_set_downtime(knowledge->commitments, downtime);
}

static void widen(const struct agent *agent, struct touched *touched)
{
    if (agent->knowledge.role->widen)
        agent->knowledge.role->widen(&agent->knowledge, touched);
}

void *agent_update(struct agent *agent, Arena *arena, const Entente__Update *update)
{
    bool whole = !update->builds_on;
    if (update->revision == agent->revision) {
        host_cancel_timer(agent->host, TIMER_HELLO);
        return NEW(arena, done);
    }
    if (update->revision < agent->revision || (!whole && update->builds_on != agent->revision))
        return out_of_step(arena);

    struct touched touched = touched_new(arena);
    Entente__Refusal *refusal = agent_catch_up(agent, arena, update, &touched);
    if (refusal)
        return refusal;
    if (update->settings->now < agent->settings.now) { /* what had started may not have */
        const GPtrArray *jobs = commitments_jobs(agent->knowledge.commitments);
        EACH_IN (const struct job, job, jobs)
            touch_job(job, &touched);
    }
    settings_from_message(&agent->settings, update->settings);
    agent->knowledge.scenario->settings = agent->settings;
    take_commitments(agent, arena, update, &touched);
    widen(agent, &touched);
    evaluate_accounts(&agent->knowledge, &touched);

    if (update->plan_version != agent->plan_version)
        log_info("at plan version %" G_GUINT64_FORMAT, update->plan_version);
    bool let_in = !agent->revision;
    agent->revision = update->revision;
    agent->plan_version = update->plan_version;
    if (let_in)
        host_set_timer(agent->host, TIMER_OUTBOX, 0);
    host_cancel_timer(agent->host, TIMER_HELLO);
    return NEW(arena, done);
}

static Entente__Notice *notice_of(const struct agent *agent, const struct outlook *outlook,
                                  struct touched *touched)
{
    Arena *arena = outlook->arena;
    Entente__Notice *notice = NEW(arena, notice);
    struct findings findings = {arena, arena_list(arena), 0};
    widen(agent, touched);
    evaluate_notice(outlook, touched, &findings, notice);
    EACH_IN (char, sentence, findings.sentences)
        APPEND(arena, notice, broken, sentence);
    notice->broken_count = findings.count;
    notice->has_since = touched->since < now_of(&agent->knowledge);
    notice->since = notice->has_since ? touched->since : 0;
    NAME_SET_LEND(touched->orders, notice, orders);
    NAME_SET_LEND(touched->products, notice, products);
    NAME_SET_LEND(touched->resources, notice, resources);
    NAME_SET_LEND(touched->materials, notice, materials);
    EACH_IN (const struct row, row, touched->lanes) {
        Entente__Lane *lane = ADD(arena, notice, lanes, lane);
        lane->from = lent(row_text(row, LANES_FROM));
        lane->to = lent(row_text(row, LANES_TO));
    }
    return notice;
}

static void add_doubts(const struct agent *agent, Arena *arena, const Entente__Question *question,
                       const struct changes *changes, Entente__Notice *notice)
{
    for (unsigned i = 0; i < question->n_changes && notice->n_doubts < MOST_DOUBTS; i++) {
        char *doubt = change_doubt(agent->knowledge.scenario, changes_get(changes, i),
                                   (enum intent)question->changes[i]->intent);
        if (doubt)
            APPEND(arena, notice, doubts, arena_own(arena, doubt, g_free));
    }
}

static void add_rows(const struct agent *agent, Arena *arena, const Entente__Question *question,
                     Entente__Answer *answer)
{
    const struct name_set *named = NAME_SET_OF(arena, question, rows_of);
    unsigned wanted = 0;
    EACH (const char, name, question, tables)
        wanted |= table_named(name) < 0 ? 0 : TABLE_BIT(table_named(name));
    for (enum table_id table = 0; table < TABLE_COUNT; table++)
        if (wanted & TABLE_BIT(table) && table_spec(table)->owner == agent->knowledge.role->owner)
            TABLE_FOREACH (row, table_of(&agent->knowledge, table))
                if (!question->n_rows_of || name_set_has(named, row_text(row, 0)))
                    APPEND(arena, answer, rows, row_to_message(arena, row));
    if (question->undone)
        inverses_recall(agent, arena, question->undone, answer);
}

static void add_standing(const struct agent *agent, Arena *arena, const Entente__Question *question,
                         Entente__Answer *answer)
{
    const struct name_set *region = agent->knowledge.role->accounts_by == PART_OF(RESOURCE)
                                        ? NAME_SET_OF(arena, question->standing, resources)
                                        : NAME_SET_OF(arena, question->standing, orders);
    ledger_quote(agent->knowledge.ledger, region, question->settings, arena, answer);
}

static Entente__Subgraph *subgraph_for(const struct outlook *outlook,
                                       const Entente__Question *question, struct problems *problems)
{
    const struct agent_role *role = outlook->knowledge->role;
    struct compiler *compiler =
        compiler_new(outlook->arena, role->kinds, outlook->knowledge->scenario, question->prices);
    compiler->present += question->hindsight;
    const struct name_set *resources = NAME_SET_OF(outlook->arena, question, resources);
    EACH_IN (const char, resource, resources->names)
        compile(compiler, PART_OF(RESOURCE), resource, NULL);
    if (question->lanes)
        compile(compiler, PART_OF(PLANT), NULL, NULL);
    if (role->describe)
        role->describe(outlook, question, compiler, problems);
    return compiler->subgraph;
}

void *agent_question(struct agent *agent, Arena *arena, const Entente__Question *question)
{
    if (!agent->revision || question->revision != agent->revision)
        return out_of_step(arena);
    settings_from_message(&agent->knowledge.scenario->settings, question->settings);
    struct touched touched = touched_new(arena);
    Entente__Refusal *refusal = NULL;
    struct changes *changes =
        agent_suppose(agent, arena, question->changes, question->n_changes, &touched, &refusal);
    if (!changes)
        return refusal;

    Entente__Answer *answer = NEW(arena, answer);
    g_autoptr(Problems) problems = problems_new();
    struct outlook outlook =
        outlook_new(arena, &agent->knowledge, question->jobs, question->n_jobs);
    if (question->clock_moved && agent->knowledge.role->pass_time)
        agent->knowledge.role->pass_time(&agent->knowledge, question->clock_moved, &touched);
    if (question->notice) {
        answer->notice = notice_of(agent, &outlook, &touched);
        add_doubts(agent, arena, question, changes, answer->notice);
        Entente__Tables *inverses = NEW(arena, tables);
        if (question->inverse)
            inverses_of(arena, changes, inverses);
        answer->notice->inverse = inverses->rows;
        answer->notice->n_inverse = inverses->n_rows;
    }
    Entente__Subgraph *subgraph = subgraph_for(&outlook, question, problems);
    if (question->constraints)
        answer->subgraph = subgraph;
    else
        facts_answer(&agent->knowledge, question, arena, answer, problems);
    if (question->standing && question->prices)
        add_standing(agent, arena, question, answer);
    add_rows(agent, arena, question, answer);
    changes_undo(changes);
    g_autoptr(GError) error = NULL;
    if (question->archived && !finished_add_rows(agent, arena, answer, &error))
        return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
    return problems_errors(problems) ? (void *)refusal_of_problems(arena, problems) : answer;
}

/* NULL for a vote in favour. */
static Entente__Refusal *vote(struct agent *agent, Arena *arena, const Entente__Prepare *prepare,
                              Entente__Tables *inverses)
{
    settings_from_message(&agent->knowledge.scenario->settings, prepare->settings);
    struct touched touched = touched_new(arena);
    Entente__Refusal *refusal = NULL;
    struct changes *changes =
        agent_suppose(agent, arena, prepare->changes, prepare->n_changes, &touched, &refusal);
    if (!changes)
        return refusal;
    struct findings findings = {arena, arena_list(arena), 0};
    if (*prepare->proposal) {
        struct outlook outlook =
            outlook_new(arena, &agent->knowledge, prepare->jobs, prepare->n_jobs);
        outlook.prepare = prepare;
        EACH_IN (const struct job, job, outlook.jobs) {
            touch_job(commitments_job(agent->knowledge.commitments, job->order), &touched);
            touch_job(job, &touched);
        }
        evaluate_vote(&outlook, &touched, &findings);
    }
    inverses_of(arena, changes, inverses);
    changes_undo(changes);
    if (!findings.count)
        return NULL;
    return refusal_new(arena, REFUSAL(VETOED), "%s", (const char *)findings.sentences->pdata[0]);
}

static Entente__Done *sealed_vote(const struct agent *agent, Arena *arena,
                                  const Entente__Prepare *prepare)
{
    Entente__Done *done = NEW(arena, done);
    if (agent->journal.in_doubt && prepare->transaction == agent->journal.transaction)
        done->sealed = seal(agent, arena, agent->journal.in_doubt);
    return done;
}

void *agent_prepare(struct agent *agent, Arena *arena, const Entente__Prepare *prepare)
{
    if (!agent->revision || prepare->revision != agent->revision ||
        prepare->transaction < agent->journal.transaction)
        return out_of_step(arena);
    if (prepare->transaction == agent->journal.transaction)
        return sealed_vote(agent, arena, prepare);
    if (prepare->n_archived)
        prepare = finished_spell_out(agent, arena, prepare);
    Entente__Tables *inverses = NEW(arena, tables);
    Entente__Refusal *refusal = vote(agent, arena, prepare, inverses);
    if (refusal)
        return refusal;
    g_autoptr(GError) error = NULL;
    if ((prepare->n_changes || prepare->n_archived) &&
        !((prepare->n_archived || inverses_write(agent, prepare->transaction, inverses, &error)) &&
          journal_prepare(agent, prepare, STORE_DURABLE, &error))) {
        log_error("cannot store a vote: %s", error->message);
        return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
    }
    return sealed_vote(agent, arena, prepare);
}
