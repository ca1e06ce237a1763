#include "common/daemon/approval/explanation.h"

#include "common/daemon/approval/revealed.h"
#include "common/report/words.h"
#include "common/study/numbers.h"
#include "common/wire/notes.h"

#include <math.h>

enum { MOST_ROWS = 30, LABEL_COLUMNS = 2, MOST_COLUMNS = LABEL_COLUMNS + 4 };
/* A value below this share of the largest is shown as 0. */
static const double NOISE = 1e-7;

const char *explain_step(Step step)
{
    static const char *const questions[STEP_COUNT] = {
        [STEP_OPEN] = "Which quantities suit you at these prices, if you may build parts of units?",
        [STEP_COMMIT] = "Pick a first plan to try for these quantities. It stays with you.",
        [STEP_BID] = "How much gas would you take at these prices?",
        [STEP_PROPOSE] = "Take note of where electricity stands. What should be tried next?",
        [STEP_QUOTE] = "How much of this can the plan on trial deliver, and at what prices?",
        [STEP_REQUEST] = "What would you take against this quote, if you may build parts of units?",
        [STEP_ORDER] = "What do you order against gas's quotes, building whole units?",
        [STEP_CAP] = "What do you order within these quantities?",
        [STEP_JUDGE] = "Can you deliver exactly this order, and does it beat the agreement so far?",
        [STEP_KEEP] = "Take your last offer as the agreement so far.",
        [STEP_DIVIDE] = "Keep to one part of your choices for a while.",
        [STEP_CLOSE] = "Which quantities suit you at these prices, with the agreed builds?",
        [STEP_DISCLOSE] = "What are your cost and its lower bound?",
        [STEP_FINISH] = "The negotiation is over.",
        [STEP_ADMM] = "Which quantities suit you at these prices, near the other operator's?",
        [STEP_SETTLE] = "Which are the nearest quantities to these that you can keep to exactly?",
        [STEP_PLAN_ALONE] = "Going alone, at the tariff, what do you plan to order or to deliver?",
        [STEP_OPERATE_ALONE] = "Going alone, run your plan on these quantities.",
        [STEP_SURPLUS] = "What is the most that you could pay, and be no worse off than alone?",
        [STEP_PAYMENT] = "A side payment exists. What is your half of the sum that gives it?",
    };
    return questions[step];
}

const char *explain_flag(NoteFlag flag)
{
    static const struct {
        NoteFlag flag;
        const char *words;
    } meanings[] = {
        {FLAG_FRESH, "A plan is newly on trial."},
        {FLAG_DONE, "This stage has nothing left to gain."},
        {FLAG_BETTER, "The order beats the agreement so far."},
        {FLAG_INFEASIBLE, "No operation meets the request."},
        {FLAG_LIMIT, "Your search ended before it reached its gap."},
        {FLAG_SPLIT, "Electricity's choices are divided in two."},
        {FLAG_NEXT, "Nothing is left to gain in this part of electricity's choices."},
        {FLAG_LOCAL, "The prices may hold only near these quantities."},
        {FLAG_UNPROVEN, "The order may not be your best."},
        {FLAG_COMPARE, "You consent to play out going alone."},
        {FLAG_SIDE_PAYMENT, "You consent to a side payment."},
        {FLAG_PUBLISH, "You mean to publish once all have signed."},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(meanings); i++)
        if (meanings[i].flag == flag)
            return meanings[i].words;
    return NULL;
}

typedef struct {
    const char *heading;
    const double *values;
} Column;

/* "120 (80 to 190)": the weighted mean over a period's slots, and their range. */
static char *summarise(const Study *study, const double *values, double noise, int link, int period)
{
    double sum = 0;
    double weight = 0;
    double least = INFINITY;
    double most = -INFINITY;
    for (int slot = 0; slot < study->slot_count; slot++) {
        double value = ROW(values, slot, study->link_count)[link];
        if (study->slots[slot].period != period)
            continue;
        value = fabs(value) > noise ? value : 0;
        sum += study->slots[slot].weight * value;
        weight += study->slots[slot].weight;
        least = fmin(least, value);
        most = fmax(most, value);
    }
    if (g_str_equal(words_amount(least).text, words_amount(most).text))
        return g_strdup(words_amount(most).text);
    return g_strdup_printf("%s (%s to %s)", words_amount(sum / weight).text,
                           words_amount(least).text, words_amount(most).text);
}

