#include "coordinator/bargaining.h"

#include "common/study/side_payment.h"

bool bargaining_is_offered(Note *const offers[OPERATOR_COUNT], NoteFlag flag)
{
    return offers[ROLE_ELECTRICITY]->flags & offers[ROLE_GAS]->flags & flag;
}

/* Each step's quantities go to the next. */
static ComparisonEnd go_alone(const Channel *channel, GError **error)
{
    g_autoptr(Note) last = note_new(STEP_PLAN_ALONE, 0);
    for (Step step = STEP_PLAN_ALONE; step <= STEP_OPERATE_ALONE; step++)
        for (Role role = 0; role < ROLE_COORDINATOR; role++) {
            Note request = {.step = step, .slot = -1};
            request.vectors[VECTOR_QUANTITY] = last->vectors[VECTOR_QUANTITY];
            Note *answer = channel->ask(channel->context, role, &request, error);
            note_destroy(last);
            last = answer;
            if (!answer || (answer->flags & FLAG_INFEASIBLE))
                return answer ? COMPARISON_INFEASIBLE : COMPARISON_STOPPED;
        }
    return COMPARISON_MADE;
}

/* `other` is the other operator's answer to `finish`, whose nonce is passed on; or NULL. */
static Note *ask(const Channel *channel, Role role, Step step, const Note *other, GError **error)
{
    Note request = {.step = step, .slot = -1, .has_nonce = other != NULL};
    if (other)
        memcpy(request.nonce, other->nonce, NONCE_BYTES);
    return *error ? NULL : channel->ask(channel->context, role, &request, error);
}

static void find_payment(const Channel *channel, Note *const offers[OPERATOR_COUNT],
                         DealTerms *terms, GError **error)
{
    g_autoptr(Note) buyer = ask(channel, ROLE_ELECTRICITY, STEP_SURPLUS, offers[ROLE_GAS], error);
    g_autoptr(Note) seller = ask(channel, ROLE_GAS, STEP_SURPLUS, offers[ROLE_ELECTRICITY], error);
    if (!buyer || !seller)
        return;
    terms->finding = side_payment_exists(buyer, seller) ? PAYMENT_FOUND : PAYMENT_NONE;
    if (terms->finding == PAYMENT_NONE)
        return;
    g_autoptr(Note) electricity = ask(channel, ROLE_ELECTRICITY, STEP_PAYMENT, NULL, error);
    g_autoptr(Note) gas = ask(channel, ROLE_GAS, STEP_PAYMENT, NULL, error);
    if (electricity && gas)
        terms->payment = side_payment_amount(electricity, gas);
}

bool bargaining_run(const Channel *channel, Note *const offers[OPERATOR_COUNT], DealTerms *terms,
                    GError **error)
{
    terms->comparison = go_alone(channel, error);
    if (terms->comparison == COMPARISON_MADE && bargaining_is_offered(offers, FLAG_SIDE_PAYMENT))
        find_payment(channel, offers, terms, error);
    return !*error;
}
