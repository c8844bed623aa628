#include "common/wire/descriptors.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

/* So many stay free of new calls, and half of them of new callers, who can then still be told. */
enum { RESERVE = 64 };

void descriptors_raise_limit(void)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

/* A new descriptor has the lowest number that is free. */
static bool is_among_last(int descriptor, rlim_t count)
{
    struct rlimit files;
    return getrlimit(RLIMIT_NOFILE, &files) == 0 && (rlim_t)descriptor + count >= files.rlim_cur;
}

bool descriptors_are_scarce(void)
{
    int probe = eventfd(0, EFD_CLOEXEC);
    return probe < 0 || (close(probe), is_among_last(probe, RESERVE));
}

/* Stands in for the C library's. ZeroMQ accepts on a thread of its own, and has no limit on
 * connections: out of descriptors, it aborts on ipc and spins on TCP. A connection that its caller
 * gave up is something that it does expect. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's are reserved
int accept4(int listener, __SOCKADDR_ARG address, socklen_t *restrict size, int flags)
{
    int accepted = (int)syscall(SYS_accept4, listener, address.__sockaddr__, size, flags);
    if (accepted >= 0 ? !is_among_last(accepted, RESERVE / 2) : errno != EMFILE)
        return accepted;
    if (accepted >= 0)
        close(accepted);
    errno = ECONNABORTED;
    return -1;
}
