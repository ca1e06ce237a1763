#include "common/methods/security/probe.h"

/* A value below this many of its variable's units is within the solver's tolerance of 0. */
static const double NOTHING = 1e-7;
static const double FARTHEST = 1e4;

/* A variable that measures what an asset carries, with its own bounds. */
typedef struct {
    const Asset *asset;
    Var var;
    double lower;
    double upper;
} Use;

struct Probe {
    Ordeal *ordeal;
    Program *program;
    const Operation *operation;
    bool convex;
    GArray *uses;      /* Use, of the assets that were suspected */
    GHashTable *spare; /* const Asset * */
    bool held;         /* the spare assets' uses are fixed at 0 */
};

Probe *probe_new(const Stress *stress, const double *levers, bool exact)
{
    Ordeal *ordeal = ordeal_new(stress);
    SlotModel *model = ordeal_load(ordeal, levers);
    Probe *probe = g_new(Probe, 1);
    *probe = (Probe){ordeal,
                     model->program,
                     &model->operations[stress->owner->role],
                     !exact || program_is_convex(model->program),
                     g_array_new(FALSE, FALSE, sizeof(Use)),
                     g_hash_table_new(NULL, NULL),
                     false};
    return probe;
}

void probe_destroy(Probe *probe)
{
    ordeal_destroy(probe->ordeal);
    g_array_unref(probe->uses);
    g_hash_table_unref(probe->spare);
    g_free(probe);
}

bool probe_is_spare(const Probe *probe, const Asset *asset)
{
    return g_hash_table_contains(probe->spare, asset);
}

static void release(Probe *probe)
{
    program_release(probe->program);
    lp_clear_costs(probe->program->lp);
    for (guint i = 0; i < probe->uses->len; i++) {
        const Use *use = &g_array_index(probe->uses, Use, i);
        lp_set_bounds(probe->program->lp, use->var, use->lower, use->upper);
    }
    probe->held = false;
}

static void hold_spare(Probe *probe)
{
    release(probe);
    for (guint i = 0; i < probe->uses->len; i++) {
        const Use *use = &g_array_index(probe->uses, Use, i);
        if (probe_is_spare(probe, use->asset))
            lp_set_bounds(probe->program->lp, use->var, 0, 0);
    }
    probe->held = true;
}

/* An asset's uses are all that the results would say of it. Readings point at their asset's own id,
 * which tells equal ids of two tables apart. An asset without readings is never spare. */
void probe_suspect(Probe *probe, const GPtrArray *assets)
{
    const Lp *lp = probe->program->lp;
    release(probe);
    g_array_set_size(probe->uses, 0);
    g_hash_table_remove_all(probe->spare);
    g_autoptr(GHashTable) by_id = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < assets->len; i++)
        g_hash_table_insert(by_id, ((Asset *)assets->pdata[i])->id, assets->pdata[i]);
    for (guint i = 0; i < probe->operation->readings->len; i++) {
        const Reading *reading = &g_array_index(probe->operation->readings, Reading, i);
        Asset *asset = g_hash_table_lookup(by_id, reading->id);
        if (!asset || reading->kind != READ_VALUE || reading->scale == 0)
            continue;
        Var var = reading->index;
        Use use = {asset, var, lp_lower(lp, var), lp_upper(lp, var)};
        g_array_append_val(probe->uses, use);
        g_hash_table_add(probe->spare, asset);
    }
}

static void set_demands(const Probe *probe, const Stress *stress)
{
    program_release(probe->program);
    for (int site = 0; site < (int)stress->owner->sites->len; site++) {
        Var shift = probe->operation->strain->shifts[site];
        double share = stress_shift(stress, site);
        if (shift != NO_VAR)
            lp_set_bounds(probe->program->lp, shift, share, share);
    }
}

static bool is_feasible(const Probe *probe)
{
    double bound = 0;
    return (probe->convex ? program_solve(probe->program)
                          : program_solve_exact(probe->program, &bound)) == LP_OPTIMAL;
}

/* Pushes the suspects' uses towards 0, the small ones hardest, which leaves few of them in use. */
static bool thin_out(const Probe *probe)
{
    Lp *lp = probe->program->lp;
    for (guint i = 0; i < probe->uses->len; i++) {
        const Use *use = &g_array_index(probe->uses, Use, i);
        double value = lp_values(lp)[use->var];
        if (!probe_is_spare(probe, use->asset) || use->lower > 0 || use->upper < 0)
            continue;
        lp_set_bounds(lp, use->var, value < 0 ? use->lower : 0, value < 0 ? 0 : use->upper);
        lp_add_cost(lp, use->var, (value < 0 ? -1 : 1) / (fabs(value) + lp_unit(lp, use->var)));
    }
    return is_feasible(probe);
}

static void drop_used(const Probe *probe)
{
    const Lp *lp = probe->program->lp;
    for (guint i = 0; i < probe->uses->len; i++) {
        const Use *use = &g_array_index(probe->uses, Use, i);
        if (use->lower > 0 || use->upper < 0 ||
            fabs(lp_values(lp)[use->var]) > NOTHING * lp_unit(lp, use->var))
            g_hash_table_remove(probe->spare, use->asset);
    }
}

bool probe_serves(Probe *probe, const Stress *stress)
{
    set_demands(probe, stress);
    if (g_hash_table_size(probe->spare) == 0)
        return is_feasible(probe);
    if (probe->held && is_feasible(probe))
        return true;
    release(probe);
    bool served = is_feasible(probe);
    if (served && (!probe->convex || thin_out(probe)))
        drop_used(probe);
    else
        g_hash_table_remove_all(probe->spare);
    hold_spare(probe);
    return served;
}

double probe_load(Probe *probe, const Stress *stress, Move move)
{
    if (!probe->convex)
        return INFINITY;
    Lp *lp = probe->program->lp;
    Var shift = probe->operation->strain->shifts[move.site];
    set_demands(probe, stress);
    lp_set_bounds(lp, shift, FARTHEST * fmin(move.share, 0), FARTHEST * fmax(move.share, 0));
    lp_add_cost(lp, shift, -1 / move.share);
    double times = is_feasible(probe) ? lp_values(lp)[shift] / move.share : 0;
    lp_clear_costs(lp);
    return times > 0 ? 1 / times : INFINITY;
}