static void add_cells(GString *text, const GPtrArray *cells, guint width)
{
    glong sizes[MOST_COLUMNS] = {0};
    for (guint i = 0; i < cells->len; i++)
        sizes[i % width] = MAX(sizes[i % width], g_utf8_strlen(cells->pdata[i], -1));
    for (guint i = 0; i < cells->len; i++) {
        bool last = i % width == width - 1;
        int gap = last ? 0 : (int)(sizes[i % width] - g_utf8_strlen(cells->pdata[i], -1));
        g_string_append_printf(text, "  %s%*s%s", (const char *)cells->pdata[i], gap, "",
                               last ? "\n" : "");
    }
}

/* A row for each link and period. Columns without values are left out. */
static void add_table(GString *text, const Study *study, const Column *offered, int count)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, g_strdup("link"));
    g_ptr_array_add(cells, g_strdup("period"));
    for (int i = 0; i < count; i++)
        if (offered[i].values)
            g_ptr_array_add(cells, g_strdup(offered[i].heading));
    guint width = cells->len;
    if (width == LABEL_COLUMNS)
        return;
    int rows = study->link_count * study->period_count;
    for (int row = 0; row < MIN(rows, MOST_ROWS); row++) {
        int link = row / study->period_count;
        int period = row % study->period_count;
        g_ptr_array_add(cells, g_strdup(study->links[link].id));
        g_ptr_array_add(cells, g_strdup(study->periods[period].id));
        for (const Column *column = offered; column < offered + count; column++)
            if (column->values)
                g_ptr_array_add(
                    cells,
                    summarise(study, column->values,
                              NOISE *
                                  fmax(numbers_peak(column->values, study_entry_count(study)), 1),
                              link, period));
    }
    add_cells(g_string_append_c(text, '\n'), cells, width);
    if (rows > MOST_ROWS)
        g_string_append_printf(text, "  and %d more rows, which --full shows\n", rows - MOST_ROWS);
    g_string_append_printf(
        text,
        "\n  Means over days and outages, with their ranges. Quantities are in %s an hour.\n"
        "  Prices are on top of the tariff, and weighted by risk.\n",
        study->gas_unit);
}

static void add_answer(GString *text, const Study *study, const Note *answer)
{
    gsize start = g_string_append(text, "Answered:")->len;
    if (answer->vectors[VECTOR_QUANTITY])
        g_string_append(text, answer->vectors[VECTOR_PRICE] ? " The quantities and prices below."
                                                            : " The quantities below.");
    if (answer->has_masked)
        g_string_append(text, " Amounts under a one-time mask.");
    for (unsigned flag = 1; flag <= answer->flags; flag <<= 1)
        if ((answer->flags & flag) && explain_flag(flag))
            g_string_append_printf(text, " %s", explain_flag(flag));
    if (answer->slot >= 0) {
        g_autofree char *slot = study_slot_name(study, answer->slot);
        g_string_append_printf(text, " It fails in %s.", slot);
    }
    const char *plain = answer->step == STEP_JUDGE     ? " It can be delivered, but is no better."
                        : answer->step == STEP_PROPOSE ? " The plan on trial is worth an order."
                                                       : " Done.";
    g_string_append_printf(text, "%s\n", text->len == start ? plain : "");
}

static bool explain_note(GString *text, const Daemon *daemon, const Wire__Note *asked,
                         const Wire__Note *given, GError **error)
{
    const Study *study = daemon->study;
    g_autoptr(Note) request = notes_unpack(asked, study);
    g_autoptr(Note) answer = notes_unpack(given, study);
    const char *question = explain_step(request->step);
    g_string_append_printf(text, "Asked:    %s\n", question ? question : asked->step);
    add_answer(text, study, answer);
    const Column columns[] = {{"quantity asked", request->vectors[VECTOR_QUANTITY]},
                              {"price asked", request->vectors[VECTOR_PRICE]},
                              {"your quantity", answer->vectors[VECTOR_QUANTITY]},
                              {"your price", answer->vectors[VECTOR_PRICE]}};
    add_table(text, study, columns, G_N_ELEMENTS(columns));
    g_string_append(text, "\nIt newly reveals:\n");
    if (!answer->has_masked)
        return revealed_describe(text, daemon, request, answer, error);
    g_string_append_printf(
        text, "  - %s\n",
        answer->step == STEP_SURPLUS
            ? "Whether a payment can leave both operators better off than alone."
        : answer->step == STEP_PAYMENT
            ? "The payment. From it and its own gain, the other operator can work out yours."
            : "To the coordinator, the sum of both operators' amounts, but neither alone.");
    return true;
}

