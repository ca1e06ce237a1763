/* Three parties, each with a folder of its own and none in common. */
#pragma once

#include "common/daemon/config.h"
#include "library/case/case.h"
#include "tests/common/daemon/process.h"

#define EACH_PARTY(role) for (Role role = 0; (role) <= ROLE_COORDINATOR; (role)++)

typedef struct {
    const char *home;
    const char *out;
    const char *config_file;
    Config *config;     /* written anew at each start */
    bool first_release; /* it starts that release's daemon */
    Keyring keys;
    Process process;
} Member;

typedef struct {
    Case *whole;
    Member members[PARTY_COUNT];
} Deployment;

/* A small case with outages, risk and candidates on both sides. */
const char *planted_case(void);

/* A loopback address whose port no other test can get. */
const char *reserved_address(void);

/* The path of one of the first release's programs. Skips the test if they could not be built. */
const char *first_release_program(const char *name);

Deployment *deployment_new(const char *case_folder);

void member_set_address(Member *member, const char *address);

/* Returns the file. */
const char *member_write_config(const Member *member);

/* `flag` may be NULL. */
void member_start(Member *member, const char *flag, rlim_t file_limit);
void deployment_start(Deployment *deployment);

/* Waits until all three have ended with `status`. */
void deployment_expect(Deployment *deployment, int status);

/* Fails unless the three transcripts pass an audit by `coplan`, and are signed. */
void assert_signed(const char *coplan, const char *const folders[PARTY_COUNT]);

/* The results folder of `coplan simulate` on the planted case, run once for each test. */
const char *undisturbed(void);

/* Fails unless each party's results, in folders by role, are exactly those of undisturbed(), and
 * the three transcripts pass an audit. */
void assert_undisturbed(const char *const folders[PARTY_COUNT]);
void assert_deployment_undisturbed(const Deployment *deployment);
void assert_simulation_undisturbed(const char *out);

/* After a restart from a snapshot, the rounds may differ. Fails unless each operator has exactly
 * the plan of undisturbed(), the joint cost is the same to 1e-6, and the transcripts pass an audit.
 */
void assert_deployment_reached_plan(const Deployment *deployment);
