/* Answers for those to whom a planner must answer. Each is JSON that holds a few lists of flat
 * rows, and declares them as sheets, from which a terminal or a workbook shows them. */
#pragma once

#include "common/base/json.h"
#include "common/client/requests.h"

enum field_type {
    FIELD_TEXT,
    FIELD_NAMES, /* a list of texts */
    FIELD_NUMBER,
    FIELD_MONEY,
    FIELD_TIME,
    FIELD_DURATION,
    FIELD_SHARE, /* 1 is all */
};

/* A member of each row. Its value may be null. */
struct field {
    const char *key;
    enum field_type type;
};

struct sheet {
    const char *key; /* of the list */
    const char *title, *if_empty;
    const struct field *fields; /* ended by a NULL key */
};

struct answer_request {
    bool has_since;
    uint64_t since;   /* a plan version; by default the one before the present */
    const char *only; /* or NULL */
};

/* What an answer is made from. */
struct answering {
    struct client *client;
    Arena *arena;
    const Entente__Plan *plan;
    struct settings settings;
    uint64_t since;
    const char *only; /* interned, or NULL */
    json_t *report;   /* with an empty list for each sheet */
};

struct answer {
    const char *name;
    const char *only;           /* what it can be narrowed to, such as "customer"; or NULL */
    bool compares;              /* with an earlier plan version */
    bool looks_back;            /* its plan has the archived orders too */
    const struct sheet *sheets; /* ended by a NULL key */
    bool (*make)(const struct answering *answering, GError **error);
};

extern const struct answer sales_answer, changes_answer, stock_answer, overview_answer,
    writeback_answer, unreported_answer;

/* NULL if there is none. */
const struct answer *answer_named(const char *name);

/* As console/openapi.yaml describes it. */
json_t *answer_get(struct client *client, const struct answer *answer,
                   const struct answer_request *request, GError **error);

/* Those that its times are in. */
struct settings answer_settings(const json_t *report);

/* A FIELD_TEXT or a FIELD_NAMES as one text, to be freed. */
char *field_text(const json_t *value);

/* Writes a workbook if the path ends in .xlsx, and otherwise a folder of CSV files. */
bool answer_write(const struct answer *answer, const json_t *report, const char *path,
                  GError **error);
