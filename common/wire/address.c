#include "common/wire/address.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/base/error.h"

#define IPC "ipc://"
#define TCP "tcp://"

const char *address_path(const struct address *address)
{
    return address->tcp ? NULL : address->text + strlen(IPC);
}

/* A socket's path may have 107 bytes. A longer one is reached through its open folder. */
static bool shorten(struct address *address, GError **error)
{
    const char *path = address_path(address);
    if (!path || strlen(path) < sizeof((struct sockaddr_un){0}).sun_path) {
        address->endpoint = g_strdup(address->text);
        return true;
    }
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *file = g_path_get_basename(path);
    address->folder = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (address->folder < 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "%s: %s", folder, g_strerror(errno));
        return false;
    }
    address->endpoint = g_strdup_printf(IPC "/proc/self/fd/%d/%s", address->folder, file);
    return true;
}

static const char *objection(const char *text, bool has_key)
{
    if (g_str_has_prefix(text, TCP)) {
        const char *port = strrchr(text, ':') + 1;
        if (strcmp(port, "*") != 0 && !g_ascii_string_to_unsigned(port, 10, 1, 65535, NULL, NULL))
            return "it must end in a port from 1 to 65535";
        return has_key ? NULL
                       : "TCP is always encrypted and needs a key; see `entente keys --help`";
    }
    if (!g_str_has_prefix(text, IPC) || !text[strlen(IPC)])
        return "an address is tcp://HOST:PORT or ipc://PATH";
    if (text[strlen(IPC)] == '@')
        return "an abstract socket is open to every user; give a path";
    return NULL;
}

/* A semicolon is ZeroMQ's way to name the caller's own address too. */
static char *host_name_in(const char *text)
{
    if (!g_str_has_prefix(text, TCP) || strpbrk(text, "[;"))
        return NULL;
    g_autofree char *host = g_strdup(text + strlen(TCP));
    char *colon = strrchr(host, ':');
    if (colon)
        *colon = '\0';
    return g_str_equal(host, "*") || g_hostname_is_ip_address(host) ? NULL : g_steal_pointer(&host);
}

struct address *address_new(const char *text, bool has_key, GError **error)
{
    const char *why = objection(text, has_key);
    if (why) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s: %s", text, why);
        return NULL;
    }
    struct address *address = g_new(struct address, 1);
    *address = (struct address){g_strdup(text), .host_name = host_name_in(text),
                                .tcp = g_str_has_prefix(text, TCP), .folder = -1};
    if (!shorten(address, error))
        g_clear_pointer(&address, address_free);
    return address;
}

void address_free(struct address *address)
{
    if (!address)
        return;
    if (address->folder >= 0)
        close(address->folder);
    g_free(address->text);
    g_free(address->endpoint);
    g_free(address->host_name);
    g_free(address);
}
