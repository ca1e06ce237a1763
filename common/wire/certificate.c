#include "common/wire/certificate.h"

#include <sodium.h>

G_STATIC_ASSERT(WIRE__OUTCOME__STATUS__OPTIMAL == STATUS_OPTIMAL + 1 &&
                WIRE__OUTCOME__STATUS__CONVERGED == STATUS_CONVERGED + 1 &&
                WIRE__OUTCOME__STATUS__LIMIT == STATUS_LIMIT + 1 &&
                WIRE__OUTCOME__STATUS__INFEASIBLE == STATUS_INFEASIBLE + 1);

G_STATIC_ASSERT((int)WIRE__COMPARISON__ENDING__MADE == COMPARISON_MADE &&
                (int)WIRE__COMPARISON__ENDING__STOPPED == COMPARISON_STOPPED &&
                (int)WIRE__COMPARISON__ENDING__INFEASIBLE == COMPARISON_INFEASIBLE);

static DealTerms terms_of_outcome(const Wire__Comparison *comparison)
{
    DealTerms terms = {.comparison =
                           comparison ? (ComparisonEnd)comparison->ending : COMPARISON_UNASKED};
    if (comparison && comparison->side_payment) {
        terms.finding = comparison->side_payment->exists ? PAYMENT_FOUND : PAYMENT_NONE;
        terms.payment = comparison->side_payment->amount;
    }
    return terms;
}

Certificate *certificate_new(const Message *message, const Keyring *keys)
{
    const Wire__Outcome *outcome = message->outcome;
    Certificate *certificate = g_new0(Certificate, 1);
    memcpy(certificate->study, message->study.data, STUDY_HASH_BYTES);
    memcpy(certificate->run, message->run.data, RUN_BYTES);
    certificate->status = (Status)(outcome->status - 1);
    certificate->rounds = (int)message->round;
    memcpy(certificate->exchanges[ROLE_ELECTRICITY], outcome->electricity_exchanges.data,
           HASH_BYTES);
    memcpy(certificate->exchanges[ROLE_GAS], outcome->gas_exchanges.data, HASH_BYTES);
    certificate->count = (int)outcome->n_quantity;
    certificate->quantity = g_memdup2(outcome->quantity, outcome->n_quantity * sizeof(double));
    certificate->price = g_memdup2(outcome->price, outcome->n_price * sizeof(double));
    certificate->terms = terms_of_outcome(outcome->comparison);
    for (int role = 0; role < PARTY_COUNT; role++)
        memcpy(certificate->keys[role], keys->parties[role].signing, KEY_BYTES);
    return certificate;
}

void certificate_destroy(Certificate *certificate)
{
    if (!certificate)
        return;
    g_free(certificate->quantity);
    g_free(certificate->price);
    g_free(certificate);
}

static void absorb_word(crypto_generichash_state *state, uint64_t word)
{
    word = GUINT64_TO_LE(word);
    crypto_generichash_update(state, (const uint8_t *)&word, sizeof word);
}

static void absorb_numbers(crypto_generichash_state *state, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        uint64_t word = 0;
        memcpy(&word, &values[i], sizeof word);
        absorb_word(state, word);
    }
}

void certificate_statement(const Certificate *certificate, uint8_t hash[HASH_BYTES])
{
    const DealTerms *terms = &certificate->terms;
    const char *label =
        terms->finding == PAYMENT_UNASKED ? "coplan agreement 1" : "coplan agreement 2";
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, HASH_BYTES);
    crypto_generichash_update(&state, (const uint8_t *)label, strlen(label));
    crypto_generichash_update(&state, certificate->study, STUDY_HASH_BYTES);
    crypto_generichash_update(&state, certificate->run, RUN_BYTES);
    for (int role = 0; role < PARTY_COUNT; role++)
        crypto_generichash_update(&state, certificate->keys[role], KEY_BYTES);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        crypto_generichash_update(&state, certificate->exchanges[role], HASH_BYTES);
    absorb_word(&state, (uint64_t)certificate->status + 1);
    absorb_word(&state, (uint64_t)certificate->rounds);
    if (terms->finding != PAYMENT_UNASKED) {
        absorb_word(&state, terms->finding == PAYMENT_FOUND);
        absorb_numbers(&state, &(double){terms->payment + 0.0}, 1);
    }
    absorb_numbers(&state, certificate->quantity, certificate->count);
    absorb_numbers(&state, certificate->price, certificate->count);
    crypto_generichash_final(&state, hash, HASH_BYTES);
}

void certificate_sign(Certificate *certificate, Role role, const SecretKey *key)
{
    uint8_t hash[HASH_BYTES];
    certificate_statement(certificate, hash);
    crypto_sign_detached(certificate->signatures[role], NULL, hash, sizeof hash, key->signing);
}

bool certificate_add(Certificate *certificate, Role role, const uint8_t *signature)
{
    uint8_t hash[HASH_BYTES];
    certificate_statement(certificate, hash);
    if (crypto_sign_verify_detached(signature, hash, sizeof hash, certificate->keys[role]) != 0)
        return false;
    memcpy(certificate->signatures[role], signature, SIGNATURE_BYTES);
    return true;
}

bool certificate_add_all(Certificate *certificate, const Wire__Signatures *signatures)
{
    return certificate_add(certificate, ROLE_ELECTRICITY, signatures->electricity.data) &&
           certificate_add(certificate, ROLE_GAS, signatures->gas.data) &&
           certificate_add(certificate, ROLE_COORDINATOR, signatures->coordinator.data);
}
