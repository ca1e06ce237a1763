#include "common/negotiation/mean_price.h"

#include "common/study/numbers.h"
#include "tests/support/meeting.h"

Test(mean_price, a_slot_tells_a_change_of_cost_whether_or_not_it_moves)
{
    const double from[] = {100, 50};
    double prices[2];
    mean_price_of_slot(2, from, (double[]){130, 40}, 80, prices);
    cr_assert(prices[0] == 2 && prices[1] == -2);
    assert_near(worth_in_slot(2, from, (double[]){130, 40}, prices), 80, 1e-12);
    mean_price_of_slot(2, from, from, 80, prices);
    cr_assert(prices[0] == 40 && prices[1] == 40);
    assert_near(worth_in_slot(2, from, from, prices), 80, 1e-12);
}

Test(mean_price, the_receiver_follows_every_level_that_the_sender_tells)
{
    const Study *study = case_for_test(test_project("tests/fixtures/triangle"))->study;
    g_autofree double *quantity = numbers_new(study_entry_count(study));
    CostPath sender = {0};
    CostPath receiver = {0};
    const double moves[] = {0, 700, 0, 1e-13, -3};
    const double levels[] = {0, 5e6, 8e6, -2e6, 1e3};
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        quantity[3] += moves[i];
        g_autofree double *prices = cost_path_tell(&sender, study, quantity, levels[i]);
        cost_path_follow(&receiver, study, quantity, prices);
        cr_assert_eq(receiver.level, sender.level);
        assert_near(receiver.level, levels[i], 1e-9);
    }
    cost_path_clear(&sender);
    cost_path_clear(&receiver);
}
