#include "common/methods/slots/slots.h"

#include "common/methods/slots/groups.h"
#include "common/model/allowance.h"
#include "common/study/numbers.h"

/* Each extrapolation adds this share of its change to a slot's error. */
static const double DRIFT = 0.5;
enum { LINK_WIDTH = sizeof(LinkTerms) / sizeof(double) };

/* A slot's terms as plain numbers, to be compared with the last ones and with other slots'. */
typedef struct {
    double give;
    double exact;
    double curve_generation;
    double facet_count;
    double orientation;
    double extrapolated; /* the answer was not solved for these levers */
    double factors[OPERATOR_COUNT];
    double vectors[]; /* LinkTerms for each link, then the levers, then their overdraft prices */
} Question;

struct Slots {
    const Investment *investment;
    const Bundles *bundles;
    Workers *workers;
    SlotSetting setting;
    GArray *groups;  /* Group */
    int group_width; /* the numbers in the answers of one */
    int *twins;      /* the normal slot with the same model, or the slot itself */
    bool *needed;    /* in this pass */
    int question_width;
    int answer_width;
    double *questions;
    double *answers;
    double *fresh_answers;
    double *scales;
    double *errors; /* for each slot: of its hourly value, when it was last extrapolated; at first,
                       what its outage costs */
    double *forecasts;  /* for each slot: its value in this pass by extrapolation, or NAN */
    bool *extrapolated; /* for each bundle */
    double work;
    bool convex;
};

SlotSetting slot_setting(const Study *study, const Operator *const operators[OPERATOR_COUNT])
{
    SlotSetting setting = {.study = study};
    GPtrArray *levers = g_ptr_array_new();
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        setting.operators[role] = operators[role];
        for (guint i = 0; operators[role] && i < operators[role]->levers->len; i++)
            g_ptr_array_add(levers, &g_array_index(operators[role]->levers, Lever, i));
    }
    setting.lever_count = (int)levers->len;
    setting.levers = (const Lever **)g_ptr_array_free(levers, FALSE);
    return setting;
}

void levers_of_slot(const Investment *investment, const double *plan, int slot, double *levers)
{
    for (int i = 0; i < investment->lever_count; i++)
        levers[i] = service_amount(investment_service(investment, slot, i), plan);
}

Slots *slots_new(const Investment *investment, const Bundles *bundles,
                 const Operator *const operators[OPERATOR_COUNT], Workers *workers, bool penalised)
{
    const Study *study = investment->study;
    int count = study->slot_count;
    Slots *slots = g_new0(Slots, 1);
    *slots = (Slots){investment, bundles, workers, slot_setting(study, operators), .convex = true};
    slots->setting.penalised = penalised;
    slots->setting.workers = workers;
    slots->groups = groups_new(&slots->setting);
    slots->twins = g_new0(int, (gsize)count);
    slots->needed = g_new0(bool, (gsize)count);
    slots->question_width = (int)(sizeof(Question) / sizeof(double)) +
                            LINK_WIDTH * study->link_count + 2 * investment->lever_count;
    slots->answer_width = slot_answer_width(&slots->setting);
    slots->questions = numbers_new(count * slots->question_width);
    slots->answers = numbers_new(count * slots->answer_width);
    slots->group_width = groups_largest(slots->groups) * slots->answer_width;
    slots->fresh_answers = numbers_new((int)slots->groups->len * slots->group_width);
    slots->scales = numbers_new(count);
    slots->errors = numbers_new(count);
    slots->forecasts = numbers_new(count);
    slots->extrapolated = g_new0(bool, (gsize)bundles->count);
    for (int slot = 0; slot < count; slot++) {
        int state = study->slots[slot].state;
        bool foreign = state != NORMAL_STATE && !operators[study->states[state].owner] &&
                       !allowance_tells_states_apart(
                           operators[OPERATOR_COUNT - 1 - study->states[state].owner]);
        slots->errors[slot] = INFINITY;
        slots->twins[slot] = foreign ? slot - state : slot;
        *ROW(slots->questions, slot, slots->question_width) = NAN;
    }
    return slots;
}

