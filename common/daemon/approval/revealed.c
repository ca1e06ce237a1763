#include "common/daemon/approval/revealed.h"

#include "common/negotiation/mean_price.h"
#include "common/report/words.h"
#include "common/study/numbers.h"
#include "common/wire/notes.h"

#include <math.h>

/* Values within this share of each other tell the same. */
static const double SAME = 1e-4;
enum { MOST_NAMED = 8 };

/* The earlier answers, as far as they bear on the new one. */
typedef struct {
    const Study *study;
    const double *quantity; /* the new answer's, or NULL */
    const double *price;    /* that goes with it, or NULL */
    double *told;           /* for each slot and link: 1 if that point was told before */
    double *limits;         /* likewise, if it was told to be a limit */
    double *most;           /* for each link: the largest quantity; NAN before the first */
    GHashTable *costs;      /* marginal costs, as words */
    CostPath path;
} History;

static void history_clear(History *history)
{
    g_free(history->told);
    g_free(history->limits);
    g_free(history->most);
    g_hash_table_unref(history->costs);
    cost_path_clear(&history->path);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(History, history_clear)

static bool is_same(double a, double b)
{
    return fabs(a - b) <= SAME * fmax(fmax(fabs(a), fabs(b)), SAME);
}

static const double *price_of(const Note *request, const Note *answer)
{
    return (answer->vectors[VECTOR_PRICE] ? answer : request)->vectors[VECTOR_PRICE];
}

static bool is_at_limit(const Note *answer, int entry)
{
    return answer->vectors[VECTOR_LIMIT_PRICE] && answer->vectors[VECTOR_LIMIT_PRICE][entry] != 0;
}

static Words marginal_cost(const Study *study, const Note *answer, int entry)
{
    return words_amount(answer->vectors[VECTOR_SLOT_PRICE][entry] +
                        study->links[entry % study->link_count].tariff);
}

/* Returns what the move is worth; NAN if it is the first of its path. */
static double follow(History *history, const Note *answer)
{
    if (answer->step == STEP_QUOTE && (answer->flags & FLAG_FRESH))
        cost_path_clear(&history->path);
    double before = history->path.quantity ? history->path.level : NAN;
    cost_path_follow(&history->path, history->study, answer->vectors[VECTOR_QUANTITY],
                     answer->vectors[VECTOR_MEAN_PRICE]);
    return history->path.level - before;
}

static void remember(History *history, const Note *request, const Note *answer)
{
    const Study *study = history->study;
    const double *quantity = answer->vectors[VECTOR_QUANTITY];
    const double *price = price_of(request, answer);
    for (int entry = 0; quantity && entry < study_entry_count(study); entry++) {
        double *most = &history->most[entry % study->link_count];
        *most = fmax(*most, quantity[entry]);
        if (answer->vectors[VECTOR_SLOT_PRICE])
            g_hash_table_add(history->costs, g_strdup(marginal_cost(study, answer, entry).text));
        if (!is_same(quantity[entry], history->quantity[entry]))
            continue;
        if (!history->price || (price && is_same(price[entry], history->price[entry])))
            history->told[entry] = 1;
        if (is_at_limit(answer, entry))
            history->limits[entry] = 1;
    }
    if (answer->vectors[VECTOR_MEAN_PRICE])
        follow(history, answer);
}

static bool read_history(History *history, const Daemon *daemon, GError **error)
{
    Role role = daemon->role;
    for (uint32_t i = 1; i <= transcript_answers(daemon->transcript, role); i++) {
        g_autoptr(Message) asked = daemon_recall(daemon, RECORD_REQUEST, role, i, error);
        g_autoptr(Message) given =
            asked ? daemon_recall(daemon, RECORD_ANSWER, role, i, error) : NULL;
        if (!given)
            return false;
        if (!given->note)
            continue;
        g_autoptr(Note) request = notes_unpack(asked->note, daemon->study);
        g_autoptr(Note) answer = notes_unpack(given->note, daemon->study);
        remember(history, request, answer);
    }
    return true;
}

/* A line that names the first few items. */
static void add_list(GString *text, const char *lead, const GPtrArray *items)
{
    if (items->len == 0)
        return;
    g_string_append_printf(text, "  - %s:", lead);
    for (guint i = 0; i < MIN(items->len, MOST_NAMED); i++)
        g_string_append_printf(text, "%s %s", i > 0 ? ";" : "", (const char *)items->pdata[i]);
    if (items->len > MOST_NAMED)
        g_string_append_printf(text, "; and %u more", items->len - MOST_NAMED);
    g_string_append(text, ".\n");
}

static void add_links(GString *text, const History *history, const Note *answer)
{
    const Study *study = history->study;
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) limits = g_ptr_array_new_with_free_func(g_free);
    for (int link = 0; link < study->link_count; link++) {
        const char *id = study->links[link].id;
        double most = 0;
        int limited = 0;
        for (int entry = link; entry < study_entry_count(study); entry += study->link_count) {
            most = fmax(most, history->quantity[entry]);
            limited += is_at_limit(answer, entry) && history->limits[entry] == 0;
        }
        double before = history->most[link];
        if (most > before && !is_same(most, before))
            g_ptr_array_add(records,
                            g_strdup_printf("%s at %s, up from %s", words_amount(most).text, id,
                                            words_amount(before).text));
        if (limited > 0)
            g_ptr_array_add(
                limits, g_strdup_printf("%s in %d of %d slots", id, limited, study->slot_count));
    }
    add_list(text, "Larger quantities than before", records);
    add_list(text, "That the quantity is at a limit of your network", limits);
}

