#include "total_dual.h"

#include <math.h>

enum { MOST_STEPS = 100 };

// Where one piece more or less changes the deviation by 1 at most, total duals are about this
// large.
static const double FIRST_DUAL = 0.25, LARGEST_DUAL = 1e9;

double total_dual_term(Range total, double total_dual)
{
    return total_dual * (double)(total_dual > 0 ? total.high : total.low);
}

// The bound is concave in the total dual, and each response is a tangent to it. The next total dual
// is where the two nearest tangents meet (Eisner and Severance, 1976).
bool next_total_dual(TotalDualSearch *search, Response response, double tolerance)
{
    const double low = (double)search->total.low, high = (double)search->total.high;
    const Response *weak = &search->short_of_end, *strong = &search->past_end;
    if (search->steps++ == 0)
        search->short_of_end = response;
    if (weak->pieces >= low && weak->pieces <= high)
        return false;
    const double sign = weak->pieces > high ? 1 : -1, end = sign > 0 ? high : low;
    const double bound = response.deviation + response.total_dual * (response.pieces - end);
    const double promise = weak->deviation + response.total_dual * (weak->pieces - end);
    const double magnitude =
        fabs(promise) + 0.01 * fabs(response.total_dual) * MAX(response.pieces, end);
    search->has_met = strong->total_dual != 0 && promise - bound <= tolerance * magnitude;
    if (search->has_met || response.pieces == end || search->steps == MOST_STEPS)
        return false;
    if (sign * (response.pieces - end) > 0)
        search->short_of_end = response;
    else
        search->past_end = response;
    const double total_dual =
        strong->total_dual != 0
            ? (strong->deviation - weak->deviation) / (weak->pieces - strong->pieces)
            : sign * MAX(FIRST_DUAL, 3 * fabs(response.total_dual));
    if (fabs(total_dual) > LARGEST_DUAL)
        return false;
    search->total_dual = sign * total_dual > 0 ? total_dual : 0;
    return true;
}
