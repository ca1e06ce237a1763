/* One operator's operation of one slot, while it is being added to a model. */
#pragma once

#include "common/model/outage.h"

typedef enum {
    READ_VALUE, /* scale × the variable */
    READ_ROOT,  /* scale × the variable's square root */
    READ_DUAL,  /* scale × the row's dual, which is in hourly cost */
} ReadingKind;

/* One cell of a per-slot result table. Texts must outlive the operator's use. */
typedef struct {
    const char *sheet;  /* "flows" becomes flows.csv */
    const char *id;     /* the asset or site */
    const char *block;  /* or NULL */
    const char *column; /* readings of one cell add up */
    double share;       /* the block's fraction of the day; 1 without blocks */
    ReadingKind kind;
    int index; /* a Var, or a Row for READ_DUAL */
    double scale;
    double value; /* filled in after the solve */
} Reading;

/* See security/contingency.h. */
typedef struct Contingency Contingency;
typedef struct ContingencyRows ContingencyRows;

/* The bounds that a variable has while an asset is out. */
typedef struct {
    const Asset *asset;
    int unit; /* or WHOLE_ROW */
    Var var;
    double lower;
    double upper;
} OutageBounds;

struct Operation {
    Model *model;
    const Operator *owner;
    const Slot *slot;
    const Var *couplings; /* the amounts in service; see CouplingVar */
    Outage outage;
    Var *available;     /* the same, less the units that are out; NULL unless a row has several */
    const Var *offtake; /* for each link, at least -reverse_limit: the side ties it to its burn or
                           delivery */
    GArray *cost;       /* Term: the hourly cost */
    GArray *unserved;   /* Term: the hourly mean of demand not served */
    GArray *readings;   /* Reading; NULL unless results are being collected */
    ContingencyRows *contingency_rows; /* NULL unless this is a case of a security criterion */
    const GPtrArray *failing;          /* see OperationOptions; or NULL */
    GArray *outage_bounds;             /* OutageBounds of those assets; NULL without them */
    bool loose_balances;               /* see OperationOptions */
};

/* Adds the operation and its tariff payment to the model. Release it with operation_clear. */
Operation operation_add(Model *model, const Operator *owner, int slot, const Var *couplings,
                        const Var *offtake, bool with_readings);
void operation_clear(Operation *operation);

typedef struct {
    bool with_readings;
    const Contingency *contingency; /* that stands in the slot's place, and has no costs; or NULL */
    /* For a normal slot: assets, each of which `fails_by_bounds`, with any of which out its
     * model must also serve; or NULL. */
    const GPtrArray *failing;
    const Outage *outage; /* in place of the slot's own; or NULL */
    bool loose_balances;  /* they will give way, so nothing may be derived from them */
} OperationOptions;

Operation operation_add_with(OperationOptions options, Model *model, const Operator *owner,
                             int slot, const Var *couplings, const Var *offtake);

/* The model of an operator's first slot, to judge its size and kind by. */
Model *operation_first_model(const Operator *owner);

/* Whether the asset is one of the failing ones. */
bool operation_may_fail(const Operation *operation, const Asset *asset);

/* Gives a variable other bounds while the asset is out. */
void operation_on_outage(Operation *operation, const Asset *asset, Var var, double lower,
                         double upper);

/* Whether the whole row is out in this slot, through an outage, an event or its age. */
bool operation_is_out(const Operation *operation, const Asset *asset);

/* A candidate's units in service that are not out; for a switched one, whether copy number `copy`
 * is. An existing asset gives the constant 1, or 0 once it is worn out. */
Var operation_units(const Operation *operation, const Asset *asset, int copy);

/* The same for all of a row's units, whether they are out or not. */
Var operation_installed(const Operation *operation, const Asset *asset);

/* Adds to the hourly cost. */
void operation_charge(Operation *operation, Var var, double price);

/* Counts demand not served, and charges the curtailment cost for it. */
void operation_curtail(Operation *operation, Var var, double share);

/* Asks for a cell in the per-slot results. */
void operation_record(Operation *operation, Reading reading);
