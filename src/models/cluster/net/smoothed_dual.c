#include "smoothed_dual.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "histogram_knapsack.h"

enum { MOST_KINDS = 64, STALLS_PER_JOB = 32, ARCS_PER_THREAD = 50000 };

Market new_smoothed_dual(const Problem *problem, double objective)
{
    Market market = {.problem = problem,
                     .kinds = kinds_of(problem, MOST_KINDS),
                     .scale = 1 / objective,
                     .prices = NEW(double, problem->rows),
                     .covers = NEW(double, problem->rows)};
    market.demands = NEW(double, problem->rows);
    for (size_t row = 0; row < problem->rows; row++)
        market.demands[row] = (double)problem->demands[row];
    market.counts = NEW(double, market.kinds.count);
    market.draws = NEW(double, market.kinds.count);
    market.levels = CLONE(market.kinds.fees, market.kinds.count);
    for (size_t kind = 0; kind < market.kinds.count; kind++)
        market.counts[kind] = (double)most_of_kind(&market.kinds, kind, objective);
    return market;
}

static void free_stalls(Market *market)
{
    for (size_t s = 0; s < market->stall_count; s++) {
        FREE_ALL(market->stalls[s].rows, market->stalls[s].costs, market->stalls[s].bands);
    }
    FREE_ALL(market->stalls, market->earnings, market->cuts);
}

void smoothed_dual_free(Market *market)
{
    free_stalls(market);
    kinds_free(&market->kinds);
    FREE_ALL(market->counts, market->prices, market->demands, market->levels, market->draws,
             market->covers);
}

typedef struct {
    Market *market;
    const double *horizons;
    const Buckets *groups;
    Box *reaches; // of the groups: outside, no member pays
    const Budget *budget;
} Builder;

static void build_stalls(void *context, size_t begin, size_t end)
{
    const Builder *builder = context;
    const Problem *problem = builder->market->problem;
    uint32_t *rows = NEW(uint32_t, problem->rows + 1);
    float *costs = NEW(float, problem->rows + 1);
    for (Stall *stall = builder->market->stalls + begin;
         stall < builder->market->stalls + end && !budget_is_spent(builder->budget); stall++) {
        const Point at = point_at(net_of(problem), stall->spot);
        for (size_t g = 0; g < builder->groups->count; g++) {
            const Box reach = builder->reaches[g];
            const bool is_near = at.x >= reach.low.x && at.x <= reach.high.x &&
                                 at.y >= reach.low.y && at.y <= reach.high.y;
            for (size_t m = 0; is_near && m < bucket_size(builder->groups, g); m++) {
                const size_t row = bucket_members(builder->groups, g)[m];
                const double cost = cost_from(problem, row, at);
                rows[stall->count] = (uint32_t)row;
                costs[stall->count] =
                    (float)(builder->market->scale * MIN(cost, builder->horizons[row]));
                stall->count += cost < builder->horizons[row];
            }
        }
        stall->rows = CLONE(rows, stall->count);
        stall->costs = CLONE(costs, stall->count);
        stall->bands = NEW(uint8_t, stall->count);
    }
    free(rows);
    free(costs);
}

void set_stalls(Market *market, const Spot *spots, size_t count, const double *horizons,
                const Buckets *groups, const Budget *budget)
{
    const Problem *problem = market->problem;
    Builder builder = {market, horizons, groups, NEW(Box, groups->count), budget};
    for (size_t g = 0; g < groups->count; g++) {
        Box box = EMPTY_BOX;
        for (const size_t *row = bucket_members(groups, g); row < bucket_members(groups, g + 1);
             row++) {
            const Point at = point_among(&problem->places.points, *row);
            const double reach = horizons[*row] / fmax(problem->weights[*row], 1e-200);
            box = box_with(box_with(box, (Point){at.x - reach, at.y - reach}),
                           (Point){at.x + reach, at.y + reach});
        }
        builder.reaches[g] = box;
    }
    free_stalls(market);
    market->stalls = NEW(Stall, count);
    market->stall_count = count;
    market->earnings = NEW(double, count * market->kinds.count);
    market->cuts = NEW(float, count * market->kinds.count);
    for (size_t s = 0; s < count; s++)
        market->stalls[s] = (Stall){.spot = spots[s], .tenant = NONE};
    parallel_for(count, 4 * (size_t)STALLS_PER_JOB, budget->threads, build_stalls, &builder);
    market->arc_count = 0;
    for (size_t s = 0; s < count; s++)
        market->arc_count += market->stalls[s].count;
    free(builder.reaches);
}

static double capacity_at(const Market *market, size_t kind)
{
    return (double)market->kinds.capacities[kind];
}

static void find_earnings(void *context, size_t begin, size_t end)
{
    const Market *market = context;
    const size_t kinds = market->kinds.count;
    const double unit = 1 / market->scale;
    double *profits = NULL;
    for (size_t s = begin, capacity = 0; s < end; s++) {
        const Stall stall = market->stalls[s];
        RESERVE(profits, capacity, 2 * stall.count);
        double *demands = profits + stall.count;
        for (size_t r = 0; r < stall.count; r++) {
            profits[r] = market->prices[stall.rows[r]] - unit * stall.costs[r];
            demands[r] = market->demands[stall.rows[r]];
        }
        Tally tally;
        fill_tally(&tally, &(Bids){stall.rows, profits, stall.count}, demands,
                   capacity_at(market, kinds - 1), stall.bands);
        market->stalls[s].width = tally.width;
        for (size_t kind = 0; kind < kinds; kind++)
            market->earnings[s * kinds + kind] =
                earnings_within(&tally, capacity_at(market, kind), &market->cuts[s * kinds + kind]);
    }
    free(profits);
}

