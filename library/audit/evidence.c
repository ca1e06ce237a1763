#include "library/audit/evidence.h"

#include "common/daemon/checkpoint.h"
#include "common/report/publish.h"
#include "common/wire/failure.h"
#include "common/wire/publication.h"

Evidence *evidence_open(const char *place, GError **error)
{
    g_autoptr(Evidence) evidence = g_new0(Evidence, 1);
    evidence->published = json_object();
    evidence->folder = g_file_test(place, G_FILE_TEST_IS_DIR) ? g_strdup(place) : NULL;
    g_autofree char *file =
        g_build_filename(place, evidence->folder ? TRANSCRIPT_FILE : NULL, NULL);
    evidence->transcript = transcript_open(file, false, error);
    return evidence->transcript && preamble_read(evidence->transcript, &evidence->preamble, error)
               ? g_steal_pointer(&evidence)
               : NULL;
}

void evidence_close(Evidence *evidence)
{
    if (!evidence)
        return;
    g_free(evidence->folder);
    transcript_close(evidence->transcript);
    preamble_clear(&evidence->preamble);
    certificate_destroy(evidence->certificate);
    json_decref(evidence->published);
    g_free(evidence);
}

bool evidence_sent(const Evidence *evidence, const Record *record)
{
    RecordKind own = evidence->preamble.role == ROLE_COORDINATOR ? RECORD_REQUEST : RECORD_ANSWER;
    return record->kind == own || record->kind == RECORD_SENT_ASIDE;
}

static char *file_beside(const Evidence *evidence, const char *name)
{
    g_autofree char *file =
        evidence->folder ? g_build_filename(evidence->folder, name, NULL) : NULL;
    return file && g_file_test(file, G_FILE_TEST_EXISTS) ? g_steal_pointer(&file) : NULL;
}

static bool verify_chain(const Evidence *evidence, GError **error)
{
    const Transcript *transcript = evidence->transcript;
    if (transcript_damage(transcript))
        return failure_set(error, EXIT_RUN_FAILED, "%s: the chain is broken: record %d %s",
                           transcript_file(transcript), transcript_count(transcript) + 1,
                           transcript_damage(transcript));
    g_autofree char *file = file_beside(evidence, CHECKPOINT_FILE);
    g_auto(Checkpoint) checkpoint = {0};
    return !file || (checkpoint_read(evidence->folder, &checkpoint, error) &&
                     checkpoint_covers(&checkpoint, transcript, error));
}

static Message *read_message(const Transcript *transcript, RecordKind kind, Role role,
                             uint32_t sequence)
{
    const Record *record = transcript_find(transcript, kind, role, sequence);
    g_autoptr(GBytes) bytes = record ? transcript_payload(transcript, record, NULL) : NULL;
    return bytes ? message_unpack(bytes) : NULL;
}

static bool has_signable_lengths(const Message *request, const Wire__Signatures *signatures)
{
    const Wire__Outcome *outcome = request ? request->outcome : NULL;
    return outcome && request->study.len == STUDY_HASH_BYTES && request->run.len == RUN_BYTES &&
           outcome->status >= WIRE__OUTCOME__STATUS__OPTIMAL &&
           outcome->status <= WIRE__OUTCOME__STATUS__INFEASIBLE &&
           outcome->n_price == outcome->n_quantity &&
           outcome->electricity_exchanges.len == HASH_BYTES &&
           outcome->gas_exchanges.len == HASH_BYTES &&
           signatures->electricity.len == SIGNATURE_BYTES &&
           signatures->gas.len == SIGNATURE_BYTES && signatures->coordinator.len == SIGNATURE_BYTES;
}

static bool verify_publication(Evidence *evidence, Role role, uint32_t sequence, GError **error)
{
    g_autoptr(Message) answer = read_message(evidence->transcript, RECORD_ANSWER, role, sequence);
    if (!answer || !answer->publication)
        return true;
    if (!publication_is_signed(answer->publication, evidence->certificate, role))
        return failure_set(error, EXIT_RUN_FAILED, "%s: its publication is not what %s signed",
                           transcript_file(evidence->transcript), role_name(role));
    json_object_set_new(evidence->published, role_name(role),
                        publication_unpack(answer->publication));
    return true;
}

