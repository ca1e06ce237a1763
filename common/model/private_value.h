/* A number in an operator's tables that could show, as it is, in a quantity or price at a link. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *table;
    const char *id;   /* "" for a key of operator.yaml */
    const char *what; /* "capacity" */
    bool is_price;
    double value; /* as it would show: gas units an hour, or money for each, tariff included */
    int link;     /* where it would; -1 for any */
} PrivateValue;
