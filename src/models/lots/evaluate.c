#include "evaluate.h"

#include <math.h>

static bool has_its_deviation(const Rules *rules, const double *demand, Delivery delivery)
{
    double misses[MOST_SIZES], largest = 0, sum = 0;
    for (size_t s = 0; s < rules->space.sizes; s++) {
        misses[s] = fabs(demand[s] - (double)(delivery.multiplier * delivery.lot[s]));
        largest = fmax(largest, misses[s]);
    }
    for (size_t s = 0; s < rules->space.sizes && largest > 0; s++)
        sum += pow(misses[s] / largest, rules->norm);
    return fabs(largest * pow(sum, 1 / rules->norm) - delivery.deviation) <= 1e-9 * largest;
}

const char *broken_lot_rule(const Rules *rules, const double *demand, const Delivery *deliveries,
                            size_t branches)
{
    const size_t sizes = rules->space.sizes;
    const char *broken = NULL;
    Lots used = {0};
    int64_t total = 0;
    for (size_t b = 0; b < branches; b++) {
        const Delivery delivery = deliveries[b];
        add_lot(&used, delivery.lot, sizes);
        total += delivery.multiplier * pieces_in(delivery.lot, sizes);
        if (!space_has(&rules->space, delivery.lot))
            broken = "a lot is not allowed";
        if (!is_within(delivery.multiplier, rules->multiplier))
            broken = "a multiplier is out of range";
        if (!has_its_deviation(rules, demand + b * sizes, delivery))
            broken = "a deviation is wrong";
    }
    if (used.count > rules->k)
        broken = "there are too many lot types";
    dictionary_free(&used);
    return is_within(total, rules->total) ? broken : "the total is out of range";
}
