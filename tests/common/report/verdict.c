#include "common/report/verdict.h"

#include "common/json_cleanup.h"
#include "tests/support/support.h"

static const char *standing(const char *method, bool unfinished)
{
    g_autoptr(json_t) record = json_pack("{ss ss sb si}", "status", "converged", "method", method,
                                         "unfinished", unfinished, "rounds", 3);
    return test_keep(verdict_standing(record, words_printable), g_free);
}

Test(verdict, says_when_a_search_ended_before_its_gap)
{
    const char *methods[] = {"negotiation", "central", "evaluation"};
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
        assert_contains(standing(methods[i], true), "ended before it reached its gap");
        cr_assert(!strstr(standing(methods[i], false), "ended before"));
    }
}
