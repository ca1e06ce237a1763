/* The reduced program and the shared models must answer exactly as the plain ones do. */
#include "common/methods/slots/slots.h"
#include "common/study/numbers.h"
#include "tests/support/meeting.h"

static Case *generated_case(int seed)
{
    const char *folder = test_path(test_folder(), "case");
    assert_exit(test_coplan("generate --seed %d --out %s", seed, test_quoted(folder)), 0);
    return case_for_test(folder);
}

static double random_amount(GRand *random, const CouplingVar *coupling)
{
    double share =
        CLAMP(g_rand_double_range(random, -0.5, coupling->asset->switched ? 1.5 : 4), 0, 1);
    return coupling->asset->switched && coupling->copy > 0 ? 0 : share * coupling->upper;
}

/* Strong duality in the whole program's terms: the duals prove the objective. */
static double dual_objective(const Lp *lp, const Model *model)
{
    g_autofree double *reduced = numbers_new(lp_var_count(lp));
    for (Var var = 0; var < lp_var_count(lp); var++)
        reduced[var] = lp_cost(lp, var);
    for (guint i = 0; i < model->entries->len; i++) {
        const ModelEntry *entry = &g_array_index(model->entries, ModelEntry, i);
        reduced[entry->term.var] -= lp_dual(lp, entry->row) * entry->term.coefficient;
    }
    double bound = 0;
    for (Row row = 0; row < lp_row_count(lp); row++)
        if (fabs(lp_dual(lp, row)) > 1e-7)
            bound += lp_dual(lp, row) * (lp_dual(lp, row) > 0 ? model_row_at(model, row)->lower
                                                              : model_row_at(model, row)->upper);
    for (Var var = 0; var < lp_var_count(lp); var++) {
        cr_assert_leq(fabs(reduced[var] - lp_reduced_cost(lp, var)),
                      1e-6 * (1 + fabs(reduced[var])));
        if (fabs(reduced[var]) > 1e-7)
            bound += reduced[var] * (reduced[var] > 0 ? lp_lower(lp, var) : lp_upper(lp, var));
    }
    return bound;
}

static void assert_feasible(const Lp *lp, const Model *model)
{
    g_autofree double *activity = numbers_new(lp_row_count(lp));
    for (guint i = 0; i < model->entries->len; i++) {
        const ModelEntry *entry = &g_array_index(model->entries, ModelEntry, i);
        activity[entry->row] += entry->term.coefficient * lp_values(lp)[entry->term.var];
    }
    for (Row row = 0; row < lp_row_count(lp); row++) {
        cr_assert_geq(activity[row], model_row_at(model, row)->lower - 1e-4);
        cr_assert_leq(activity[row], model_row_at(model, row)->upper + 1e-4);
    }
}

/* Returns how many of the programs had a solution. */
static int compare_programs(const Operator *power, GRand *random)
{
    g_autoptr(Model) model = model_new(false);
    int couplings = (int)power->couplings->len;
    g_autofree Var *vars = g_new(Var, (gsize)(couplings + power->study->link_count));
    for (int i = 0; i < couplings + power->study->link_count; i++) {
        vars[i] = model_var(model, 0, i < couplings ? 1 : INFINITY, "given");
        model_var_at(model, vars[i])->kind = i < couplings ? VAR_PARAMETER : VAR_PLAIN;
    }
    Operation operation = operation_add(model, power, 0, vars, vars + couplings, false);
    g_autoptr(Lp) plain = lp_new(model);
    g_autoptr(Lp) reduced = lp_new_reduced(model);
    Lp *both[] = {plain, reduced};
    Terms costs = terms_of(operation.cost);
    int solved = 0;
    for (int step = 0; step < 30; step++) {
        int coupling = g_rand_int_range(random, 0, couplings);
        double price = g_rand_double_range(random, -2, 20);
        for (int i = 0; i < couplings; i++) {
            double amount = random_amount(random, &g_array_index(power->couplings, CouplingVar, i));
            for (int k = 0; k < 2; k++)
                lp_set_bounds(both[k], vars[i], step > 20 && i == coupling ? 0 : amount, amount);
        }
        for (int k = 0; k < 2; k++) {
            lp_clear_costs(both[k]);
            for (int i = 0; i < costs.count; i++)
                lp_add_cost(both[k], costs.items[i].var, costs.items[i].coefficient);
            lp_add_cost(both[k], vars[couplings], price);
        }
        LpStatus status = lp_solve(plain);
        cr_assert_eq(lp_solve(reduced), status);
        if (status != LP_OPTIMAL)
            continue;
        solved++;
        assert_near(lp_objective(reduced), lp_objective(plain), 1e-8);
        assert_near(dual_objective(reduced, model), lp_objective(plain), 1e-7);
        assert_feasible(reduced, model);
    }
    operation_clear(&operation);
    return solved;
}

