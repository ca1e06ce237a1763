/* With credits a and a shortfall k that is relieved by the additions d if g(k) · d ≥ amount(k), let
 * b(k) be the least a · d that does so. A plan that relieves all but some hours has a · d at or
 * above that quantile of the b(k). */
#include "common/methods/sampling/adequacy_cut.h"

#include "common/methods/sampling/shortfall.h"
#include "common/model/timing.h"
#include "common/study/numbers.h"

/* As shares of the largest credit: one that counts as none, and the least that a cut asks for. */
static const double NO_CREDIT = 1e-6;
static const double LEAST_STEP = 1e-4;
static const double SAME_HOURS = 1e-9;
/* Without credits to go by, a size grows by this share of its limit. */
static const double SIZE_STEP = 0.1;

/* Candidates that relieve nothing alone may do so together. */
static const double LEAST_DERATING = 0.25;

typedef struct {
    double need;
    double weight;
} Need;

static Role coupling_role(const Investment *investment, int coupling)
{
    return coupling < investment->first_coupling[ROLE_GAS] ? ROLE_ELECTRICITY : ROLE_GAS;
}

static const CouplingVar *coupling_at(const SampledPlan *sampled, int coupling)
{
    const Investment *investment = sampled->investment;
    Role role = coupling_role(investment, coupling);
    return &g_array_index(sampled->whole->operators[role]->couplings, CouplingVar,
                          coupling - investment->first_coupling[role]);
}

/* How much more of each coupling variable another plan could have in service. */
static double *room_in(const SampledPlan *sampled, int period)
{
    const Investment *investment = sampled->investment;
    double *room = numbers_new(investment->coupling_count);
    for (int i = 0; i < investment->coupling_count; i++) {
        Service service = investment_in_service(investment, period)[i];
        double most = service.added >= 0 ? coupling_at(sampled, i)->upper : service.existing;
        room[i] = fmax(most - service_amount(service, sampled->plan), 0);
    }
    return room;
}

/* Σ credits · (amounts in service − the plan's) ≥ rise, as a cut on decisions. */
static double *cut_of(const SampledPlan *sampled, int period, const double *credits, double rise)
{
    const Investment *investment = sampled->investment;
    double unit = numbers_peak(credits, investment->coupling_count) / 100;
    double *cut = numbers_new(investment->count + 1);
    for (int i = 0; i < investment->coupling_count; i++) {
        Service service = investment_in_service(investment, period)[i];
        if (service.added >= 0)
            cut[service.added] -= credits[i] / unit;
        if (service.removed >= 0)
            cut[service.removed] += credits[i] / unit;
    }
    cut[investment->count] = numbers_dot(cut, sampled->plan, investment->count) - rise / unit;
    return cut;
}

static int least_need_first(const void *left, const void *right)
{
    double a = ((const Need *)left)->need;
    double b = ((const Need *)right)->need;
    return (a > b) - (a < b);
}

/* A fractional knapsack. INFINITY if all the room does not relieve it. */
static double least_relief(const Shortfall *shortfall, const double *credits, const double *room,
                           int count)
{
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Need));
    for (int i = 0; i < count; i++) {
        if (shortfall->credits[i] <= 0 || credits[i] == 0 || room[i] == 0)
            continue;
        Need item = {credits[i] / shortfall->credits[i], shortfall->credits[i] * room[i]};
        g_array_append_val(items, item);
    }
    g_array_sort(items, least_need_first);
    double left = shortfall->amount;
    double total = 0;
    for (guint i = 0; i < items->len && left > 0; i++) {
        Need item = g_array_index(items, Need, i);
        total += item.need * fmin(item.weight, left);
        left -= item.weight;
    }
    return left > NO_CREDIT * shortfall->amount ? INFINITY : total;
}

/* The least need above which no more than `hours` are left. */
static double quantile(GArray *needs, double hours)
{
    g_array_sort(needs, least_need_first);
    guint place = needs->len - 1;
    for (hours *= 1 + SAME_HOURS; place > 0; place--) {
        hours -= g_array_index(needs, Need, place).weight;
        if (hours < 0)
            break;
    }
    return g_array_index(needs, Need, place).need;
}

static GPtrArray *shortfalls_of(const CutRequest *request)
{
    GPtrArray *chosen = g_ptr_array_new();
    const GArray *all = request->shortfalls;
    for (guint i = 0; i < all->len; i++) {
        Shortfall *shortfall = &g_array_index(all, Shortfall, i);
        if (shortfall->role == request->role && shortfall->period == request->period &&
            shortfall->without_gas == request->without_gas && shortfall->hours > 0)
            g_ptr_array_add(chosen, shortfall);
    }
    return chosen;
}

/* What would leave no more than `hours`, if it stood wherever load is lost. */
static double firm_capacity_lacking(const GPtrArray *shortfalls, double hours)
{
    g_autoptr(GArray) amounts = g_array_new(FALSE, FALSE, sizeof(Need));
    for (guint k = 0; k < shortfalls->len; k++) {
        const Shortfall *shortfall = shortfalls->pdata[k];
        Need amount = {shortfall->amount, shortfall->hours};
        g_array_append_val(amounts, amount);
    }
    return quantile(amounts, hours);
}

/* A whole pipe can carry the fuel for far more than any shortfall. So where it helps, a unit of the
 * other operator's counts for no more than is lacking there, or in the system. */
