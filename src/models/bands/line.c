#include "line.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

Line line_of(const double *prices, const double *weights, size_t rows)
{
    Line line = {rows, 0, NEW(double, rows), NEW(long double, rows + 1)};
    for (size_t row = 0; row < rows; row++) {
        if (row == 0 || prices[row] > prices[row - 1])
            line.prices[line.places++] = prices[row];
        line.marks[line.places - 1] -= weights[row];
    }
    for (size_t place = line.places; place-- > 0;)
        line.marks[place] += line.marks[place + 1];
    return line;
}

void line_free(Line *line)
{

    free(line->prices);
    free(line->marks);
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

Band band_of(const Line *line, const Breaks *breaks, size_t band)
{
    const size_t begin = band ? breaks->ends[band - 1] : 0, end = breaks->ends[band];
    ASSERT(begin < end && end <= line->places);
    return (Band){line->prices[begin], line->prices[end - 1],
                  (double)(line->marks[end] - line->marks[begin])};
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

Band *bands_of(const double *prices, const double *weights, size_t rows, size_t *groups,
               size_t *count)
{
    Buckets members = buckets_of(groups, rows, *count);
    Band *bands = NEW(Band, *count);
    *count = 0;
    for (size_t g = 0; g < members.count; g++) {
        Band band = {INFINITY, 0, 0};
        long double weight = 0;
        for (size_t m = 0; m < bucket_size(&members, g); m++) {
            const size_t row = bucket_members(&members, g)[m];
            weight += weights[row];
            band = (Band){MIN(band.low, prices[row]), MAX(band.high, prices[row]), (double)weight};
            groups[row] = *count;
        }
        if (bucket_size(&members, g) > 0)
            bands[(*count)++] = band;
    }
    buckets_free(&members);
    return bands;
}
