#include "console/site/token.h"

#include <string.h>

#include "common/base/disk.h"
#include "common/base/error.h"
#include "common/client/accounts.h"

enum { SHORTEST = 16, LONGEST = 256 };

/* These need no escaping in a URL, a header or a cookie. */
#define TOKEN_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_.~"

static char *read_token(const char *path, GError **error)
{
    g_autofree char *token = NULL;
    if (!g_file_get_contents(path, &token, NULL, NULL)) {
        disk_fail(path, error);
        return NULL;
    }
    size_t length = strlen(g_strstrip(token));
    if (length >= SHORTEST && length <= LONGEST && strspn(token, TOKEN_CHARACTERS) == length)
        return g_steal_pointer(&token);
    g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                "%s: a token is %d to %d letters, digits or any of -_.~; delete the file to have "
                "a new one made",
                path, SHORTEST, LONGEST);
    return NULL;
}

char *token_load(const char *path, GError **error)
{
    if (path && g_file_test(path, G_FILE_TEST_EXISTS))
        return read_token(path, error);
    g_autofree char *token = token_invent(error);
    if (!token || !path)
        return g_steal_pointer(&token);
    g_autofree char *line = g_strconcat(token, "\n", NULL);
    if (g_file_set_contents_full(path, line, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL))
        return g_steal_pointer(&token);
    disk_fail(path, error);
    return NULL;
}

bool token_matches(const char *token, const char *offered)
{
    size_t length = strlen(token);
    if (!offered || strlen(offered) != length)
        return false;
    unsigned difference = 0;
    for (size_t i = 0; i < length; i++)
        difference |= (unsigned char)(token[i] ^ offered[i]);
    return !difference;
}
