#include "coordinator/upgrade.h"

#include "common/study/numbers.h"
#include "common/wire/notes.h"

/* Where the exchanges so far have left the study. */
typedef struct {
    const Study *study;
    Handover handover;
    int disclosures[OPERATOR_COUNT];
    Note *owed; /* a request without which the operators would be out of step; or NULL */
    Role owed_to;
} Position;

static void position_clear(Position *position)
{
    handover_clear(&position->handover);
    note_destroy(position->owed);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Position, position_clear)

static void take_vectors(Position *position, const Note *note)
{
    Handover *handover = &position->handover;
    int count = study_entry_count(position->study);
    if (note->vectors[VECTOR_QUANTITY])
        numbers_replace(&handover->quantity, note->vectors[VECTOR_QUANTITY], count);
    if (note->vectors[VECTOR_PRICE])
        numbers_replace(&handover->price, note->vectors[VECTOR_PRICE], count);
}

/* The agreement if there is one, and else what electricity last asked for. */
static void note_terms(Position *position, Role role, const Note *request, const Note *answer)
{
    bool better = answer->flags & FLAG_BETTER;
    if (position->handover.agreed && !better)
        return;
    position->handover.agreed = better;
    if (better || request->step == STEP_OPEN || request->step == STEP_COMMIT ||
        request->step == STEP_ADMM)
        take_vectors(position, request);
    if (role == ROLE_ELECTRICITY)
        take_vectors(position, answer);
}

static void owe(Position *position, Role role, Step step, unsigned flags, const Note *source)
{
    position->owed = note_new(step, flags);
    position->owed_to = role;
    for (NoteVector vector = 0; source && vector < VECTOR_COUNT; vector++)
        note_put(position->owed, position->study, vector, source->vectors[vector]);
}

/* Mean prices form a chain, so gas must see each of electricity's. Both must hold the same
 * agreement, and keep to the same part of electricity's choices. */
static void note_debt(Position *position, const Note *request, const Note *answer)
{
    Step step = request->step;
    if (step == STEP_COMMIT || step == STEP_CLOSE || step == STEP_DISCLOSE || step == STEP_FINISH)
        return;
    g_clear_pointer(&position->owed, note_destroy);
    if (answer->flags & FLAG_INFEASIBLE)
        return;
    if (step == STEP_BID) {
        owe(position, ROLE_GAS, STEP_PROPOSE, 0, answer);
        note_put(position->owed, position->study, VECTOR_PRICE, request->vectors[VECTOR_PRICE]);
    } else if ((step == STEP_ORDER || step == STEP_CAP) && answer->vectors[VECTOR_MEAN_PRICE]) {
        owe(position, ROLE_GAS, STEP_JUDGE, 0, answer);
    } else if (step == STEP_JUDGE && (answer->flags & FLAG_BETTER)) {
        owe(position, ROLE_ELECTRICITY, STEP_KEEP, 0, NULL);
    } else if (step == STEP_PROPOSE && (answer->flags & (FLAG_SPLIT | FLAG_NEXT))) {
        owe(position, ROLE_ELECTRICITY, STEP_DIVIDE, answer->flags & FLAG_NEXT, NULL);
    } else if (step == STEP_DIVIDE) {
        owe(position, ROLE_GAS, STEP_PROPOSE, answer->flags & FLAG_SPLIT, NULL);
    }
}

static bool read_exchange(Position *position, const Daemon *daemon, Role role, uint32_t sequence,
                          GError **error)
{
    g_autoptr(Message) asked = daemon_recall(daemon, RECORD_REQUEST, role, sequence, error);
    g_autoptr(Message) given =
        asked ? daemon_recall(daemon, RECORD_ANSWER, role, sequence, error) : NULL;
    if (!given || !asked->note || !given->note || step_belongs_to_deal(notes_step(asked->note)))
        return given != NULL;
    g_autoptr(Note) request = notes_unpack(asked->note, daemon->study);
    g_autoptr(Note) answer = notes_unpack(given->note, daemon->study);
    position->handover.rounds = MAX(position->handover.rounds, (int)asked->round);
    position->handover.divided |= request->step == STEP_DIVIDE && (answer->flags & FLAG_SPLIT);
    position->disclosures[role] += request->step == STEP_DISCLOSE;
    if (!(answer->flags & FLAG_INFEASIBLE))
        note_terms(position, role, request, answer);
    note_debt(position, request, answer);
    return true;
}

static bool read_position(const Daemon *daemon, Position *position, GError **error)
{
    position_clear(position);
    *position = (Position){daemon->study, .handover.rounds = daemon->handover.rounds};
    uint32_t answers[OPERATOR_COUNT] = {0};
    for (int i = 0; i < transcript_count(daemon->transcript); i++) {
        const Record *record = transcript_record(daemon->transcript, i);
        if (record->kind == RECORD_ANSWER &&
            !read_exchange(position, daemon, record->role, ++answers[record->role], error))
            return false;
    }
    /* The two masks cancel only if both operators have used as many. */
    if (!position->owed &&
        position->disclosures[ROLE_GAS] < position->disclosures[ROLE_ELECTRICITY])
        owe(position, ROLE_GAS, STEP_DISCLOSE, 0, NULL);
    return true;
}

static void announce(const Daemon *daemon, const char *cause, const char *where)
{
    const Handover *handover = &daemon->handover;
    g_autofree char *start =
        handover->quantity ? g_strdup_printf("the quantities and prices that it had after round %d",
                                             handover->rounds)
                           : g_strdup("its start");
    g_autofree char *text =
        g_strdup_printf("%s. The study goes on from %s, %s", cause, start, where);
    log_line(LEVEL_WARNING, "%s", text);
    if (daemon->progress) {
        printf("notice %s\n", text);
        (void)fflush(stdout);
    }
}

bool upgrade_to_new_run(Daemon *daemon, Hub *hub, const char *cause, GError **error)
{
    g_auto(Position) position = {0};
    if (!read_position(daemon, &position, error))
        return false;
    Handover *handover = &position.handover;
    handover->agreed = handover->divided = false;
    handover->replaces = true;
    memcpy(handover->earlier_run, daemon->run, RUN_BYTES);
    if (!daemon_start_afresh(daemon, handover, error))
        return false;
    hub_begin_run(hub);
    announce(daemon, cause, "in a new run. Each party keeps the earlier transcript in its folder");
    return true;
}

static bool exchange(Hub *hub, Role role, GBytes *request, GError **error)
{
    g_autoptr(Message) answer = request && hub_post(hub, role, request, error)
                                    ? hub_await(hub, role, G_MAXINT64, error)
                                    : NULL;
    return answer != NULL;
}

bool upgrade_within_run(Daemon *daemon, Hub *hub, GError **error)
{
    const Transcript *transcript = daemon->transcript;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        hub_skip(hub, role, transcript_answers(transcript, role));
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        const Record *open =
            transcript_find(transcript, RECORD_REQUEST, role, hub_posted(hub, role) + 1);
        if (open && !exchange(hub, role, transcript_payload(transcript, open, error), error))
            return false;
    }
    g_auto(Position) position = {0};
    while (read_position(daemon, &position, error) && position.owed) {
        Message header = hub_header(hub, position.owed_to, position.handover.rounds);
        if (!exchange(hub, position.owed_to, notes_pack(header, position.owed, daemon->study, NULL),
                      error))
            return false;
    }
    if (*error || !daemon_take_over(daemon, &position.handover, error))
        return false;
    announce(daemon, UPGRADE_CAUSE, "in the same run");
    return true;
}
