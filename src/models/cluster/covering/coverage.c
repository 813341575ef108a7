#include "coverage.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/spatial_index.h"

#include <math.h>

enum { SAMPLED_CENTERS = 64 };

typedef struct {
    Coverage coverage;
    size_t count, item_capacity, distance_capacity;
    double radius;
} Builder;

static void take_near(void *context, const size_t *rows, const double *distances, size_t count)
{
    Builder *builder = context;
    Coverage *coverage = &builder->coverage;
    RESERVE(coverage->rows_of.items, builder->item_capacity, builder->count + count + 1);
    RESERVE(coverage->distances, builder->distance_capacity, builder->count + count + 1);
    for (size_t r = 0; r < count; r++) {
        coverage->rows_of.items[builder->count] = (uint32_t)(rows ? rows[r] : r);
        coverage->distances[builder->count] = distances[r];
        builder->count += distances[r] < builder->radius;
    }
}

static Lists transposed(const Lists *lists, size_t count)
{
    const size_t pairs = lists->firsts[lists->count];
    const Lists other = {count, NEW(size_t, count + 2), NEW(uint32_t, pairs)};
    for (size_t p = 0; p < pairs; p++)
        other.firsts[lists->items[p] + 2]++;
    for (size_t item = 0; item < count; item++)
        other.firsts[item + 2] += other.firsts[item + 1];
    for (size_t list = 0; list < lists->count; list++)
        for (size_t p = lists->firsts[list]; p < lists->firsts[list + 1]; p++)
            other.items[other.firsts[lists->items[p] + 1]++] = (uint32_t)list;
    return other;
}

Coverage find_coverage(const Instance *instance, Subset rows, Subset centers, double radius,
                       const Budget *budget)
{
    Builder builder = {.coverage.rows_of = {centers.count, NEW(size_t, centers.count + 1), NULL},
                       .radius = radius};
    Distances places = distances_subset(&instance->places, rows.items, rows.count);
    const SpatialIndex index =
        instance->sites.distances ? (SpatialIndex){0} : index_rows(&places, 0);
    double *distances = NEW(double, instance->rows), *picked = NEW(double, rows.count);
    size_t c = 0;
    for (; c < centers.count && (c % 64 < 63 || !budget || !budget_is_spent(budget)); c++) {
        if (index.leaves) {
            offer_near_rows(&index,
                            instance->sites.count ? &instance->sites.places : &instance->places,
                            centers.items[c], &radius, take_near, &builder);
        } else {
            distances_to_center(instance, centers.items[c], distances);
            for (size_t r = 0; r < rows.count; r++)
                picked[r] = distances[rows.items[r]];
            take_near(&builder, NULL, picked, rows.count);
        }
        builder.coverage.rows_of.firsts[c + 1] = builder.count;
    }
    spatial_index_free(&index);
    distances_free(&places);
    FREE_ALL(distances, picked);
    if (c < centers.count) {
        coverage_free(&builder.coverage);
        return (Coverage){0};
    }
    take_near(&builder, NULL, NULL, 0);
    builder.coverage.centers_of = transposed(&builder.coverage.rows_of, rows.count);
    return builder.coverage;
}

double rows_per_center(const Instance *instance, double radius)
{
    const size_t centers = center_count(instance), samples = MIN(centers, SAMPLED_CENTERS);
    double *distances = NEW(double, instance->rows), count = 0;
    for (size_t s = 0; s < samples; s++) {
        distances_to_center(instance, s * centers / samples, distances);
        for (size_t row = 0; row < instance->rows; row++)
            count += distances[row] < radius;
    }
    free(distances);
    return count / (double)samples;
}

Coverage narrow_coverage(const Coverage *coverage, double radius, const bool *has_row,
                         const bool *has_center)
{
    const Lists *all = &coverage->rows_of;
    const size_t room = pair_count(coverage) + 1;
    Coverage narrow = {.rows_of = {all->count, NEW(size_t, all->count + 1),
                                   reallocate(NULL, room, sizeof(uint32_t))},
                       .distances = reallocate(NULL, room, sizeof(double))};
    for (size_t c = 0, count = 0; c < all->count; c++) {
        for (size_t p = all->firsts[c]; p < all->firsts[c + 1] && (!has_center || has_center[c]);
             p++) {
            narrow.rows_of.items[count] = all->items[p];
            narrow.distances[count] = coverage->distances[p];
            count += coverage->distances[p] < radius && (!has_row || has_row[all->items[p]]);
        }
        narrow.rows_of.firsts[c + 1] = count;
    }
    narrow.centers_of = transposed(&narrow.rows_of, coverage->centers_of.count);
    return narrow;
}

