/* Linking constraints: limits that join the slots of a year. Each is divided into shares
 * (resource-directive decomposition): coupling variables that the search chooses along with the
 * builds, at no cost. Slots thus stay independent. */
#pragma once

#include "common/model/operation.h"

typedef enum {
    SHARE_BY_DAY,       /* a day's share of the year's limit, the same in every state */
    SHARE_BY_SLOT,      /* a slot's share of a limit on the year's expected total */
    LEVEL_BY_DAY,       /* two shares: how full a store is before and after a day, in every state */
    LEVELS_IN_SEQUENCE, /* a store whose days recur at other levels; see LevelPart */
} LimitShareKind;

/* The coupling variables of a store in a sequence of days, as shares of what a unit holds. The
 * first three describe a day wherever it falls, and count from the lowest level that it may reach.
 */
typedef enum {
    LEVEL_START,
    LEVEL_END,
    LEVEL_TOP,
    LEVEL_NEW_YEAR, /* how full the store is when the sequence begins */
    LEVEL_PARTS,
} LevelPart;

struct LimitShare {
    Asset label; /* names its coupling variables; it is none of the operator's assets */
    LimitShareKind kind;
    const Asset *holder; /* the limit is for each of this asset's units; or NULL */
    int coupling;
};

/* The operator owns the result. */
const LimitShare *limit_share_new(Operator *owner, LimitShareKind kind, const Asset *holder,
                                  const char *name, ...) G_GNUC_PRINTF(4, 5);

/* A row for the slot's hourly use, to which the caller adds the terms. `limit` is the most in a
 * year of the slot's period, or what a store holds. */
Row limit_share_row(Operation *operation, const LimitShare *limit_share, double limit);

/* Whether the operator has a store that carries energy from day to day. */
bool limit_share_has_stores(const Operator *owner);

/* Call once an operator's keys are read: gives `unserved_limit` its limit share. */
void limit_share_unserved(Operator *owner);

/* Whether an operator's slots differ in their limits even between states that leave its assets
 * alone. */
bool limit_share_tells_states_apart(const Operator *owner);
