#include "bundles.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "halving.h"

#include <float.h>

Buckets equal_points(const Points *points)
{
    size_t *numbers = NEW(size_t, points->count);
    double *point = NEW(double, points->dimensions);
    Dictionary known = {0};
    for (size_t p = 0; p < points->count; p++) {
        for (size_t axis = 0; axis < points->dimensions; axis++)
            point[axis] = points->coordinates[axis * points->count + p] + 0.0; // -0 is 0
        numbers[p] =
            dictionary_add(&known, (Text){(const char *)point, points->dimensions * sizeof *point});
    }
    const Buckets places = buckets_of(numbers, points->count, known.count);
    dictionary_free(&known);
    FREE_ALL(numbers, point);
    return places;
}

// The set with the most spread is cut next, for it would misplace the most.
Buckets split_into_bundles(const Distances *distances, size_t count, Rng *rng)
{
    Buckets bundles = {1, new_sequence(distances->count), NEW(size_t, count + 1)};
    Cut *cuts = NEW(Cut, count);
    double *spreads = NEW(double, count);
    bundles.starts[1] = distances->count;
    cuts[0] = line_up(distances, bundles.members, distances->count, rng);
    for (size_t bundle = 0; bundles.count < count;
         bundle = place_of_greatest(spreads, bundles.count)) {
        const size_t size = bucket_size(&bundles, bundle), later = bundles.count++ - bundle - 1;
        const size_t fewest = 1 + size / 16;
        const size_t near_count = CLAMP(cuts[bundle].near_count, fewest, size - fewest);
        memmove(bundles.starts + bundle + 2, bundles.starts + bundle + 1,
                (later + 1) * sizeof *bundles.starts);
        memmove(cuts + bundle + 2, cuts + bundle + 1, later * sizeof *cuts);
        memmove(spreads + bundle + 2, spreads + bundle + 1, later * sizeof *spreads);
        bundles.starts[bundle + 1] = bundles.starts[bundle] + near_count;
        for (size_t half = bundle; half < bundle + 2; half++) {
            const size_t members = bucket_size(&bundles, half);
            cuts[half] = line_up(distances, bundles.members + bundles.starts[half], members, rng);
            spreads[half] = members > 1 ? cuts[half].spread + DBL_MIN * (double)members : -1;
        }
    }
    free(cuts);
    free(spreads);
    return bundles;
}