static void explain_acceptance(GString *text, const Wire__Invitation *invitation,
                               const Wire__Acceptance *acceptance)
{
    g_string_append_printf(
        text,
        "Asked:    Will you take part? The method is %s, the disclosure %s, and the gap %s.\n",
        negotiation_method_names[invitation->admm != 0],
        disclosure_names[invitation->joint_cost != 0], words_percent(invitation->gap).text);
    if (acceptance->max_rounds > 0)
        g_string_append_printf(text, "Answered: Yes, for at most %u rounds.\n",
                               acceptance->max_rounds);
    else
        g_string_append(text, "Answered: Yes, with no limit on the rounds.\n");
    g_string_append(text, "\nIt reveals nothing of your data.\n");
}

static void explain_signature(GString *text, const Daemon *daemon, const Wire__Outcome *outcome)
{
    const char *what = outcome->n_quantity == 0 ? "that the study ends without a plan"
                       : outcome->status == WIRE__OUTCOME__STATUS__LIMIT
                           ? "this agreement, the best at a limit"
                           : "this agreement";
    g_string_append_printf(text,
                           "Asked:    Will you sign %s?\nAnswered: Yes: your signature, which also "
                           "covers every exchange so far.\n",
                           what);
    const Wire__SidePayment *payment =
        outcome->comparison ? outcome->comparison->side_payment : NULL;
    if (payment && payment->exists)
        g_string_append_printf(text, "Under it you %s a side payment of %s.\n",
                               (payment->amount > 0) == (daemon->role == ROLE_GAS) ? "receive"
                                                                                   : "make",
                               words_amount(fabs(payment->amount)).text);
    else if (payment)
        g_string_append(text, "It finds that no side payment leaves both operators better off.\n");
    const Column columns[] = {{"agreed quantity", outcome->quantity},
                              {"agreed price", outcome->price}};
    add_table(text, daemon->study, columns, outcome->n_quantity > 0 ? G_N_ELEMENTS(columns) : 0);
    g_string_append_printf(
        text, "\nIt reveals nothing new. Your own plan and its cost are in %s/report.html.\n",
        daemon->config->out);
}

static void explain_publication(GString *text, const Wire__Publication *publication)
{
    static const char *const headings[] = {"kind", "id", "period", "units", "capacity"};
    g_string_append_printf(text,
                           "All three have signed. This publishes %s to the coordinator, under "
                           "your signature, and no cost.\n\n",
                           publication->totals ? "the totals of your builds" : "your plan");
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        g_ptr_array_add(cells, g_strdup(headings[i]));
    for (size_t i = 0; i < publication->n_builds; i++) {
        const Wire__Build *build = publication->builds[i];
        g_ptr_array_add(cells, g_strdup(build->table));
        g_ptr_array_add(cells, g_strdup(publication->totals ? "-" : build->id));
        g_ptr_array_add(cells, g_strdup(build->period));
        g_ptr_array_add(cells, g_strdup(words_amount(build->units).text));
        g_ptr_array_add(cells,
                        g_strdup(build->capacity != 0 ? words_amount(build->capacity).text : "-"));
    }
    add_cells(text, cells, G_N_ELEMENTS(headings));
}

bool explain_exchange(GString *text, const Daemon *daemon, const Message *request,
                      const Message *answer, GError **error)
{
    if (answer->note)
        return explain_note(text, daemon, request->note, answer->note, error);
    if (answer->acceptance)
        explain_acceptance(text, request->invitation, answer->acceptance);
    else if (answer->signature)
        explain_signature(text, daemon, request->outcome);
    else if (answer->publication)
        explain_publication(text, answer->publication);
    else
        g_string_append_printf(text, "Answered: A %s, which --full shows.\n", message_kind(answer));
    return true;
}
