#include "common/study/note.h"

enum {
    QUANTITY = 1 << VECTOR_QUANTITY,
    PRICE = 1 << VECTOR_PRICE,
    PENALTY = 1 << VECTOR_PENALTY,
    MEAN = 1 << VECTOR_MEAN_PRICE,
    LIMIT = 1 << VECTOR_LIMIT_PRICE,
    PRICED = QUANTITY | PRICE,
    PROXIMAL = QUANTITY | PRICE | PENALTY,
    BID = QUANTITY | PRICE | MEAN,
    NEED = QUANTITY | LIMIT,
    QUOTE = BID | LIMIT | 1 << VECTOR_SLOT_PRICE | 1 << VECTOR_SLOT_MEAN_PRICE,
    ELECTRICITY = 1 << ROLE_ELECTRICITY,
    GAS = 1 << ROLE_GAS,
    FORMS = 3,
};

/* The sets of vectors that a message may have. */
typedef struct {
    int count;
    unsigned sets[FORMS];
} Shapes;

/* Who may be asked, and how. A refusal has FLAG_INFEASIBLE, and `refusal` or no vector at all. */
typedef struct {
    const char *name;
    unsigned roles;
    Shapes requests;
    Shapes answers[OPERATOR_COUNT];
    unsigned refusal;
} Form;

/* clang-format off */
static const Form forms[STEP_COUNT] = {
    [STEP_OPEN] =     {"open",     ELECTRICITY | GAS, {2, {PROXIMAL, PRICE}}, {{1, {QUANTITY}}, {1, {QUANTITY | PRICE}}}, 0},
    [STEP_COMMIT] =   {"commit",   GAS,               {1, {PROXIMAL}},        {{0}, {1, {0}}}, 0},
    [STEP_BID] =      {"bid",      ELECTRICITY,       {1, {PRICE}},           {{1, {QUANTITY | MEAN}}}, 0},
    [STEP_PROPOSE] =  {"propose",  GAS,               {3, {BID, NEED, 0}},    {{0}, {1, {0}}}, 0},
    [STEP_QUOTE] =    {"quote",    GAS,               {1, {QUANTITY}},        {{0}, {1, {QUOTE}}}, 0},
    [STEP_REQUEST] =  {"request",  ELECTRICITY,       {1, {QUOTE}},           {{1, {QUANTITY | PRICE}}}, NEED},
    [STEP_ORDER] =    {"order",    ELECTRICITY,       {2, {QUOTE, 0}},        {{2, {QUANTITY, BID}}}, NEED},
    [STEP_CAP] =      {"cap",      ELECTRICITY,       {1, {QUANTITY | PRICE}}, {{1, {BID}}}, 0},
    [STEP_JUDGE] =    {"judge",    GAS,               {1, {BID}},             {{0}, {1, {0}}}, 0},
    [STEP_KEEP] =     {"keep",     ELECTRICITY | GAS, {1, {0}},               {{1, {0}}, {1, {0}}}, 0},
    [STEP_DIVIDE] =   {"divide",   ELECTRICITY,       {1, {0}},               {{1, {0}}}, 0},
    [STEP_CLOSE] =    {"close",    ELECTRICITY | GAS, {1, {PROXIMAL}},        {{1, {QUANTITY}}, {1, {QUANTITY | PRICE}}}, 0},
    [STEP_DISCLOSE] = {"disclose", ELECTRICITY | GAS, {1, {0}},               {{1, {0}}, {1, {0}}}, 0},
    [STEP_FINISH] =   {"finish",   ELECTRICITY | GAS, {1, {0}},               {{1, {0}}, {1, {0}}}, 0},
    [STEP_ADMM] =     {"admm",     ELECTRICITY | GAS, {2, {PRICED, PRICE}},   {{1, {QUANTITY}}, {1, {QUANTITY}}}, 0},
    [STEP_SETTLE] =   {"settle",   ELECTRICITY | GAS, {1, {PRICED}},          {{1, {QUANTITY}}, {1, {QUANTITY}}}, 0},
    [STEP_PLAN_ALONE] =    {"plan_alone",    ELECTRICITY | GAS, {2, {0, QUANTITY}}, {{1, {QUANTITY}}, {1, {QUANTITY}}}, 0},
    [STEP_OPERATE_ALONE] = {"operate_alone", ELECTRICITY | GAS, {1, {QUANTITY}},    {{1, {QUANTITY}}, {1, {0}}}, 0},
    [STEP_SURPLUS] =       {"surplus",       ELECTRICITY | GAS, {1, {0}},           {{1, {0}}, {1, {0}}}, 0},
    [STEP_PAYMENT] =       {"payment",       ELECTRICITY | GAS, {1, {0}},           {{1, {0}}, {1, {0}}}, 0},
};
/* clang-format on */