static double *mean_credits(const CutRequest *request, const GPtrArray *shortfalls, double hours,
                            double lacking)
{
    const Investment *investment = request->sampled->investment;
    double *credits = numbers_new(investment->coupling_count);
    for (int i = 0; i < investment->coupling_count; i++) {
        bool capped = coupling_role(investment, i) != request->role &&
                      coupling_at(request->sampled, i)->asset->candidate != CANDIDATE_SIZED;
        for (guint k = 0; k < shortfalls->len; k++) {
            const Shortfall *shortfall = shortfalls->pdata[k];
            credits[i] +=
                shortfall->hours / hours *
                fmin(shortfall->credits[i], capped ? fmax(shortfall->amount, lacking) : INFINITY);
        }
    }
    return credits;
}

/* Firm capacity would help in every shortfall, and a candidate helps in some. So each keeps only
 * the share of its credit that it would relieve of the `hours`, if it met the cut alone. */
static void derate(const CutRequest *request, const GPtrArray *shortfalls, double hours,
                   double rise, const double *room, double *credits)
{
    for (int i = 0; i < request->sampled->investment->coupling_count; i++) {
        if (credits[i] == 0 || room[i] == 0)
            continue;
        bool sized = coupling_at(request->sampled, i)->asset->candidate == CANDIDATE_SIZED;
        double units = fmin(sized ? rise / credits[i] : ceil(rise / credits[i]), room[i]);
        double relieved = 0;
        for (guint k = 0; k < shortfalls->len; k++) {
            const Shortfall *shortfall = shortfalls->pdata[k];
            relieved += units * shortfall->credits[i] >= shortfall->amount ? shortfall->hours : 0;
        }
        if (relieved < hours)
            credits[i] = fmin(credits[i], rise / units * fmax(relieved / hours, LEAST_DERATING));
    }
}

double *adequacy_cut(CutRequest request)
{
    int count = request.sampled->investment->coupling_count;
    g_autoptr(GPtrArray) shortfalls = shortfalls_of(&request);
    double hours = 0;
    for (guint k = 0; k < shortfalls->len; k++)
        hours += ((const Shortfall *)shortfalls->pdata[k])->hours;
    if (shortfalls->len == 0)
        return NULL;
    double lacking = firm_capacity_lacking(shortfalls, request.kept * hours);
    g_autofree double *credits = mean_credits(&request, shortfalls, hours, lacking);
    g_autofree double *room = room_in(request.sampled, request.period);
    double largest = 0;
    for (int i = 0; i < count; i++)
        largest = fmax(largest, room[i] > 0 ? credits[i] : 0);
    if (largest == 0)
        return NULL;
    for (int i = 0; i < count; i++)
        credits[i] = credits[i] > NO_CREDIT * largest ? credits[i] : 0;

    g_autoptr(GArray) least = g_array_new(FALSE, FALSE, sizeof(Need));
    for (guint k = 0; k < shortfalls->len; k++) {
        const Shortfall *shortfall = shortfalls->pdata[k];
        Need need = {least_relief(shortfall, credits, room, count), shortfall->hours};
        g_array_append_val(least, need);
    }
    double rise = quantile(least, request.kept * hours);
    if (isinf(rise))
        return NULL;
    if (request.bold)
        rise = fmax(rise, lacking);
    if (request.keeps_builds)
        derate(&request, shortfalls, (1 - request.kept) * hours, rise, room, credits);
    /* To give up a unit need not cost its credit, as the worst hours may be those without it. */
    for (int i = 0; i < count; i++)
        credits[i] = room[i] > 0 || request.bold ? credits[i] : 0;
    return cut_of(request.sampled, request.period, credits,
                  fmin(fmax(rise, LEAST_STEP * largest), numbers_dot(credits, room, count)));
}

double *adequacy_cut_for_more(const SampledPlan *sampled, int period)
{
    int count = sampled->investment->coupling_count;
    g_autofree double *room = room_in(sampled, period);
    g_autofree double *credits = numbers_new(count);
    for (int i = 0; i < count; i++) {
        const CouplingVar *coupling = coupling_at(sampled, i);
        if (room[i] > LEAST_STEP * coupling->upper)
            credits[i] = coupling->asset->candidate == CANDIDATE_SIZED
                             ? 1 / (SIZE_STEP * coupling->upper)
                             : 1;
    }
    double most = numbers_dot(credits, room, count);
    return most > 0 ? cut_of(sampled, period, credits, fmin(most, 1)) : NULL;
}

void adequacy_cuts_keep_builds(const SampledPlan *sampled, int period, GPtrArray *cuts)
{
    const Investment *investment = sampled->investment;
    for (int i = 0; i < investment->coupling_count; i++) {
        const CouplingVar *coupling = coupling_at(sampled, i);
        const Operator *owner = sampled->whole->operators[coupling_role(investment, i)];
        if (coupling->limit_share || coupling->asset->candidate != CANDIDATE_YES ||
            coupling->asset->exclusive || owner->timing->budgets->len > 0 ||
            service_amount(investment_in_service(investment, period)[i], sampled->plan) == 0)
            continue;
        g_autofree double *credits = numbers_new(investment->coupling_count);
        credits[i] = 1;
        g_ptr_array_add(cuts, cut_of(sampled, period, credits, 0));
    }
}

void adequacy_cuts_impose(const GPtrArray *cuts, Investment *investment, const Operator *owner)
{
    for (guint k = 0; k < cuts->len; k++) {
        const double *cut = cuts->pdata[k];
        Rule rule = {owner, g_strdup_printf("loss_of_load_hours.%u", investment->rules->len),
                     g_strdup("loses load for too many hours"),
                     g_array_new(FALSE, FALSE, sizeof(Term)), cut[investment->count]};
        for (int i = 0; i < investment->count; i++)
            terms_append(rule.terms, i, cut[i]);
        g_array_append_val(investment->rules, rule);
    }
}
