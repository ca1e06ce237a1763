/* What `coplan audit` finds in a run that was altered afterwards. */
#include "common/wire/transcript.h"
#include "tests/support/support.h"

#include <glib/gstdio.h>

static const char *copy_run(void)
{
    return test_copy(test_project("tests/fixtures/format-1/negotiation/run"));
}

/* Writes the first `count` records anew with a sound chain, and one number of an answer changed. */
static const char *forge(const char *out, int count)
{
    g_autoptr(Transcript) real = transcript_open(test_path(out, "gas/transcript.bin"), false, NULL);
    const char *file = test_path(test_folder(), "forged.bin");
    g_autoptr(Transcript) forged = transcript_open(file, true, NULL);
    for (int i = 0; i < MIN(count, transcript_count(real)); i++) {
        const Record *record = transcript_record(real, i);
        GByteArray *data = g_bytes_unref_to_array(transcript_payload(real, record, NULL));
        if (record == transcript_find(real, RECORD_ANSWER, ROLE_GAS, 3))
            data->data[data->len - 3] ^= 1;
        g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(data);
        cr_assert(transcript_append(forged, record->kind, record->role, bytes, NULL));
    }
    return file;
}

Test(tampering, a_changed_byte_breaks_the_chain)
{
    const char *out = copy_run();
    FILE *file = fopen(test_path(out, "gas/transcript.bin"), "r+");
    cr_assert(file && fseek(file, 3000, SEEK_SET) == 0 && fputs("altered", file) > 0 &&
              !fclose(file));
    TestRun audit = assert_exit(COPLAN("audit", "--summary", out), 1);
    assert_contains(audit.err, "gas/transcript.bin: the chain is broken");
}

Test(tampering, a_rebuilt_chain_is_not_what_was_signed)
{
    TestRun audit = assert_exit(COPLAN("audit", "--summary", forge(copy_run(), INT_MAX)), 1);
    assert_contains(audit.err, "not those that the parties signed");
}

Test(tampering, without_signatures_the_other_end_shows_the_change)
{
    const char *out = copy_run();
    TestRun audit =
        assert_exit(COPLAN("audit", "--summary", forge(out, 20), test_path(out, "coordinator")), 1);
    assert_contains(audit.err, "they differ in answer 3 of gas");
}

Test(tampering, dropped_records_are_missed_by_the_checkpoint)
{
    const char *out = copy_run();
    cr_assert(g_rename(forge(out, 6), test_path(out, "gas/transcript.bin")) == 0);
    TestRun audit = assert_exit(COPLAN("audit", "--summary", test_path(out, "gas")), 1);
    assert_contains(audit.err, "record 7 of");
}
