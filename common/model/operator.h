/* The one abstraction: an operator is a list of assets and a way to add one slot's operation to a
 * model. Investment, risk, decomposition and negotiation are written against it alone. */
#pragma once

#include "common/solver/model.h"
#include "common/study/study.h"

/* A slot treats a retirable asset as a candidate whose units in service start at `max_units`. */
typedef enum { CANDIDATE_NO, CANDIDATE_YES, CANDIDATE_SIZED, CANDIDATE_RETIRABLE } Candidate;

typedef enum { MAY_FAIL_BY_SCOPE, MAY_FAIL_YES, MAY_FAIL_NO } MayFail;

typedef struct EventEffect EventEffect;

/* What every row that can be built or fail has. It is the first member of such a row. */
typedef struct Asset {
    Origin origin;
    char *id;
    Candidate candidate;
    double max_units;
    double capex; /* per unit */
    double life;  /* years; NAN: capex counts once */
    int lead_periods;
    double fixed_cost;         /* per unit and year */
    double service_years;      /* NAN: it never wears out */
    double salvage;            /* per unit */
    double depreciation_years; /* NAN: `salvage` is all that it fetches */
    double max_units_a_year;   /* may be infinite */
    char *exclusive;
    char *replaces;
    double outage_rate;  /* 0: never fails */
    double repair_hours; /* NAN: all of the outage days */
    MayFail may_fail;    /* under the security criterion */

    /* Set by the operator after reading. */
    const char *table;
    bool switched;      /* each copy obeys its own law, so it needs its own on/off variable */
    bool shapes_choice; /* switched, and changes which discrete choices a slot has (flow directions)
                         */
    bool has_level;     /* it is a store, whose level ties one hour or day to the next */
    bool fails_by_bounds;   /* its outage only changes bounds; see operation_on_outage */
    int from;               /* the site where it stands or starts */
    int to;                 /* the site where it ends, or -1 */
    const char *technology; /* in the mix of a report; "" to go by its id, NULL if it has no part */
    double capacity;        /* per unit, for reports; INFINITY if unlimited */

    /* Set by operator_add_asset and operator_outages. */
    int first_coupling;   /* -1 unless it is a candidate */
    int copies;           /* its coupling variables */
    int failing_units;    /* that fail on their own, each with a coupling variable; else 1 */
    int entry;            /* its first place in the outage register, or -1 */
    bool idle;            /* out in every state */
    GHashTable *also_out; /* further states in which it is out, as a set of numbers; or NULL */

    const struct Asset *replaced; /* set by timing_prepare; or NULL */
    EventEffect *event_effects;   /* for each event; see event_effects.h */
} Asset;

static inline bool asset_is_new(const Asset *asset)
{
    return asset->candidate == CANDIDATE_YES || asset->candidate == CANDIDATE_SIZED;
}

/* A bus or a node. */
typedef struct {
    const char *id;
    double x; /* NAN if the case gives no coordinates */
    double y;
    const char *region; /* or NULL */
    double demand_rise; /* NAN: as in the operator's criterion */
    double demand_fall;
} Site;

typedef struct LimitShare LimitShare;

/* A coupling variable ties the master to a slot. It is an amount in service: a candidate's units,
 * or one copy of a candidate that is switched or whose units fail on their own. Copies are
 * consecutive coupling variables, built first to last.
 */
typedef struct {
    const Asset *asset;
    int copy;
    double upper;
    const LimitShare *limit_share; /* if it is a part of a yearly limit instead; else NULL */
} CouplingVar;

/* See behaviour.h. */
typedef struct {
    double markup;
    char *withhold;
    double withhold_share;
    char *veto;
    int walk_away_round; /* 0: never */
    double shown_markup; /* what its models add to its costs now */
} Behaviour;

typedef enum { SCOPE_ALL, SCOPE_NETWORK, SCOPE_RATED } Scope;

/* See security/criterion.h. */
typedef struct {
    int outages;
    Scope scope;
    double shortfall; /* as a share of the forecast, like the rise and fall */
    double demand_rise;
    double demand_fall;
    int demand_budget;
} Criterion;

typedef struct Operator Operator;
typedef struct Operation Operation;
typedef struct SlotCheck SlotCheck;
typedef struct Timing Timing;
typedef struct OutageTable OutageTable;

/* Each side's own struct has an Operator as its first member. */
struct Operator {
    Role role;
    double risk_weight;
    double confidence;
    double curtailment_cost;    /* NAN: demand must be served */
    double unserved_limit;      /* expected, in a year; may be infinite */
    const LimitShare *unserved; /* of that limit, or NULL */
    double loss_of_load_hours;  /* its reliability standard; may be infinite */
    double price_ceiling;       /* see price_ceiling.h */
    Behaviour behaviour;
    double demand_error; /* a sampled day's demand is off by this fraction; else 0 */
    Criterion criterion;
    bool has_pressure_law;
    bool has_stations;      /* or valves, which can make a slot's cost jump */
    bool has_exact_curves;  /* which results keep to within a tolerance */
    bool days_share_models; /* a day's slots differ in nothing but the assets that are out */
    const Study *study;
    Notation notation;          /* of its files */
    GPtrArray *assets;          /* Asset *, owned by the side's tables */
    GArray *couplings;          /* CouplingVar */
    GPtrArray *limit_shares;    /* LimitShare */
    GArray *sites;              /* Site */
    char **warnings;            /* about its files, or NULL */
    GPtrArray *outage_tables;   /* under `independent`: for no event, then for each; or NULL */
    EventEffect *event_effects; /* those of its assets */
    double *event_demand;       /* for each event and site */
    Timing *timing;             /* NULL until timing_prepare */
    GArray *sequence;           /* DayRun; NULL if it gives none */

    /* Adds a slot's physics and costs, tariff aside. Called from several threads at once. */
    void (*add_operation)(const Operator *self, Operation *operation);
    /* Checks and costs a slot's results without the model. NULL only for a stand-in for an absent
     * side, which has no results. */
    void (*verify)(const Operator *self, SlotCheck *check);
    /* Appends PrivateValue; entries that are not finite are dropped. NULL for a stand-in. */
    void (*list_private_values)(const Operator *self, GArray *values);
    void (*destroy)(Operator *self);
};

/* Whether so many hours of lost load a year are more than its standard, and than rounding. */
static inline bool operator_misses_standard(const Operator *self, double hours)
{
    return hours > self->loss_of_load_hours * (1 + 1e-9) + 1e-9;
}

/* The columns of Asset, and the keys of operator.yaml that both sides have. */
extern const Field asset_fields[];
extern const Field operator_fields[];

/* Reads one side's folder; NULL if it has faults. The study need not have its states yet. */
typedef Operator *OperatorReader(const Study *study, const char *folder, Overrides overrides,
                                 Faults *faults);

void operator_init(Operator *self, Role role, const Study *study);

/* Reads operator.yaml: the keys that both sides have, and the side's own `fields`. */
void operator_read_settings(Operator *self, const char *file, const Field *fields,
                            Overrides overrides, Faults *faults);

/* Frees what operator_init made, then calls `destroy`. Accepts NULL. */
void operator_destroy(Operator *self);

/* Checks an asset's investment and outage columns, lists it and gives it its coupling variables. */
void operator_add_asset(Operator *self, Asset *asset, Faults *faults);

/* Numbers the units that can fail and returns their register: RegisterEntry, with random labels.
 */
GArray *operator_outages(Operator *self);

/* The asset that is out in a state, or NULL if the state is no entry of this operator's register.
 */
const Asset *operator_asset_out(const Operator *self, int state);