void slots_destroy(Slots *slots)
{
    if (!slots)
        return;
    g_array_unref(slots->groups);
    void *owned[] = {slots->setting.levers, slots->twins,         slots->needed, slots->questions,
                     slots->answers,        slots->fresh_answers, slots->scales, slots->errors,
                     slots->forecasts,      slots->extrapolated};
    for (size_t i = 0; i < G_N_ELEMENTS(owned); i++)
        g_free(owned[i]);
    g_free(slots);
}

/* Electricity pays a multiplier and gas earns it. */
static double price_sign(const Slots *slots)
{
    return slots->setting.operators[ROLE_ELECTRICITY] ? 1 : -1;
}

/* The operator by whose factor a slot's objective is divided. */
static Role own_role(const Slots *slots)
{
    return slots->setting.operators[ROLE_ELECTRICITY] ? ROLE_ELECTRICITY : ROLE_GAS;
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
static void pose_factors(Slots *slots, int slot, const double *factors, Question *question)
{
    double own = factors[own_role(slots)];
    slots->scales[slot] = own > 0 ? own : 1;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        question->factors[role] = own > 0 ? factors[role] / own : 1;
}

/* The states of a day share its allowances, so a price is spread over all of the day's hours. */
static void pose_overdrafts(const Slots *slots, int slot, const double *prices, double *hourly)
{
    const Study *study = slots->setting.study;
    const Period *period = &study->periods[study->slots[slot].period];
    double hours =
        24 * study->days[study->slots[slot].day].count * period->reach * period->discount;
    for (int i = 0; i < slots->setting.lever_count; i++) {
        const Allowance *allowance = slots->setting.levers[i]->allowance;
        bool priced = prices && hours > 0 && allowance && allowance->kind == SHARE_BY_DAY;
        hourly[i] = priced ? prices[investment_service(slots->investment, slot, i).added] /
                                 (hours * slots->scales[slot])
                           : 0;
    }
}

static bool same_question(const Slots *slots, const double *left, const double *right)
{
    for (int i = 0; i < slots->question_width; i++)
        if (left[i] != right[i] &&
            !(fabs(left[i] - right[i]) <= 1e-12 * fmin(fabs(left[i]), fabs(right[i]))))
            return false;
    return true;
}

static SlotTerms terms_of_question(const Slots *slots, const Question *question)
{
    return (SlotTerms){
        .factors = {question->factors[0], question->factors[1]},
        .links = (const void *)question->vectors,
        .levers = ROW(question->vectors, slots->setting.study->link_count, LINK_WIDTH),
        .overdraft_prices = ROW(question->vectors, slots->setting.study->link_count, LINK_WIDTH) +
                            slots->setting.lever_count,
    };
}

static void answer_group(void *context, int index, double *output)
{
    Slots *slots = context;
    Group *group = &g_array_index(slots->groups, Group, index);
    bool prepared = !group->solver.failing || group->solver.failing->len == 0;
    for (guint i = 0; i < group->slots->len && !workers_job_is_void(slots->workers); i++) {
        int slot = g_array_index(group->slots, int, i);
        if (!slots->needed[slot])
            continue;
        const Question *question = (const void *)ROW(slots->questions, slot, slots->question_width);
        SlotTerms terms = terms_of_question(slots, question);
        SlotAnswer *answer = (void *)ROW(output, i, slots->answer_width);
        double work = prepared ? 0 : group_prepare(group, slot, &terms);
        prepared = true;
        group_solve(group, slot, &terms, (SlotTask){(Give)question->give, question->exact > 0},
                    answer);
        answer->work += work;
    }
}

static bool copies_twin(const Slots *slots, int slot)
{
    const double *question = ROW(slots->questions, slot, slots->question_width);
    return slots->twins[slot] != slot && ((const Question *)question)->facet_count == 0 &&
           same_question(slots, question,
                         ROW(slots->questions, slots->twins[slot], slots->question_width));
}

static void take_answer(Slots *slots, int slot, const double *answer)
{
    memcpy(ROW(slots->answers, slot, slots->answer_width), answer,
           sizeof(double) * (size_t)slots->answer_width);
}

static void collect_answers(Slots *slots)
{
    for (guint index = 0; index < slots->groups->len; index++) {
        const GArray *members = g_array_index(slots->groups, Group, index).slots;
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
        ((Question *)ROW(slots->questions, slot, slots->question_width))->give = NAN;
        ((SlotAnswer *)ROW(slots->answers, slot, slots->answer_width))->status = SLOT_FAILED;
    }
}

typedef struct {
    double error;
    int bundle;
} Doubt;

static int least_first(const void *left, const void *right)
{
    const Doubt *a = left;
    const Doubt *b = right;
    return a->error != b->error ? (a->error < b->error ? -1 : 1) : a->bundle - b->bundle;
}

/* How far the curves have risen at a slot's offtake since it was solved. */
static double curve_surprise(const Slots *slots, int slot)
{
    const Curves *curves = slots->setting.curves;
    const SlotAnswer *answer = slots_answer(slots, slot);
    const Question *last = (const void *)ROW(slots->questions, slot, slots->question_width);
    if (!curves || last->facet_count == curves->facets[slot]->len)
        return 0;
    if (curves_forbid(curves, slot, ANSWER_OFFTAKE(answer)))
        return INFINITY;
    return fabs(curves_cost(curves, slot, ANSWER_OFFTAKE(answer)) -
                answer->accounts[OPERATOR_COUNT - 1 - own_role(slots)]);
}

static void choose_extrapolated(Slots *slots, const double *factors, int width, double leeway)
{
    const Study *study = slots->setting.study;
    int count = slots->bundles->count;
    g_autofree Doubt *doubts = g_new0(Doubt, (gsize)count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        int bundle = slots->bundles->of_slot[slot];
        const SlotAnswer *last = slots_answer(slots, slot);
        bool may = leeway > 0 && study->slots[slot].state != NORMAL_STATE &&
                   last->status == SLOT_SOLVED && isfinite(slots->errors[slot]);
        doubts[bundle].bundle = bundle;
        doubts[bundle].error += may ? study->slots[slot].weight *
                                          ROW(factors, bundle, width)[own_role(slots)] *
                                          (slots->errors[slot] + curve_surprise(slots, slot))
                                    : INFINITY;
    }
    qsort(doubts, (size_t)count, sizeof *doubts, least_first);
    for (int i = 0; i < count; i++) {
        leeway -= doubts[i].error;
        slots->extrapolated[doubts[i].bundle] = leeway > 0;
    }
}

/* The change in a slot's value that its last slopes foretell. */
static double foretold_change(const Slots *slots, int slot, const Question *last,
                              const double *levers)
{
    const double *slopes =
        ANSWER_SLOPES(slots_answer(slots, slot), slots->setting.study->link_count);
    const double *before = terms_of_question(slots, last).levers;
    double change = 0;
    for (int i = 0; i < slots->setting.lever_count; i++)
        change += slopes[i] * (levers[i] - before[i]);
    return change;
}

/* Moves a slot's last answer along its cut to other levers. */
static void extrapolate(Slots *slots, int slot, Question *last, const double *levers)
{
    SlotAnswer *answer = (void *)ROW(slots->answers, slot, slots->answer_width);
    double change = foretold_change(slots, slot, last, levers);
    slots->errors[slot] += DRIFT * fabs(change);
    answer->value += change;
    answer->floor += change;
    answer->accounts[own_role(slots)] += change;
    memcpy(ROW(last->vectors, slots->setting.study->link_count, LINK_WIDTH), levers,
           sizeof(double) * (size_t)slots->setting.lever_count);
    last->extrapolated = 1;
}

/* NAN if the terms of trade have changed, as the miss would then say nothing about the slopes. */
static double forecast(const Slots *slots, int slot, const Question *last, const Question *next)
{
    const SlotAnswer *answer = slots_answer(slots, slot);
    if (isnan(last->give) || answer->status != SLOT_SOLVED ||
        last->facet_count != next->facet_count ||
        last->curve_generation != next->curve_generation ||
        !numbers_equal(last->vectors, next->vectors, LINK_WIDTH * slots->setting.study->link_count))
        return NAN;
    double value =
        answer->value + foretold_change(slots, slot, last, terms_of_question(slots, next).levers);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        value += (next->factors[role] - last->factors[role]) * answer->accounts[role];
    return value;
}

/* Takes a slot's question, and returns whether the slot has to be solved for it. */
static bool take_question(Slots *slots, int slot, const Question *question)
{
    Question *last = (void *)ROW(slots->questions, slot, slots->question_width);
    if (same_question(slots, (const double *)question, (const double *)last))
        return false;
    if (slots->extrapolated[slots->bundles->of_slot[slot]]) {
        extrapolate(slots, slot, last, terms_of_question(slots, question).levers);
        return false;
    }
    slots->forecasts[slot] = forecast(slots, slot, last, question);
    memcpy(last, question, sizeof(double) * (size_t)slots->question_width);
    return !copies_twin(slots, slot);
}

void slots_solve(Slots *slots, const double *plan, const Trade *trade, const double *factors,
                 int width, SlotTask task, Shortcuts shortcuts)
{
    const Study *study = slots->setting.study;
    g_autofree double *numbers = numbers_new(slots->question_width);
    Question *question = (void *)numbers;
    slots->setting.curves = trade->curves;
    question->give = task.give;
    question->orientation = slots->setting.orientation;
    question->exact = task.exact && !(slots->convex && slots->work > 0);
    choose_extrapolated(slots, factors, width, shortcuts.leeway);
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *own = ROW(factors, slots->bundles->of_slot[slot], width);
        question->facet_count = trade->curves ? trade->curves->facets[slot]->len : 0;
        question->curve_generation =
            trade->curves && question->facet_count > 0 ? trade->curves->generation : 0;
        pose_factors(slots, slot, own, question);
        pose_links(slots, slot, trade, own, (void *)question->vectors);
        levers_of_slot(slots->investment, plan, slot,
                       ROW(question->vectors, study->link_count, LINK_WIDTH));
        pose_overdrafts(slots, slot, shortcuts.overdraft_prices,
                        ROW(question->vectors, study->link_count, LINK_WIDTH) +
                            slots->setting.lever_count);
        bool ignored = shortcuts.ignores_outages && study->slots[slot].state != NORMAL_STATE;
        if (ignored)
            ((Question *)ROW(slots->questions, slot, slots->question_width))->give = NAN;
        slots->needed[slot] = !ignored && take_question(slots, slot, question);
    }
    if (workers_run(slots->workers, (int)slots->groups->len, answer_group, slots,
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

bool slots_extrapolated(const Slots *slots, int bundle)
{
    return slots->extrapolated[bundle];
}

bool slots_took_shortcut(const Slots *slots)
{
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        if (slots->extrapolated[slots->bundles->of_slot[slot]] ||
            slots_answer(slots, slot)->overdraft > 0)
            return true;
    return false;
}

double slots_overdraft(const Slots *slots)
{
    double paid = 0;
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        paid += slots->setting.study->slots[slot].weight * slots->scales[slot] *
                slots_answer(slots, slot)->overdraft;
    return paid;
}

const SlotAnswer *slots_answer(const Slots *slots, int slot)
{
    return (const void *)ROW(slots->answers, slot, slots->answer_width);
}

double slots_scale(const Slots *slots, int slot)
{
    return slots->scales[slot];
}

void slots_accounts(const Slots *slots, int slot, const Trade *trade, double *accounts)
{
    const SlotAnswer *answer = slots_answer(slots, slot);
    int links = slots->setting.study->link_count;
    memcpy(accounts, answer->accounts, sizeof answer->accounts);
    for (guint bid = 0; trade->bids && bid < trade->bids->len; bid++) {
        const double *prices = ROW((const double *)trade->bids->pdata[bid], slot, links);
        accounts[OPERATOR_COUNT + bid] =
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

double slots_work(const Slots *slots)
{
    return slots->work;
}
