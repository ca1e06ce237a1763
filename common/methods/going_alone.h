/* One operator's part in going alone. Electricity plans, and orders gas as if it were unlimited at
 * the tariff. Gas plans to serve those orders like its other demand. Electricity then makes do with
 * what gas can deliver, and gas delivers what is taken. Only quantities pass between them, and no
 * multiplier is formed. */
#pragma once

#include "common/methods/central.h"

typedef struct {
    Operator *owner;
    CentralOptions options;
    Summary summary;        /* of its last step; `unfinished` is that of any step */
    OperatorResult *result; /* of its last step; NULL if that found no plan */
} GoingAlone;

/* Both return false only if the solver fails. `orders` is NULL for electricity. */
bool going_alone_plan(GoingAlone *alone, const double *orders, GError **error);

/* Runs the plan: electricity within the quantities that gas offers, gas on those that are taken. */
bool going_alone_operate(GoingAlone *alone, const double *quantity, GError **error);

void going_alone_clear(GoingAlone *alone);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GoingAlone, going_alone_clear)
