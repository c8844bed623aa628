/* For the floor: work that should have been reported by now. */
#include "common/answers/making.h"
#include "common/model/job.h"

static bool is_named(const struct answering *answering, const char *name)
{
    return !answering->only || name_same(answering->only, name_from(name));
}

/* A later step's report says all that is needed of an earlier one. */
static void add_if_overdue(const struct answering *answering, const Entente__Job *job,
                           const Entente__Booking *booking, int64_t since)
{
    bool started = booking->begun == BEGUN(REPORTED) || booking->begun == BEGUN(IMPLIED);
    bool waits = booking->begun >= BEGUN(WITHDRAWN);
    if (booking->end_reported ||
        (booking->begun == BEGUN(IMPLIED) && booking->ended && !booking->has_good))
        return;
    int64_t due = started ? booking->end : booking->start;
    if (due <= since)
        answer_add(answering, "unreported",
                   json_pack("{so so so sI so ss so ss}", "factory", text_json(booking->factory),
                             "resource", text_json(booking->resource), "order",
                             text_json(job->order), "step", (json_int_t)booking->step, "operation",
                             text_json(booking->name), "report", started ? "finished" : "started",
                             "due", time_json(due), "taken_as",
                             waits                                    ? "not started"
                             : booking->end > answering->settings.now ? "running"
                                                                      : "finished"));
}

static bool make(const struct answering *answering, GError **error)
{
    const struct scenario *held = answer_tables(answering, 0, error);
    if (!held)
        return false;
    bool known = !answering->only;
    EACH (const Entente__Job, job, answering->plan, jobs) {
        EACH (const Entente__Booking, booking, job, bookings) {
            bool wanted =
                is_named(answering, booking->resource) || is_named(answering, booking->factory);
            known |= wanted;
            if (wanted && !job->done)
                add_if_overdue(answering, job, booking,
                               answering->settings.now - MAX(held->settings.grace, 1));
        }
    }
    return known || answer_refuse_only(answering, &unreported_answer, error);
}

const struct answer unreported_answer = {
    .name = "unreported",
    .only = "resource",
    .make = make,
    .sheets = (const struct sheet[]){{"unreported", "Work that should have been reported",
                                      "No report is overdue.",
                                      (const struct field[]){{"factory", FIELD_TEXT},
                                                             {"resource", FIELD_TEXT},
                                                             {"order", FIELD_TEXT},
                                                             {"step", FIELD_NUMBER},
                                                             {"operation", FIELD_TEXT},
                                                             {"report", FIELD_TEXT},
                                                             {"due", FIELD_TIME},
                                                             {"taken_as", FIELD_TEXT},
                                                             {0}}},
                                     {0}},
};
