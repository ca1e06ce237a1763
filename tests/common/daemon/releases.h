/* For tests in which some parties run the first release. */
#pragma once

#include "tests/common/daemon/deployment.h"

/* Bits that say who runs it. */
enum {
    OLD_ELECTRICITY = 1 << ROLE_ELECTRICITY,
    OLD_GAS = 1 << ROLE_GAS,
    OLD_COORDINATOR = 1 << ROLE_COORDINATOR,
    OLD_ALL = (1 << PARTY_COUNT) - 1,
};

/* The planted case under joint-cost. */
Deployment *deployment_of_releases(unsigned old);

/* Waits until all three have signed the optimal plan, and have masked its cost correctly. */
void expect_optimum(Deployment *deployment);

/* The revision that the coordinator's current run speaks. */
int revision_of(const Deployment *deployment);
