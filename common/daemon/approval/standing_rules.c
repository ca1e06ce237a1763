#include "common/daemon/approval/standing_rules.h"

#include "common/report/words.h"
#include "common/study/numbers.h"
#include "common/wire/notes.h"

#include <math.h>

/* Quantities and prices carry this much of the solver's noise, relative to the largest. */
static const double NOISE = 1e-9;

/* Names the value that lies furthest outside. A limit of NAN is none. */
static char *find_outlier(const Study *study, const double *values, const double range[2],
                          const char *what, const char *key)
{
    int count = values ? study_entry_count(study) : 0;
    double most = NOISE * numbers_peak(values, count);
    int worst = -1;
    for (int entry = 0; entry < count; entry++) {
        double excess = fmax(range[0] - values[entry], values[entry] - range[1]);
        if (excess > most) {
            most = excess;
            worst = entry;
        }
    }
    if (worst < 0)
        return NULL;
    bool low = values[worst] < range[0];
    g_autofree char *slot = study_slot_name(study, worst / study->link_count);
    return g_strdup_printf(
        "The %s %s at link %s (%s) is %s unasked_%s_%s, %s.", what,
        words_amount(values[worst]).text, study->links[worst % study->link_count].id, slot,
        low ? "below" : "above", key, low ? "min" : "max", words_amount(range[!low]).text);
}

static char *check_note(const Daemon *daemon, const Wire__Note *wire, const char *whose)
{
    const StandingRules *rules = &daemon->config->rules;
    g_autoptr(Note) note = notes_unpack(wire, daemon->study);
    const NoteVector vectors[] = {VECTOR_QUANTITY, VECTOR_SLOT_PRICE, VECTOR_PRICE};
    char *outlier = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(vectors) && !outlier; i++) {
        bool quantity = vectors[i] == VECTOR_QUANTITY;
        const char *key = quantity ? "quantity" : "price";
        g_autofree char *what = g_strdup_printf("%s %s", whose, key);
        outlier = find_outlier(daemon->study, note->vectors[vectors[i]],
                               quantity ? rules->quantity : rules->price, what, key);
    }
    return outlier;
}

char *standing_rules_objection(const Daemon *daemon, const Message *request, const Message *answer)
{
    int exchanges = daemon->config->rules.exchanges;
    if (exchanges == 0)
        return g_strdup("The config has no standing rules, which 'unasked_exchanges' begins.");
    if (!answer->acceptance && (!answer->note || answer->note->masked.len > 0))
        return g_strdup("No standing rule covers a message of this kind.");
    if ((int64_t)answer->sequence + daemon->handover.requests > exchanges)
        return g_strdup_printf("The study has had more than its %d unasked_exchanges.", exchanges);
    if (!answer->note)
        return NULL;
    char *outlier = check_note(daemon, answer->note, "answer's");
    /* An answer also shows a point of the curve where the request puts it. */
    return outlier || answer->note->n_vectors == 0 ? outlier
                                                   : check_note(daemon, request->note, "request's");
}
