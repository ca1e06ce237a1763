#include "common/model/check/violation.h"

#include <math.h>

const char *check_kind_name(CheckKind kind)
{
    static const char *const names[CHECK_KIND_COUNT] = {
        [CHECK_BALANCES] = "balances",   [CHECK_LIMITS] = "limits",
        [CHECK_FLOW_LAWS] = "flow laws", [CHECK_OUT_OF_SERVICE] = "assets out of service",
        [CHECK_POLICIES] = "policies",   [CHECK_PLAN] = "investment rules",
        [CHECK_OBJECTIVE] = "objective", [CHECK_COSTS] = "hourly costs",
    };
    return names[kind];
}

void check_report_add(CheckReport *report, Violation violation, double scale)
{
    report->count[violation.kind]++;
    if (violation.amount <= 0)
        return;
    /* A figure that is no number breaks every rule. */
    violation.size = isfinite(violation.amount) ? violation.amount / fmax(scale, G_MINFLOAT) : 1;
    if (violation.tolerance == 0)
        violation.tolerance = CHECK_TOLERANCE;
    if (violation.size > report->worst[violation.kind].size)
        report->worst[violation.kind] = violation;
    Violation *failure = &report->failure[violation.kind];
    if (violation.size / violation.tolerance >
        (failure->rule ? failure->size / failure->tolerance : 1))
        *failure = violation;
}

Violation check_report_worst(const CheckReport *report)
{
    Violation worst = {.slot = -1};
    for (int kind = 0; kind < CHECK_KIND_COUNT; kind++)
        if (report->worst[kind].size > worst.size)
            worst = report->worst[kind];
    return worst;
}

const Violation *check_report_failure(const CheckReport *report)
{
    for (int kind = 0; kind < CHECK_KIND_COUNT; kind++)
        if (report->failure[kind].rule)
            return &report->failure[kind];
    return NULL;
}

char *violation_text(const Violation *violation, const Study *study)
{
    GString *text = g_string_new(violation->rule);
    if (violation->id)
        g_string_append_printf(text, " at '%s'", violation->id);
    g_string_append_printf(text, " is missed by %.6g%s%s", violation->amount,
                           *violation->unit ? " " : "", violation->unit);
    if (violation->block)
        g_string_append_printf(text, " in block %s", violation->block);
    if (violation->slot >= 0) {
        g_autofree char *slot = study_slot_name(study, violation->slot);
        g_string_append_printf(text, " %s %s", violation->block ? "of" : "in", slot);
    }
    return g_string_free(text, FALSE);
}
