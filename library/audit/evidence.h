/* One party's transcript, and the checks that need nothing but it and the files beside it. */
#pragma once

#include "common/wire/certificate.h"
#include "common/wire/preamble.h"

typedef struct {
    char *folder; /* NULL if a transcript was named alone */
    Transcript *transcript;
    Preamble preamble;
    Certificate *certificate; /* once evidence_verify has found all three signatures */
    json_t *published;        /* and then the publications that it holds, by role */
} Evidence;

/* `place` is a party's folder or a transcript. */
Evidence *evidence_open(const char *place, GError **error);
void evidence_close(Evidence *evidence);

/* Checks the chain, the checkpoint, the signatures, agreement.json and the coordinator's plan.csv.
 */
bool evidence_verify(Evidence *evidence, GError **error);

/* Checks that two verified transcripts tell of the same run, and of the same messages between
 * their parties. Counts those messages. */
bool evidence_compare(const Evidence *a, const Evidence *b, int *shared, GError **error);

/* Whether the record's message left this party; false for one that it received, or a local one. */
bool evidence_sent(const Evidence *evidence, const Record *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Evidence, evidence_close)
