#include "common/methods/security/outage_model.h"

#include "common/solver/tolerances.h"

static const double FARTHEST = 1e4;

/* A variable that measures what an asset carries, with its own bounds. */
typedef struct {
    const Asset *asset;
    Var var;
    double lower;
    double upper;
} Use;

struct OutageModel {
    ContingencySlot *subproblem;
    Program *program;
    const Operation *operation;
    bool convex;
    GArray *uses;      /* Use, of the assets that were suspected */
    GHashTable *spare; /* const Asset * */
    bool held;         /* the spare assets' uses are fixed at 0 */
};

OutageModel *outage_model_new(const Contingency *contingency, const double *couplings, bool exact)
{
    ContingencySlot *subproblem = contingency_slot_new(contingency);
    SlotModel *model = contingency_slot_load(subproblem, couplings);
    OutageModel *outage = g_new(OutageModel, 1);
    *outage = (OutageModel){subproblem,
                            model->program,
                            &model->operations[contingency->owner->role],
                            !exact || program_is_convex(model->program),
                            g_array_new(FALSE, FALSE, sizeof(Use)),
                            g_hash_table_new(NULL, NULL),
                            false};
    return outage;
}

void outage_model_destroy(OutageModel *outage)
{
    contingency_slot_destroy(outage->subproblem);
    g_array_unref(outage->uses);
    g_hash_table_unref(outage->spare);
    g_free(outage);
}

bool outage_model_is_spare(const OutageModel *outage, const Asset *asset)
{
    return g_hash_table_contains(outage->spare, asset);
}

static void release(OutageModel *outage)
{
    program_release(outage->program);
    lp_clear_costs(outage->program->lp);
    for (guint i = 0; i < outage->uses->len; i++) {
        const Use *use = &g_array_index(outage->uses, Use, i);
        lp_set_bounds(outage->program->lp, use->var, use->lower, use->upper);
    }
    outage->held = false;
}

static void hold_spare(OutageModel *outage)
{
    release(outage);
    for (guint i = 0; i < outage->uses->len; i++) {
        const Use *use = &g_array_index(outage->uses, Use, i);
        if (outage_model_is_spare(outage, use->asset))
            lp_set_bounds(outage->program->lp, use->var, 0, 0);
    }
    outage->held = true;
}

/* An asset's uses are all that the results would say of it. Readings point at their asset's own id,
 * which tells equal ids of two tables apart. An asset without readings is never spare. */
void outage_model_suspect(OutageModel *outage, const GPtrArray *assets)
{
    const Lp *lp = outage->program->lp;
    release(outage);
    g_array_set_size(outage->uses, 0);
    g_hash_table_remove_all(outage->spare);
    g_autoptr(GHashTable) by_id = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < assets->len; i++)
        g_hash_table_insert(by_id, ((Asset *)assets->pdata[i])->id, assets->pdata[i]);
    for (guint i = 0; i < outage->operation->readings->len; i++) {
        const Reading *reading = &g_array_index(outage->operation->readings, Reading, i);
        Asset *asset = g_hash_table_lookup(by_id, reading->id);
        if (!asset || reading->kind != READ_VALUE || reading->scale == 0)
            continue;
        Var var = reading->index;
        Use use = {asset, var, lp_lower(lp, var), lp_upper(lp, var)};
        g_array_append_val(outage->uses, use);
        g_hash_table_add(outage->spare, asset);
    }
}

static void set_demands(const OutageModel *outage, const Contingency *contingency)
{
    program_release(outage->program);
    for (int site = 0; site < (int)contingency->owner->sites->len; site++) {
        Var shift = outage->operation->contingency_rows->shifts[site];
        double share = contingency_shift(contingency, site);
        if (shift != NO_VAR)
            lp_set_bounds(outage->program->lp, shift, share, share);
    }
}

static bool is_feasible(const OutageModel *outage)
{
    double bound = 0;
    return (outage->convex ? program_solve(outage->program)
                           : program_solve_exact(outage->program, &bound)) == LP_OPTIMAL;
}

/* Pushes the suspects' uses towards 0, the small ones hardest, which leaves few of them in use. */
static bool thin_out(const OutageModel *outage)
{
    Lp *lp = outage->program->lp;
    for (guint i = 0; i < outage->uses->len; i++) {
        const Use *use = &g_array_index(outage->uses, Use, i);
        double value = lp_values(lp)[use->var];
        if (!outage_model_is_spare(outage, use->asset) || use->lower > 0 || use->upper < 0)
            continue;
        lp_set_bounds(lp, use->var, value < 0 ? use->lower : 0, value < 0 ? 0 : use->upper);
        lp_add_cost(lp, use->var, (value < 0 ? -1 : 1) / (fabs(value) + lp_unit(lp, use->var)));
    }
    return is_feasible(outage);
}

static void drop_used(const OutageModel *outage)
{
    const Lp *lp = outage->program->lp;
    for (guint i = 0; i < outage->uses->len; i++) {
        const Use *use = &g_array_index(outage->uses, Use, i);
        if (use->lower > 0 || use->upper < 0 ||
            fabs(lp_values(lp)[use->var]) > LP_TOLERANCE * lp_unit(lp, use->var))
            g_hash_table_remove(outage->spare, use->asset);
    }
}

bool outage_model_serves(OutageModel *outage, const Contingency *contingency)
{
    set_demands(outage, contingency);
    if (g_hash_table_size(outage->spare) == 0)
        return is_feasible(outage);
    if (outage->held && is_feasible(outage))
        return true;
    release(outage);
    bool served = is_feasible(outage);
    if (served && (!outage->convex || thin_out(outage)))
        drop_used(outage);
    else
        g_hash_table_remove_all(outage->spare);
    hold_spare(outage);
    return served;
}

double outage_model_load(OutageModel *outage, const Contingency *contingency, Move move)
{
    if (!outage->convex)
        return INFINITY;
    Lp *lp = outage->program->lp;
    Var shift = outage->operation->contingency_rows->shifts[move.site];
    set_demands(outage, contingency);
    lp_set_bounds(lp, shift, FARTHEST * fmin(move.share, 0), FARTHEST * fmax(move.share, 0));
    lp_add_cost(lp, shift, -1 / move.share);
    double times = is_feasible(outage) ? lp_values(lp)[shift] / move.share : 0;
    lp_clear_costs(lp);
    return times > 0 ? 1 / times : INFINITY;
}
