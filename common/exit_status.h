/* The exit statuses that every program shares. */
#pragma once

typedef enum {
    EXIT_DONE = 0,
    EXIT_RUN_FAILED = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_INFEASIBLE = 3,
    EXIT_LIMIT = 4,
} ExitStatus;
