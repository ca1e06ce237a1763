#include "common/negotiation/snapshot.h"

#include "common/study/numbers.h"

/* Saves or loads 64-bit words, little-endian. */
static void transfer(Snapshot *snapshot, void *words, int count)
{
    size_t size = sizeof(uint64_t) * (size_t)count;
    snapshot->failed |= !snapshot->saved && snapshot->left < size;
    if (snapshot->failed)
        return;
    if (snapshot->saved)
        g_byte_array_set_size(snapshot->saved, snapshot->saved->len + (guint)size);
    uint8_t *target = snapshot->saved ? snapshot->saved->data + snapshot->saved->len - size : words;
    const uint8_t *source = snapshot->saved ? words : snapshot->next;
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, source + at, sizeof word);
        word = GUINT64_TO_LE(word);
        memcpy(target + at, &word, sizeof word);
    }
    if (!snapshot->saved) {
        snapshot->next += size;
        snapshot->left -= size;
    }
}

/* FNV-1a. */
static uint64_t hash_of(const char *name)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (; *name; name++)
        hash = (hash ^ (uint8_t)*name) * 0x100000001b3;
    return hash;
}

static void label(Snapshot *snapshot, const char *name)
{
    uint64_t hash = hash_of(name);
    transfer(snapshot, &hash, 1);
    snapshot->failed |= hash != hash_of(name);
}

double snapshot_value(Snapshot *snapshot, const char *name, double value)
{
    label(snapshot, name);
    transfer(snapshot, &value, 1);
    return value;
}

void snapshot_require(Snapshot *snapshot, const char *name, double value)
{
    if (snapshot_value(snapshot, name, value) != value)
        snapshot->failed = true;
}

void snapshot_vector(Snapshot *snapshot, const char *name, double **vector, int count)
{
    double length = snapshot_value(snapshot, name, *vector ? count : -1);
    snapshot->failed |= length >= 0 && length != count;
    if (length < 0) {
        g_clear_pointer(vector, g_free);
        return;
    }
    if (!*vector)
        *vector = numbers_new(count);
    transfer(snapshot, *vector, count);
}

void snapshot_vectors(Snapshot *snapshot, const char *name, GPtrArray *vectors, int count)
{
    g_ptr_array_set_size(vectors, (gint)snapshot_value(snapshot, name, vectors->len));
    for (guint i = 0; i < vectors->len; i++) {
        double *vector = vectors->pdata[i];
        snapshot_vector(snapshot, name, &vector, count);
        vectors->pdata[i] = vector;
    }
}

void snapshot_array(Snapshot *snapshot, const char *name, GArray *values)
{
    g_array_set_size(values, (guint)snapshot_value(snapshot, name, values->len));
    transfer(snapshot, values->data, (int)values->len);
}

void snapshot_builds(Snapshot *snapshot, const Operator *owner, GArray *builds)
{
    g_array_set_size(builds, (guint)snapshot_value(snapshot, "builds", builds->len));
    for (guint i = 0; i < builds->len && !snapshot->failed; i++) {
        Build *build = &g_array_index(builds, Build, i);
        guint index = 0;
        g_ptr_array_find(owner->assets, build->asset, &index);
        index = (guint)snapshot_value(snapshot, "asset", index);
        snapshot->failed |= index >= owner->assets->len;
        if (snapshot->failed)
            return;
        build->asset = owner->assets->pdata[index];
        build->units = snapshot_value(snapshot, build->asset->id, build->units);
        SNAPSHOT_MEMBER(snapshot, build, period);
    }
}

void snapshot_curves(Snapshot *snapshot, Curves *curves)
{
    int links = curves->study->link_count;
    SNAPSHOT_MEMBER(snapshot, curves, generation);
    SNAPSHOT_MEMBER(snapshot, curves, local);
    for (int slot = 0; slot < curves->study->slot_count; slot++) {
        GPtrArray *facets = curves->facets[slot];
        guint count = (guint)snapshot_value(snapshot, "facets", facets->len);
        for (guint i = 0; i < count; i++) {
            if (i == facets->len)
                g_ptr_array_add(facets, g_malloc0(sizeof(Facet) + sizeof(double) * (size_t)links));
            Facet *facet = facets->pdata[i];
            SNAPSHOT_MEMBER(snapshot, facet, limit);
            SNAPSHOT_MEMBER(snapshot, facet, constant);
            SNAPSHOT_VECTOR(snapshot, facet, origin, links);
            transfer(snapshot, facet->slopes, links);
        }
    }
}

static void snapshot_bound(Snapshot *snapshot, Objective *objective, Role absent, int index)
{
    const Scenario *saved = snapshot->saved ? objective_scenario(objective, index) : NULL;
    int groups = objective->cut_groups->count;
    g_autofree double *hours = numbers_new(groups);
    for (guint i = 0; saved && i < saved->hours->len; i++)
        hours[g_array_index(saved->hours, Term, i).var] =
            g_array_index(saved->hours, Term, i).coefficient;
    int component = (int)snapshot_value(snapshot, "component", saved ? saved->component : 0);
    double constant = snapshot_value(snapshot, "constant", saved ? saved->constant : 0);
    transfer(snapshot, hours, groups);
    if (saved)
        return;
    objective_add_bound(objective, absent, component, constant, NULL);
    GArray *terms = g_array_set_size(objective_scenario(objective, index)->hours, 0);
    for (int group = 0; group < groups; group++)
        terms_append(terms, group, hours[group]);
}