static void add_costs(GString *text, History *history, const Note *answer)
{
    const Study *study = history->study;
    g_autoptr(GPtrArray) costs = g_ptr_array_new_with_free_func(g_free);
    for (int entry = 0; answer->vectors[VECTOR_SLOT_PRICE] && entry < study_entry_count(study);
         entry++) {
        Words cost = marginal_cost(study, answer, entry);
        if (g_hash_table_add(history->costs, g_strdup(cost.text)))
            g_ptr_array_add(costs, g_strdup(cost.text));
    }
    add_list(text, "These exact marginal costs, which may be the prices of supplies", costs);
    double worth = answer->vectors[VECTOR_MEAN_PRICE] ? follow(history, answer) : NAN;
    if (fabs(worth) > 0)
        g_string_append_printf(
            text, "  - That your cost is %s %s than at your last %s, but not its level.\n",
            words_amount(fabs(worth)).text,
            (worth > 0) == (answer->step == STEP_QUOTE) ? "higher" : "lower",
            answer->step == STEP_QUOTE ? "quote" : "bid or order");
}

bool revealed_describe(GString *text, const Daemon *daemon, const Note *request, const Note *answer,
                       GError **error)
{
    const Study *study = daemon->study;
    int entries = study_entry_count(study);
    if (!answer->vectors[VECTOR_QUANTITY]) {
        g_string_append(text, "  - Only what the words above say.\n");
        return true;
    }
    g_auto(History)
        history = {study,
                   answer->vectors[VECTOR_QUANTITY],
                   price_of(request, answer),
                   numbers_new(entries),
                   numbers_new(entries),
                   numbers_new(study->link_count),
                   .costs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    for (int link = 0; link < study->link_count; link++)
        history.most[link] = NAN;
    if (!read_history(&history, daemon, error))
        return false;
    gsize start = text->len;
    int fresh = entries - (int)numbers_dot(history.told, history.told, entries);
    if (fresh > 0)
        g_string_append_printf(
            text, "  - A new point of your %s curve at %d of the %d links and slots.\n",
            daemon->role == ROLE_GAS ? "supply" : "demand", fresh, entries);
    add_links(text, &history, answer);
    add_costs(text, &history, answer);
    if (text->len == start)
        g_string_append(text,
                        "  - No quantity, price or limit that an earlier answer did not hold.\n");
    return true;
}
