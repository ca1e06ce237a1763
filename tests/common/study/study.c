#include "common/study/register.h"
#include "tests/support/support.h"

static const char TREE[] = "discount_rate: 0.25\n"
                           "periods:\n"
                           "- {id: now}\n"
                           "- {id: low, years: 2, probability: 0.75}\n"
                           "- {id: high, parent: now, years: 2, probability: 0.25}\n"
                           "days:\n"
                           "- {id: cold, count: 10, outages: true}\n"
                           "- {id: mild, count: 355}\n";

static void free_study(void *study)
{
    study_destroy(study);
}

/* Gas has two outages: 20% for 60 hours, and 50% throughout. */
static Study *study_of(const char *text, const char *override)
{
    const char *folder = TEST_CASE("study.yaml", text, "outages-gas.csv",
                                   "label,outage_rate,repair_hours\nlong,0.5,\nshort,0.2,60\n");
    const char *file = test_path(folder, "study.yaml");
    g_autoptr(Faults) faults = faults_new();
    Study *study =
        test_keep(study_read(file, (const char *const[]){override, NULL}, faults), free_study);
    g_autoptr(GArray) gas = register_read(file, ROLE_GAS, faults);
    cr_assert(!faults_report(faults));
    study_set_states(study, NULL, gas);
    return study;
}

/* Years are discounted by 0.8, 0.64 and 0.512. The odds are 1 : 0.25 : 1, so the states have
 * 4/9, 1/9 and 4/9. The short outage lasts 60 of the cold days' 240 hours. */
Test(study, tree_states_and_weights_by_hand)
{
    const Study *study = study_of(TREE, NULL);
    cr_assert(study->path_count == 2 && study->state_count == 3 && study->slot_count == 12);
    cr_assert(study->paths[1].periods[0] == 0 && study->paths[1].periods[1] == 2);
    assert_near(study->periods[2].discount, 0.64 + 0.512, 1e-12);
    cr_assert_str_eq(study->states[1].label, "short");
    assert_near(study->states[1].probability, 1.0 / 9, 1e-12);
    assert_near(study->states[1].share, 0.25, 1e-12);
    assert_near(study->slots[0].weight, 0.8 * 240 * (1 - 0.25 / 9 - 4.0 / 9), 1e-12);
    assert_near(study->slots[9].weight, 0.25 * 1.152 * 240 * 0.25 / 9, 1e-12);
    double hours = 0;
    for (int i = 0; i < study->slot_count; i++)
        hours += study->slots[i].weight;
    assert_near(hours, 8760 * (0.8 + 1.152), 1e-12);
}

Test(study, without_contingencies_only_the_normal_state_is_left)
{
    cr_assert_eq(study_of(TREE, "study.contingencies=false")->state_count, 1);
}

Test(study, a_list_can_be_overridden)
{
    const Study *study = study_of(TREE, "study.days=[{id: all, count: 365}]");
    cr_assert(study->day_count == 1 && study->days[0].outages);
}

Test(study, the_hash_follows_the_meaning_and_not_the_spelling)
{
    const uint8_t *hash = study_of(TREE, NULL)->hash;
    cr_assert_arr_eq(hash, study_of(test_text("# note\n%s", TREE), "study.discount_rate=25%")->hash,
                     STUDY_HASH_BYTES);
    cr_assert_arr_neq(hash, study_of(TREE, "study.discount_rate=0.2501")->hash, STUDY_HASH_BYTES);
    cr_assert_arr_neq(hash, study_of(TREE, "study.links=[{id: a}]")->hash, STUDY_HASH_BYTES);
}

Test(study, too_many_slots_are_refused)
{
    const Study *study = study_of(TREE, NULL);
    g_autoptr(GArray) outages = register_new();
    g_array_set_size(outages, 700000);
    g_autoptr(Faults) faults = faults_new();
    cr_assert(!study_fits(study, outages, NULL, faults));
    assert_contains((char *)test_keep(faults_text(faults), g_free), "make 2100006 slots");
}
