#include "common/daemon/privacy_receipt.h"

#include "common/methods/link_curve.h"
#include "common/model/private_value.h"
#include "common/report/json.h"
#include "common/study/numbers.h"
#include "common/wire/notes.h"
#include "common/wire/transcript.h"

/* A number shows exactly if a message holds it to within this share. */
static const double EXACT = 1e-6;
/* A price is that of the true curve if it lies within this share of it. */
static const double NEAR = 1e-2;
/* A curve is traced to this many times the largest quantity that was sent at its link. */
static const double REACH = 1.25;

typedef struct {
    double quantity;
    double price; /* tariff included */
} Point;

typedef struct {
    int slot;     /* the one whose curve is shown */
    GArray *sent; /* Point, in that slot */
    double most;  /* of the quantities that were sent in any slot */
} LinkLog;

typedef struct {
    const Study *study;
    GArray *values; /* PrivateValue, from the least up */
    int *shown_in;  /* for each: the first answer that held it, or 0 */
    LinkLog *links;
    int answers; /* that held quantities */
} Tally;

static int by_value(const void *a, const void *b)
{
    double left = ((const PrivateValue *)a)->value;
    double right = ((const PrivateValue *)b)->value;
    return (left > right) - (left < right);
}

static bool is_within(double a, double b, double share)
{
    return fabs(a - b) <= share * fmax(fabs(a), fabs(b));
}

/* A supply has one price in each period, and they are often the same. */
static bool repeats(const GArray *values, const PrivateValue *value)
{
    for (guint i = values->len; i-- > 0;) {
        const PrivateValue *earlier = &g_array_index(values, PrivateValue, i);
        if (earlier->id != value->id)
            break;
        if (earlier->is_price == value->is_price && earlier->value == value->value)
            return true;
    }
    return false;
}

static GArray *list_values(const Operator *owner)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(PrivateValue));
    owner->list_private_values(owner, all);
    GArray *values = g_array_new(FALSE, FALSE, sizeof(PrivateValue));
    for (guint i = 0; i < all->len; i++) {
        const PrivateValue *value = &g_array_index(all, PrivateValue, i);
        if (isfinite(value->value) && value->value != 0 && !repeats(values, value))
            g_array_append_vals(values, value, 1);
    }
    g_array_sort(values, by_value);
    return values;
}

static void look_for(Tally *tally, double number, bool is_price, int link, int sequence)
{
    const PrivateValue *values = (const PrivateValue *)(void *)tally->values->data;
    double margin = EXACT * fabs(number);
    guint low = 0;
    for (guint high = tally->values->len; low < high;) {
        guint middle = (low + high) / 2;
        if (values[middle].value < number - margin)
            low = middle + 1;
        else
            high = middle;
    }
    for (guint i = low; i < tally->values->len && values[i].value <= number + margin; i++)
        if (tally->shown_in[i] == 0 && values[i].is_price == is_price &&
            (values[i].link < 0 || values[i].link == link))
            tally->shown_in[i] = sequence;
}

/* The multiplier that goes with an answer's quantity; NAN if it has none. */
static double price_told(const Note *request, const Note *answer, int entry)
{
    double *const *asked = request->vectors;
    double *const *given = answer->vectors;
    if (given[VECTOR_SLOT_PRICE] || given[VECTOR_PRICE])
        return given[given[VECTOR_SLOT_PRICE] ? VECTOR_SLOT_PRICE : VECTOR_PRICE][entry];
    if (request->step == STEP_PLAN_ALONE && !asked[VECTOR_QUANTITY])
        return 0;
    if (!asked[VECTOR_PRICE] || asked[VECTOR_SLOT_PRICE] || request->step == STEP_SETTLE)
        return NAN;
    /* Only electricity answers a penalty without a price. */
    if (!asked[VECTOR_PENALTY] || !asked[VECTOR_QUANTITY])
        return asked[VECTOR_PRICE][entry];
    double move = given[VECTOR_QUANTITY][entry] - asked[VECTOR_QUANTITY][entry];
    return asked[VECTOR_PRICE][entry] + asked[VECTOR_PENALTY][entry] * move;
}

