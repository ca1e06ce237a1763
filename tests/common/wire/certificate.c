#include "common/wire/certificate.h"
#include "tests/common/wire/sample.h"

/* Returns the file of a signed agreement on three slots and two links. */
static const char *write_agreement(void)
{
    const Study *study = sample_study("{id: A, tariff: 1}, {id: B, tariff: 1}", "0.01 0.02");
    Keyring keys[PARTY_COUNT];
    sample_keys(keys);
    Certificate certificate = {.status = STATUS_CONVERGED, .rounds = 9, .count = 6};
    certificate.quantity = (double[]){10, 11, 20, 21, 30, 31};
    certificate.price = (double[]){0.1, -0.0, 1.0 / 3, 5e-324, 3, 4};
    for (int role = 0; role < PARTY_COUNT; role++)
        memcpy(certificate.keys[role], keys[role].own.public.signing, KEY_BYTES);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++)
        certificate_sign(&certificate, role, &keys[role].own);
    const char *folder = test_folder();
    cr_assert(certificate_write(&certificate, study, folder, NULL));
    return test_path(folder, CERTIFICATE_FILE);
}

Test(certificate, the_signatures_cover_quantities_status_and_rounds)
{
    const char *file = write_agreement();
    g_autoptr(Certificate) certificate = certificate_read(file, NULL);
    cr_assert(certificate && certificate->price[2] == 1.0 / 3);
    const char *const edits[][2] = {
        {"21.0", "21.5"}, {"converged", "optimal"}, {"\"rounds\": 9", "\"rounds\": 8"}};
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(GString) text = g_string_new(test_read(file, ""));
        cr_assert_eq(g_string_replace(text, edits[i][0], edits[i][1], 0), 1);
        g_autoptr(GError) error = NULL;
        cr_assert(!certificate_read(test_write(test_folder(), "edited.json", text->str), &error));
        assert_contains(error->message, "not what electricity signed");
    }
}

Test(certificate, an_agreement_carries_over_to_a_revised_study)
{
    /* Link A is gone and C is new; the outage at 0.01 is gone, and those at 0.005 and 0.03 are new.
     */
    const Study *study = sample_study("{id: C, tariff: 1}, {id: B, tariff: 2}", "0.005 0.02 0.03");
    double quantity[8];
    double price[8];
    cr_assert(certificate_transfer(write_agreement(), study, quantity, price, NULL));
    cr_assert_arr_eq(quantity, ((double[]){0, 11, 0, 11, 0, 31, 0, 11}), sizeof quantity);
    cr_assert(price[5] == 4);
    cr_assert(!certificate_transfer(write_agreement(), sample_study("{id: Z, tariff: 1}", ""),
                                    quantity, price, NULL));
}
