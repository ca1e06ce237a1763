#include "tests/support/meeting.h"
#include "tests/support/pipe_case.h"

/* One day with 100 MW of demand. The plant is behind a pipe that does not exist yet. */
static const char *spur_case(const char *settings, const char *generators, const char *pipes)
{
    return TEST_CASE(
        "study.yaml",
        "periods: [{id: p}]\ndays: [{id: mild, count: 1}]\nlinks: [{id: L, tariff: 5}]\n",
        "electricity/operator.yaml", settings, "electricity/buses.csv", "id,demand\nA,100\n",
        "electricity/lines.csv", "id,from,to,reactance\n", "electricity/generators.csv",
        test_text("id,bus,capacity,variable_cost,link,heat_rate,candidate,capex\n%s", generators),
        "electricity/profile.csv", "day,block,hours,factor\nmild,all,24,1\n", "gas/nodes.csv",
        "id,links\nfield,\nplant,L\n", "gas/pipes.csv",
        test_text("id,from,to,capacity,candidate,capex\n%s", pipes), "gas/supplies.csv",
        "id,node,price\nwell,field,2\n", "gas/profile.csv", "day,factor\nmild,1\n");
}

#define OIL_OR_GAS "oil,A,100,50,,,,\nnew,A,250,0,L,10,yes,30000\n"
#define GAS_ALONE "old,A,100,0,L,10,,\n"

static Meeting *meet(const char *folder, double optimum, bool restarts)
{
    Meeting *meeting = meeting_new(folder, 1);
    meeting->restarts = restarts;
    const Summary *summary = meeting_run(meeting, negotiation_defaults);
    cr_assert_eq(summary->status, STATUS_OPTIMAL);
    assert_near(meeting_cost(meeting), optimum, negotiation_defaults.gap);
    assert_near(summary->objective, meeting_cost(meeting), 1e-7);
    cr_assert_leq(summary->bound, optimum * (1 + 1e-7));
    cr_assert_leq(fmax(summary->primal_residual, summary->dual_residual),
                  negotiation_defaults.tolerance);
    return meeting;
}

/* Also when both agents restart from a snapshot after every answer. */
static Meeting *assert_agreed(const char *folder, double optimum)
{
    meet(folder, optimum, true);
    return meet(folder, optimum, false);
}

/* Oil costs 120,000 and gas 48,000, so plant and pipe together may cost up to 72,000. At the tariff
 * electricity would never build, and no pipe pays without the plant. */
Test(negotiation, a_pipe_and_a_plant_are_built_only_if_both_together_pay)
{
    assert_agreed(spur_case("", OIL_OR_GAS, "spur,field,plant,4000,yes,41000\n"), 48000 + 71000);
    assert_agreed(spur_case("", OIL_OR_GAS, "spur,field,plant,4000,yes,43000\n"), 120000);
}

/* A quarter of the pipe is needed, for 40,000 or 45,000. In both cases the 0.4 of a plant that is
 * needed would pay, but the whole plant pays only in the first. */
Test(negotiation, sized_pipes_meet_whole_plants)
{
    assert_agreed(spur_case("", OIL_OR_GAS, "spur,field,plant,4000,sized,160000\n"), 48000 + 70000);
    assert_agreed(spur_case("", OIL_OR_GAS, "spur,field,plant,4000,sized,180000\n"), 120000);
}

Test(negotiation, an_unlimited_pipe_is_built_for_a_plant_that_has_asked_for_nothing)
{
    assert_agreed(spur_case("", OIL_OR_GAS, "spur,field,plant,,yes,41000\n"), 48000 + 71000);
}

Test(negotiation, demand_that_must_be_served_gets_its_pipe_at_any_cost)
{
    const char *integer = "small,field,plant,999,yes,1\nlarge,field,plant,1000,yes,9e6\n";
    assert_agreed(spur_case("", GAS_ALONE, integer), 48000 + 9e6);
    assert_agreed(spur_case("", GAS_ALONE, "spur,field,plant,4000,sized,8e6\n"), 48000 + 2e6);
}

