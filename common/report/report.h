/* A mediation as one HTML page, with no script and no other file, so that it survives e-mail. */
#pragma once

#include "common/client/client.h"
#include "common/tables/settings.h"

struct report {
    const Entente__Mediation *mediation;
    struct settings settings;
    /* What its proposals would change, or its accepted one did. NULL if that is no longer known. */
    const Entente__Plan *before;
    bool changes_only;                  /* `before` has only the work that changed */
    const Entente__Plant *plant;        /* as it is today; NULL if `before` is */
    const Entente__Version *acceptance; /* or NULL */
};

/* Waits for the search of a mediation to end: number 0 is the latest. All lives in the arena. */
bool report_gather(struct report *report, struct client *client, Arena *arena, uint64_t number,
                   GError **error);

GString *report_html(const struct report *report);
