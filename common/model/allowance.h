/* Limits that join the slots of a year. Each is divided into allowances: levers that the search
 * chooses along with the builds, at no cost. Slots thus stay independent. */
#pragma once

#include "common/model/operation.h"

typedef enum {
    SHARE_BY_DAY,  /* a day's share of the year's limit, the same in every state */
    SHARE_BY_SLOT, /* a slot's share of a limit on the year's expected total */
    LEVEL_BY_DAY,  /* two levers: how full a store is before and after a day, in every state */
} AllowanceKind;

struct Allowance {
    Asset label; /* names its levers; it is none of the operator's assets */
    AllowanceKind kind;
    const Asset *holder; /* the limit is for each of this asset's units; or NULL */
    int lever;
};

/* The operator owns the result. */
const Allowance *allowance_new(Operator *owner, AllowanceKind kind, const Asset *holder,
                               const char *name, ...) G_GNUC_PRINTF(4, 5);

/* A row for the slot's hourly use, to which the caller adds the terms. `limit` is the most in a
 * year of the slot's period, or what a store holds. */
Row allowance_row(Operation *operation, const Allowance *allowance, double limit);

/* Call once an operator's keys are read: gives `unserved_limit` its allowance. */
void allowance_limit_unserved(Operator *owner);

/* Whether an operator's slots differ in their limits even between states that leave its assets
 * alone. */
bool allowance_tells_states_apart(const Operator *owner);
