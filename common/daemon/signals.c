#include "common/daemon/signals.h"

#include <errno.h>
#include <glib.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/eventfd.h>

static int descriptor = -1;
static atomic_int interrupts;
static atomic_bool terminated;
static atomic_llong last_interrupt;

static void note_signal(int number)
{
    int saved = errno;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long long micros = now.tv_sec * (long long)G_USEC_PER_SEC + now.tv_nsec / 1000;
    if (number == SIGTERM)
        terminated = true;
    else if (micros - atomic_exchange(&last_interrupt, micros) > SAME_INTERRUPT_US)
        interrupts++;
    signals_wake();
    errno = saved;
}

void signals_catch(void)
{
    if (descriptor < 0)
        descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (descriptor < 0)
        g_error("cannot make an event descriptor: %s", g_strerror(errno));
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    action.sa_handler = SIG_IGN;
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
}

void signals_release(void)
{
    struct sigaction action = {.sa_handler = SIG_DFL};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

int signals_descriptor(void)
{
    return descriptor;
}

void signals_wake(void)
{
    eventfd_write(descriptor, 1);
}

void signals_settle(void)
{
    eventfd_t count = 0;
    eventfd_read(descriptor, &count);
}

int signals_interrupts(void)
{
    return interrupts;
}

bool signals_terminated(void)
{
    return terminated;
}
