#include "common/methods/sampling/counterpart.h"

#include "common/solver/program.h"
#include "common/study/numbers.h"

enum { TAG_QUOTE = PROGRAM_LAST_TAG + 1 };

/* Gas cannot know what a delivery is worth to electricity, so it ranks it above its own demand. */
static const double DELIVERY_FIRST = 4;

double counterpart_outage_chance(const Study *study, Role role)
{
    const GArray *entries = study->registers[role];
    double chance = 0;
    for (guint i = 0; i < entries->len; i++)
        chance += (1 - chance) * g_array_index(entries, RegisterEntry, i).rate;
    return study->event_count > 0 ? entries->len > 0 : chance;
}

/* Among the combinations with these outages of its own, the rarest has the lowest ranks. */
static int combination_at(const Study *study, const Outage *own, double rank)
{
    Role role = own->owner->role;
    unsigned units = 0;
    for (guint i = 0; own->units && i < study->registers[role]->len; i++)
        units |= (unsigned)own->units[i] << i;
    double total = 0;
    for (int state = 0; state < study->state_count; state++)
        total += study->states[state].units[role] == units ? study->states[state].chance : 0;
    int found = NORMAL_STATE;
    double left = rank * total;
    for (int state = study->state_count - 1; state >= 0 && left >= 0; state--) {
        if (study->states[state].units[role] != units)
            continue;
        found = state;
        left -= study->states[state].chance;
    }
    return found;
}

int counterpart_slot(int normal, const double ranks[OPERATOR_COUNT], const Outage *own)
{
    const Study *study = own->owner->study;
    int day = study->slots[normal].day;
    if (study->enumerated && !study_has_event_states(study, day))
        return normal + combination_at(study, own, ranks[OPERATOR_COUNT - 1 - own->owner->role]);
    int found = normal;
    for (int slot = normal + study->days[day].slot_count - 1; slot >= normal; slot--) {
        const State *state = study_slot_state(study, &study->slots[slot]);
        bool inside = state->chance > 0;
        for (int role = 0; role < OPERATOR_COUNT; role++)
            inside = inside && ranks[role] <= state->ranks[role].to;
        found = state->chance > 0 ? slot : found;
        if (inside)
            break;
    }
    return found;
}

/* The column is measured like a cost term, so that its cost is no outlier. */
static Var add_cost_column(const Operation *operation, Lp *lp)
{
    Terms cost = terms_of(operation->cost);
    double exponents = 0;
    for (int i = 0; i < cost.count; i++)
        exponents += log2(fabs(cost.items[i].coefficient) * lp_unit(lp, cost.items[i].var));
    return lp_add_var(lp, 0, 0, 1, exp2(exponents / MAX(cost.count, 1)));
}

static void impose_quotes(const GPtrArray *facets, int links, const Var *offtake, Lp *lp, Var cost)
{
    lp_remove_tagged(lp, TAG_QUOTE);
    lp_set_bounds(lp, cost, 0, 0);
    for (guint i = 0; i < facets->len; i++) {
        const Facet *facet = facets->pdata[i];
        g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
        for (int link = 0; link < links; link++)
            terms_append(terms, offtake[link], facet->slopes[link]);
        if (!facet->limit) {
            lp_set_bounds(lp, cost, -INFINITY, INFINITY);
            terms_append(terms, cost, -1);
        }
        lp_add_row(lp, -INFINITY, -facet->constant, terms_of(terms), TAG_QUOTE);
    }
}

/* The link of a joint emission cap carries what gas may emit, which is no delivery. */
static void impose_deliveries(const double *deliveries, const Operation *operation,
                              const Var *offtake, Lp *lp)
{
    const Study *study = operation->owner->study;
    Terms cost = terms_of(operation->cost);
    double dearest = 1;
    for (int i = 0; i < cost.count; i++)
        dearest = fmax(dearest, fabs(cost.items[i].coefficient));
    for (int link = 0; link < study->link_count; link++) {
        double reward = link < study_gas_links(study) ? DELIVERY_FIRST * dearest : 0;
        lp_set_bounds(lp, offtake[link], fmin(deliveries[link], 0), fmax(deliveries[link], 0));
        lp_add_cost(lp, offtake[link],
                    -copysign(reward, deliveries[link]) - lp_cost(lp, offtake[link]));
    }
}

void counterpart_impose(const SampledPlan *sampled, int slot, const Operation *operation,
                        const Var *offtake, Lp *lp, Var *cost)
{
    int links = sampled->whole->study->link_count;
    if (sampled->deliveries) {
        impose_deliveries(ROW(sampled->deliveries, slot, links), operation, offtake, lp);
        return;
    }
    if (*cost == NO_VAR)
        *cost = add_cost_column(operation, lp);
    impose_quotes(sampled->quotes->facets[slot], links, offtake, lp, *cost);
}
