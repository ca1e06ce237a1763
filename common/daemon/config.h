/* A daemon's config file. Paths in it are relative to the file. */
#pragma once

#include "common/daemon/log.h"
#include "common/study/deal_terms.h"
#include "common/wire/keys.h"

/* The default of settle_time. It leaves two of a stop's five seconds for signing and writing. */
#define SETTLE_SECONDS 3

typedef enum { DISCLOSURE_STRICT, DISCLOSURE_JOINT_COST } Disclosure;

typedef enum { NEGOTIATION_SEARCH, NEGOTIATION_ADMM } NegotiationMethod;

typedef enum { SIGN_YES, SIGN_ASK, SIGN_UNLESS_WORSE_OFF, SIGN_NO } Signing;

/* Each ends with NULL. */
extern const char *const signing_names[];
extern const char *const disclosure_names[];
extern const char *const negotiation_method_names[];

#define ADMM_WITHOUT_JOINT_COST "the method admm sends no costs, so it cannot go with joint-cost"

/* Under `approve`, answers within these leave unasked. */
typedef struct {
    int exchanges;   /* 0: there are no rules */
    double price[2]; /* the least and the most; NAN for no limit */
    double quantity[2];
} StandingRules;

typedef struct {
    char *file;
    int format;
    Role role;
    char *study;
    char *data;
    char *out;
    char *address;
    char *folder; /* once it is read: where envelopes go, if they do */
    char *secret_key;
    char *public_keys[PARTY_COUNT];
    NegotiationMethod method;
    Disclosure disclosure;
    bool compare;
    int max_rounds;
    double heartbeat; /* seconds */
    LogLevel log_level;

    bool side_payment;
    Extent publish;
    Signing sign;
    int threads;
    bool approve;
    StandingRules rules;
    char *proxy;

    double gap;
    double time_limit; /* seconds */
    double settle_time;
    char *warm_start;
} Config;

/* A role's defaults, with paths as they would be written. */
Config *config_new(Role role);

/* With every path resolved. NULL if it has faults. */
Config *config_read(const char *file, Faults *faults);
void config_destroy(Config *config);

/* Writes every key of its role, each under a comment. */
bool config_write(const Config *config, const char *file, GError **error);

#define ADDRESS_FORMS "tcp://HOST:PORT or folder:PATH"

bool config_is_address(const char *address);

/* Whether `address` is one of TCP. */
bool config_has_socket(const Config *config);

/* Reads the four key files, and checks that they belong together. */
bool config_read_keys(const Config *config, Keyring *keys, Faults *faults);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Config, config_destroy)
