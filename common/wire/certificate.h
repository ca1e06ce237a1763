/* The agreement that all three parties sign, and agreement.json, which keeps it. */
#pragma once

#include "common/study/deal_terms.h"
#include "common/study/summary.h"
#include "common/wire/bytes.h"
#include "common/wire/keys.h"
#include "common/wire/message.h"

#define CERTIFICATE_FILE "agreement.json"
#define EARLIER_CERTIFICATE_FILE "agreement-earlier.json"
enum { CERTIFICATE_FILE_LIMIT = 1 << 30 };

typedef struct {
    uint8_t study[STUDY_HASH_BYTES];
    uint8_t run[RUN_BYTES];
    Status status;
    int rounds;
    uint8_t exchanges[OPERATOR_COUNT][HASH_BYTES];
    int count; /* of quantities and of prices; 0 without an agreement */
    double *quantity;
    double *price;
    DealTerms terms; /* of which the side payment is signed */

    uint8_t keys[PARTY_COUNT][KEY_BYTES];
    uint8_t signatures[PARTY_COUNT][SIGNATURE_BYTES];
} Certificate;

/* What a message with an outcome asks to have signed. */
Certificate *certificate_new(const Message *message, const Keyring *keys);
void certificate_destroy(Certificate *certificate);

/* The hash that each party signs. */
void certificate_statement(const Certificate *certificate, uint8_t hash[HASH_BYTES]);

/* The finding on the side payment, as agreement.json and result.json give it. */
json_t *certificate_payment_json(const DealTerms *terms);

void certificate_sign(Certificate *certificate, Role role, const SecretKey *key);

/* Stores a party's signature, if it is valid. */
bool certificate_add(Certificate *certificate, Role role, const uint8_t *signature);

/* Likewise for all three. */
bool certificate_add_all(Certificate *certificate, const Wire__Signatures *signatures);

bool certificate_write(const Certificate *certificate, const Study *study, const char *folder,
                       GError **error);

/* Renames the agreement in a daemon's folder, once the results beside it are no longer the agreed
 * ones. In any other folder the file is a user's copy, and stays. */
void certificate_set_aside(const char *folder);

/* The path of a folder's agreement, even if it was set aside. The caller frees it. */
char *certificate_path(const char *folder);

/* Reads a file and checks its three signatures against the keys that it names. */
Certificate *certificate_read(const char *file, GError **error);

/* Lays the agreement in `file` over a study that may have changed since: fills `quantity` and
 * `price`, each for every slot and link. A new outage state takes the normal state's values; a new
 * period, day or link takes zeros. Fails if the studies have nothing in common. */
bool certificate_transfer(const char *file, const Study *study, double *quantity, double *price,
                          GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Certificate, certificate_destroy)