static void add_point(GArray *points, Point point)
{
    for (guint i = 0; i < points->len; i++) {
        const Point *known = &g_array_index(points, Point, i);
        if (is_within(known->quantity, point.quantity, NEAR / 10) &&
            is_within(known->price, point.price, NEAR / 10))
            return;
    }
    g_array_append_val(points, point);
}

/* A number that merely repeats the request's tells nothing. */
static bool is_echo(const Note *request, const Note *answer, NoteVector vector, int entry)
{
    return request->vectors[vector] &&
           is_within(request->vectors[vector][entry], answer->vectors[vector][entry], EXACT);
}

static void take_exchange(Tally *tally, const Note *request, const Note *answer, int sequence)
{
    const Study *study = tally->study;
    const double *quantity = answer->vectors[VECTOR_QUANTITY];
    tally->answers += quantity != NULL;
    for (int slot = 0; quantity && slot < study->slot_count; slot++)
        for (int link = 0; link < study->link_count; link++) {
            int entry = slot * study->link_count + link;
            LinkLog *log = &tally->links[link];
            double tariff = study->links[link].tariff;
            log->most = fmax(log->most, quantity[entry]);
            if (!is_echo(request, answer, VECTOR_QUANTITY, entry))
                look_for(tally, quantity[entry], false, link, sequence);
            const NoteVector prices[] = {VECTOR_PRICE, VECTOR_SLOT_PRICE};
            for (size_t i = 0; i < G_N_ELEMENTS(prices); i++)
                if (answer->vectors[prices[i]] && !is_echo(request, answer, prices[i], entry))
                    look_for(tally, tariff + answer->vectors[prices[i]][entry], true, link,
                             sequence);
            double price = price_told(request, answer, entry);
            if (slot == log->slot && !isnan(price))
                add_point(log->sent, (Point){quantity[entry], tariff + price});
        }
}

static Note *read_note(const Transcript *transcript, RecordKind kind, const Operator *owner,
                       uint32_t sequence, GError **error)
{
    const Record *record = transcript_find(transcript, kind, owner->role, sequence);
    g_autoptr(GBytes) bytes = transcript_payload(transcript, record, error);
    g_autoptr(Message) message = bytes ? message_unpack(bytes) : NULL;
    return message && message->note ? notes_unpack(message->note, owner->study) : NULL;
}

/* The daemon's own Transcript belongs to another thread. */
static bool read_exchanges(Tally *tally, const Operator *owner, const char *folder, GError **error)
{
    g_autofree char *file = g_build_filename(folder, TRANSCRIPT_FILE, NULL);
    g_autoptr(Transcript) transcript = transcript_open(file, false, error);
    for (uint32_t i = 1; !*error && i <= transcript_answers(transcript, owner->role); i++) {
        g_autoptr(Note) answer = read_note(transcript, RECORD_ANSWER, owner, i, error);
        g_autoptr(Note) request =
            answer ? read_note(transcript, RECORD_REQUEST, owner, i, error) : NULL;
        if (request)
            take_exchange(tally, request, answer, (int)i);
    }
    return !*error;
}

/* The slot without an outage in which the link carries most. */
static int busiest_slot(const OperatorResult *result, int link)
{
    const Study *study = result->owner->study;
    int best = 0;
    for (int slot = 1; slot < study->slot_count; slot++)
        if (study->slots[slot].state == NORMAL_STATE &&
            ROW(result->offtake, slot, study->link_count)[link] >
                ROW(result->offtake, best, study->link_count)[link])
            best = slot;
    return best;
}

