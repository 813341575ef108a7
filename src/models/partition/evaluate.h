// The judge of partitions. It reads the distances and the sizes, and calls nothing of the search.
#pragma once

#include "instance.h"
#include "models/violations.h"

typedef struct {
    double objective;
    double *row_costs; // each row's distances to its group; NaN for a row in none
    double *farthest;  // each row's longest of those
    double *group_costs, *diameters;
    Violations violations;
} PartitionEvaluation;

// There may be more groups than k. A row with a label from `groups` up is in none.
PartitionEvaluation evaluate_partition(const Instance *instance, const Label *labels, size_t groups,
                                       size_t threads);
// Its first half, which needs no distances.
Violations judge_sizes(const Instance *instance, const Label *labels, size_t groups);
void partition_evaluation_free(PartitionEvaluation *evaluation);
