#include "common/negotiation/least_weight.h"

#include "common/model/operation.h"
#include "common/model/outcomes.h"

/* Far below any gap, yet within what the master's tolerances can tell from 0. */
static const double TRACE = 1e-7;

/* It borrows all of the operator and the study, but the paths, states and slots. */
struct LeastWeight {
    Operator base;
    const Operator *owner;
    Study study;
};

/* The operation is that of the true slot, so that it counts towards no limit on expected totals. */
static void add_operation(const Operator *self, Operation *operation)
{
    const Operator *owner = ((const LeastWeight *)self)->owner;
    operation->slot = &owner->study->slots[operation->slot - self->study->slots];
    owner->add_operation(owner, operation);
}

static void weigh_slots(Study *study)
{
    for (int slot = 0; slot < study->slot_count; slot++)
        study->slots[slot].weight = 0;
    for (int index = 0; index < outcome_count(study); index++) {
        Outcome outcome = outcome_at(study, index);
        g_autoptr(GArray) hours = outcome_hours(study, outcome);
        Terms terms = terms_of(hours);
        for (int i = 0; i < terms.count; i++)
            study->slots[terms.items[i].var].weight +=
                outcome.probability * terms.items[i].coefficient;
    }
}

static bool is_instant(const Study *study, int state)
{
    return state != NORMAL_STATE && !study->independent && study->states[state].share == 0;
}

LeastWeight *least_weight_new(const Operator *owner)
{
    const Study *given = owner->study;
    bool needed = false;
    for (int path = 0; path < given->path_count; path++)
        needed |= given->paths[path].probability == 0;
    for (int state = 0; state < given->state_count; state++)
        needed |= is_instant(given, state);
    if (!needed)
        return NULL;
    LeastWeight *view = g_new(LeastWeight, 1);
    *view = (LeastWeight){*owner, owner, *given};
    Study *study = &view->study;
    view->base.study = study;
    view->base.add_operation = add_operation;
    study->paths = g_memdup2(given->paths, sizeof(Path) * (gsize)given->path_count);
    study->states = g_memdup2(
        given->states, sizeof(State) * (gsize)MAX(given->state_count, given->event_state_count));
    study->slots = g_memdup2(given->slots, sizeof(Slot) * (gsize)given->slot_count);
    for (Path *path = study->paths; path < study->paths + study->path_count; path++)
        path->probability = path->probability > 0 ? path->probability : TRACE;
    for (int state = 0; state < study->state_count; state++)
        if (is_instant(given, state))
            study->states[state].share =
                fmin(TRACE / study->states[state].probability, sqrt(TRACE));
    weigh_slots(study);
    return view;
}

void least_weight_destroy(LeastWeight *view)
{
    if (!view)
        return;
    g_free(view->study.paths);
    g_free(view->study.states);
    g_free(view->study.slots);
    g_free(view);
}

const Operator *least_weight_operator(const LeastWeight *view)
{
    return &view->base;
}
