#include "common/methods/slots/slot_solver.h"

#include "common/methods/slots/integer_cut.h"
#include "common/methods/slots/orientation.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

typedef struct {
    SlotSolver *solver;
    const SlotTerms *terms;
    SlotTask task;
    SlotAnswer *answer;
    int links;
} Attempt;

int slot_answer_width(const SlotSetting *setting)
{
    return (int)(sizeof(SlotAnswer) / sizeof(double)) + 3 * setting->study->link_count +
           setting->coupling_count;
}

void slot_solver_clear(SlotSolver *solver)
{
    g_clear_pointer(&solver->model, slot_model_destroy);
    g_clear_pointer(&solver->elastic, slot_model_destroy);
}

SlotModel *slot_solver_model(SlotSolver *solver)
{
    if (!solver->model)
        solver->model = slot_model_new(solver->setting, solver->slot, solver->failing, false);
    slot_model_select(solver->model, solver->slot);
    return solver->model;
}

static void read_duals(const Attempt *attempt, const SlotModel *model)
{
    const Lp *lp = model->program->lp;
    double *slopes = ANSWER_SLOPES(attempt->answer, attempt->links);
    attempt->answer->value = lp_objective(lp);
    for (int link = 0; link < attempt->links; link++)
        ANSWER_PRICES(attempt->answer, attempt->links)[link] = slot_model_price(model, link);
    for (int i = 0; i < model->setting->coupling_count; i++)
        slopes[i] = model->coupling_misses == NO_VAR ? lp_reduced_cost(lp, model->couplings[i])
                                                     : lp_dual(lp, model->first_coupling_row + i);
}

static void read_solution(const Attempt *attempt, const SlotModel *model)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        attempt->answer->components[role] = slot_model_component(model, attempt->terms, (Role)role);
    attempt->answer->slack_cost = slot_model_slack_cost(model, attempt->terms);
    attempt->answer->components[own_role(model->setting)] += attempt->answer->slack_cost;
    for (int link = 0; link < attempt->links; link++)
        ANSWER_OFFTAKE(attempt->answer)[link] = lp_values(model->program->lp)[model->offtake[link]];
}

/* Solves a model whose bounds and costs are set. The relaxation's duals hold everywhere, so they
 * are kept unless the exact solution shows that they fall short here. */
static LpStatus solve(const Attempt *attempt, SlotModel *model)
{
    Program *program = model->program;
    SlotAnswer *answer = attempt->answer;
    LpStatus status = program_solve(program);
    if (status != LP_OPTIMAL)
        return status;
    read_duals(attempt, model);
    read_solution(attempt, model);
    answer->floor = answer->value;
    if (!attempt->task.exact || program_is_convex(program))
        return status;

    double bound = 0;
    status = program_solve_exact(program, &bound);
    if (status != LP_OPTIMAL)
        return status;
    read_solution(attempt, model);
    answer->floor = fmax(answer->floor, bound);
    double size =
        fabs(answer->value) + fabs(answer->components[0]) + fabs(answer->components[1]) + 1;
    if (lp_objective(program->lp) <= answer->value + GAIN_TOLERANCE * size)
        return status;
    answer->local = 1;
    if (attempt->task.elastic == ELASTIC_COUPLINGS && model->setting->orientation == 0)
        integer_cut_strengthen(model, attempt->terms, bound, answer);
    else
        read_duals(attempt, model);
    return status;
}

/* A rounding error's worth of an unbuilt asset could carry a real flow, if its limit is a big M. */
static double rounding_room(const Attempt *attempt, int coupling, double room)
{
    double given = attempt->terms->couplings[coupling];
    bool sized = attempt->solver->setting->couplings[coupling]->asset->candidate == CANDIDATE_SIZED;
    return sized || isinf(room) || given != round(given) ? room : 0;
}

