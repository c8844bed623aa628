#include "cli/session/leap.h"

#include <unistd.h>

#include "cli/show/words.h"
#include "common/base/error.h"
#include "common/tables/civil.h"

/* A large share: a quarter of what is open, and more than a handful. */
enum { SHARE = 4, HANDFUL = 10 };

bool leap_confirmed(struct session *session, int64_t at, GError **error)
{
    if (session->json || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return true;
    const Entente__Plan *plan = client_plan(session->client, session->arena, error);
    if (!plan)
        return false;
    struct settings settings = settings_of(plan->settings);
    uint64_t open = 0, passed = 0;
    EACH (const Entente__Job, job, plan, jobs) {
        EACH (const Entente__Booking, booking, job, bookings) {
            open += booking->end > settings.now;
            passed += booking->end > settings.now && booking->end <= at;
        }
    }
    if ((at - settings.now) * settings.unit <= DAY && (passed <= HANDFUL || passed * SHARE < open))
        return true;
    terminal_print(
        &session->terminal, STYLE_WARNING,
        "This moves the clock on by %s, to %s. By then the plan has %s of %s done. Go on? [y/N] ",
        format_duration(&settings, at - settings.now).text, format_moment(&settings, at).text,
        format_decimal((int64_t)passed * DECIMAL_ONE).text,
        format_count(open, "open activity", "open activities").text);
    fflush(stdout);
    char answer[16];
    if (fgets(answer, sizeof answer, stdin) && g_ascii_tolower(*answer) == 'y')
        return true;
    g_set_error_literal(error, ENTENTE_ERROR, ENTENTE_FAILED, "nothing was sent");
    return false;
}
