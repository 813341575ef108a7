#include "line.h"

#include "base/memory.h"
#include "base/sort.h"

static PriceLimits *limits_of_places(const Instance *instance, size_t places)
{
    PriceLimits *limits = NEW(PriceLimits, places);
    double floor = -INFINITY, ceiling = INFINITY;
    for (size_t row = 0, place = 0; row < instance->rows; row++) {
        place += row > 0 && instance->prices[row] > instance->prices[row - 1];
        limits[place].floor = floor = MAX(floor, instance->limits[row].floor);
    }
    for (size_t row = instance->rows, place = places - 1; row-- > 0;) {
        limits[place].ceiling = ceiling = MIN(ceiling, instance->limits[row].ceiling);
        place -= row > 0 && instance->prices[row] > instance->prices[row - 1];
    }
    return limits;
}

Line line_of(const Instance *instance)
{
    const size_t rows = instance->rows;
    const double *prices = instance->prices;
    Line line = {rows, 0, NEW(double, rows), NEW(long double, rows + 1), NULL};
    // In a mirror image, the dear end comes first.
    const bool is_mirrored = prices[0] < 0;
    for (size_t row = 0; row < rows; row++) {
        if (row == 0 || prices[row] > prices[row - 1])
            line.prices[line.places++] = prices[row];
        if (is_mirrored)
            line.marks[line.places] += instance->weights[row];
        else
            line.marks[line.places - 1] -= instance->weights[row];
    }
    for (size_t place = 0; is_mirrored && place < line.places; place++)
        line.marks[place + 1] += line.marks[place];
    for (size_t place = line.places; !is_mirrored && place-- > 0;)
        line.marks[place] += line.marks[place + 1];
    line.limits = instance->limits ? limits_of_places(instance, line.places) : NULL;
    return line;
}

void line_free(Line *line)
{
    FREE_ALL(line->prices, line->marks, line->limits);
}

void breaks_add(Breaks *breaks, size_t end)
{
    RESERVE(breaks->ends, breaks->capacity, breaks->count + 1);
    breaks->ends[breaks->count++] = (uint32_t)end;
}

void breaks_copy(Breaks *to, const Breaks *from)
{
    to->count = 0;
    for (size_t b = 0; b < from->count; b++)
        breaks_add(to, from->ends[b]);
}

Band band_between(const Line *line, size_t begin, size_t end)
{
    ASSERT(begin < end && end <= line->places);
    return (Band){line->prices[begin], line->prices[end - 1],
                  (double)(line->marks[end] - line->marks[begin]),
                  tighter(limits_at(line->limits, begin), limits_at(line->limits, end - 1))};
}

Band band_of(const Line *line, const Breaks *breaks, size_t band)
{
    return band_between(line, band ? breaks->ends[band - 1] : 0, breaks->ends[band]);
}

size_t *groups_of(const Line *line, const Breaks *breaks, const double *prices)
{
    size_t *groups = NEW(size_t, line->rows);
    for (size_t r = 0, band = 0; r < line->rows; r++) {
        band += prices[r] > line->prices[breaks->ends[band] - 1];
        groups[r] = band;
    }
    return groups;
}

Band *bands_of(const Instance *instance, size_t *groups, size_t *count)
{
    Buckets members = buckets_of(groups, instance->rows, *count);
    Band *bands = NEW(Band, *count);
    *count = 0;
    for (size_t g = 0; g < members.count; g++) {
        Band band = {INFINITY, -INFINITY, 0, NO_PRICE_LIMITS};
        long double weight = 0;
        for (size_t m = 0; m < bucket_size(&members, g); m++) {
            const size_t row = bucket_members(&members, g)[m];
            weight += instance->weights[row];
            band = joined_bands(band, band_of_row(instance, row));
            band.weight = (double)weight;
            groups[row] = *count;
        }
        if (bucket_size(&members, g) > 0)
            bands[(*count)++] = band;
    }
    buckets_free(&members);
    return bands;
}
