/* The public part of a study, which all three parties hold alike. */
#pragma once

#include "common/input/settings.h"

#include <stdint.h>

typedef enum { ROLE_ELECTRICITY, ROLE_GAS, ROLE_COORDINATOR } Role;
enum { OPERATOR_COUNT = 2, NORMAL_STATE = 0, STUDY_HASH_BYTES = 32 };

typedef struct {
    char *id;
    int parent; /* an earlier period, or -1 for a root */
    int years;
    int start_year;      /* years that pass before it begins */
    double probability;  /* given the parent */
    double reach;        /* the probability that the period happens at all */
    double discount;     /* the sum of its years' discount factors */
    double emission_cap; /* t a year from both operators, if the study caps them */
    Origin origin;
} Period;

/* One way through the scenario tree, from a root to a leaf. */
typedef struct {
    int *periods;
    int period_count;
    double probability;
} Path;

/* A common cause, such as a cold snap. A year has at most one. */
typedef struct {
    char *id;
    double probability; /* in a year */
    double hours;
    int day; /* whose hours it takes */
} Event;

/* A representative day, or that day during an event. The latter follows the former. */
typedef struct {
    char *id;
    double count;        /* days a year, on average over the events */
    bool outages;        /* outages fall on this day; true for every day if the file flags none */
    double stated_count; /* in a year without an event */
    const Event *event;  /* or NULL; it shares the day's id */
    int first_slot;      /* among a period's slots: its normal one */
    int slot_count;      /* one for each of its states */
} Day;

typedef struct {
    char *id;
    double tariff;
    double reverse_limit; /* the offtake may fall this far below 0 */
    Origin origin;
} Link;

/* A part of an operator's combinations of outages, ranked from 0 for the most severe to 1. */
typedef struct {
    double from;
    double to;
} Ranks;

/* The normal state, or one anonymous entry of an operator's outage register. Under `independent` it
 * is a combination of entries, or a stratum from which each operator draws its own in private. */
typedef struct {
    char *label;
    Role owner;          /* ROLE_COORDINATOR unless the outages are one operator's */
    int entry;           /* its place in the owner's register, or -1 */
    double rate;         /* forced outage rate */
    double repair_hours; /* NAN: all of the outage days */
    double probability;  /* of its outcome */
    double share;        /* of an outage day's hours in that outcome; see study_day_share */

    /* Under `independent`. */
    double chance;                  /* that an hour is in this state */
    double milder_share;            /* times an earlier state's chance: its share in this outcome */
    unsigned units[OPERATOR_COUNT]; /* of a combination: a bit for each entry that is out */
    Ranks ranks[OPERATOR_COUNT];    /* of a stratum */
} State;

/* One period, representative day and outage state: one Benders subproblem. */
typedef struct {
    int period;
    int day;
    int state;
    double weight; /* expected discounted hours */
} Slot;

typedef struct {
    char *name;
    char *gas_unit;
    char *flow_unit;   /* the gas unit an hour */
    Notation notation; /* what study.yaml says of units */
    double discount_rate;
    bool contingencies;
    bool staged;
    bool csv_for_excel; /* no part of the hash */
    bool independent;   /* `outage_model` */
    int outage_states;  /* 0: the default */
    bool enumerated;    /* under `independent`: its states are all combinations, and no strata */
    Period *periods;
    int period_count;
    Path *paths;
    int path_count;
    Day *days;
    int day_count;
    Event *events;
    int event_count;
    Link *links;
    int link_count;
    bool caps_emissions;               /* then the last link carries no gas; see study_gas_links */
    GArray *registers[OPERATOR_COUNT]; /* RegisterEntry; empty without `contingencies` */
    State *states; /* the normal state, then by default electricity's register and gas's */
    int state_count;
    /* Under `independent` an event's day has strata of its own, since the rates that hold there are
     * private. `states` goes on beyond its count, with labels alone, to name them all. */
    State *event_states;
    int event_state_count;
    Slot *slots; /* ordered by period, day and state */
    int slot_count;
    uint8_t hash[STUDY_HASH_BYTES]; /* of the meaning of all the above, labels of states aside */
    char *file;
    char **warnings; /* about that file */
} Study;

/* A line of an outage register. A register is sorted by rate, then repair hours (blank last). */
typedef struct {
    Origin origin;
    char *label;
    double rate;
    double repair_hours;
} RegisterEntry;

/* "electricity", "gas" or "coordinator". */
const char *role_name(Role role);

/* Reads study.yaml. It has no states or slots until study_set_states. NULL if it has faults. */
Study *study_read(const char *file, Overrides overrides, Faults *faults);
void study_destroy(Study *study);

/* Like study_read, but despite faults it gives a study whose ids can serve to check other files. */
Study *study_read_leniently(const char *file, Overrides overrides, Faults *faults);

/* Whether the study with both registers is within the limits on slots; if not, that is a fault. */
bool study_fits(const Study *study, const GArray *electricity, const GArray *gas, Faults *faults);

/* Derives states, slots and hash from both registers: arrays of RegisterEntry, NULL for none. */
void study_set_states(Study *study, const GArray *electricity, const GArray *gas);

/* The index of the period, day or link with this id, or -1. */
int study_period(const Study *study, const char *id);
int study_link(const Study *study, const char *id);

/* The same for a cell of the row at `origin`: an unknown id is a fault, and a blank gives -1. */
int study_resolve_period(const Study *study, const char *id, Origin origin, Faults *faults);
int study_resolve_day(const Study *study, const char *id, Origin origin, Faults *faults);
int study_resolve_link(const Study *study, const char *id, Origin origin, Faults *faults);
int study_resolve_event(const Study *study, const char *id, Origin origin, Faults *faults);

/* Whether `ancestor` is the period itself, or lies above it in the scenario tree. */
bool study_descends_from(const Study *study, int period, int ancestor);

/* The years that every path spans. */
int study_years(const Study *study);

/* The hours of a year on which outages fall. */
double study_outage_hours(const Study *study);

/* The fraction of a day's hours that are in its `state`, in the outcome of state `outcome`. */
double study_day_share(const Study *study, int day, int outcome, int state);

/* Whether a day has `event_states` in the place of `states`. */
bool study_has_event_states(const Study *study, int day);

const State *study_slot_state(const Study *study, const Slot *slot);

/* Whether an outage state is known to leave all of an operator's assets in service. */
bool state_spares(const State *state, Role role);

/* "period p1, day cold, state normal". The caller frees it. */
char *study_slot_name(const Study *study, int slot);

/* The links that carry gas. Under a joint emission cap one more follows them, whose quantity is
 * what gas may emit, in t an hour. Electricity keeps that much of the cap free. */
static inline int study_gas_links(const Study *study)
{
    return study->link_count - study->caps_emissions;
}

/* The length of a vector with one entry for each slot and link, at [slot * link_count + link]. */
int study_entry_count(const Study *study);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Study, study_destroy)
