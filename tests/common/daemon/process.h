/* Programs that run beside a test. They end with it. */
#pragma once

#include "tests/support/support.h"

#include <sys/resource.h>

typedef struct {
    GPid pid;        /* 0 once it has ended */
    int status;      /* then: the exit status, or 128 + the signal */
    const char *log; /* a file that both of its outputs are appended to */
} Process;

/* With a `file_limit` above 0, no file that it writes can grow past that size. */
void process_start(Process *process, const char *const *argv, rlim_t file_limit);

bool process_is_running(Process *process);

/* Sends a signal, unless it is 0, and waits for the end. A sanitizer's finding fails the test. */
int process_end(Process *process, int signal);

/* Waits for the end, and fails with the log unless it has this status. */
void process_expect(Process *process, int status);

const char *process_log(const Process *process);
bool file_has(const char *file, const char *text);

/* Sleeps a moment; fails the test if it has been waiting for minutes. */
void test_pause(const char *what);
#define WAIT_UNTIL(condition)                                                                      \
    while (!(condition))                                                                           \
    test_pause(#condition)
