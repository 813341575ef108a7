// One problem, from the driver's task to the checked outcome.
#pragma once

#include "driver/outcome.h"
#include "models/partition/sizes.h"

typedef enum { BEST_METHOD = 1, GRASP_METHOD } Method;

typedef struct {
    Distances distances; // among all rows of the table
    SizeRule rule;
    size_t listed; // groups, which keep their numbers; or 0
    bool maximize;
    Method method;
    size_t restarts; // 0 if not given
} Request;

// False, with a reason, if the sizes cannot be met. `sizes` has room for k + 1.
bool pose_grasp_part(const Request *request, const Distances *distances, size_t k, Size *sizes,
                     Instance *instance, Buffer *reason);
// The context is a Request.
void solve_grasp_part(const void *context, const Task *task, Outcome *outcome);
void evaluate_grasp_part(const void *context, const Task *task, const GivenPlan *given,
                         Outcome *outcome);
bool formulate_grasp_part(const void *context, const Task *task, Model *model, Outcome *outcome);