static void set_misses(Lp *lp, Var first, int count, double room, double cost)
{
    for (Var var = first; var < first + 2 * count; var++) {
        lp_set_bounds(lp, var, 0, room);
        lp_add_cost(lp, var, cost);
    }
}

/* Finds how far the coupling variables, or the offtake, must move for the slot to work. */
static LpStatus solve_nearest(const Attempt *attempt, double coupling_room)
{
    SlotSolver *solver = attempt->solver;
    if (!solver->elastic)
        solver->elastic = slot_model_new(solver->setting, solver->slot, solver->failing, true);
    slot_model_select(solver->elastic, solver->slot);
    SlotModel *model = solver->elastic;
    bool couplings_elastic = attempt->task.elastic == ELASTIC_COUPLINGS;
    slot_model_constrain(model, attempt->terms);
    for (int i = 0; i < solver->setting->coupling_count; i++)
        set_misses(model->program->lp, model->coupling_misses + 2 * i, 1,
                   rounding_room(attempt, i, coupling_room), couplings_elastic ? 1 : 0);
    set_misses(model->program->lp, model->tie_misses, attempt->links,
               couplings_elastic ? 0 : INFINITY, 1);
    return solve(attempt, model);
}

static double offtake_size(const Attempt *attempt)
{
    return numbers_peak(ANSWER_OFFTAKE(attempt->answer), attempt->links);
}

/* Solves at a point on the edge of what works, widening it until the solver agrees. `offtake` may
 * be NULL. */
static LpStatus solve_at_edge(const Attempt *attempt, const double *offtake)
{
    SlotModel *model = attempt->solver->model;
    const SlotSetting *setting = model->setting;
    Lp *lp = model->program->lp;
    double size = offtake_size(attempt);
    static const double rooms[] = {0, 1e-3, 1e-1, 2};
    LpStatus status = LP_INFEASIBLE;
    for (size_t i = offtake ? 0 : 1; i < G_N_ELEMENTS(rooms) && status == LP_INFEASIBLE; i++) {
        double room = rooms[i] * SLOT_FEASIBILITY_TOLERANCE;
        slot_model_constrain(model, attempt->terms);
        slot_model_charge(model, attempt->terms);
        for (int link = 0; offtake && link < attempt->links; link++)
            lp_set_bounds(lp, model->traded[link], offtake[link] - room * size,
                          offtake[link] + room * size);
        for (int coupling = 0; coupling < setting->coupling_count; coupling++) {
            double given = attempt->terms->couplings[coupling];
            double own = rounding_room(attempt, coupling, room);
            lp_set_bounds(lp, model->couplings[coupling], fmax(given - own, 0),
                          fmin(given + own, setting->couplings[coupling]->upper));
        }
        status = solve(attempt, model);
    }
    return status;
}

static SlotStatus status_of(LpStatus status)
{
    if (status == LP_FAILED)
        return SLOT_FAILED;
    return status == LP_OPTIMAL ? SLOT_SOLVED : SLOT_UNSERVABLE;
}

static SlotStatus cut_off_couplings(Attempt *attempt)
{
    bool exact = attempt->task.exact;
    attempt->task.exact = false;
    LpStatus status = solve_nearest(attempt, INFINITY);
    attempt->task.exact = exact;
    if (status != LP_OPTIMAL)
        return status_of(status);
    if (attempt->answer->value > SLOT_FEASIBILITY_TOLERANCE)
        return SLOT_INFEASIBLE;
    status = solve_at_edge(attempt, NULL);
    if (status != LP_INFEASIBLE)
        return status_of(status);
    if (program_is_convex(attempt->solver->model->program))
        return SLOT_INFEASIBLE;
    /* Only the integers stand in the way. */
    integer_cut_exclude(attempt->solver->elastic, attempt->terms, attempt->answer);
    return SLOT_INFEASIBLE;
}

/* The exact search can miss, on the edge, the operation that it has just found there. This costs
 * that one, which the elastic model still holds. */
