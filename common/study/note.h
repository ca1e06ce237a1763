/* The content of a message between the coordinator and an agent: all that a negotiation says. */
#pragma once

#include "common/study/study.h"

/* A run speaks the latest revision of the protocol that all three parties know. */
enum { FIRST_REVISION = 1, ADMM_REVISION = 3, UNPROVEN_REVISION = 3, PROTOCOL_REVISION = 3 };

/* What the coordinator asks for. An answer carries the step of its request. */
typedef enum {
    STEP_OPEN,     /* an ADMM answer with builds relaxed */
    STEP_COMMIT,   /* gas: pick a first plan to try, by the ADMM terms with whole units */
    STEP_BID,      /* electricity: its whole-unit offtake at given prices */
    STEP_PROPOSE,  /* gas: note a bid and pick the next plan to try */
    STEP_QUOTE,    /* gas: what it can deliver of a request, and at what prices */
    STEP_REQUEST,  /* electricity: its offtake against the quotes so far, builds relaxed */
    STEP_ORDER,    /* the same with whole units */
    STEP_CAP,      /* electricity: its offtake within given quantities */
    STEP_JUDGE,    /* gas: deliver exactly these quantities; is that better than the agreement? */
    STEP_KEEP,     /* its last offtake is the new agreement; for gas only under admm */
    STEP_DIVIDE,   /* electricity: divide its choices in two and keep to one part, or go to the next
                    */
    STEP_CLOSE,    /* an ADMM answer with the agreed builds */
    STEP_DISCLOSE, /* the masked cost and bound; joint-cost only */
    STEP_FINISH,   /* the negotiation is over */
    STEP_ADMM,     /* `method: admm`: its quantities in one round */
    STEP_SETTLE,   /* `method: admm`: the nearest quantities that it can keep to exactly */
    /* The steps of the deal, in their order. They follow STEP_FINISH. */
    STEP_PLAN_ALONE,    /* electricity's orders at the tariff; what gas can deliver of them */
    STEP_OPERATE_ALONE, /* what electricity takes of that; gas delivers it */
    STEP_SURPLUS,       /* see side_payment.h */
    STEP_PAYMENT,
    STEP_COUNT,
} Step;

typedef enum {
    FLAG_FRESH = 1 << 0,      /* a new plan is on trial, so earlier quotes lapse */
    FLAG_DONE = 1 << 1,       /* this stage has nothing left to gain */
    FLAG_BETTER = 1 << 2,     /* the settlement beats the agreement */
    FLAG_INFEASIBLE = 1 << 3, /* no operation meets the request */
    FLAG_LIMIT = 1 << 4,      /* the run stopped at a limit, or an operator has spent its effort */
    FLAG_OPTIMAL = 1 << 5,    /* the agreement is proven within the gap */
    FLAG_SPLIT = 1 << 6,      /* electricity's choices are to be divided, or have been */
    FLAG_NEXT = 1 << 7,       /* nothing is left to gain in this part of them */
    FLAG_LOCAL = 1 << 8,      /* a quote's prices and limits may hold only nearby */
    FLAG_RISING = 1 << 9,     /* `method: admm`: the penalties rise in this round */
    FLAG_FIXED = 1 << 10,     /* `method: admm`: the builds stay as they are */
    FLAG_UNPROVEN = 1 << 11,  /* an order may not be the best under its plan */
    /* In answer to STEP_FINISH, what the operator's config consents to. */
    FLAG_COMPARE = 1 << 12,
    FLAG_SIDE_PAYMENT = 1 << 13,
    FLAG_PUBLISH = 1 << 14,
    FLAG_ALL = (1 << 15) - 1,
} NoteFlag;

/* Each vector has one finite entry for each slot and link. */
typedef enum {
    VECTOR_QUANTITY,        /* offtake or delivery */
    VECTOR_PRICE,           /* the multiplier on offtake = delivery */
    VECTOR_PENALTY,         /* ADMM penalties */
    VECTOR_MEAN_PRICE,      /* the mean multiplier over the move from the last quantities */
    VECTOR_SLOT_PRICE,      /* the multiplier in each slot taken alone */
    VECTOR_SLOT_MEAN_PRICE, /* its mean over the move from the last quantities */
    VECTOR_LIMIT_PRICE,     /* the direction of the multiplier where a quantity is at its limit */
    VECTOR_COUNT,
} NoteVector;

enum { MASKED_BYTES = 32, MASK_KEY_BYTES = 32, NONCE_BYTES = 32 };

typedef struct {
    Step step;
    unsigned flags;
    int slot;                      /* with FLAG_INFEASIBLE: a slot that cannot be served; else -1 */
    double *vectors[VECTOR_COUNT]; /* owned; NULL if absent */
    bool has_masked;
    uint8_t masked[MASKED_BYTES]; /* two amounts under a one-time mask */
    bool has_nonce;
    uint8_t nonce[NONCE_BYTES]; /* for the key of the side payment */
} Note;

Note *note_new(Step step, unsigned flags);
void note_destroy(Note *note);

/* Stores a copy of `values`; NULL stores nothing. */
void note_put(Note *note, const Study *study, NoteVector vector, const double *values);

/* Whether a request to (`answer` false) or an answer from an operator has the vectors that its step
 * calls for, and no others. This is the list of what may leave a host (`forms` in note.c): an
 * operator applies it to its own answer before sending, in daemon/agent_session.c. */
bool note_is_well_formed(const Note *note, Role role, bool answer);

/* Whether a run of `method: admm` has this step. Those hold only quantities and multipliers. */
bool step_belongs_to_admm(Step step);

bool step_belongs_to_deal(Step step);

/* Whether an operator may give a request of this step up when the run stops. */
bool step_may_be_abandoned(Step step);

/* Messages and transcripts name steps, vectors and flags by these words. */
const char *step_name(Step step);
Step step_named(const char *name); /* STEP_COUNT if it is unknown */
const char *note_vector_name(NoteVector vector);
const char *note_flag_name(NoteFlag flag);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Note, note_destroy)