Test(reduction, a_reduced_program_has_the_optimum_and_the_duals_of_the_whole)
{
    GRand *random = test_keep(g_rand_new_with_seed(1), (GDestroyNotify)g_rand_free);
    int solved = 0;
    for (int seed = 1; seed <= 16; seed++) {
        Operator *power = generated_case(seed)->operators[ROLE_ELECTRICITY];
        power->curtailment_cost = 1000;
        solved += compare_programs(power, random);
    }
    cr_assert_geq(solved, 60, "only %d", solved);
}

static void compare_slots(const Case *integer, GRand *random)
{
    const Study *study = integer->study;
    const Operator *const *operators = (const Operator *const *)integer->operators;
    Workers *workers = test_keep(workers_new(2), (GDestroyNotify)workers_destroy);
    Investment *investment = investment_new(study, operators);
    CutGroups *cut_groups = cut_groups_new(investment);
    Slots *slots = slots_new(investment, cut_groups, operators, workers, false);
    SlotSetting setting = slot_setting(study, operators);
    g_autofree double *plan = numbers_new(investment->count);
    g_autofree double *factors = numbers_new(cut_groups->count * OPERATOR_COUNT);
    g_autofree double *couplings = numbers_new(setting.coupling_count);
    g_autofree LinkTerms *links = g_new0(LinkTerms, (gsize)study->link_count);
    g_autofree SlotAnswer *alone = (void *)numbers_new(slot_answer_width(&setting));
    for (int link = 0; link < study->link_count; link++)
        links[link].upper = INFINITY;
    for (int step = 0; step < 3; step++) {
        for (int i = 0; i < investment->count; i++)
            plan[i] = round(random_amount(random, investment->decisions[i].coupling));
        slots_solve(slots, plan, &(Trade){0}, factors, OPERATOR_COUNT,
                    (SlotTask){ELASTIC_COUPLINGS, false}, (Shortcuts){0});
        for (int slot = 0; slot < study->slot_count; slot++) {
            SlotSolver solver = {.setting = &setting, .slot = slot};
            couplings_of_slot(investment, plan, slot, couplings);
            slot_solve(&solver, &(SlotTerms){{1, 1}, couplings, links, NULL},
                       (SlotTask){ELASTIC_COUPLINGS, false}, alone);
            cr_assert_eq(slots_answer(slots, slot)->status, alone->status);
            assert_near(slots_answer(slots, slot)->value, alone->value, 1e-8);
            slot_solver_clear(&solver);
        }
    }
    g_free(setting.couplings);
    slots_destroy(slots);
    cut_groups_destroy(cut_groups);
    investment_destroy(investment);
}

