/* One slot of a result while its operator checks it: the cells as the tables by slot give them, and
 * the units in service as the plan gives them. Nothing here comes from a model. */
#pragma once

#include "common/model/check/violation.h"
#include "common/model/result.h"

/* How a limit adds up over a year. */
typedef enum {
    YEARLY_EVERY_OUTCOME,
    YEARLY_EXPECTED, /* on average over the states */
    YEARLY_STORE,    /* the use is drawn from a store of this size, which the year must refill */
} YearlyKind;

/* What a slot uses of a limit on the year. */
typedef struct {
    YearlyKind kind;
    const char *rule;
    const char *id; /* or NULL */
    const char *unit;
    double limit;
    double hourly;
    double scale; /* the size of the hourly use that rounding errors go by */
    /* Of a store. */
    double dip;  /* the most that it lies below its level at the start of the day */
    double fall; /* how far below the day's highest level it ends */
    bool is_out; /* its level is then taken to move as in the normal state */
} YearlyUse;

typedef struct CellIndex CellIndex;

struct SlotCheck {
    const Operator *owner;
    int index;
    const Slot *slot;
    const double *offtake; /* for each link */
    const double *units;   /* for each of the owner's assets; 0 if it is out or not built */
    CheckReport *report;
    CellIndex *cells;
    const char *const *blocks; /* their names, or NULL */
    int block_count;

    /* The operator sets these. */
    const char *unit; /* of a flow */
    double scale;     /* all that flows in the slot */
    double cost;      /* an hour, without fixed costs and tariffs */
    double turnover;  /* the sum of the sizes of that cost's terms */
    double rounding;  /* by which the solver's cost may differ */
    double unserved;  /* an hour */
    GArray *yearly;   /* YearlyUse: the same limits in every slot of a period */
};

CellIndex *cell_index_new(const Cells *cells);
void cell_index_destroy(CellIndex *index);

/* Reads the slot's cells. A side without blocks has NULL for their names, and a count of 1. */
void check_read_cells(SlotCheck *check, const char *const *blocks, int count);

/* A cell's value in each block; zeros if the slot has no such cell. */
const double *check_cells(const SlotCheck *check, const char *sheet, const char *id,
                          const char *column);

/* Notes that a rule is missed by the violation's amount, in a `block`, or in the day for -1. */
void check_note(const SlotCheck *check, Violation violation, int block, double scale);

/* The same for a flow, whose miss is measured against `size`, or a hundredth of all flows. */
void check_flow(const SlotCheck *check, CheckKind kind, const char *rule, const char *id, int block,
                double miss, double size);

/* An asset's flow lies between `low` and `high` for each of these units, and is 0 without any. */
void check_asset_flow(const SlotCheck *check, const char *rule, const Asset *asset, int block,
                      double flow, const double range[2], double units);

/* Adds to the hourly cost. */
void check_pay(SlotCheck *check, double cost);

/* The same for a flow at a price, during a share of the day. */
void check_buy(SlotCheck *check, double flow, double price, double share);

void check_use(SlotCheck *check, YearlyUse use);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CellIndex, cell_index_destroy)
