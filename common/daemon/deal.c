#include "common/daemon/deal.h"

#include "common/report/deal_record.h"
#include "common/report/record.h"

#define EARLIER_RELEASE "a party runs an earlier release"

/* A loss below this share of the objective is the solver's noise. */
static const double NEGLIGIBLE_LOSS = 1e-6;

void deal_warn_of_revision(const Config *config, int revision)
{
    if (revision == FIRST_REVISION && (config->compare || config->publish != PUBLISH_NOTHING))
        log_line(LEVEL_WARNING, EARLIER_RELEASE ", so this run can have no comparison with going "
                                                "alone, no side payment and no publication");
}

static const char *obstacle(int revision, const DealTerms *terms)
{
    static const char *const causes[] = {
        [COMPARISON_UNASKED] = "not all three configs say 'compare: yes'",
        [COMPARISON_MADE] = "not both operators' configs say 'side_payment: yes'",
        [COMPARISON_STOPPED] = "the run was stopped first",
        [COMPARISON_INFEASIBLE] = "going alone, the operators cannot serve the demand",
    };
    return revision == FIRST_REVISION ? EARLIER_RELEASE : causes[terms->comparison];
}

static void add_sentence(GStrvBuilder *sentences, const char *what, const char *why)
{
    g_autofree char *sentence = g_strdup_printf("%s: %s.", what, why);
    log_line(LEVEL_WARNING, "%s", sentence);
    g_strv_builder_add(sentences, sentence);
}

json_t *deal_members(const Config *config, int revision, const DealTerms *terms, bool has_plan)
{
    g_autoptr(GStrvBuilder) sentences = g_strv_builder_new();
    if (config->compare && terms->comparison != COMPARISON_MADE)
        add_sentence(sentences, "There is no comparison with going alone",
                     obstacle(revision, terms));
    if (config->side_payment && terms->finding == PAYMENT_UNASKED)
        add_sentence(sentences, "No side payment was worked out", obstacle(revision, terms));
    if (config->publish != PUBLISH_NOTHING && revision == FIRST_REVISION)
        add_sentence(sentences, "Nothing can be published", EARLIER_RELEASE);
    g_auto(GStrv) unavailable = g_strv_builder_end(sentences);
    return deal_record_new(terms, has_plan, unavailable);
}

bool deal_allows(const Config *config, Step step)
{
    return step == STEP_PLAN_ALONE || step == STEP_OPERATE_ALONE ? config->compare
                                                                 : config->side_payment;
}

bool deal_declines(const Config *config, const Message *answer)
{
    if (!answer->signature || config->sign != SIGN_UNLESS_WORSE_OFF)
        return answer->signature && config->sign == SIGN_NO;
    g_autoptr(json_t) record = record_read(config->out, NULL);
    if (record && !record_has_plan(record))
        return false;
    double gain =
        member_number(record, member(record, "gain_after_payment") ? "gain_after_payment" : "gain");
    return !(gain >= -NEGLIGIBLE_LOSS * fabs(member_number(record, "alone.objective")));
}

bool deal_asks(const Config *config, const Message *answer)
{
    return config->sign == SIGN_ASK && (answer->signature || answer->publication);
}
