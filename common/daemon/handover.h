/* The record that marks where a release's search takes a transcript over: at its start, or after an
 * upgrade. It also holds what the study brings along from before. */
#pragma once

#include "common/wire/message.h"
#include "common/wire/transcript.h"

typedef struct {
    /* These two are read from the transcript, and ignored when a handover is written. */
    int search;                         /* its revision; 1 in a transcript without a handover */
    uint32_t inherited[OPERATOR_COUNT]; /* the answers that were recorded before it */

    int requests; /* at an operator: those of earlier runs, which count towards its cap */

    /* At the coordinator. */
    bool replaces; /* this run takes the place of `earlier_run` */
    uint8_t earlier_run[RUN_BYTES];
    int rounds;
    double *quantity; /* where the study stood, for each slot and link; or both NULL */
    double *price;
    bool agreed;  /* the operators of this same run hold those as their agreement */
    bool divided; /* and electricity keeps to a part of its choices */
} Handover;

/* The transcript's last one. */
bool handover_read(const Transcript *transcript, const Study *study, Handover *handover,
                   GError **error);

/* The record of a handover to this release's search. */
GBytes *handover_pack(const Handover *handover, const Study *study);

void handover_clear(Handover *handover);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Handover, handover_clear)
