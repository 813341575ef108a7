// The rows of a k-means problem, their groups, and the groups' means.
#pragma once

#include "base/rng.h"
#include "methods/budget.h"
#include "methods/dot_product.h"
#include "models/cluster/instance.h"

typedef struct {
    size_t rows, dimensions, k;
    size_t width;   // k, filled up to whole vectors
    double *points; // row by row, from the mean of all
    const double *weights;
    double spread; // the cost of one group for all
    const Budget *budget;
    double work;

    double *means; // axis by axis; those beyond k are infinitely far
    uint32_t *group_of;
    double *sums, *masses; // of each group's weighted points, and of its weights
    size_t *counts;        // of its rows that have weight
} Means;

Means new_means(const Instance *instance, const Budget *budget);
void means_free(const Means *means);

// What the distances from one row to all means take.
static inline double look_work(const Means *means)
{
    return 15 + (double)means->width * (0.6 + 0.13 * (double)means->dimensions);
}

// Squared.
void distances_to_means(const Means *means, size_t row, double *distances);
double distance_to_mean(const Means *means, size_t row, size_t group);
// Calls `work` on runs of the rows, on all threads if each row takes so much that it pays.
void for_all_rows(const Means *means, double row_work,
                  void (*work)(void *context, size_t begin, size_t end), void *context);

void put_mean_at(Means *means, size_t group, size_t row);
// Greedy k-means++ (Arthur and Vassilvitskii, 2007).
void seed_means(Means *means, Rng *rng);

// From the rows' groups, which may be k for none.
void sum_groups(Means *means);
void shift_row(Means *means, size_t row, size_t group);
// Moves a mean to the middle of its group, unless that weighs nothing. Returns how far.
double recenter_mean(Means *means, size_t group);
// From the sums, and so only as exact as the spread is small.
double rough_cost(const Means *means);
double exact_cost(Means *means);