Test(negotiation, a_study_that_only_the_two_together_cannot_serve_is_infeasible)
{
    const char *const pipes[] = {"spur,field,plant,999,yes,1\n", "spur,field,plant,999,sized,1\n",
                                 "spur,field,plant,999,,\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(pipes); i++) {
        Meeting *meeting = meeting_new(spur_case("", GAS_ALONE, pipes[i]), 1);
        const Summary *summary = meeting_run(meeting, negotiation_defaults);
        cr_assert_eq(summary->status, STATUS_INFEASIBLE, "%s", pipes[i]);
        cr_assert_eq(summary->infeasible_slot, 0);
        cr_assert_null(meeting->agreement.quantity);
    }
}

Test(negotiation, electricity_divides_its_choices_to_prove_sized_pipes_optimal)
{
    Meeting *meeting = assert_agreed(test_project("configs/new-england-1"), 1.6216815e10);
    cr_assert_gt(meeting->asked[STEP_DIVIDE], 0);
}

static const char *tiny_case(int seed)
{
    const char *folder = test_path(test_folder(), "case");
    assert_exit(test_coplan("generate --size tiny --seed %d --out %s", seed, test_quoted(folder)),
                0);
    return folder;
}

Test(negotiation, every_answer_is_the_same_on_any_number_of_threads)
{
    const char *folder = tiny_case(1);
    Meeting *alone = meeting_new(folder, 1);
    Meeting *shared = meeting_new(folder, 3);
    meeting_run(alone, negotiation_defaults);
    meeting_run(shared, negotiation_defaults);
    cr_assert_str_eq(g_checksum_get_string(alone->said), g_checksum_get_string(shared->said));
}

Test(negotiation, a_stop_at_any_round_leaves_a_settled_plan_and_a_true_bound)
{
    const char *folder = tiny_case(2);
    const Summary *full = meeting_run(meeting_new(folder, 1), negotiation_defaults);
    for (int most = 1; most < full->rounds; most += 2) {
        Meeting *meeting = meeting_new(folder, 1);
        meeting->max_rounds = most;
        const Summary *summary = meeting_run(meeting, negotiation_defaults);
        cr_assert_leq(summary->rounds, most);
        cr_assert_neq(summary->status, STATUS_CONVERGED);
        cr_assert_geq(meeting_cost(meeting), full->bound);
        cr_assert(isnan(summary->bound) || summary->bound <= full->objective * (1 + 1e-9));
    }
}

Test(negotiation, a_warm_start_skips_the_opening)
{
    const char *folder = tiny_case(3);
    Meeting *cold = meeting_new(folder, 1);
    const Summary *first = meeting_run(cold, negotiation_defaults);
    NegotiationOptions options = negotiation_defaults;
    options.start_quantity = cold->agreement.quantity;
    options.start_price = cold->agreement.price;
    Meeting *warm = meeting_new(folder, 1);
    const Summary *second = meeting_run(warm, options);
    assert_near(second->objective, first->objective, options.gap);
    cr_assert_eq(cold->asked[STEP_OPEN], OPERATOR_COUNT);
    cr_assert_eq(warm->asked[STEP_OPEN], 0);
}

static Note *random_request(GRand *random, const Study *study, Role role)
{
    for (;;) {
        guint32 bits = g_rand_int(random);
        Note *note =
            note_new((Step)g_rand_int_range(random, 0, STEP_COUNT), bits & bits >> 16 & FLAG_ALL);
        guint32 present = g_rand_int(random);
        for (int vector = 0; vector < VECTOR_COUNT; vector++) {
            if (!(present >> vector & 1))
                continue;
            note->vectors[vector] = g_new(double, (gsize)study_entry_count(study));
            for (int entry = 0; entry < study_entry_count(study); entry++)
                note->vectors[vector][entry] = g_rand_double_range(random, -100, 1000);
        }
        if (note_is_well_formed(note, role, false))
            return note;
        note_destroy(note);
    }
}

Test(negotiation, requests_in_any_order_get_an_answer_or_an_error)
{
    GRand *random = test_keep(g_rand_new_with_seed(1), (GDestroyNotify)g_rand_free);
    const char *folder =
        spur_case("curtailment_cost: 900\n", OIL_OR_GAS, "spur,field,plant,4000,sized,160000\n");
    for (int run = 0; run < 18; run++) {
        Meeting *meeting = (run % 3 ? meeting_new : meeting_new_admm)(folder, 1);
        for (int i = 0; i < 120; i++) {
            Role role = (Role)(i % OPERATOR_COUNT);
            g_autoptr(Note) request = random_request(random, meeting->integer->study, role);
            g_autoptr(GError) error = NULL;
            g_autoptr(Note) answer = agent_answer(meeting->agents[role], request, &error);
            cr_assert(answer ? note_is_well_formed(answer, role, true) : error != NULL);
        }
    }
}

