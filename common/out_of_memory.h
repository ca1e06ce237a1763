/* Ends a program with the cause when memory runs out. GLib and the solvers would abort it, and some
 * libraries would carry on without what they could not store. Results and checkpoints replace the
 * earlier ones only once they are whole, so nothing that was written is lost.
 *
 * It defines malloc and its kin, so only the file of a program's `main` may include it. */
#pragma once

#include "common/exit_status.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/uio.h>
#include <unistd.h>

static _Noreturn void end_out_of_memory(void)
{
    static char cause[] =
        ": out of memory. Earlier results and checkpoints are whole; run it again "
        "with more memory, or fewer threads\n";
    struct iovec parts[] = {{program_invocation_short_name, strlen(program_invocation_short_name)},
                            {cause, sizeof cause - 1}};
    while (writev(STDERR_FILENO, parts, 2) < 0 && errno == EINTR)
        continue;
    _exit(EXIT_RUN_FAILED);
}

/* GLib and ZeroMQ also give up when there is no room for a thread's stack. */
static void end_after_abort(int number)
{
    if (errno == ENOMEM)
        end_out_of_memory();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* Each thread's heap reserves 64 MB of addresses. Where a limit leaves no room for that, every
 * allocation would try again, and the program would crawl. */
static void fit_heaps_to_limit(void)
{
    static const rlim_t ROOM_FOR_A_HEAP = 512 << 20;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur / ROOM_FOR_A_HEAP < INT_MAX)
        mallopt(M_ARENA_MAX, 1 + (int)(limit.rlim_cur / ROOM_FOR_A_HEAP));
}

__attribute__((constructor)) static void prepare_for_shortage(void)
{
    fit_heaps_to_limit();
    struct sigaction action = {.sa_handler = end_after_abort};
    sigaction(SIGABRT, &action, NULL);
    sigaction(SIGTRAP, &action, NULL);
}

/* The sanitizers bring an allocator of their own, which must start first. */
#ifndef __has_feature
#define __has_feature(feature) 0
#endif
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) &&                             \
    !__has_feature(address_sanitizer) && !__has_feature(thread_sanitizer)

/* The first calls come before there is a second thread. */
#define NEXT_ALLOCATOR(name)                                                                       \
    static __typeof__(name) *next;                                                                 \
    if (!next)                                                                                     \
    *(void **)&next = dlsym(RTLD_NEXT, #name)

static void *granted(void *memory, size_t size)
{
    if (!memory && size > 0)
        end_out_of_memory();
    return memory;
}

__attribute__((visibility("default"))) void *malloc(size_t size)
{
    NEXT_ALLOCATOR(malloc);
    return granted(next(size), size);
}

__attribute__((visibility("default"))) void *calloc(size_t nmemb, size_t size)
{
    NEXT_ALLOCATOR(calloc);
    return granted(next(nmemb, size), nmemb > 0 ? size : 0);
}

__attribute__((visibility("default"))) void *realloc(void *ptr, size_t size)
{
    NEXT_ALLOCATOR(realloc);
    return granted(next(ptr, size), size);
}

#endif
