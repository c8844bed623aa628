#include "mediator/inquiry/calls.h"

#include "common/base/log.h"
#include "mediator/inquiry/wording.h"
#include "mediator/state/refused.h"
#include "mediator/state/status.h"
#include "mediator/state/updates.h"

/* An agent that can be done without gets a share of the time limit, within these bounds. */
#define LEAST_PATIENCE_US (600 * MILLISECOND)
#define MOST_PATIENCE_US (5 * SECOND)
#define PATIENCE_SHARE 0.4
/* And more for each order or product asked about, and each byte of updates that it has to read. */
enum { US_PER_ITEM = 500, US_PER_BYTE = 2, TRIES = 6 };

Entente__Question *question_new(struct inquiry *inquiry, struct share *share)
{
    Entente__Question *question = NEW(inquiry->arena, question);
    question->revision = share->member->revision;
    question->settings = settings_to_message(inquiry->arena, &inquiry->dossier->settings);
    question->changes = (Entente__Row **)share->changes->pdata;
    question->n_changes = share->changes->len;
    question->constraints = true;
    question->prices = inquiry->wish.searches;
    if (inquiry->dossier->present)
        question->hindsight = inquiry->dossier->present->settings.now - question->settings->now;
    return question;
}

static void transmit(struct inquiry *inquiry, struct call *call)
{
    struct mediator *mediator = inquiry->mediator;
    call->resend_us = clock_us(mediator) + call->patience_us / TRIES;
    inquiry->dossier->asked.messages++;
    inquiry->dossier->asked.bytes +=
        envelope_send(mediator->host, call->share->member->peer, call->id, 0, call->request);
}

static void close_call(struct inquiry *inquiry, struct call *call)
{
    call->over = true;
    inquiry->round.awaited--;
}

void call_disregard(struct inquiry *inquiry, struct call *call)
{
    struct member *member = call->share->member;
    call->share->missing = true;
    name_set_add(inquiry->dossier->missing, member->name);
    const char *how =
        member->wanted ? "has no agent yet" : (member->peer ? "does not answer" : "is down");
    if (!member->peer && refused_named(inquiry->mediator, member->name))
        how = "is refused (`entente status` says why)";
    const char *text = arena_printf(
        inquiry->arena, "%s %s %s",
        role_is_single(member->role) ? "the agent" : role_name(member->role), member->name, how);
    if (call->share->needed)
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(UNAVAILABLE),
                                          "%s, and is needed; nothing has changed", text));
    else
        inquiry_say(inquiry, "agent", inquiry->mediator->host->name, member->name,
                    arena_printf(inquiry->arena, "%s: its commitments are held", text));
}

static void give_up(struct inquiry *inquiry, struct call *call)
{
    close_call(inquiry, call);
    call_disregard(inquiry, call);
}

/* Sends the call if the member is there. One that is needed is waited for a while. */
static void reach(struct inquiry *inquiry, struct call *call)
{
    const struct member *member = call->share->member;
    int64_t now = clock_us(inquiry->mediator);
    call->peer = member->peer;
    if (call->share->needed ? member->peer != 0 : member_is_available(member)) {
        call->deadline_us = now + call->patience_us;
        if (member->slow)
            call->deadline_us =
                MAX(now + LEAST_PATIENCE_US / TRIES, inquiry->task->arrived_us + ABSENCE_US);
        transmit(inquiry, call);
        return;
    }
    call->deadline_us = call->resend_us = inquiry->task->arrived_us + ABSENCE_US;
    if (!call->share->needed || now >= call->deadline_us)
        give_up(inquiry, call);
}

static struct call *place(struct inquiry *inquiry, struct share *share, const void *request,
                          size_t items, const char *words)
{
    if (share->missing && !share->needed)
        return NULL;
    double part = inquiry_options(inquiry).time_limit * PATIENCE_SHARE * SECOND;
    bool can_wait = share->needed || inquiry_is(inquiry, TASK_SURVEY);
    int64_t patience =
        can_wait ? MOST_PATIENCE_US : CLAMP((int64_t)part, LEAST_PATIENCE_US, MOST_PATIENCE_US);
    patience += (int64_t)(items * US_PER_ITEM + share->member->unconfirmed.size * US_PER_BYTE);
    struct call *call = ARENA_ARRAY(inquiry->arena, struct call, 1);
    *call = (struct call){.share = share,
                          .id = next_stamp(inquiry->mediator),
                          .request = request,
                          .patience_us = patience};
    g_ptr_array_add(inquiry->round.calls, call);
    inquiry->round.awaited++;
    inquiry_say(inquiry, "question", inquiry->mediator->host->name, share->member->name, words);
    reach(inquiry, call);
    return call;
}

struct call *call_ask(struct inquiry *inquiry, struct share *share,
                      const Entente__Question *question)
{
    size_t items = question->n_orders + question->n_changes +
                   (question->standing ? question->standing->n_orders / 10 : 0);
    if (question->all_orders || question->n_tables)
        items += commitments_jobs(inquiry->mediator->plan)->len +
                 (question->archived ? inquiry->mediator->state->archived : 0);
    return place(inquiry, share, question, items,
                 question_in_words(inquiry->arena, share->member, question));
}

