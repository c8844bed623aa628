/* What the wire assumes of its host: a resolver, two families of addresses, and a limit on files.
 */
#include <dlfcn.h>
#include <netdb.h>
#include <semaphore.h>
#include <sys/resource.h>
#include <sys/un.h>

#include "common/wire/keyring.h"
#include "common/wire/line.h"
#include "tests/common/wire/rig.h"

TestSuite(host, .init = rig_open, .fini = rig_close);

static sem_t asked, may_answer;

/* A resolver that knows three hosts, all on the loopback. It has them answer "slow" when told. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's are reserved
int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                struct addrinfo **found)
{
    __typeof__(getaddrinfo) *real = dlsym(RTLD_NEXT, "getaddrinfo");
    if (g_strcmp0(name, "slow.test") == 0 && hints->ai_flags == 0) {
        sem_post(&asked);
        sem_wait(&may_answer);
    }
    if (!name || !g_str_has_suffix(name, ".test") || hints->ai_flags & AI_NUMERICHOST)
        return real(name, service, hints, found);
    if (g_str_equal(name, "four.test") || g_str_equal(name, "slow.test"))
        return real("127.0.0.1", service, hints, found);
    int status = real("::1", service, hints, found);
    return status || g_str_equal(name, "six.test")
               ? status
               : real("127.0.0.1", service, hints, &(*found)->ai_next);
}

static void listen_on(const char *address)
{
    key_free(keyring_issue(scratch_path("keys"), ROLE_FACTORY, "F1", scratch_path("F1.key"), NULL));
    rig_listen(address, 0);
}

static void dial_host(int which, const char *host)
{
    g_autofree char *bound = g_steal_pointer(&rig.address);
    rig.address = g_strdup_printf("tcp://%s%s", host, strrchr(bound, ':'));
    rig_dial(which, ROLE_FACTORY, "F1", scratch_path("F1.key"));
}

static void skip_without_ipv6(void)
{
    int probe = socket(AF_INET6, SOCK_STREAM, 0);
    struct sockaddr_in6 loopback = {.sin6_family = AF_INET6, .sin6_addr = IN6ADDR_LOOPBACK_INIT};
    bool usable = bind(probe, (struct sockaddr *)&loopback, sizeof loopback) == 0;
    close(probe);
    if (!usable)
        cr_skip_test("this host has no IPv6");
}

Test(host, a_slow_resolver_holds_up_no_other_connection)
{
    sem_init(&asked, 0, 0);
    sem_init(&may_answer, 0, 0);
    listen_on("tcp://four.test:*");
    dial_host(0, "slow.test");
    run_until(sem_trywait(&asked) == 0);
    dial_host(1, "127.0.0.1");
    await_entry(rig.told[1], "up mediator;");
    cr_assert_str_eq(rig.told[0].text->str, "");
    sem_post(&may_answer);
    await_entry(rig.told[0], "up mediator;");
}

Test(host, a_name_is_called_at_each_of_its_addresses_in_turn)
{
    listen_on("tcp://127.0.0.1:*");
    dial_host(0, "both.test");
    await_entry(rig.told[0], "up mediator;");
}

Test(host, a_name_may_have_only_an_ipv6_address)
{
    skip_without_ipv6();
    listen_on("tcp://six.test:*");
    assert_contains(rig.address, "[::1]");
    dial_host(0, "six.test");
    await_entry(rig.told[0], "up mediator;");
}

enum { FILES = 256 };

static int call_and_say_nothing(void)
{
    struct sockaddr_un place = {.sun_family = AF_UNIX};
    g_strlcpy(place.sun_path, rig_ipc() + strlen("ipc://"), sizeof place.sun_path);
    int caller = socket(AF_UNIX, SOCK_STREAM, 0);
    cr_assert_eq(connect(caller, (struct sockaddr *)&place, sizeof place), 0);
    return caller;
}

/* A caller that is let in is sent ZeroMQ's greeting. */
static bool is_let_in(int caller)
{
    char first;
    return read(caller, &first, 1) == 1;
}

Test(host, out_of_files_it_refuses_newcomers_and_serves_the_rest)
{
    rig_listen(rig_ipc(), 0);
    rig_dial(0, ROLE_FACTORY, "F1", NULL);
    await_entry(rig.told[0], "up mediator;");
    cr_assert_eq(setrlimit(RLIMIT_NOFILE, &(struct rlimit){FILES, FILES}), 0);
    int callers[FILES], count = 0;
    do
        callers[count++] = call_and_say_nothing();
    while (is_let_in(callers[count - 1]));
    cr_assert_gt(count, FILES / 4);

    g_autoptr(GError) error = NULL;
    const struct dial dial = {rig_ipc(), NULL, ROLE_PLANNER, "late"};
    cr_assert_null(line_open(&dial, 1, &error));
    assert_contains(error->message, "too many open files");
    dialer_send(rig.dialers[0], TEXT("still here"));
    await_entry(rig.heard, "said still here;");

    while (count)
        close(callers[--count]);
    rig_dial(1, ROLE_PLANNER, "later", NULL);
    await_entry(rig.told[1], "up mediator;");
}
