#include "common/methods/slots/slots.h"

#include "common/methods/slots/model_groups.h"
#include "common/methods/slots/ranks.h"
#include "common/methods/slots/slots_parts.h"
#include "common/model/limit_share.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

SlotSetting slot_setting(const Study *study, const Operator *const operators[OPERATOR_COUNT])
{
    SlotSetting setting = {.study = study};
    GPtrArray *couplings = g_ptr_array_new();
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        setting.operators[role] = operators[role];
        for (guint i = 0; operators[role] && i < operators[role]->couplings->len; i++)
            g_ptr_array_add(couplings, &g_array_index(operators[role]->couplings, CouplingVar, i));
    }
    setting.coupling_count = (int)couplings->len;
    setting.couplings = (const CouplingVar **)g_ptr_array_free(couplings, FALSE);
    return setting;
}

void couplings_of_slot(const Investment *investment, const double *plan, int slot,
                       double *couplings)
{
    for (int i = 0; i < investment->coupling_count; i++)
        couplings[i] = service_amount(investment_service(investment, slot, i), plan);
}

Slots *slots_new(const Investment *investment, const CutGroups *cut_groups,
                 const Operator *const operators[OPERATOR_COUNT], Workers *workers, bool penalised)
{
    const Study *study = investment->study;
    int count = study->slot_count;
    Slots *slots = g_new0(Slots, 1);
    *slots = (Slots){investment, cut_groups, slot_setting(study, operators), .convex = true};
    slots->setting.penalised = penalised;
    slots->setting.workers = workers;
    slots->groups = model_groups_new(&slots->setting);
    slots->twins = g_new0(int, (gsize)count);
    slots->needed = g_new0(bool, (gsize)count);
    slots->key_width = (int)(sizeof(SlotKey) / sizeof(double)) + LINK_WIDTH * study->link_count +
                       2 * investment->coupling_count;
    slots->answer_width = slot_answer_width(&slots->setting);
    slots->keys = numbers_new(count * slots->key_width);
    slots->answers = numbers_new(count * slots->answer_width);
    slots->group_width = model_groups_largest(slots->groups) * slots->answer_width;
    slots->fresh_answers = numbers_new((int)slots->groups->len * slots->group_width);
    slots->scales = numbers_new(count);
    slots->errors = numbers_new(count);
    slots->forecasts = numbers_new(count);
    slots->extrapolated = g_new0(bool, (gsize)cut_groups->count);
    for (int slot = 0; slot < count; slot++) {
        int state = study->slots[slot].state;
        Role owner = study_slot_state(study, &study->slots[slot])->owner;
        bool foreign = state != NORMAL_STATE && owner != ROLE_COORDINATOR && !operators[owner] &&
                       operators[OPERATOR_COUNT - 1 - owner]->days_share_models &&
                       !limit_share_tells_states_apart(operators[OPERATOR_COUNT - 1 - owner]);
        slots->errors[slot] = INFINITY;
        slots->twins[slot] = foreign ? slot - state : slot;
        *ROW(slots->keys, slot, slots->key_width) = NAN;
    }
    return slots;
}

void slots_destroy(Slots *slots)
{
    if (!slots)
        return;
    g_array_unref(slots->groups);
    void *owned[] = {slots->setting.couplings, slots->twins,         slots->needed, slots->keys,
                     slots->answers,           slots->fresh_answers, slots->scales, slots->errors,
                     slots->forecasts,         slots->extrapolated};
    for (size_t i = 0; i < G_N_ELEMENTS(owned); i++)
        g_free(owned[i]);
    g_free(slots);
}

/* Electricity pays a multiplier and gas earns it. */
static double price_sign(const Slots *slots)
{
    return slots->setting.operators[ROLE_ELECTRICITY] ? 1 : -1;
}

static double entry_or(const double *vector, int entry, double fallback)
{
    return vector ? vector[entry] : fallback;
}

static void pose_links(const Slots *slots, int slot, const Trade *trade, const double *factors,
                       LinkTerms *links)
{
    const SlotSetting *setting = &slots->setting;
    bool joint = setting->operators[ROLE_ELECTRICITY] && setting->operators[ROLE_GAS];
    for (int link = 0; link < setting->study->link_count; link++) {
        int entry = slot * setting->study->link_count + link;
        links[link] = (LinkTerms){
            .lower = entry_or(trade->lower, entry,
                              joint ? -setting->study->links[link].reverse_limit : -INFINITY),
            .upper = entry_or(trade->upper, entry, INFINITY),
            .price = price_sign(slots) * entry_or(trade->price, entry, 0),
            .penalty = entry_or(trade->penalty, entry, 0),
            .centre = entry_or(trade->centre, entry, 0),
            .reach = trade->reach,
        };
        for (guint bid = 0; trade->bids && bid < trade->bids->len; bid++)
            if (factors[OPERATOR_COUNT + bid] > 0)
                links[link].bid_price += price_sign(slots) * factors[OPERATOR_COUNT + bid] *
                                         ((const double *)trade->bids->pdata[bid])[entry] /
                                         slots->scales[slot];
    }
}

