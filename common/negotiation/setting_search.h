/* Gas's search over its settings: the integers inside its slots, such as valves and directions.
 *
 * They make gas's cost jump, so an order against free settings is only the best nearby. With the
 * settings held, quotes are exact bounds again. So gas solves its joint bound as one model, and
 * puts the plan that it gives on trial together with its settings. */
#pragma once

#include "common/negotiation/joint_bound.h"
#include "common/negotiation/quoting.h"

typedef struct SettingSearch SettingSearch;

/* NULL if gas has no valves or stations, or the study is too large to be one model. */
SettingSearch *setting_search_new(AgentState *agent);
void setting_search_destroy(SettingSearch *settings);

/* The least joint bound over the plans and settings that are not ruled out, within `tolerance`. If
 * one of them is below `cutoff`, it holds those settings and returns the plan. */
const double *setting_search_propose(SettingSearch *settings, const JointBound *joint_bound,
                                     double cutoff, double tolerance, double *bound);

/* The joint bound on the plan and settings that it holds. */
double setting_search_bound(SettingSearch *settings, const JointBound *joint_bound,
                            double tolerance);

/* For quotes under the settings that it holds. */
Quoting *setting_search_quoting(SettingSearch *settings);

/* Rules out the whole units and settings that it holds, in this part of electricity's choices or
 * `everywhere`. `bound` is one on their cost, and counts in later ones. */
void setting_search_retire(SettingSearch *settings, double bound, bool everywhere);

/* Rules out a plan's whole units with any settings, since their best is known. */
void setting_search_retire_plan(SettingSearch *settings, const double *plan);

/* Forgets what held only for the last part of electricity's choices. */
void setting_search_next_part(SettingSearch *settings);

void setting_search_snapshot(SettingSearch *settings, Snapshot *snapshot);