static Meeting *assert_admm_agreed(const char *folder, double optimum)
{
    Meeting *meeting = meeting_new_admm(folder, 1);
    const Summary *summary = meeting_run(meeting, negotiation_defaults);
    cr_assert_eq(summary->status, STATUS_CONVERGED);
    assert_near(meeting_cost(meeting), optimum, 1e-4);
    cr_assert_leq(fmax(summary->primal_residual, summary->dual_residual),
                  negotiation_defaults.tolerance);
    for (Step step = 0; step < STEP_COUNT; step++)
        cr_assert_eq(meeting->asked[step] > 0, step_belongs_to_admm(step), "%s", step_name(step));
    return meeting;
}

/* Oil at 80 costs 192,000 and gas 48,000, so plant and pipe together may cost up to 144,000. */
Test(admm, a_pipe_and_a_plant_are_built_together_or_not_at_all)
{
    const char *plants = "oil,A,100,80,,,,\nnew,A,250,0,L,10,yes,30000\n";
    assert_admm_agreed(spur_case("", plants, "spur,field,plant,1000,yes,90000\n"), 48000 + 120000);
    assert_admm_agreed(spur_case("", plants, "spur,field,plant,1000,yes,200000\n"), 192000);
}

/* The small pipe leaves a mismatch that is within the tolerance, but allows no agreement. */
Test(admm, demand_that_must_be_served_gets_its_pipe)
{
    const char *pipes = "small,field,plant,999.95,yes,1\nlarge,field,plant,1000,yes,9e3\n";
    assert_admm_agreed(spur_case("", GAS_ALONE, pipes), 48000 + 9e3);
    assert_admm_agreed(spur_case("", GAS_ALONE, "spur,field,plant,4000,sized,8e6\n"), 48000 + 2e6);
}

Test(admm, operators_that_cannot_meet_end_at_a_limit_without_a_plan)
{
    Meeting *meeting = meeting_new_admm(spur_case("", GAS_ALONE, "spur,field,plant,900,,\n"), 1);
    cr_assert_eq(meeting_run(meeting, negotiation_defaults)->status, STATUS_LIMIT);
    cr_assert_null(meeting->agreement.quantity);
}

Test(admm, an_operator_that_cannot_serve_its_own_demand_shows_the_study_infeasible)
{
    Meeting *meeting =
        meeting_new_admm(spur_case("", "old,A,90,0,L,10,,\n", "spur,field,plant,,,\n"), 1);
    const Summary *summary = meeting_run(meeting, negotiation_defaults);
    cr_assert_eq(summary->status, STATUS_INFEASIBLE);
    cr_assert_eq(summary->infeasible_slot, 0);
}

Test(admm, a_stop_at_any_round_leaves_a_settled_plan)
{
    const char *folder = test_pipe_case();
    int rounds = assert_admm_agreed(folder, 177600)->agreement.summary.rounds;
    for (int most = 1; most < rounds; most += 3) {
        Meeting *meeting = meeting_new_admm(folder, 1);
        meeting->max_rounds = most;
        const Summary *summary = meeting_run(meeting, negotiation_defaults);
        cr_assert_eq(summary->status, STATUS_LIMIT);
        cr_assert_eq(summary->rounds, most);
        cr_assert_geq(meeting_cost(meeting), 177600 - 1e-3);
    }
}

Test(admm, every_answer_is_the_same_on_any_number_of_threads)
{
    const char *folder = tiny_case(1);
    Meeting *alone = meeting_new_admm(folder, 1);
    Meeting *shared = meeting_new_admm(folder, 3);
    alone->max_rounds = shared->max_rounds = 6;
    meeting_run(alone, negotiation_defaults);
    meeting_run(shared, negotiation_defaults);
    cr_assert_str_eq(g_checksum_get_string(alone->said), g_checksum_get_string(shared->said));
}