void coverage_free(const Coverage *coverage)
{
    FREE_ALL(coverage->rows_of.firsts, coverage->rows_of.items, coverage->centers_of.firsts,
             coverage->centers_of.items, coverage->distances);
}

// Those that have all items of this list, which must have one, are found among the lists of its
// rarest item. `is_own` is all false, and stays so. Returns how many there are.
static size_t find_supersets(const Lists *lists, const Lists *owners, size_t list, bool *is_own,
                             uint32_t *found)
{
    const size_t length = length_of_list(lists, list);
    size_t rarest = *list_of(lists, list), count = 0;
    for (const uint32_t *item = list_of(lists, list); item < list_of(lists, list + 1); item++) {
        is_own[*item] = true;
        rarest = length_of_list(owners, *item) < length_of_list(owners, rarest) ? *item : rarest;
    }
    for (const uint32_t *other = list_of(owners, rarest); other < list_of(owners, rarest + 1);
         other++) {
        size_t spare = length_of_list(lists, *other) + 1;
        spare = *other == list || spare <= length ? 0 : spare - length;
        for (const uint32_t *item = list_of(lists, *other);
             spare > 0 && item < list_of(lists, *other + 1); item++)
            spare -= !is_own[*item];
        if (spare > 0)
            found[count++] = *other;
    }
    for (const uint32_t *item = list_of(lists, list); item < list_of(lists, list + 1); item++)
        is_own[*item] = false;
    return count;
}

bool *undominated_centers(const Coverage *coverage, const double *fees)
{
    const size_t count = coverage->rows_of.count;
    bool *is_kept = NEW(bool, count), *is_own = NEW(bool, coverage->centers_of.count);
    uint32_t *found = NEW(uint32_t, count);
    for (size_t c = 0; c < count; c++)
        is_kept[c] = length_of_list(&coverage->rows_of, c) > 0;
    for (size_t c = 0; c < count; c++)
        for (size_t f = is_kept[c] ? find_supersets(&coverage->rows_of, &coverage->centers_of, c,
                                                    is_own, found)
                                   : 0;
             f-- > 0;)
            is_kept[c] = is_kept[c] && !(is_kept[found[f]] && (!fees || fees[found[f]] <= fees[c]));
    FREE_ALL(is_own, found);
    return is_kept;
}

bool *undominated_rows(const Coverage *coverage)
{
    const size_t count = coverage->centers_of.count;
    bool *is_kept = NEW(bool, count), *is_own = NEW(bool, coverage->rows_of.count);
    uint32_t *found = NEW(uint32_t, count);
    memset(is_kept, true, count);
    for (size_t row = 0; row < count; row++)
        if (is_kept[row] && length_of_list(&coverage->centers_of, row) > 0)
            for (size_t f =
                     find_supersets(&coverage->centers_of, &coverage->rows_of, row, is_own, found);
                 f-- > 0;)
                is_kept[found[f]] = false;
    FREE_ALL(is_own, found);
    return is_kept;
}

Plan plan_around(const Instance *instance, Subset centers, double radius, double *distances)
{
    const Plan plan = {new_nones(instance->rows), new_nones(instance->k), NAN};
    double *least = NEW(double, instance->rows), *column = NEW(double, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        least[row] = radius;
    for (size_t g = 0; g < centers.count; g++) {
        distances_to_center(instance, centers.items[g], column);
        for (size_t row = 0; row < instance->rows; row++) {
            plan.group_of[row] = column[row] < least[row] ? g : plan.group_of[row];
            least[row] = MIN(least[row], column[row]);
        }
    }
    for (size_t g = 0; g < centers.count && !instance->sites.count; g++)
        plan.group_of[centers.items[g]] = g;
    for (size_t row = 0; row < instance->rows; row++)
        if (plan.group_of[row] != NONE)
            plan.centers[plan.group_of[row]] = centers.items[plan.group_of[row]];
    if (distances)
        COPY(distances, least, instance->rows);
    FREE_ALL(least, column);
    return plan;
}