/* Only the ratios of the factors matter, so they are divided by the first operator's. A slot that
 * weighs nothing is run as if all were risk-neutral. */
static void pose_factors(Slots *slots, int slot, const double *factors, SlotKey *key)
{
    double own = factors[own_role(&slots->setting)];
    slots->scales[slot] = own > 0 ? own : 1;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        key->factors[role] = own > 0 ? factors[role] / own : 1;
}

/* The states of a day share its limit shares, so a price is spread over all of the day's hours. */
static void pose_slacks(const Slots *slots, int slot, const double *prices, double *hourly)
{
    const Study *study = slots->setting.study;
    const Period *period = &study->periods[study->slots[slot].period];
    double hours =
        24 * study->days[study->slots[slot].day].count * period->reach * period->discount;
    for (int i = 0; i < slots->setting.coupling_count; i++) {
        const LimitShare *limit_share = slots->setting.couplings[i]->limit_share;
        bool priced = prices && hours > 0 && limit_share && limit_share->kind == SHARE_BY_DAY;
        hourly[i] = priced ? prices[investment_service(slots->investment, slot, i).added] /
                                 (hours * slots->scales[slot])
                           : 0;
    }
}

static bool same_key(const Slots *slots, const double *left, const double *right)
{
    for (int i = 0; i < slots->key_width; i++)
        if (left[i] != right[i] &&
            !(fabs(left[i] - right[i]) <= ROUNDING_NOISE * fmin(fabs(left[i]), fabs(right[i]))))
            return false;
    return true;
}

static void answer_group(void *context, int index, double *output)
{
    Slots *slots = context;
    ModelGroup *group = &g_array_index(slots->groups, ModelGroup, index);
    bool prepared = !group->solver.failing || group->solver.failing->len == 0;
    for (guint i = 0; i < group->slots->len && !workers_job_is_void(slots->setting.workers); i++) {
        int slot = g_array_index(group->slots, int, i);
        if (!slots->needed[slot])
            continue;
        const SlotKey *key = (const void *)ROW(slots->keys, slot, slots->key_width);
        SlotTerms terms = terms_of_key(slots, key);
        SlotAnswer *answer = (void *)ROW(output, i, slots->answer_width);
        SlotTask task = {(Elastic)key->elastic, key->exact > 0};
        double work = prepared ? 0 : model_group_prepare(group, slot, &terms, task);
        prepared = true;
        model_group_solve(group, slot, &terms, task, answer);
        answer->work += work;
    }
}

static bool copies_twin(const Slots *slots, int slot)
{
    const double *key = ROW(slots->keys, slot, slots->key_width);
    return slots->twins[slot] != slot && ((const SlotKey *)key)->facet_count == 0 &&
           same_key(slots, key, ROW(slots->keys, slots->twins[slot], slots->key_width));
}

static void take_answer(Slots *slots, int slot, const double *answer)
{
    memcpy(ROW(slots->answers, slot, slots->answer_width), answer,
           sizeof(double) * (size_t)slots->answer_width);
}

static void collect_answers(Slots *slots)
{
    for (guint index = 0; index < slots->groups->len; index++) {
        const GArray *members = g_array_index(slots->groups, ModelGroup, index).slots;
        const double *answers = ROW(slots->fresh_answers, index, slots->group_width);
        for (guint i = 0; i < members->len; i++) {
            int slot = g_array_index(members, int, i);
            if (!slots->needed[slot])
                continue;
            take_answer(slots, slot, ROW(answers, i, slots->answer_width));
            if (!isnan(slots->forecasts[slot]))
                slots->errors[slot] =
                    fabs(slots_answer(slots, slot)->value - slots->forecasts[slot]);
            else if (isinf(slots->errors[slot]))
                slots->errors[slot] = fabs(
                    slots_answer(slots, slot)->value -
                    slots_answer(slots, slot - slots->setting.study->slots[slot].state)->value);
            slots->work += slots_answer(slots, slot)->work;
            slots->convex &= slots_answer(slots, slot)->convex > 0;
        }
    }
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        if (!slots->needed[slot] && copies_twin(slots, slot))
            take_answer(slots, slot, ROW(slots->answers, slots->twins[slot], slots->answer_width));
}

/* An interrupted pass answers nothing, and the next one asks every slot again. */
static void fail_all(Slots *slots)
{
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++) {
        ((SlotKey *)ROW(slots->keys, slot, slots->key_width))->elastic = NAN;
        ((SlotAnswer *)ROW(slots->answers, slot, slots->answer_width))->status = SLOT_FAILED;
    }
}

/* Takes a slot's key, and returns whether the slot has to be solved for it. */
static bool take_key(Slots *slots, int slot, const SlotKey *key)
{
    SlotKey *last = (void *)ROW(slots->keys, slot, slots->key_width);
    if (same_key(slots, (const double *)key, (const double *)last))
        return false;
    if (slots->extrapolated[slots->cut_groups->of_slot[slot]]) {
        extrapolation_apply(slots, slot, last, terms_of_key(slots, key).couplings);
        return false;
    }
    slots->forecasts[slot] = extrapolation_forecast(slots, slot, last, key);
    memcpy(last, key, sizeof(double) * (size_t)slots->key_width);
    return !copies_twin(slots, slot);
}

