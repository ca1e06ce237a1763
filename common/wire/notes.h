/* A negotiation's notes in their form on the wire. */
#pragma once

#include "common/study/note.h"
#include "common/wire/message.h"

/* Packs `header` with the note as its body. `progress` may be NULL. */
GBytes *notes_pack(Message header, const Note *note, const Study *study,
                   const Wire__Progress *progress);

/* Checks the names, lengths and form of a request to the operator `role`, or of its answer. */
bool notes_check(const Wire__Note *wire, const Study *study, Role role, bool answer,
                 GError **error);

/* The note in a message that message_read has passed. */
Note *notes_unpack(const Wire__Note *wire, const Study *study);

/* STEP_COUNT if it is unknown. */
Step notes_step(const Wire__Note *wire);

/* Borrows `phase`. A residual that is not finite becomes -1. */
Wire__Progress progress_pack(const char *phase, double primal_residual, double dual_residual);

/* NAN for an unknown one. */
double progress_residual(double on_wire);
