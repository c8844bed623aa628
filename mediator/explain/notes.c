#include "mediator/explain/notes.h"

Entente__Placement *placement_of_booking(Arena *arena, const struct booking *booking)
{
    Entente__Placement *placement = NEW(arena, placement);
    placement->order = lent(booking->job->order);
    placement->step = booking->step;
    placement->resource = lent(booking->resource);
    placement->start = booking->start;
    placement->end = booking->end;
    return placement;
}

void notes_add(const struct dossier *dossier, Entente__Mediation *mediation)
{
    Arena *arena = dossier->arena;
    EACH_IN (const struct order_file, order, dossier->orders)
        JOB_FOREACH (booking, order->job)
            if (booking->reopened)
                APPEND(arena, mediation, reopened, placement_of_booking(arena, booking));
    EACH_IN (char, warning, dossier->warnings)
        APPEND(arena, mediation, warnings, warning);
}