void call_prepare(struct inquiry *inquiry, struct share *share, const Entente__Prepare *prepare)
{
    share->needed = true;
    place(inquiry, share, prepare, prepare->n_jobs + prepare->n_changes + prepare->n_archived,
          prepare_in_words(inquiry->arena, prepare));
}

void calls_set_timer(struct inquiry *inquiry)
{
    int64_t soonest = INT64_MAX;
    EACH_IN (const struct call, call, inquiry->round.calls)
        if (!call->over)
            soonest = MIN(soonest, MIN(call->resend_us, call->deadline_us));
    set_timer_at(inquiry->mediator, TIMER_CALLS, soonest);
}

static void mark_slow(struct mediator *mediator, struct member *member)
{
    if (!member->peer || member->slow)
        return;
    log_warning("%s does not answer in time", member->name);
    member->slow = true;
    update_probe(mediator, member);
    status_changed(mediator);
}

void calls_timer(struct mediator *mediator)
{
    struct inquiry *inquiry = mediator->inquiry;
    if (!inquiry)
        return;
    EACH_IN (struct call, call, inquiry->round.calls) {
        if (!call->over && clock_us(mediator) >= call->deadline_us) {
            mark_slow(mediator, call->share->member);
            give_up(inquiry, call);
        } else if (!call->over && clock_us(mediator) >= call->resend_us) {
            transmit(inquiry, call);
        }
    }
    inquiry_continue(inquiry);
}

void calls_member_changed(struct mediator *mediator, struct member *member)
{
    struct inquiry *inquiry = mediator->inquiry;
    if (!inquiry || !member)
        return;
    EACH_IN (struct call, call, inquiry->round.calls)
        if (!call->over && call->share->member == member && call->peer != member->peer)
            reach(inquiry, call);
    inquiry_continue(inquiry);
}

static bool is_prepare(const struct call *call)
{
    return ((const ProtobufCMessage *)call->request)->descriptor == &entente__prepare__descriptor;
}

/* Only an agent's verdict on its own changes or on a proposal ends the inquiry. */
static void take_refusal(struct inquiry *inquiry, struct call *call, Entente__Refusal *refusal)
{
    struct member *member = call->share->member;
    if (refusal->code == REFUSAL(OUT_OF_STEP)) {
        update_resend(inquiry->mediator, member);
        call->resend_us = MIN(call->resend_us, clock_us(inquiry->mediator) + 20 * MILLISECOND);
    } else if (call->share->needed) {
        close_call(inquiry, call);
        if (refusal->code == REFUSAL(VETOED))
            refusal->text =
                arena_printf(inquiry->arena, "%s votes against: %s", member->name, refusal->text);
        else if (refusal->code != REFUSAL(BAD_INPUT) && refusal->code != REFUSAL(STORAGE))
            refusal->code = REFUSAL(UNAVAILABLE);
        refusal->mediation = 0;
        inquiry->course.refuser = member;
        inquiry_fail(inquiry, refusal);
    } else {
        log_warning("%s refuses a question: %s", member->name, refusal->text);
        give_up(inquiry, call);
    }
}

static void take_reply(struct inquiry *inquiry, struct call *call, const Entente__Envelope *reply)
{
    const char *from = call->share->member->name, *to = inquiry->mediator->host->name;
    if (reply->body_case == BODY(REFUSAL)) {
        take_refusal(inquiry, call, reply->refusal);
    } else if (reply->body_case == (is_prepare(call) ? BODY(DONE) : BODY(ANSWER))) {
        call->reply = reply;
        call->share->member->slow = false;
        close_call(inquiry, call);
        const char *words = is_prepare(call)
                                ? "yes"
                                : answer_in_words(inquiry->arena, call->request, reply->answer);
        inquiry_say(inquiry, is_prepare(call) ? "vote" : "answer", from, to, words);
    } else {
        log_warning("%s replies with the wrong kind of message", from);
        give_up(inquiry, call);
    }
}

void calls_replied(struct mediator *mediator, Arena *arena, struct member *member,
                   const Entente__Envelope *reply, size_t size)
{
    struct inquiry *inquiry = mediator->inquiry;
    for (guint i = 0; inquiry && i < inquiry->round.calls->len; i++) {
        struct call *call = inquiry->round.calls->pdata[i];
        if (call->over || call->id != reply->reply_to || call->share->member != member)
            continue;
        arena_own(inquiry->arena, arena, (GDestroyNotify)arena_free);
        inquiry->dossier->asked.messages++;
        inquiry->dossier->asked.bytes += size;
        take_reply(inquiry, call, reply);
        inquiry_continue(inquiry);
        return;
    }
    arena_free(arena);
}

void call_keep(struct inquiry *inquiry, struct call *call)
{
    g_ptr_array_add(inquiry->round.fetched, call);
}

void call_hear_vote(struct inquiry *inquiry G_GNUC_UNUSED, struct call *call)
{
    call->share->sealed = call->reply->done->sealed;
}