/* A curve is monotone, so it is known between two points that have the same price. */
static bool is_revealed(const GArray *sent, Point point, double half_step)
{
    bool below = false;
    bool above = false;
    for (guint i = 0; i < sent->len; i++) {
        const Point *told = &g_array_index(sent, Point, i);
        bool same = is_within(told->price, point.price, NEAR);
        below |= same && told->quantity <= point.quantity + half_step;
        above |= same && told->quantity >= point.quantity - half_step;
    }
    return below && above;
}

static json_t *curve_figures(const OperatorResult *result, const LinkLog *log, int link,
                             double reach)
{
    double prices[CURVE_POINTS];
    link_curve_trace(result, log->slot, link, reach, prices);
    json_t *curve = json_array();
    for (int i = 0; i < CURVE_POINTS; i++) {
        Point point = {link_curve_quantity(reach, i), prices[i]};
        if (isfinite(point.price))
            json_array_append_new(
                curve, json_pack("{sf sf sb}", "quantity", point.quantity, "price", point.price,
                                 "revealed",
                                 is_revealed(log->sent, point, link_curve_quantity(reach, 0))));
    }
    return curve;
}

static json_t *link_figures(const OperatorResult *result, const Tally *tally)
{
    const Study *study = tally->study;
    double busiest = 0;
    for (int link = 0; link < study->link_count; link++)
        busiest = fmax(busiest, tally->links[link].most);
    json_t *links = json_array();
    for (int link = 0; link < study->link_count; link++) {
        const LinkLog *log = &tally->links[link];
        double reach = REACH * (log->most > NEAR * NEAR * busiest ? log->most : fmax(busiest, 1));
        json_t *sent = json_array();
        for (guint i = 0; i < log->sent->len; i++) {
            const Point *point = &g_array_index(log->sent, Point, i);
            json_array_append_new(sent, json_pack("[ff]", point->quantity, point->price));
        }
        g_autofree char *slot = study_slot_name(study, log->slot);
        json_array_append_new(links,
                              json_pack("{ss ss sf so so}", "id", study->links[link].id, "slot",
                                        slot, "step", reach / CURVE_POINTS, "curve",
                                        curve_figures(result, log, link, reach), "sent", sent));
    }
    return links;
}

static json_t *value_figures(const Tally *tally, bool prices)
{
    json_t *shown = json_array();
    int count = 0;
    for (guint i = 0; i < tally->values->len; i++) {
        const PrivateValue *value = &g_array_index(tally->values, PrivateValue, i);
        count += value->is_price == prices;
        if (value->is_price == prices && tally->shown_in[i] > 0)
            json_array_append_new(shown, json_pack("{ss ss ss sf si}", "table", value->table, "id",
                                                   value->id, "what", value->what, "value",
                                                   value->value, "answer", tally->shown_in[i]));
    }
    return json_pack("{si so}", "count", count, "shown", shown);
}

json_t *privacy_receipt(const OperatorResult *result, const char *folder, bool with_curves,
                        GError **error)
{
    const Study *study = result->owner->study;
    g_autoptr(GArray) values = list_values(result->owner);
    g_autofree int *shown_in = g_new0(int, values->len + 1);
    g_autofree LinkLog *links = g_new(LinkLog, (gsize)study->link_count + 1);
    for (int link = 0; link < study->link_count; link++)
        links[link] =
            (LinkLog){busiest_slot(result, link), g_array_new(FALSE, FALSE, sizeof(Point)), 0};
    Tally tally = {study, values, shown_in, links, 0};
    json_t *receipt = NULL;
    if (read_exchanges(&tally, result->owner, folder, error))
        receipt = json_pack("{si so so so}", "answers", tally.answers, "prices",
                            value_figures(&tally, true), "capacities", value_figures(&tally, false),
                            "links", with_curves ? link_figures(result, &tally) : json_null());
    for (int link = 0; link < study->link_count; link++)
        g_array_unref(links[link].sent);
    return receipt;
}