// Nearly exp(-shortfall / blur), but the same on every machine, and soon 0.
static double appeal_of(double shortfall, double blur)
{
    const double root = MAX(1 - shortfall / (4 * blur), 0);
    return (root * root) * (root * root);
}

// To stay closed has appeal too.
static void find_levels(Market *market, double blur)
{
    const size_t kinds = market->kinds.count;

    COPY(market->levels, market->kinds.fees, kinds);
    for (size_t kind = 0; kind < kinds; kind++) {
        double *level = &market->levels[kind];
        for (size_t s = 0; s < market->stall_count; s++)
            *level = MAX(*level, market->earnings[s * kinds + kind]);
        double appeal = market->counts[kind] * appeal_of(*level - market->kinds.fees[kind], blur);
        for (size_t s = 0; s < market->stall_count; s++)
            appeal += appeal_of(*level - market->earnings[s * kinds + kind], blur);
        market->draws[kind] = market->counts[kind] / fmax(appeal, 1);
    }
}

double facilities_at(const Market *market, size_t stall, size_t kind)
{
    return market->draws[kind] *
           appeal_of(market->levels[kind] - market->earnings[stall * market->kinds.count + kind],
                     market->blur);
}

static void cover_customers(const Market *market, size_t stall)
{
    const size_t kinds = market->kinds.count;
    double shares[BANDS + 2] = {0}; // at first, what each band has more than the one before
    for (size_t kind = 0; kind < kinds; kind++) {
        const double facilities =
            facilities_at(market, stall, kind) + (market->stalls[stall].tenant == kind);
        const double cut = market->cuts[stall * kinds + kind];
        const size_t band = (size_t)cut;
        shares[band] += facilities * (1 - (cut - (double)band));
        shares[band + 1] += facilities * (cut - (double)band);
    }
    for (size_t band = 1; band < BANDS; band++)
        shares[band] += shares[band - 1];
    const Stall own = market->stalls[stall];
    for (size_t r = 0; r < own.count; r++)
        market->covers[own.rows[r]] += shares[own.bands[r]];
}

void solve_smoothed_dual(Market *market, double blur, size_t threads)
{
    parallel_for(market->stall_count, STALLS_PER_JOB,
                 MIN(threads, 1 + market->arc_count / ARCS_PER_THREAD), find_earnings, market);
    market->blur = blur;
    find_levels(market, blur);
    CLEAR(market->covers, market->problem->rows);
    for (size_t s = 0; s < market->stall_count; s++)
        if (appeal_of(shortfall_of(market, s), blur) > 1e-3 || market->stalls[s].tenant != NONE)
            cover_customers(market, s);
}

double shortfall_of(const Market *market, size_t stall)
{
    double least = INFINITY;
    for (size_t kind = 0; kind < market->kinds.count; kind++)
        least = fmin(least,
                     market->levels[kind] - market->earnings[stall * market->kinds.count + kind]);
    return least;
}

typedef struct {
    const Market *market;
    double margin;
    double *demands;
    uint8_t *bands;
} Appraiser;

static void *new_appraiser(const void *context)
{
    Appraiser *appraiser = duplicate(context, 1, sizeof(Appraiser));
    appraiser->demands = NEW(double, appraiser->market->problem->rows);
    appraiser->bands = NEW(uint8_t, appraiser->market->problem->rows);
    return appraiser;
}

static void free_appraiser(void *context)
{
    Appraiser *appraiser = context;
    FREE_ALL(appraiser->demands, appraiser->bands, appraiser);
}

static double appraise(void *context, const Bids *bids, double enough, double *work)
{
    (void)enough;
    const Appraiser *appraiser = context;
    const Market *market = appraiser->market;
    for (size_t b = 0; b < bids->count; b++)
        appraiser->demands[b] = market->demands[bids->rows[b]];
    Tally tally;
    fill_tally(&tally, bids, appraiser->demands, capacity_at(market, market->kinds.count - 1),
               appraiser->bands);
    double gain = -INFINITY;
    for (size_t kind = 0; kind < market->kinds.count; kind++)
        gain = fmax(gain, earnings_within(&tally, capacity_at(market, kind), &(float){0}) -
                              market->levels[kind]);
    *work += 4 * (double)bids->count + 30 * (double)market->kinds.count;
    return gain + appraiser->margin;
}

Survey survey_market(const Market *market, double margin, double tolerance, const Budget *budget)
{
    const Appraiser model = {.market = market, .margin = margin};
    return scout(&(SpotQuery){market->problem, market->prices, NULL, appraise, new_appraiser,
                              free_appraiser, &model, tolerance},
                 budget);
}

double bound_of(const Market *market, double excess)
{
    double bound = 0, size = 0;
    for (size_t row = 0; row < market->problem->rows; row++)
        size += market->prices[row];
    for (size_t kind = 0; kind < market->kinds.count; kind++)
        bound -= market->counts[kind] > 0
                     ? market->counts[kind] *
                           fmax(market->levels[kind] + excess - market->kinds.fees[kind], 0)
                     : 0;
    return bound + size * (1 - 1e-11);
}
