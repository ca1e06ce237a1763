#include "common/wire/notes.h"

#include <math.h>

enum { MOST_FLAGS = 32 };

GBytes *notes_pack(Message header, const Note *note, const Study *study,
                   const Wire__Progress *progress)
{
    char *flags[MOST_FLAGS];
    Wire__Vector vectors[VECTOR_COUNT];
    Wire__Vector *present[VECTOR_COUNT];
    Wire__Note wire = WIRE__NOTE__INIT;
    wire.step = (char *)step_name(note->step);
    wire.flags = flags;
    for (unsigned flag = 1; flag & FLAG_ALL; flag <<= 1)
        if (note->flags & flag)
            flags[wire.n_flags++] = (char *)note_flag_name((NoteFlag)flag);
    wire.slot = (uint32_t)(note->slot + 1);
    wire.vectors = present;
    for (NoteVector kind = 0; kind < VECTOR_COUNT; kind++) {
        if (!note->vectors[kind])
            continue;
        wire__vector__init(&vectors[kind]);
        vectors[kind].name = (char *)note_vector_name(kind);
        vectors[kind].values = note->vectors[kind];
        vectors[kind].n_values = (size_t)study_entry_count(study);
        present[wire.n_vectors++] = &vectors[kind];
    }
    wire.masked = message_bytes(note->has_masked ? note->masked : NULL, MASKED_BYTES);
    wire.nonce = message_bytes(note->has_nonce ? note->nonce : NULL, NONCE_BYTES);
    wire.progress = (Wire__Progress *)progress;
    header.note = &wire;
    return message_pack(&header);
}

Step notes_step(const Wire__Note *wire)
{
    return step_named(wire->step);
}

static NoteVector find_vector(const char *name)
{
    NoteVector kind = 0;
    while (kind < VECTOR_COUNT && !g_str_equal(name, note_vector_name(kind)))
        kind++;
    return kind;
}

static unsigned find_flag(const char *name)
{
    for (unsigned flag = 1; flag & FLAG_ALL; flag <<= 1)
        if (g_str_equal(name, note_flag_name((NoteFlag)flag)))
            return flag;
    return 0;
}

/* Fills in a note that borrows the vectors of `wire`. */
static bool view(const Wire__Note *wire, const Study *study, Note *note, GError **error)
{
    *note = (Note){.step = notes_step(wire), .slot = (int)wire->slot - 1};
    if (note->step == STEP_COUNT)
        return message_refuse(error, "malformed: unknown step");
    if (note->slot >= study->slot_count)
        return message_refuse(error, "malformed: the study has no slot %u", wire->slot);
    for (size_t i = 0; i < wire->n_flags; i++) {
        unsigned flag = find_flag(wire->flags[i]);
        if (!flag || (note->flags & flag))
            return message_refuse(error, "malformed: an unknown or repeated flag");
        note->flags |= flag;
    }
    for (size_t i = 0; i < wire->n_vectors; i++) {
        const Wire__Vector *vector = wire->vectors[i];
        NoteVector kind = find_vector(vector->name);
        if (kind == VECTOR_COUNT || note->vectors[kind])
            return message_refuse(error, "malformed: an unknown or repeated vector");
        if (vector->n_values != (size_t)study_entry_count(study))
            return message_refuse(error, "malformed: '%s' has %zu values, not %d", vector->name,
                                  vector->n_values, study_entry_count(study));
        note->vectors[kind] = vector->values;
    }
    note->has_masked = wire->masked.len > 0;
    if (note->has_masked && wire->masked.len != MASKED_BYTES)
        return message_refuse(error, "malformed: 'masked' has the wrong length");
    if (note->has_masked)
        memcpy(note->masked, wire->masked.data, MASKED_BYTES);
    note->has_nonce = wire->nonce.len > 0;
    if (note->has_nonce && wire->nonce.len != NONCE_BYTES)
        return message_refuse(error, "malformed: 'nonce' has the wrong length");
    if (note->has_nonce)
        memcpy(note->nonce, wire->nonce.data, NONCE_BYTES);
    return true;
}

bool notes_check(const Wire__Note *wire, const Study *study, Role role, bool answer, GError **error)
{
    Note note;
    if (!view(wire, study, &note, error))
        return false;
    if (!note_is_well_formed(&note, role, answer) || (answer && wire->progress))
        return message_refuse(error, "malformed: not what step '%s' holds in %s %s", wire->step,
                              answer ? "an answer from" : "a request to", role_name(role));
    return true;
}

Note *notes_unpack(const Wire__Note *wire, const Study *study)
{
    Note borrowed;
    view(wire, study, &borrowed, NULL);
    Note *note = g_memdup2(&borrowed, sizeof borrowed);
    memset((void *)note->vectors, 0, sizeof note->vectors);
    for (NoteVector kind = 0; kind < VECTOR_COUNT; kind++)
        note_put(note, study, kind, borrowed.vectors[kind]);
    return note;
}

static double pack_residual(double residual)
{
    return isfinite(residual) ? fmin(residual, LARGEST_VALUE) : -1;
}

Wire__Progress progress_pack(const char *phase, double primal_residual, double dual_residual)
{
    Wire__Progress progress = WIRE__PROGRESS__INIT;
    progress.phase = (char *)phase;
    progress.primal_residual = pack_residual(primal_residual);
    progress.dual_residual = pack_residual(dual_residual);
    return progress;
}

double progress_residual(double on_wire)
{
    return on_wire < 0 ? NAN : on_wire;
}
