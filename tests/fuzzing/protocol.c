/* Targets for what daemons receive and store. */
#include "common/daemon/checkpoint.h"
#include "common/daemon/config.h"
#include "common/daemon/inputs.h"
#include "common/daemon/status_file.h"
#include "common/wire/describe.h"
#include "common/wire/notes.h"
#include "library/audit/disclosure.h"
#include "library/case/case.h"
#include "tests/fuzzing/targets.h"

#define RUN_FOLDER "tests/fixtures/format-1/negotiation/run/"

static const Study *study(void)
{
    static Case *whole;
    if (!whole) {
        g_autofree char *folder = fuzz_project_path("tests/fixtures/format-1/negotiation/case");
        g_autoptr(Faults) faults = faults_new();
        whole = case_read(folder, NULL, faults);
    }
    return whole->study;
}

static bool read_as(GBytes *bytes, Role sender, Role receiver)
{
    g_autoptr(Message) message = message_read(bytes, study(), sender, receiver, NULL);
    if (message && message->note)
        note_destroy(notes_unpack(message->note, study()));
    if (message && message->outcome)
        certificate_destroy(certificate_new(message, &(Keyring){0}));
    return message != NULL;
}

static bool run_message(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(GString) text = g_string_new("");
    describe_message(text, bytes, (char *[]){"one", "two", NULL});
    g_free(describe_briefly(bytes));
    bool accepted = false;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        accepted |= read_as(bytes, role, ROLE_COORDINATOR);
        accepted |= read_as(bytes, ROLE_COORDINATOR, role);
    }
    return accepted;
}

static void seed_messages(GPtrArray *seeds)
{
    g_autofree char *file = fuzz_project_path(RUN_FOLDER "coordinator/transcript.bin");
    g_autoptr(Transcript) transcript = transcript_open(file, false, NULL);
    for (int i = 1; i < transcript_count(transcript); i++)
        g_ptr_array_add(seeds,
                        transcript_payload(transcript, transcript_record(transcript, i), NULL));
    g_ptr_array_add(seeds, message_pack_heartbeat(study(), ROLE_GAS, 4, true));
    g_ptr_array_add(seeds,
                    message_pack_refusal(study(), ROLE_GAS, 4, WIRE__REFUSAL__REASON__ROUND_CAP));
}

/* Puts right the hashes of a changed transcript, as docs/protocol.md defines them, so that the
 * change reaches what lies behind the chain. */
static void mend_chain(uint8_t *data, size_t size)
{
    enum { START = 20, HEAD = 14 };
    uint8_t link[HASH_BYTES + HEAD + HASH_BYTES] = {0};
    for (size_t at = START; at + HEAD + HASH_BYTES <= size;) {
        uint32_t length = 0;
        memcpy(&length, data + at, sizeof length);
        length = GUINT32_FROM_LE(length);
        if (length > size - at - HEAD - HASH_BYTES)
            return;
        memcpy(link + HASH_BYTES, data + at, HEAD);
        bytes_hash(data + at + HEAD, length, link + HASH_BYTES + HEAD);
        at += HEAD + length;
        bytes_hash(link, sizeof link, data + at);
        memcpy(link, data + at, HASH_BYTES);
        at += HASH_BYTES;
    }
}

static bool run_transcript(const uint8_t *data, size_t size)
{
    g_autofree uint8_t *mended = g_memdup2(data, size);
    mend_chain(mended, size);
    g_autofree char *file = fuzz_write(TRANSCRIPT_FILE, mended, size);
    g_autoptr(Evidence) evidence = evidence_open(file, NULL);
    FILE *nowhere = evidence ? fopen("/dev/null", "we") : NULL;
    if (!nowhere)
        return false;
    disclosure_print(nowhere, evidence, true, NULL);
    disclosure_summarise(nowhere, evidence);
    (void)fclose(nowhere);
    int shared = 0;
    return evidence_verify(evidence, NULL) && evidence_compare(evidence, evidence, &shared, NULL);
}

static void seed_transcript(GPtrArray *seeds)
{
    fuzz_seed(seeds, RUN_FOLDER "gas/transcript.bin");
}

static bool run_agreement(const uint8_t *data, size_t size)
{
    g_autofree char *file = fuzz_write(CERTIFICATE_FILE, data, size);
    size_t count = (size_t)study_entry_count(study());
    g_autofree double *start = g_new(double, 2 * count);
    return certificate_transfer(file, study(), start, start + count, NULL);
}

static void seed_agreement(GPtrArray *seeds)
{
    fuzz_seed(seeds, RUN_FOLDER "gas/" CERTIFICATE_FILE);
}

/* A daemon's small files: whichever of them the input looks like. */
static bool run_state(const uint8_t *data, size_t size)
{
    g_autofree char *folder = fuzz_scratch_path("");
    g_autofree char *file = fuzz_write(CHECKPOINT_FILE, data, size);
    g_free(fuzz_write(DAEMON_STATUS_FILE, data, size));
    g_auto(Checkpoint) checkpoint = {0};
    g_autoptr(json_t) none = json_object();
    bool accepted = checkpoint_read(folder, &checkpoint, NULL);
    if (accepted)
        g_free(inputs_changes(checkpoint.inputs, none));
    return accepted || daemon_status_read(folder, &(DaemonStatus){0}, NULL) ||
           key_read_public(file, &(PublicKey){0}, NULL) ||
           key_read_secret(file, &(SecretKey){0}, NULL);
}

static void seed_state(GPtrArray *seeds)
{
    fuzz_seed(seeds, RUN_FOLDER "gas/" CHECKPOINT_FILE);
    fuzz_seed(seeds, RUN_FOLDER "gas/" DAEMON_STATUS_FILE);
    fuzz_seed(seeds, RUN_FOLDER "public/gas.pub");
    char *secret = g_strdup_printf("coplan-secret-key-1 %064d\n", 1);
    g_ptr_array_add(seeds, g_bytes_new_take(secret, strlen(secret)));
}

static bool run_config(const uint8_t *data, size_t size)
{
    g_autofree char *file = fuzz_write("config.yaml", data, size);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Config) config = config_read(file, faults);
    g_free(faults_text(faults));
    return config != NULL;
}

static void seed_config(GPtrArray *seeds)
{
    fuzz_seed(seeds, RUN_FOLDER "gas/config.yaml");
    fuzz_seed(seeds, "configs/deployment/coordinator.yaml");
}

const FuzzTarget protocol_targets[] = {
    {"message", seed_messages, run_message},      {"transcript", seed_transcript, run_transcript},
    {"agreement", seed_agreement, run_agreement}, {"state", seed_state, run_state},
    {"config", seed_config, run_config},          {0},
};
