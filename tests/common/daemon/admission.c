#include "common/daemon/admission.h"
#include "tests/support/support.h"

Test(admission, an_operator_enforces_its_cap_whatever_round_the_coordinator_claims)
{
    Daemon daemon = {.role = ROLE_GAS, .config = &(Config){.max_rounds = 10}};
    Wire__Note note = WIRE__NOTE__INIT;
    Message request = {.note = &note, .round = 11, .sequence = 20};
    cr_assert_eq(admission_objection(&daemon, &request), WIRE__REFUSAL__REASON__REASON_UNSET);
    request.round = 13;
    cr_assert_eq(admission_objection(&daemon, &request), WIRE__REFUSAL__REASON__ROUND_CAP);
    request = (Message){.note = &note, .round = 1, .sequence = 73};
    cr_assert_eq(admission_objection(&daemon, &request), WIRE__REFUSAL__REASON__ROUND_CAP);
}

Test(admission, requests_come_in_order)
{
    Daemon daemon = {.role = ROLE_GAS};
    Wire__Note note = WIRE__NOTE__INIT;
    Message request = WIRE__MESSAGE__INIT;
    request.note = &note;
    cr_assert(admission_check(&daemon, (Previous){"start", 0}, &request, NULL));
    cr_assert(!admission_check(&daemon, (Previous){NULL, 0}, &request, NULL));
    cr_assert(!admission_check(&daemon, (Previous){"invitation", 0}, &request, NULL));
    cr_assert(!admission_check(&daemon, (Previous){"outcome", 0}, &request, NULL));
}

Test(admission, requests_of_earlier_runs_count_towards_the_cap)
{
    Daemon daemon = {.config = &(Config){.max_rounds = 3}, .handover.requests = 20};
    Wire__Note note = WIRE__NOTE__INIT;
    Message request = {.note = &note, .sequence = 10};
    cr_assert_eq(admission_objection(&daemon, &request), WIRE__REFUSAL__REASON__REASON_UNSET);
    request.sequence++;
    cr_assert_eq(admission_objection(&daemon, &request), WIRE__REFUSAL__REASON__ROUND_CAP);
}
