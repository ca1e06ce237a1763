/* Cbc's C interface goes through its command-line driver, which is not thread-safe and cannot be
 * stopped. So this uses CbcModel, without the preprocessing and the sub-searches that have returned
 * wrong answers. */
#include "common/solver/cbc.h"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglFlowCover.hpp>
#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <CglProbing.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <vector>

namespace
{

const double STEPS_IN_A_SOLVE = 20;
const long STEPS_BETWEEN_POLLS = 64;
const int AT_THE_ROOT = -99;
const int SOLVE_OPTION_SIGNALS = 2;

struct Progress {
    const CbcLimits &limits;
    long steps = 0;
    bool interrupted = false; /* in the middle of an LP */

    bool must_stop() const
    {
        return limits.should_stop && limits.should_stop(limits.context);
    }
};

/* A stop must also reach a long LP. Cbc then takes that LP for infeasible, so nothing that it
 * proves afterwards counts. */
struct StepHandler : ClpEventHandler {
    Progress *progress;

    explicit StepHandler(Progress *shared) : progress(shared)
    {
    }
    ClpEventHandler *clone() const override
    {
        return new StepHandler(*this);
    }
    int event(Event event) override
    {
        if (event != endOfIteration)
            return -1;
        bool due = ++progress->steps % STEPS_BETWEEN_POLLS == 0;
        progress->interrupted = progress->interrupted || (due && progress->must_stop());
        return progress->interrupted ? 0 : -1;
    }
};

double effort(const CbcModel &model, const Progress &progress)
{
    return model.getNodeCount() + static_cast<double>(progress.steps) / STEPS_IN_A_SOLVE;
}

struct NodeHandler : CbcEventHandler {
    Progress *progress;

    explicit NodeHandler(Progress *shared) : progress(shared)
    {
    }
    CbcEventHandler *clone() const override
    {
        return new NodeHandler(*this);
    }
    using CbcEventHandler::event;
    CbcAction event(CbcEvent event) override
    {
        if (event != node)
            return noAction;
        const CbcLimits &limits = progress->limits;
        double most = model_->bestSolution() ? limits.solves : limits.most_solves;
        /* This stop, unlike the handler's own, leaves the open nodes to give the bound. */
        if (effort(*model_, *progress) >= most || progress->must_stop())
            model_->setMaximumNodes(0);
        return noAction;
    }
};

std::vector<double> finite(const double *bounds, int count)
{
    std::vector<double> result(bounds, bounds + count);
    for (double &bound : result)
        bound = std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
    return result;
}

void load(OsiClpSolverInterface &solver, const CbcProgram &program)
{
    CoinPackedMatrix matrix(false, program.columns, program.rows, program.row_starts[program.rows],
                            program.elements, program.indices, program.row_starts, nullptr);
    solver.messageHandler()->setLogLevel(0);
    solver.getModelPtr()->setLogLevel(0);
    solver.loadProblem(matrix, finite(program.lower, program.columns).data(),
                       finite(program.upper, program.columns).data(), program.costs,
                       finite(program.row_lower, program.rows).data(),
                       finite(program.row_upper, program.rows).data());
    solver.setDblParam(OsiObjOffset, -program.offset);
    for (int column = 0; column < program.columns; column++)
        if (program.integer[column])
            solver.setInteger(column);
    ClpSolve options;
    options.setSpecialOption(SOLVE_OPTION_SIGNALS, 1);
    solver.setSolveOptions(options);
    solver.setHintParam(OsiDoReducePrint, true, OsiHintTry);
}

/* The model keeps copies. */
void add_cuts_and_heuristics(CbcModel &model)
{
    CglProbing probing;
    probing.setUsingObjective(1);
    CglGomory gomory;
    CglMixedIntegerRounding2 rounding_cuts;
    CglFlowCover flow_covers;
    for (CglCutGenerator *generator :
         std::initializer_list<CglCutGenerator *>{&probing, &gomory, &rounding_cuts, &flow_covers})
        model.addCutGenerator(generator, AT_THE_ROOT);
    CbcRounding rounding(model);
    CbcHeuristicDiveCoefficient diving(model);
    model.addHeuristic(&rounding);
    model.addHeuristic(&diving);
    model.setMaximumCutPassesAtRoot(5);
}

void search(const CbcProgram &program, Progress &progress, CbcOutcome &outcome, double *values)
{
    OsiClpSolverInterface solver;
    load(solver, program);
    StepHandler steps(&progress);
    solver.getModelPtr()->passInEventHandler(&steps);
    CbcModel model(solver);
    model.setLogLevel(0);
    model.initialSolve();
    if (progress.interrupted || !model.isInitialSolveProvenOptimal())
        return;
    outcome.bound = model.solver()->getObjValue();

    const CbcLimits &limits = progress.limits;
    NodeHandler nodes(&progress);
    model.passInEventHandler(&nodes);
    model.setIntegerTolerance(limits.integrality);
    model.setAllowableGap(0);
    model.setAllowableFractionGap(limits.gap);
    double increment = limits.precision * std::max(std::fabs(outcome.bound), 1.0);
    model.setCutoffIncrement(increment);
    add_cuts_and_heuristics(model);
    model.branchAndBound();

    outcome.solves = effort(model, progress);
    outcome.found = model.bestSolution() != nullptr;
    outcome.objective = outcome.found ? model.getObjValue() : HUGE_VAL;
    if (outcome.found)
        std::copy_n(model.bestSolution(), program.columns, values);
    if (progress.interrupted || model.isAbandoned())
        return;
    outcome.stopped = model.status() != 0;
    double open = outcome.found || outcome.stopped ? model.getBestPossibleObjValue() : HUGE_VAL;
    outcome.bound = std::max(outcome.bound, std::min(open, outcome.objective - increment));
}

} // namespace

CbcOutcome cbc_solve(const CbcProgram *program, const CbcLimits *limits, double *values)
{
    Progress progress{*limits};
    CbcOutcome outcome{false, true, HUGE_VAL, -HUGE_VAL, 0};
    try {
        search(*program, progress, outcome, values);
    } catch (const CoinError &) {
        outcome.found = false;
    }
    return outcome;
}
