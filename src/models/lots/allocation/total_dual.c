#include "total_dual.h"

#include <math.h>

enum { MOST_STEPS = 100 };

// Where one piece more or less changes the deviation by 1 at most, tolls are about this large.
static const double FIRST_TOLL = 0.25, LARGEST_TOLL = 1e9;

double toll_refund(Range total, double toll)
{
    return toll * (double)(toll > 0 ? total.high : total.low);
}

// The bound is concave in the toll, and each response is a tangent to it. The next toll is where
// the two nearest tangents meet (Eisner and Severance, 1976).
bool next_toll(TollSearch *search, Response response, double tolerance)
{
    const double low = (double)search->total.low, high = (double)search->total.high;
    const Response *weak = &search->short_of_end, *strong = &search->past_end;
    if (search->steps++ == 0)
        search->short_of_end = response;
    if (weak->pieces >= low && weak->pieces <= high)
        return false;
    const double sign = weak->pieces > high ? 1 : -1, end = sign > 0 ? high : low;
    const double bound = response.deviation + response.toll * (response.pieces - end);
    const double promise = weak->deviation + response.toll * (weak->pieces - end);
    const double magnitude = fabs(promise) + 0.01 * fabs(response.toll) * MAX(response.pieces, end);
    search->has_met = strong->toll != 0 && promise - bound <= tolerance * magnitude;
    if (search->has_met || response.pieces == end || search->steps == MOST_STEPS)
        return false;
    if (sign * (response.pieces - end) > 0)
        search->short_of_end = response;
    else
        search->past_end = response;
    const double toll =
        strong->toll != 0 ? (strong->deviation - weak->deviation) / (weak->pieces - strong->pieces)
                          : sign * MAX(FIRST_TOLL, 3 * fabs(response.toll));
    if (fabs(toll) > LARGEST_TOLL)
        return false;
    search->toll = sign * toll > 0 ? toll : 0;
    return true;
}
