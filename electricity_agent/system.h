/* The electricity operator's data, as the files of this folder share it. */
#pragma once

#include "common/model/operator.h"

typedef enum { SECOND_FUEL_BLEND, SECOND_FUEL_DAILY, SECOND_FUEL_OFF } SecondFuel;
typedef enum { COMMITMENT_WHOLE, COMMITMENT_LINEAR } Commitment;
typedef enum { POWER_FLOW_DC, POWER_FLOW_TRANSPORT } PowerFlow;
enum { HOURS_A_DAY = 24 };

typedef struct Series Series;

/* A yearly target; see policy.h. */
typedef struct {
    double value; /* not finite if there is none */
    char *series_id;
    const Series *series;
    const LimitShare *limit_share; /* or NULL */
} Target;

/* What an asset adds to a reserve margin. */
typedef struct {
    const Asset *asset;
    double firm; /* MW for each unit */
} Credit;

typedef struct {
    Operator base;
    SecondFuel second_fuel;
    Commitment commitment;
    PowerFlow flow;
    double demand_interval; /* see plant_room.c */
    double availability_interval;
    double interval_shortfall_cost; /* NAN: there may be none */
    bool days_repeat;
    double base_mva;
    double reserve_margin; /* NAN: none */
    double emission_price;
    char *emission_price_series_id;
    const Series *emission_price_series;
    Target emission_cap;
    Target renewable_share;
    const LimitShare *joint_cap; /* of the study's emission cap, or NULL */

    Table *buses;          /* Bus */
    Table *profile;        /* LoadBlock */
    GHashTable *blocks;    /* see demand_find_block */
    Table *upratings;      /* Uprating */
    Table *fuels;          /* Stock */
    Table *other_fuels;    /* OtherFuel */
    Table *pollutants;     /* Pollutant */
    const Table *reserves; /* Reserve */
    GHashTable *series;    /* a name to its Series */
    double *growth;        /* for each period, for buses without their own */
    GArray *credits;       /* Credit */
    void **assets;         /* for each asset kind, what its `read` returned */
} PowerSystem;

static inline bool net_load_has_interval(const PowerSystem *system)
{
    return system->demand_interval > 0 || system->availability_interval > 0;
}

typedef struct Dispatch Dispatch;

/* A kind of asset: its tables and its part in a slot. */
typedef struct {
    /* Reads and checks the kind's tables and lists its assets with the operator. */
    void *(*read)(PowerSystem *system, const char *folder, Faults *faults);
    void (*add)(const void *assets, Dispatch *dispatch);
    void (*destroy)(void *assets);
} AssetKind;