void slots_solve(Slots *slots, const double *plan, const Trade *trade, const double *factors,
                 int width, SlotTask task, Shortcuts shortcuts)
{
    const Study *study = slots->setting.study;
    g_autofree double *numbers = numbers_new(slots->key_width);
    SlotKey *key = (void *)numbers;
    ranks_compare(plan, slots->investment->count);
    ranks_compare(slots->cut_groups->weights, slots->cut_groups->count);
    ranks_compare(factors, slots->cut_groups->count * width);
    slots->setting.curves = trade->curves;
    key->elastic = task.elastic;
    key->orientation = slots->setting.orientation;
    key->exact = task.exact && !(slots->convex && slots->work > 0);
    extrapolation_choose(slots, factors, width, shortcuts.extrapolation_error);
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *own = ROW(factors, slots->cut_groups->of_slot[slot], width);
        key->facet_count = trade->curves ? trade->curves->facets[slot]->len : 0;
        key->curve_generation =
            trade->curves && key->facet_count > 0 ? trade->curves->generation : 0;
        pose_factors(slots, slot, own, key);
        pose_links(slots, slot, trade, own, (void *)key->vectors);
        couplings_of_slot(slots->investment, plan, slot,
                          ROW(key->vectors, study->link_count, LINK_WIDTH));
        pose_slacks(slots, slot, shortcuts.slack_prices,
                    ROW(key->vectors, study->link_count, LINK_WIDTH) +
                        slots->setting.coupling_count);
        bool ignored = shortcuts.ignores_outages && study->slots[slot].state != NORMAL_STATE;
        if (ignored)
            ((SlotKey *)ROW(slots->keys, slot, slots->key_width))->elastic = NAN;
        slots->needed[slot] = !ignored && take_key(slots, slot, key);
    }
    if (workers_run(slots->setting.workers, (int)slots->groups->len, answer_group, slots,
                    slots->fresh_answers, slots->group_width))
        collect_answers(slots);
    else
        fail_all(slots);
    for (int slot = 0; shortcuts.ignores_outages && slot < study->slot_count; slot++)
        if (study->slots[slot].state != NORMAL_STATE)
            take_answer(slots, slot,
                        ROW(slots->answers, slot - study->slots[slot].state, slots->answer_width));
}

void slots_orient(Slots *slots)
{
    slots->setting.orientation++;
}

void slots_free_directions(Slots *slots)
{
    slots->setting.orientation = 0;
}

bool slots_extrapolated(const Slots *slots, int cut_group)
{
    return slots->extrapolated[cut_group];
}

bool slots_took_shortcut(const Slots *slots)
{
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        if (slots->extrapolated[slots->cut_groups->of_slot[slot]] ||
            slots_answer(slots, slot)->slack_cost > 0)
            return true;
    return false;
}

double slots_slack_cost(const Slots *slots)
{
    double paid = 0;
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        paid += slots->setting.study->slots[slot].weight * slots->scales[slot] *
                slots_answer(slots, slot)->slack_cost;
    return paid;
}

bool slots_normal_needed_slack(const Slots *slots)
{
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        if (slots->setting.study->slots[slot].state == NORMAL_STATE &&
            slots_answer(slots, slot)->slack_cost > 0)
            return true;
    return false;
}

const SlotAnswer *slots_answer(const Slots *slots, int slot)
{
    return (const void *)ROW(slots->answers, slot, slots->answer_width);
}

double slots_scale(const Slots *slots, int slot)
{
    return slots->scales[slot];
}

void slots_components(const Slots *slots, int slot, const Trade *trade, double *components)
{
    const SlotAnswer *answer = slots_answer(slots, slot);
    int links = slots->setting.study->link_count;
    memcpy(components, answer->components, sizeof answer->components);
    for (guint bid = 0; trade->bids && bid < trade->bids->len; bid++) {
        const double *prices = ROW((const double *)trade->bids->pdata[bid], slot, links);
        components[OPERATOR_COUNT + bid] =
            price_sign(slots) * numbers_dot(prices, ANSWER_OFFTAKE(answer), links);
    }
}

int slots_find(const Slots *slots, SlotStatus status)
{
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        if (slots_answer(slots, slot)->status == (double)status)
            return slot;
    return -1;
}

bool slots_are_convex(const Slots *slots)
{
    return slots->convex;
}

void slots_lend_basis(const Slots *slots, int group, SlotSolver *solver)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (slots->setting.operators[role] != solver->setting->operators[role])
            return;
    const SlotModel *model = g_array_index(slots->groups, ModelGroup, group).solver.model;
    if (!model || !program_is_convex(model->program))
        return;
    LpBasis *basis = lp_save_basis(model->program->lp);
    lp_restore_basis(slot_solver_model(solver)->program->lp, basis);
    lp_basis_destroy(basis);
}

double slots_work(const Slots *slots)
{
    return slots->work;
}
