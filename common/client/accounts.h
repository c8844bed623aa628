/* The console's named accounts, in one file. Each has a token, of which the file keeps a digest. */
#pragma once

#include "common/model/arena.h"

#include <stdbool.h>

#define ACCOUNTS_FILE "console.accounts"

enum account_role { ACCOUNT_PLANNER, ACCOUNT_SALES, ACCOUNT_FLOOR, ACCOUNT_VIEWER, ACCOUNT_ROLES };

struct account {
    const char *name; /* NULL for whoever has the console's own token */
    enum account_role role;
    const char *factory; /* of a floor account; otherwise NULL */
    const char *digest;
};

const char *account_role_name(enum account_role role);
/* ACCOUNT_ROLES if there is none of that name. */
enum account_role account_role_named(const char *name);

/* A list of struct account in the arena, which is empty if there is no such file. */
GPtrArray *accounts_load(Arena *arena, const char *path, GError **error);

/* The account that has this token, or NULL. */
const struct account *accounts_find(const GPtrArray *accounts, const char *token);

/* Returns the new account's token. Its `digest` is ignored. */
char *accounts_add(const char *path, struct account account, GError **error);
bool accounts_remove(const char *path, const char *name, GError **error);

/* Random text that needs no escaping in a URL, a header or a cookie. */
char *token_invent(GError **error);