Note *note_new(Step step, unsigned flags)
{
    Note *note = g_new0(Note, 1);
    note->step = step;
    note->flags = flags;
    note->slot = -1;
    return note;
}

void note_destroy(Note *note)
{
    if (!note)
        return;
    for (int vector = 0; vector < VECTOR_COUNT; vector++)
        g_free(note->vectors[vector]);
    g_free(note);
}

void note_put(Note *note, const Study *study, NoteVector vector, const double *values)
{
    g_free(note->vectors[vector]);
    note->vectors[vector] =
        values ? g_memdup2(values, sizeof(double) * (gsize)study_entry_count(study)) : NULL;
}

static bool is_masked(Step step)
{
    return step == STEP_DISCLOSE || step == STEP_SURPLUS || step == STEP_PAYMENT;
}

bool note_is_well_formed(const Note *note, Role role, bool answer)
{
    if ((unsigned)note->step >= STEP_COUNT || (note->flags & ~(unsigned)FLAG_ALL))
        return false;
    const Form *form = &forms[note->step];
    bool nonce = answer ? note->flags & FLAG_SIDE_PAYMENT : note->step == STEP_SURPLUS;
    if (!(form->roles & 1U << role) || note->has_masked != (answer && is_masked(note->step)) ||
        note->has_nonce != nonce)
        return false;
    unsigned present = 0;
    for (int vector = 0; vector < VECTOR_COUNT; vector++)
        present |= note->vectors[vector] ? 1U << vector : 0;
    if (answer && (note->flags & FLAG_INFEASIBLE))
        return present == 0 || present == form->refusal;
    if (!answer && note->step == STEP_PLAN_ALONE && (present != 0) != (role == ROLE_GAS))
        return false;
    const Shapes *shapes = answer ? &form->answers[role] : &form->requests;
    for (int i = 0; i < shapes->count; i++)
        if (present == shapes->sets[i])
            return true;
    return false;
}

bool step_belongs_to_admm(Step step)
{
    return step == STEP_ADMM || step == STEP_SETTLE || step == STEP_KEEP || step == STEP_FINISH;
}

bool step_belongs_to_deal(Step step)
{
    return step >= STEP_PLAN_ALONE && step <= STEP_PAYMENT;
}

bool step_may_be_abandoned(Step step)
{
    return step != STEP_FINISH && !is_masked(step);
}

const char *step_name(Step step)
{
    return forms[step].name;
}

Step step_named(const char *name)
{
    Step step = 0;
    while (step < STEP_COUNT && !g_str_equal(name, step_name(step)))
        step++;
    return step;
}

const char *note_vector_name(NoteVector vector)
{
    static const char *const names[] = {"quantity",   "price",           "penalty",    "mean_price",
                                        "slot_price", "slot_mean_price", "limit_price"};
    G_STATIC_ASSERT(G_N_ELEMENTS(names) == VECTOR_COUNT);
    return names[vector];
}

const char *note_flag_name(NoteFlag flag)
{
    static const char *const names[] = {
        "fresh", "done",   "better", "infeasible", "limit",   "optimal",      "split",  "next",
        "local", "rising", "fixed",  "unproven",   "compare", "side_payment", "publish"};
    G_STATIC_ASSERT((1 << G_N_ELEMENTS(names)) - 1 == FLAG_ALL);
    return names[g_bit_nth_lsf(flag, -1)];
}
