#include "tests/agents/stand.h"

#include "agents/shell/agent.h"
#include "common/base/log.h"
#include "common/model/job.h"
#include "common/model/rows.h"

Arena *arena;

static const struct peer mediator = {.id = 1, .role = ROLE_MEDIATOR, .name = "mediator"};
static struct agent_settings settings;
static struct host host;
static void *agent;
static const Entente__Envelope *sent;
static uint64_t revision;

static enum send_result keep(struct host *from G_GNUC_UNUSED, uint64_t peer G_GNUC_UNUSED,
                             const uint8_t *bytes, size_t size)
{
    sent = message_unpack(arena, &entente__envelope__descriptor, bytes, size);
    return SEND_QUEUED;
}

static void set_no_timer(struct host *self G_GNUC_UNUSED, unsigned timer G_GNUC_UNUSED,
                         int64_t delay_ms G_GNUC_UNUSED)
{
}

static void cancel_no_timer(struct host *self G_GNUC_UNUSED, unsigned timer G_GNUC_UNUSED)
{
}

static uint64_t roll(struct host *self G_GNUC_UNUSED)
{
    return 4;
}

static bool always(void *self G_GNUC_UNUSED, enum store_durability durability G_GNUC_UNUSED)
{
    return true;
}

static Entente__Settings *settings_at_the_start(void)
{
    return settings_to_message(arena, &(struct settings){.rate_per = 1});
}

const Entente__Envelope *agent_told(const void *request)
{
    g_autoptr(GBytes) bytes = envelope_pack(7, 0, request);
    agent_node.peer.message(agent, &mediator, g_bytes_get_data(bytes, NULL),
                            g_bytes_get_size(bytes));
    cr_assert_eq(sent->reply_to, 7);
    return sent;
}

static struct booking booking_on(const char *resource, const char *factory, int64_t step,
                                 cg_time start, cg_time latest_end)
{
    return (struct booking){.amount = 1,
                            .began = CG_NEVER,
                            .step = step,
                            .resource = name_intern(resource),
                            .factory = name_intern(factory),
                            .start = start,
                            .end = start + 2,
                            .work = 2,
                            .latest_end = latest_end};
}

static bool is_here(const struct booking *booking, const void *context G_GNUC_UNUSED)
{
    return g_str_equal(booking->factory, host.name);
}

Entente__Job *job_at(const char *order, int64_t saw_start, int64_t paint_start)
{
    struct job *job = job_new(arena, name_intern(order), 2);
    job->product = name_intern("P");
    job->quantity = DECIMAL_ONE;
    job->due = g_str_equal(order, "O1") ? 4 : 6;
    job->bookings[job->count++] = booking_on("Saw", "North", 1, saw_start, paint_start);
    job->bookings[job->count++] = booking_on("Paint", "South", 2, paint_start, paint_start + 2);
    job_tidy(job);
    return host.role == ROLE_FACTORY ? job_in_part(arena, job, is_here, NULL)
                                     : job_to_message(arena, job);
}

Entente__Update *update_after(uint64_t committed)
{
    Entente__Update *update = NEW(arena, update);
    update->builds_on = revision;
    update->revision = ++revision;
    update->committed = committed;
    update->settings = settings_at_the_start();
    return update;
}

static void start(uint64_t committed)
{
    agent = agent_node.start(&host, &settings, NULL);
    cr_assert_not_null(agent);
    agent_node.peer.up(agent, &mediator);
    cr_assert_eq(sent->body_case, BODY(HELLO));
    Entente__Update *whole = update_after(committed);
    whole->builds_on = 0;
    APPEND(arena, whole, jobs, job_at("O1", 0, 2));
    APPEND(arena, whole, jobs, job_at("O2", 2, 4));
    cr_assert_eq(agent_told(whole)->body_case, BODY(DONE));
}

void agent_up_with(enum role role, const char *name, const char *const *tables)
{
    static const struct host_class class = {
        .send = keep, .set_timer = set_no_timer, .cancel_timer = cancel_no_timer, .random = roll};
    log_configure("test", LOG_LEVEL_OFF, false);
    arena = arena_new();
    settings.scenario = small_plant_write(tables);
    host = (struct host){&class, role, name, store_open_memory(always, NULL)};
    start(0);
}

void agent_restart(uint64_t committed)
{
    agent_node.free(agent);
    store_reopen_memory(host.store, true);
    settings.scenario = NULL;
    start(committed);
}

void agent_down(void)
{
    agent_node.free(agent);
    store_free(host.store);
    arena_free(arena);
}

Entente__Question *question_on(const char *change)
{
    Entente__Question *question = NEW(arena, question);
    question->revision = revision;
    question->settings = settings_at_the_start();
    if (change)
        APPEND(arena, question, changes, change_from_words(arena, change));
    return question;
}

Entente__Prepare *prepare_of(uint64_t transaction, const char *change)
{
    Entente__Prepare *prepare = NEW(arena, prepare);
    prepare->transaction = transaction;
    prepare->revision = revision;
    prepare->settings = settings_at_the_start();
    if (change)
        APPEND(arena, prepare, changes, change_from_words(arena, change));
    return prepare;
}

const Entente__Answer *answer_to(const Entente__Question *question)
{
    const Entente__Envelope *reply = agent_told(question);
    cr_assert_eq(reply->body_case, BODY(ANSWER), "%s", reply->refusal->text);
    return reply->answer;
}

const Entente__Notice *notice_of(const char *change)
{
    Entente__Question *question = question_on(change);
    question->notice = true;
    return answer_to(question)->notice;
}

const char *veto_on(Entente__Job *job)
{
    Entente__Prepare *prepare = prepare_of(1, NULL);
    prepare->proposal = lent("1.1");
    APPEND(arena, prepare, jobs, job);
    const Entente__Envelope *reply = agent_told(prepare);
    if (reply->body_case == BODY(DONE))
        return NULL;
    cr_assert_eq(reply->refusal->code, REFUSAL(VETOED), "%s", reply->refusal->text);
    return reply->refusal->text;
}
