#include "mediator/state/clock.h"

#include "mediator/state/mediation.h"

/* However fine the ticks, the clock moves by itself no more often. */
enum { LEAST_STEP_SECONDS = 10 };

cg_time clock_present(const struct mediator *mediator)
{
    const struct settings *settings = &mediator->settings;
    if (!settings->live || settings->scripted || !settings_have_dates(settings))
        return settings->now;
    g_autoptr(GTimeZone) zone = g_time_zone_new_identifier(settings->timezone);
    int64_t seconds = host_wall_us(mediator->host) / SECOND;
    if (zone)
        seconds += g_time_zone_get_offset(
            zone, g_time_zone_find_interval(zone, G_TIME_TYPE_UNIVERSAL, seconds));
    return CLAMP((seconds - settings->epoch) / settings->unit, settings->now, LIMIT_TICKS);
}

bool clock_outdates_proposals(const struct mediator *mediator)
{
    const Entente__Mediation *mediation = mediator->mediation;
    bool changes = mediation->state == MEDIATION(SEARCHING) || mediation->n_last_resorts;
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        changes |= proposal->n_placed || proposal->n_removed || proposal->n_changes;
    return changes && mediation_is_live(mediator, mediation->number);
}

/* Proposals could never be accepted if every tick replaced them, so the clock waits for the
 * decision for as long as it would for a report. */
struct task *clock_tick(struct mediator *mediator, int64_t *wake_us)
{
    const struct settings *settings = &mediator->settings;
    if (!settings->live || clock_us(mediator) < mediator->mediate_after_us) {
        *wake_us = settings->live ? MIN(*wake_us, mediator->mediate_after_us) : *wake_us;
        return NULL;
    }
    cg_time behind = clock_present(mediator) - settings->now;
    if (behind * settings->unit < LEAST_STEP_SECONDS ||
        (clock_outdates_proposals(mediator) && behind < settings->grace)) {
        *wake_us = MIN(*wake_us, clock_us(mediator) + SECOND);
        return NULL;
    }
    Arena *arena = arena_new();
    Entente__Envelope *envelope = NEW(arena, envelope);
    envelope->submit = NEW(arena, submit);
    return task_new(mediator, arena, TASK_EVENT, NULL, envelope);
}
