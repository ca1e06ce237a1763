#include "common/methods/slots/slots.h"

#include "common/model/allowance.h"
#include "common/study/numbers.h"

enum { LINK_WIDTH = sizeof(LinkTerms) / sizeof(double) };

/* A slot's terms as plain numbers, to be compared with the last ones and with other slots'. */
typedef struct {
    double give;
    double exact;
    double curve_generation;
    double facet_count;
    double factors[OPERATOR_COUNT];
    double vectors[]; /* LinkTerms for each link, then the levers */
} Question;

struct Slots {
    const Investment *investment;
    const Bundles *bundles;
    Workers *workers;
    SlotSetting setting;
    SlotSolver *solvers;
    int *twins;   /* the normal slot with the same model, or the slot itself */
    bool *needed; /* in this pass */
    int question_width;
    int answer_width;
    double *questions;
    double *answers;
    double *fresh_answers;
    double *scales;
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
    slots->solvers = g_new0(SlotSolver, (gsize)count);
    slots->twins = g_new0(int, (gsize)count);
    slots->needed = g_new0(bool, (gsize)count);
    slots->question_width = (int)(sizeof(Question) / sizeof(double)) +
                            LINK_WIDTH * study->link_count + investment->lever_count;
    slots->answer_width = slot_answer_width(&slots->setting);
    slots->questions = numbers_new(count * slots->question_width);
    slots->answers = numbers_new(count * slots->answer_width);
    slots->fresh_answers = numbers_new(count * slots->answer_width);
    slots->scales = numbers_new(count);
    for (int slot = 0; slot < count; slot++) {
        slots->solvers[slot] = (SlotSolver){.setting = &slots->setting, .slot = slot};
        int state = study->slots[slot].state;
        bool foreign = state != NORMAL_STATE && !operators[study->states[state].owner] &&
                       !allowance_tells_states_apart(
                           operators[OPERATOR_COUNT - 1 - study->states[state].owner]);
        slots->twins[slot] = foreign ? slot - state : slot;
        *ROW(slots->questions, slot, slots->question_width) = NAN;
    }
    return slots;
}

void slots_destroy(Slots *slots)
{
    if (!slots)
        return;
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++)
        slot_solver_clear(&slots->solvers[slot]);
    void *owned[] = {slots->setting.levers, slots->solvers, slots->twins,         slots->needed,
                     slots->questions,      slots->answers, slots->fresh_answers, slots->scales};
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
static void pose_factors(Slots *slots, int slot, const double *factors, Question *question)
{
    double own = factors[slots->setting.operators[ROLE_ELECTRICITY] ? ROLE_ELECTRICITY : ROLE_GAS];
    slots->scales[slot] = own > 0 ? own : 1;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        question->factors[role] = own > 0 ? factors[role] / own : 1;
}

static bool same_question(const Slots *slots, const double *left, const double *right)
{
    for (int i = 0; i < slots->question_width; i++)
        if (left[i] != right[i] &&
            !(fabs(left[i] - right[i]) <= 1e-12 * fmin(fabs(left[i]), fabs(right[i]))))
            return false;
    return true;
}

static void answer_question(void *context, int slot, double *output)
{
    Slots *slots = context;
    if (!slots->needed[slot])
        return;
    const Question *question = (const void *)ROW(slots->questions, slot, slots->question_width);
    SlotTerms terms = {
        .factors = {question->factors[0], question->factors[1]},
        .links = (const void *)question->vectors,
        .levers = ROW(question->vectors, slots->setting.study->link_count, LINK_WIDTH),
    };
    SlotTask task = {(Give)question->give, question->exact > 0};
    slot_solve(&slots->solvers[slot], &terms, task, (void *)output);
}

static bool copies_twin(const Slots *slots, int slot)
{
    const double *question = ROW(slots->questions, slot, slots->question_width);
    return slots->twins[slot] != slot && ((const Question *)question)->facet_count == 0 &&
           same_question(slots, question,
                         ROW(slots->questions, slots->twins[slot], slots->question_width));
}

static void collect_answers(Slots *slots)
{
    size_t bytes = sizeof(double) * (size_t)slots->answer_width;
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++) {
        double *answer = ROW(slots->answers, slot, slots->answer_width);
        if (slots->needed[slot]) {
            memcpy(answer, ROW(slots->fresh_answers, slot, slots->answer_width), bytes);
            slots->work += slots_answer(slots, slot)->work;
            slots->convex &= slots_answer(slots, slot)->convex > 0;
        } else if (copies_twin(slots, slot)) {
            memcpy(answer, ROW(slots->answers, slots->twins[slot], slots->answer_width), bytes);
        }
    }
}

/* An interrupted pass answers nothing, and the next one asks every slot again. */
static void fail_all(Slots *slots)
{
    for (int slot = 0; slot < slots->setting.study->slot_count; slot++) {
        ((Question *)ROW(slots->questions, slot, slots->question_width))->give = NAN;
        ((SlotAnswer *)ROW(slots->answers, slot, slots->answer_width))->status = SLOT_FAILED;
    }
}

void slots_solve(Slots *slots, const double *plan, const Trade *trade, const double *factors,
                 int width, SlotTask task)
{
    const Study *study = slots->setting.study;
    g_autofree double *numbers = numbers_new(slots->question_width);
    Question *question = (void *)numbers;
    slots->setting.curves = trade->curves;
    question->give = task.give;
    question->exact = task.exact && !(slots->convex && slots->work > 0);
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *own = ROW(factors, slots->bundles->of_slot[slot], width);
        question->facet_count = trade->curves ? trade->curves->facets[slot]->len : 0;
        question->curve_generation =
            trade->curves && question->facet_count > 0 ? trade->curves->generation : 0;
        pose_factors(slots, slot, own, question);
        pose_links(slots, slot, trade, own, (void *)question->vectors);
        levers_of_slot(slots->investment, plan, slot,
                       ROW(question->vectors, study->link_count, LINK_WIDTH));
        double *last = ROW(slots->questions, slot, slots->question_width);
        bool changed = !same_question(slots, numbers, last);
        if (changed)
            memcpy(last, numbers, sizeof(double) * (size_t)slots->question_width);
        slots->needed[slot] = changed && !copies_twin(slots, slot);
    }
    if (workers_run(slots->workers, study->slot_count, answer_question, slots, slots->fresh_answers,
                    slots->answer_width))
        collect_answers(slots);
    else
        fail_all(slots);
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
