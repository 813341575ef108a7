// Who covers whom: sparse lists of the rows that are near each centre, and of the centres near each
// row.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

typedef struct {
    size_t count;
    size_t *firsts; // where each list starts, and the last one's end
    uint32_t *items;
} Lists;

static inline const uint32_t *list_of(const Lists *lists, size_t list)
{
    return lists->items + lists->firsts[list];
}

static inline size_t length_of_list(const Lists *lists, size_t list)
{
    return lists->firsts[list + 1] - lists->firsts[list];
}

// In four parts, so that the additions need not wait for each other.
static inline double sum_over_list(const Lists *lists, size_t list, const double *values)
{
    const uint32_t *item = list_of(lists, list), *end = list_of(lists, list + 1);
    double a = 0, b = 0, c = 0, d = 0;
    for (; end - item >= 4; item += 4) {
        a += values[item[0]];
        b += values[item[1]];
        c += values[item[2]];
        d += values[item[3]];
    }
    for (; item < end; item++)
        a += values[*item];
    return (a + b) + (c + d);
}

// Some of a problem's rows or centres.
typedef struct {
    size_t *items, count;
} Subset;

// Rows and centres are numbered by their places in the subsets that it was found for. All zeros is
// none.
typedef struct {
    Lists rows_of, centers_of;
    double *distances; // for each of the first
} Coverage;

static inline size_t pair_count(const Coverage *coverage)
{
    return coverage->rows_of.firsts[coverage->rows_of.count];
}

// Of the pairs whose distance is below the radius. None if the budget, which may be NULL, has
// ended.
Coverage find_coverage(const Instance *instance, Subset rows, Subset centers, double radius,
                       const Budget *budget);
// By a sample of the centres, about how many rows each covers.
double rows_per_center(const Instance *instance, double radius);
// With the pairs below this radius, of the rows and centres that are marked; NULL marks all. The
// numbers stay.
Coverage narrow_coverage(const Coverage *coverage, double radius, const bool *has_row,
                         const bool *has_center);
void coverage_free(const Coverage *coverage);

// Marks the centres that no other can stand in for at no higher fee, and that cover any row. Fees
// may be NULL.
bool *undominated_centers(const Coverage *coverage, const double *fees);
// Marks the rows that are not covered whenever some other is.
bool *undominated_rows(const Coverage *coverage);

// Gives each row to the nearest of these centres of the problem, if that is below the radius, and
// else to NONE. Its distance goes to `distances`, unless that is NULL. The plan has no objective
// yet.
Plan plan_around(const Instance *instance, Subset centers, double radius, double *distances);