void snapshot_problem(Snapshot *snapshot, Problem *problem, Role absent)
{
    SNAPSHOT_MEMBER(snapshot, problem, money);
    SNAPSHOT_MEMBER(snapshot, problem, peak_cost);
    SNAPSHOT_MEMBER(snapshot, problem, work);
    snapshot_array(snapshot, "risk weights", problem->risk_weights);
    Objective *objective = problem->objective;
    int end = objective_scenario_count(objective);
    int first = end;
    while (first > 0 && objective_scenario(objective, first - 1)->measure == absent)
        first--;
    int count = (int)snapshot_value(snapshot, "bounds", end - first);
    if (!snapshot->saved)
        objective_drop_bounds(objective, absent, 0);
    for (int i = 0; i < count; i++)
        snapshot_bound(snapshot, objective, absent, first + i);
}

static void snapshot_cut(Snapshot *snapshot, const Problem *problem, Cut *cut)
{
    const int *starts = problem->cut_groups->starts;
    int slots = cut->group == CUT_FEASIBILITY ? 1 : starts[cut->group + 1] - starts[cut->group];
    SNAPSHOT_MEMBER(snapshot, cut, slot);
    SNAPSHOT_MEMBER(snapshot, cut, width);
    SNAPSHOT_MEMBER(snapshot, cut, constant);
    SNAPSHOT_MEMBER(snapshot, cut, intercept);
    SNAPSHOT_MEMBER(snapshot, cut, idle);
    SNAPSHOT_MEMBER(snapshot, cut, loaded);
    SNAPSHOT_VECTOR(snapshot, cut, factors, cut->width);
    SNAPSHOT_VECTOR(snapshot, cut, prices, slots * problem->study->link_count);
    g_array_set_size(cut->slopes, (guint)snapshot_value(snapshot, "slopes", cut->slopes->len));
    for (guint i = 0; i < cut->slopes->len; i++) {
        Term *term = &g_array_index(cut->slopes, Term, i);
        double pair[] = {term->var, term->coefficient};
        transfer(snapshot, pair, 2);
        *term = (Term){(Var)pair[0], pair[1]};
    }
}

void snapshot_cuts(Snapshot *snapshot, Problem *problem)
{
    snapshot_require(snapshot, "groups of cuts", problem->cuts->group_count);
    for (int group = CUT_FEASIBILITY; group < problem->cuts->group_count; group++) {
        GPtrArray *cuts = problem->cuts->groups[group];
        for (guint i = 0; i < cuts->len; i++) {
            Cut *cut = cuts->pdata[i];
            if (!cut->loaded && group != CUT_FEASIBILITY && i + 1 < cuts->len)
                continue;
            snapshot_value(snapshot, "another cut", true);
            snapshot_cut(snapshot, problem, cut);
        }
        while (snapshot_value(snapshot, "another cut", false) != 0) {
            Cut *cut = g_new(Cut, 1);
            *cut = (Cut){group, .slopes = g_array_new(FALSE, TRUE, sizeof(Term))};
            snapshot_cut(snapshot, problem, cut);
            g_ptr_array_add(cuts, cut);
        }
    }
}

void snapshot_work(Snapshot *snapshot, Problem *problem)
{
    double work = problem_work(problem);
    problem->work += snapshot_value(snapshot, "all work", work) - work;
}

void snapshot_evaluation(Snapshot *snapshot, const Problem *problem, Evaluation **evaluation)
{
    if (snapshot_value(snapshot, "evaluation", *evaluation != NULL) == 0)
        return;
    if (!*evaluation) {
        *evaluation = g_new(Evaluation, 1);
        **evaluation = (Evaluation){SLOT_SOLVED, -1, .schedule = g_new0(Schedule, 1)};
    }
    Evaluation *self = *evaluation;
    int entries = study_entry_count(problem->study);
    int components = problem->cut_groups->count * problem->objective->component_count;
    SNAPSHOT_VECTOR(snapshot, self, plan, problem->investment->count);
    SNAPSHOT_MEMBER(snapshot, self, upper);
    SNAPSHOT_MEMBER(snapshot, self, lower);
    SNAPSHOT_MEMBER(snapshot, self, rough);
    SNAPSHOT_MEMBER(snapshot, self, slack_cost);
    SNAPSHOT_MEMBER(snapshot, self, short_of_share);
    transfer(snapshot, self->parts, OPERATOR_COUNT);
    SNAPSHOT_VECTOR(snapshot, self, factors, components);
    SNAPSHOT_VECTOR(snapshot, self, prices, entries);
    SNAPSHOT_VECTOR(snapshot, self, shadow_prices, problem->investment->count);
    SNAPSHOT_VECTOR(snapshot, self->schedule, components, components);
    SNAPSHOT_VECTOR(snapshot, self->schedule, hourly, problem->study->slot_count * OPERATOR_COUNT);
    SNAPSHOT_VECTOR(snapshot, self->schedule, offtake, entries);
}