/* Line `spur` is a bridge, so its outage leaves an island that only a candidate can reach. */
static const char *bridge_case(void)
{
    const char *lines =
        "id,from,to,reactance,capacity,outage_rate,candidate,capex\n"
        "ab,A,B,0.1,70,0.01,,\nbc,B,C,0.3,50,0.02,,\nac,A,C,0.2,60,0.03,,\nspur,C,D,0.1,25,0.04,,\n"
        "ab2,A,B,0.1,70,,yes,1\nad,A,D,0.4,40,,yes,1\n";
    const char *generators =
        "id,bus,capacity,variable_cost,link,heat_rate,outage_rate\ngas,A,200,5,L,8,0.05\noil,C,30,"
        "90,,,0.06\n";
    return TEST_CASE(
        "study.yaml",
        "periods: [{id: p}]\ndays: [{id: d, count: 1}]\nlinks: [{id: L, tariff: 1}]\n",
        "electricity/operator.yaml", "curtailment_cost: 1000\n", "electricity/buses.csv",
        "id,demand\nA,0\nB,60\nC,40\nD,30\n", "electricity/lines.csv", lines,
        "electricity/generators.csv", generators, "electricity/profile.csv",
        "day,block,hours,factor\nd,all,24,1\n", "gas/nodes.csv", "id,links\nfield,\nplant,L\n",
        "gas/pipes.csv",
        "id,from,to,capacity,outage_rate\none,field,plant,700,0.01\ntwo,field,plant,500,0.02\n",
        "gas/supplies.csv", "id,node,price\nwell,field,2\n", "gas/profile.csv",
        "day,factor\nd,1\n");
}

Test(reduction, an_outage_on_a_shared_model_costs_what_it_does_on_its_own)
{
    GRand *random = test_keep(g_rand_new_with_seed(1), (GDestroyNotify)g_rand_free);
    const Case *bridged = case_for_test(bridge_case());
    for (int seed = 1; seed <= 3; seed++) {
        compare_slots(generated_case(seed), random);
        compare_slots(bridged, random);
    }
}

/* A ring of three buses whose lines bind. At the peak the town needs `peak` × 100 MW, and gets at
 * most 75 over the lines and 30 from its own plant. Idle spurs make the network large. */
static const char *ring_with_store(double peak)
{
    g_autoptr(GString) buses = g_string_new("id,demand\nA,0\nB,0\ntown,100\n");
    g_autoptr(GString) lines = g_string_new(
        "id,from,to,reactance,capacity\nab,A,B,0.1,90\nbt,B,town,0.1,90\nat,A,town,0.1,50\n");
    for (int i = 0; i < 625; i++) {
        g_string_append_printf(buses, "end%d,0\n", i);
        g_string_append_printf(lines, "spur%d,B,end%d,0.1,10\n", i, i);
    }
    g_autoptr(GString) profile = g_string_new("day,block,hours,factor\n");
    for (int i = 0; i < 8; i++)
        g_string_append_printf(profile, "d,b%d,3,%g\n", i, i < 4 ? 0.5 : peak);
    return TEST_CASE("study.yaml", "periods: [{id: p}]\ndays: [{id: d, count: 1}]\n",
                     "electricity/buses.csv", buses->str, "electricity/lines.csv", lines->str,
                     "electricity/generators.csv",
                     "id,bus,capacity,variable_cost\ncheap,A,200,10\ndear,town,30,90\n",
                     "electricity/storage.csv", "id,bus,capacity,energy\nstore,town,20,500\n",
                     "electricity/profile.csv", profile->str);
}

/* A first solve begins without the store, which moves 20 MW from the night to the peak. */
Test(reduction, a_store_enters_whether_it_saves_or_is_needed)
{
    assert_near(test_objective(test_solve("central", ring_with_store(1), "")),
                12 * (70 * 10 + 75 * 10 + 5 * 90), 1e-9);
    assert_near(test_objective(test_solve("central", ring_with_store(1.2), "")),
                12 * (70 * 10 + 75 * 10 + 25 * 90), 1e-9);
    assert_exit(test_coplan("central %s --out %s", test_quoted(ring_with_store(1.3)),
                            test_quoted(test_folder())),
                3);
}
