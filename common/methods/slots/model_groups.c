#include "common/methods/slots/model_groups.h"

#include "common/methods/slots/orientation.h"
#include "common/model/limit_share.h"

/* Larger groups save memory and time, and smaller ones keep more cores busy. */
enum { AIMED_GROUPS = 64, SMALLEST_GROUP = 8, LARGEST_GROUP = 32 };

/* See lp_work. */
static const double FAR_WORK = 5e3;
static const double LONG_WORK = 5e4;

static void forget_bases(ModelGroup *group)
{
    g_clear_pointer(&group->basis, lp_basis_destroy);
    for (guint i = 0; group->starts && i < group->slots->len; i++)
        lp_basis_destroy(group->starts[i].basis);
    g_clear_pointer(&group->starts, g_free);
}

static void group_clear(void *item)
{
    ModelGroup *group = item;
    slot_solver_clear(&group->solver);
    g_clear_pointer(&group->solver.failing, g_ptr_array_unref);
    forget_bases(group);
    g_array_unref(group->slots);
}

/* Whether a slot can run on the normal state's model. Lists the assets that it has out. */
static bool can_share(const SlotSetting *setting, int slot, GPtrArray *out)
{
    int state = setting->study->slots[slot].state;
    bool shares = state != NORMAL_STATE;
    g_ptr_array_set_size(out, 0);
    for (int role = 0; shares && role < OPERATOR_COUNT; role++) {
        const Operator *owner = setting->operators[role];
        if (!owner)
            continue;
        shares = owner->days_share_models && !limit_share_tells_states_apart(owner);
        g_auto(Outage) outage = outage_of_slot(owner, slot);
        for (guint i = 0; shares && i < owner->assets->len; i++) {
            const Asset *asset = owner->assets->pdata[i];
            if (!outage_touches(&outage, asset))
                continue;
            shares = asset->fails_by_bounds;
            g_ptr_array_add(out, (void *)asset);
        }
    }
    return shares;
}

static guint add_group(GArray *groups, const SlotSetting *setting, int slot, bool shared)
{
    ModelGroup group = {
        {.setting = setting, .slot = slot, .failing = shared ? g_ptr_array_new() : NULL},
        g_array_new(FALSE, FALSE, sizeof(int)),
        NULL,
        NULL};
    g_array_append_val(groups, group);
    return groups->len - 1;
}

GArray *model_groups_new(const SlotSetting *setting)
{
    const Study *study = setting->study;
    guint size = (guint)CLAMP(study->slot_count / AIMED_GROUPS, SMALLEST_GROUP, LARGEST_GROUP);
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(ModelGroup));
    g_array_set_clear_func(groups, group_clear);
    guint open = 0;
    guint room = 0;
    g_autoptr(GPtrArray) out = g_ptr_array_new();
    for (int slot = 0; slot < study->slot_count; slot++) {
        bool shares = can_share(setting, slot, out);
        room = study->slots[slot].state == NORMAL_STATE ? 0 : room;
        if (shares && room == 0) {
            open = add_group(groups, setting, slot, true);
            room = size;
        }
        guint place = shares ? open : add_group(groups, setting, slot, false);
        ModelGroup *group = &g_array_index(groups, ModelGroup, place);
        g_array_append_val(group->slots, slot);
        room -= shares;
        for (guint i = 0; shares && i < out->len; i++)
            if (!g_ptr_array_find(group->solver.failing, out->pdata[i], NULL))
                g_ptr_array_add(group->solver.failing, out->pdata[i]);
    }
    return groups;
}

int model_groups_largest(const GArray *groups)
{
    guint largest = 0;
    for (guint i = 0; i < groups->len; i++)
        largest = MAX(largest, g_array_index(groups, ModelGroup, i).slots->len);
    return (int)largest;
}

double model_group_prepare(ModelGroup *group, int slot, const SlotTerms *terms, SlotTask task)
{
    group->solver.slot = slot;
    SlotModel *model = slot_solver_model(&group->solver);
    Lp *lp = model->program->lp;
    double work = lp_work(lp);
    slot_model_constrain(model, terms);
    slot_model_charge(model, terms);
    slot_model_set_outage(model, slot - group->solver.setting->study->slots[slot].state);
    if (group->basis)
        lp_restore_basis(lp, group->basis);
    if (!task.exact)
        orientation_apply(model);
    program_solve(model->program);
    lp_basis_destroy(group->basis);
    group->basis = lp_save_basis(lp);
    work = lp_work(lp) - work;
    if (!group->starts)
        group->starts = g_new0(OwnStart, group->slots->len);
    for (guint i = 0; i < group->slots->len; i++)
        group->starts[i].drift = fmax(group->starts[i].drift, work);
    return work;
}

static OwnStart *own_start(const ModelGroup *group, int slot)
{
    for (guint i = 0; group->starts && i < group->slots->len; i++)
        if (g_array_index(group->slots, int, i) == slot)
            return &group->starts[i];
    return NULL;
}

void model_group_solve(ModelGroup *group, int slot, const SlotTerms *terms, SlotTask task,
                       SlotAnswer *answer)
{
    OwnStart *own = own_start(group, slot);
    bool resumes = own && own->basis && own->drift < own->distance;
    group->solver.slot = slot;
    group->solver.start = resumes ? own->basis : group->basis;
    slot_solve(&group->solver, terms, task, answer);
    /* Clp can lose its way on a model that many other slots have been through. */
    if (answer->status == SLOT_FAILED || answer->status == SLOT_UNSERVABLE) {
        double work = answer->work;
        slot_solver_clear(&group->solver);
        forget_bases(group);
        group->solver.start = NULL;
        slot_solve(&group->solver, terms, task, answer);
        answer->work += work;
        return;
    }
    if (!own)
        return;
    const Lp *lp = group->solver.model->program->lp;
    double distance = resumes ? own->distance : answer->work;
    lp_basis_destroy(own->basis);
    *own = (OwnStart){distance > FAR_WORK ? lp_save_basis(lp) : NULL, distance, 0};
    /* A long way from the normal state, as when load is shed, is likely to be the next slot's too.
     */
    if (!resumes && answer->work > LONG_WORK) {
        lp_basis_destroy(group->basis);
        group->basis = lp_save_basis(lp);
    }
}
