/* What one inquiry has learnt from the owners: their Parts, by what each is about. It holds prices,
 * and lasts no longer than the inquiry and its search. */
#pragma once

#include "common/network/network.h"
#include "mediator/state/directory.h"

/* How far an owner has come with one subject. */
enum asking { NOT_ASKED, ASKED, ANSWERED };

struct order_file {
    const char *name;
    const struct job *committed; /* or NULL */
    struct job *job;             /* as the inquiry would leave it */
    /* From order acquisition and the resource manager; stand-ins for one that was only ASKED. */
    const struct owned_part *terms, *routing;
    enum asking terms_asked, routing_asked;
    int room;       /* for bookings in `job`, if that is more than it has */
    bool exists;    /* as far as is known */
    bool disturbed; /* the changes bear on it */
    bool followed;
    bool changed; /* `job` differs from `committed` */
};

struct resource_file {
    const char *name;
    struct member *factory; /* NULL if none has it; for use only while the inquiry lasts */
    const char *factory_name;
    GPtrArray *parts;    /* of struct owned_part, one from each owner at most; or NULL */
    unsigned unanswered; /* of the others who might close it */
    const Entente__Downtime *downtime;
    bool wanted, asked, followed;
    bool described; /* by its factory */
};

/* What an owner's commitments cost outside the region. */
struct quote {
    const char *owner, *name;
    cg_price price;
};

struct dossier {
    Arena *arena; /* holds it */
    unsigned references;
    struct settings settings;
    uint64_t events;         /* taken, this inquiry's included */
    struct dossier *present; /* whose past this is about, with `now` set back; or NULL */
    GPtrArray *warnings;     /* for people, since a proposal was last accepted */

    GPtrArray *orders, *resources; /* of their files */
    GHashTable *orders_by_name, *resources_by_name;
    size_t activity_count;      /* that are left to do, in `orders` */
    GPtrArray *other_parts;     /* about the plant, and managers' about orders */
    struct name_set *materials; /* that the changes bear on */

    /* These hold for the region as it was last quoted for. */
    GPtrArray *stocks;  /* the Parts of the materials that are tight */
    GPtrArray *created; /* of struct order_file: orders that the resource manager would make */
    GArray *quotes;

    /* What the plan cost before the events, and what those that are not this inquiry's add. */
    bool has_cost_before, has_earlier_price;
    double cost_before, earlier_price;
    unsigned costs_awaited;

    struct name_set *missing; /* the agents that did not answer */
    bool bounded;             /* something that bears on the region was left outside it */
    bool whole;               /* every order with work left is inside */
    Entente__Mediation__Asked asked;
};

struct dossier *dossier_new(const struct settings *settings, uint64_t events);
/* An empty one, which `present` owns. */
struct dossier *dossier_of_past(struct dossier *present, cg_time then);
struct dossier *dossier_ref(struct dossier *dossier);
void dossier_unref(struct dossier *dossier);

/* Each finds a file or opens one. */
struct order_file *dossier_order(struct dossier *dossier, const struct commitments *plan,
                                 const char *name);
struct resource_file *dossier_resource(struct dossier *dossier, const char *name);

/* NULL if there is none. */
struct order_file *dossier_find_order(const struct dossier *dossier, const char *name);
struct resource_file *dossier_find_resource(const struct dossier *dossier, const char *name);

/* Adds a Part to a list, in place of any that its owner gave earlier about the same thing. */
void parts_put(GPtrArray *parts, struct owned_part *part);

/* A step's booking in an order's `job`, made if need be. Others may move in memory. */
struct booking *order_booking(struct dossier *dossier, struct order_file *order, int64_t step);
void order_unbook(struct order_file *order, int64_t step);

/* A step of its routing, as it is; or NULL. */
const Entente__Activity *order_activity(const struct order_file *order, int64_t step);

/* Whether someone has a price for taking running work off it. */
bool resource_lets_go(const struct resource_file *resource);

/* Whether any constraint has a price that its owner keeps to itself. */
bool dossier_withholds(const struct dossier *dossier);

/* What all that lies outside the region costs. */
cg_price dossier_standing_cost(const struct dossier *dossier);
