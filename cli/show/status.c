#include "cli/show/status.h"

#include <inttypes.h>

#include "cli/show/words.h"
#include "common/client/requests.h"

void show_set(const struct terminal *terminal, const Entente__Status *status)
{
    uint64_t factories = 0;
    EACH (const Entente__Status__Process, process, status, processes)
        factories += strcmp(process->role, role_name(ROLE_FACTORY)) == 0;
    const char *name = settings_of(status->settings).name;
    if (name)
        terminal_print(terminal, STYLE_STRONG, "%s: ", name);
    terminal_print(terminal, STYLE_PLAIN, "%s, %s, %s\n",
                   format_count(status->orders, "order", "orders").text,
                   format_count(status->activities, "planned activity", "planned activities").text,
                   format_count(factories, "factory", "factories").text);
}

void show_state(const struct terminal *terminal, const Entente__Status *status)
{
    struct settings settings = settings_of(status->settings);
    terminal_print(terminal, STYLE_PLAIN,
                   "It is %s. The plan is at version %" PRIu64 ", after %s.\n",
                   format_moment(&settings, settings.now).text, status->plan_version,
                   format_count(status->events, "event", "events").text);
    EACH (const Entente__Status__Refused, refused, status, refused)
        if (strcmp(refused->text, status->failure) != 0)
            terminal_paragraph(terminal, STYLE_BAD, refused->text, 0);
    if (*status->failure)
        terminal_paragraph(terminal, STYLE_BAD, status->failure, 0);
    else if (!status->ready)
        terminal_print(terminal, STYLE_WARNING, "The set is waiting for %s.\n",
                       status->waiting_for);
    else if (status->state == ENTENTE__MEDIATION__STATE__SEARCHING ||
             status->state == ENTENTE__MEDIATION__STATE__OPEN)
        terminal_print(terminal, STYLE_WARNING,
                       "Mediation %" PRIu64 " is open: `entente proposals` shows it.\n",
                       status->mediation);
    if (status->ready && status->broken)
        terminal_paragraph(terminal, STYLE_BAD,
                           "The committed plan is broken, and stays so until a repair is accepted. "
                           "`entente proposals --again` searches for one.",
                           0);
    EACH (const char, order, status, held)
        terminal_print(terminal, STYLE_WARNING, "%s is held: its remaining work is not planned.\n",
                       order);
}

static const char *health_of(const Entente__Status__Process *process, enum style *style)
{
    *style = !process->up ? STYLE_BAD : process->slow ? STYLE_WARNING : STYLE_GOOD;
    if (!process->up)
        return process->wanted ? "awaited" : "down";
    return process->slow ? "slow" : "up";
}

void show_processes(const struct terminal *terminal, const Entente__Status *status)
{
    int width = terminal_width("PROCESS");
    EACH (const Entente__Status__Process, process, status, processes)
        width = MAX(width, terminal_width(process->name));
    terminal_print(terminal, STYLE_FAINT, "\n  %-*s  %-9s  %7s  %s\n", width, "PROCESS", "ROLE",
                   "PID", "STATE");
    EACH (const Entente__Status__Process, process, status, processes) {
        g_autofree char *pid = process->pid ? g_strdup_printf("%u", process->pid) : g_strdup("-");
        enum style style;
        const char *health = health_of(process, &style);
        terminal_print(terminal, STYLE_PLAIN, "  ");
        terminal_cell(terminal, STYLE_PLAIN, process->name, width);
        terminal_print(terminal, STYLE_PLAIN, "  %-9s  %7s  ", process->role, pid);
        terminal_print(terminal, style, "%s\n", health);
    }
}

void show_acceptance(const struct terminal *terminal, const char *proposal,
                     const Entente__Receipt *receipt)
{
    terminal_print(terminal, STYLE_GOOD, "Accepted %s.", proposal);
    terminal_print(terminal, STYLE_PLAIN,
                   " Every agent that it touches has agreed, and the plan is at version %" PRIu64
                   ".\n",
                   receipt->plan_version);
}
