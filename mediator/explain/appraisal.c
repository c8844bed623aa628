#include "mediator/explain/appraisal.h"

#include <math.h>

#include "mediator/explain/unrepaired.h"

/* Sums in another order differ in their last bits. */
static double rounded(double money)
{
    const double places = 1e8;
    return fabs(money) < places ? round(money * places) / places : money;
}

void appraisal_before(const struct dossier *dossier, Entente__Mediation *mediation)
{
    mediation->has_cost_before = dossier->has_cost_before;
    mediation->cost_before = dossier->has_cost_before ? rounded(dossier->cost_before) : 0;
}

void appraisal_unrepaired(const struct augmented *graph, Entente__Mediation *mediation)
{
    const struct dossier *dossier = graph->dossier;
    cg_price cost = 0;
    mediation->has_cost_unrepaired = unrepaired_cost(graph, &cost);
    if (mediation->has_cost_unrepaired)
        mediation->cost_unrepaired =
            price_to_money(cost + dossier_standing_cost(dossier), dossier->settings.rate_per);
}

/* The cheapest repair may hold gains that were there anyway, unless the plan cost nothing. */
static const Entente__Proposal *bare_repair(const Entente__Mediation *mediation)
{
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        if (proposal->smallest || mediation->cost_before == 0)
            return proposal;
    return NULL;
}

/* News saves no more than it does with no repair. */
void appraisal_price(const struct dossier *dossier, Entente__Mediation *mediation)
{
    const Entente__Proposal *repair = bare_repair(mediation);
    mediation->has_price = repair && mediation->has_cost_before && dossier->has_earlier_price;
    if (!mediation->has_price)
        return;
    double before = mediation->cost_before + dossier->earlier_price;
    double least =
        mediation->has_cost_unrepaired ? MIN(mediation->cost_unrepaired, before) : before;
    mediation->price = rounded(MAX(repair->cost, least) - before);
}