/* Whoever holds a transcript can rebuild its chain, but not the other parties' signatures. */
static bool verify_signatures(Evidence *evidence, Role role, GError **error)
{
    const Transcript *transcript = evidence->transcript;
    uint32_t last = transcript_requests(transcript, role);
    g_autoptr(Message) closing = read_message(transcript, RECORD_REQUEST, role, last);
    if (!closing || !closing->signatures)
        return true;
    Keyring keys = {0};
    for (int party = 0; party < PARTY_COUNT; party++)
        memcpy(keys.parties[party].signing, evidence->preamble.keys[party], KEY_BYTES);
    g_autoptr(Message) outcome = read_message(transcript, RECORD_REQUEST, role, last - 1);
    g_autoptr(Certificate) certificate =
        has_signable_lengths(outcome, closing->signatures) ? certificate_new(outcome, &keys) : NULL;
    if (!certificate || !certificate_add_all(certificate, closing->signatures))
        return failure_set(error, EXIT_RUN_FAILED, "%s: a signature is not valid",
                           transcript_file(transcript));
    uint8_t digest[HASH_BYTES];
    transcript_digest(transcript, role, last - 2, digest);
    if (memcmp(digest, certificate->exchanges[role], HASH_BYTES) != 0)
        return failure_set(error, EXIT_RUN_FAILED,
                           "%s: its messages with %s are not those that the parties signed",
                           transcript_file(transcript), role_name(role));
    certificate_destroy(evidence->certificate);
    evidence->certificate = g_steal_pointer(&certificate);
    return verify_publication(evidence, role, last, error);
}

static bool have_same_signatures(const Certificate *a, const Certificate *b)
{
    return memcmp(a->signatures, b->signatures, sizeof a->signatures) == 0;
}

static bool verify_agreement(const Evidence *evidence, GError **error)
{
    g_autofree char *file = file_beside(evidence, CERTIFICATE_FILE);
    if (!file)
        return true;
    g_autoptr(Certificate) stored = certificate_read(file, error);
    return stored &&
           (!evidence->certificate || have_same_signatures(stored, evidence->certificate) ||
            failure_set(error, EXIT_RUN_FAILED,
                        "%s: not the agreement that the transcript ends with", file));
}

static bool verify_plan(const Evidence *evidence, GError **error)
{
    g_autofree char *file = file_beside(evidence, "plan.csv");
    if (!file || evidence->preamble.role != ROLE_COORDINATOR ||
        json_object_size(evidence->published) == 0)
        return true;
    g_autofree char *published = published_plan_text(evidence->published);
    g_autofree char *stored = NULL;
    return g_file_get_contents(file, &stored, NULL, error) &&
           (g_strcmp0(stored, published) == 0 ||
            failure_set(error, EXIT_RUN_FAILED, "%s: not the plan that the operators published",
                        file));
}

bool evidence_verify(Evidence *evidence, GError **error)
{
    return verify_chain(evidence, error) && verify_signatures(evidence, ROLE_ELECTRICITY, error) &&
           verify_signatures(evidence, ROLE_GAS, error) && verify_agreement(evidence, error) &&
           verify_plan(evidence, error);
}

static bool compare_exchanges(const Evidence *a, const Evidence *b, Role role, int *shared,
                              GError **error)
{
    uint32_t count_a =
        transcript_requests(a->transcript, role) + transcript_answers(a->transcript, role);
    uint32_t count_b =
        transcript_requests(b->transcript, role) + transcript_answers(b->transcript, role);
    for (uint32_t i = 0; i < MIN(count_a, count_b); i++, ++*shared) {
        RecordKind kind = i % 2 ? RECORD_ANSWER : RECORD_REQUEST;
        if (memcmp(transcript_find(a->transcript, kind, role, i / 2 + 1)->hash,
                   transcript_find(b->transcript, kind, role, i / 2 + 1)->hash, HASH_BYTES) != 0)
            return failure_set(error, EXIT_RUN_FAILED, "they differ in %s %u of %s",
                               i % 2 ? "answer" : "request", i / 2 + 1, role_name(role));
    }
    /* One message may have been on its way. */
    return MAX(count_a, count_b) - MIN(count_a, count_b) <= 1 ||
           failure_set(error, EXIT_RUN_FAILED, "one holds %u messages of %s, and the other %u",
                       count_a, role_name(role), count_b);
}

bool evidence_compare(const Evidence *a, const Evidence *b, int *shared, GError **error)
{
    uint8_t run_a[RUN_BYTES];
    uint8_t run_b[RUN_BYTES];
    *shared = 0;
    if (memcmp(a->preamble.keys, b->preamble.keys, sizeof a->preamble.keys) != 0)
        return failure_set(error, EXIT_RUN_FAILED, "they name different keys");
    if (transcript_run(a->transcript, run_a) && transcript_run(b->transcript, run_b) &&
        memcmp(run_a, run_b, RUN_BYTES) != 0)
        return failure_set(error, EXIT_RUN_FAILED, "they belong to different runs");
    if (a->certificate && b->certificate && !have_same_signatures(a->certificate, b->certificate))
        return failure_set(error, EXIT_RUN_FAILED, "they end with different agreements");
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        if ((a->preamble.role == role || a->preamble.role == ROLE_COORDINATOR) &&
            (b->preamble.role == role || b->preamble.role == ROLE_COORDINATOR) &&
            !compare_exchanges(a, b, role, shared, error))
            return false;
    return true;
}