static LpStatus solve_as_found(const Attempt *attempt)
{
    SlotModel *model = attempt->solver->elastic;
    Lp *lp = model->program->lp;
    g_autofree double *misses = numbers_copy(&lp_values(lp)[model->tie_misses], 2 * attempt->links);
    for (int i = 0; i < 2 * attempt->links; i++)
        lp_set_bounds(lp, model->tie_misses + i, misses[i], misses[i]);
    lp_clear_costs(lp);
    slot_model_charge(model, attempt->terms);
    LpStatus status = program_solve(model->program);
    if (status != LP_OPTIMAL)
        return status;
    read_duals(attempt, model);
    read_solution(attempt, model);
    attempt->answer->floor = attempt->answer->value;
    attempt->answer->local = 1;
    return status;
}

static SlotStatus move_offtake(const Attempt *attempt)
{
    SlotAnswer *answer = attempt->answer;
    bool need = attempt->task.elastic == ELASTIC_NEED;
    LpStatus status = solve_nearest(attempt, need ? INFINITY : 0);
    if (status == LP_INFEASIBLE && !need)
        status = solve_nearest(attempt, SLOT_FEASIBILITY_TOLERANCE);
    if (status != LP_OPTIMAL)
        return status_of(status);
    double distance = lp_objective(attempt->solver->elastic->program->lp);
    if (distance > SLOT_FEASIBILITY_TOLERANCE / 10 * fmax(offtake_size(attempt), 1)) {
        answer->distance = distance;
        double sign = attempt->solver->setting->operators[ROLE_ELECTRICITY] ? -1 : 1;
        numbers_add(ANSWER_LIMITS(answer, attempt->links), sign,
                    ANSWER_PRICES(answer, attempt->links), attempt->links);
    }
    if (need)
        return SLOT_SOLVED;
    g_autofree double *nearest = numbers_copy(ANSWER_OFFTAKE(answer), attempt->links);
    status = solve_at_edge(attempt, nearest);
    if (status != LP_OPTIMAL && !attempt->solver->setting->with_readings)
        status = solve_as_found(attempt);
    return status == LP_OPTIMAL ? SLOT_SOLVED : SLOT_FAILED;
}

static double work_so_far(const SlotSolver *solver)
{
    return (solver->model ? lp_work(solver->model->program->lp) : 0) +
           (solver->elastic ? lp_work(solver->elastic->program->lp) : 0);
}

/* An exact solve needs no held directions, and those for another offtake could mislead it. */
static LpStatus solve_oriented(const Attempt *attempt)
{
    SlotModel *model = attempt->solver->model;
    bool held = !attempt->task.exact && orientation_apply(model);
    LpStatus status = solve(attempt, model);
    if (!held || status == LP_OPTIMAL)
        return status;
    slot_model_free_directions(model);
    return solve(attempt, model);
}

void slot_solve(SlotSolver *solver, const SlotTerms *terms, SlotTask task, SlotAnswer *answer)
{
    Attempt attempt = {solver, terms, task, answer, solver->setting->study->link_count};
    memset(answer, 0, sizeof(double) * (size_t)slot_answer_width(solver->setting));
    double work_before = work_so_far(solver);
    slot_solver_model(solver);
    LpStatus status = LP_INFEASIBLE;
    if (task.elastic != ELASTIC_NEED) {
        slot_model_constrain(solver->model, terms);
        slot_model_charge(solver->model, terms);
        if (solver->start)
            lp_restore_basis(solver->model->program->lp, solver->start);
        status = solve_oriented(&attempt);
    }
    if (status != LP_INFEASIBLE)
        answer->status = status_of(status);
    else
        answer->status = task.elastic == ELASTIC_COUPLINGS ? cut_off_couplings(&attempt)
                                                           : move_offtake(&attempt);
    answer->convex = program_is_convex(solver->model->program);
    answer->work = work_so_far(solver) - work_before;
}
