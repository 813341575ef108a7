#include "pricing.h"

#include "base/memory.h"
#include "base/pipeline.h"

// The search is cut into 2 to this power jobs.
enum { JOB_DEPTH = 4, JOBS = 1 << JOB_DEPTH, MOST_DEPTH = 90, THREADED_SIZE = 100000 };

// A region may gain this many times the best that is known near it.
static const double ROUGHNESS = 1.25;
// In a neighbourhood, this share of those who would pay somewhere pay at its middle.
static const double NEIGHBOURLY_SHARE = 0.6;

// The box of a node, or a part of the segment of a leaf.
typedef struct {
    const BoxNode *box_node;
    double from, to;
} Region;

// Those who could pay in a region.
typedef struct {
    uint32_t *rows;
    size_t count, capacity;
} Bidders;

typedef struct {
    const SpotQuery *query;
    const Budget *budget;
    const double *reaches;
    Region region;
    void *appraiser;
    Survey survey;
    Bidders rolls[MOST_DEPTH + 2];
    double *profits, *middles, *slopes_x, *slopes_y; // the last three make the tangents
    bool is_in_neighbourhood;
    double gain; // the best there
    Spot spot;
} Job;

static void filter_bidders(Job *job, Box box, const Bidders *outer, Bidders *roll)
{
    const Crowd crowd = crowd_of(job->query->problem);
    const double cross = net_of(job->query->problem)->metric == EUCLIDEAN ? 0 : 2;
    RESERVE(roll->rows, roll->capacity, outer->count);
    size_t count = 0;
    for (size_t r = 0; r < outer->count; r++) {
        const uint32_t row = roll->rows[count] = outer->rows[r];
        const Point gap = gap_to(box, (Point){crowd.xs[row], crowd.ys[row]});
        count += dot(gap, gap) + cross * gap.x * gap.y <= job->reaches[row];
    }
    roll->count = count;
    job->survey.work += 20 + 4 * (double)outer->count;
}

// Returns how many would pay there.
static size_t lay_tangents(Job *job, const Bidders *roll, Point at)
{
    const Crowd crowd = crowd_of(job->query->problem);
    const MetricKind metric = net_of(job->query->problem)->metric;
    size_t paying = 0;
    for (size_t r = 0; r < roll->count; r++) {
        const size_t row = roll->rows[r];
        const Point way = minus(at, (Point){crowd.xs[row], crowd.ys[row]});
        const double distance = length_of(way, metric);
        const Point slope = slope_of(way, distance, crowd.weights[row], metric);
        job->middles[r] = job->query->prices[row] - crowd.weights[row] * distance;
        job->slopes_x[r] = slope.x;
        job->slopes_y[r] = slope.y;
        paying += job->middles[r] > 0;
    }
    job->survey.work += 4 * (double)roll->count;
    return paying;
}

static double enough(const Job *job)
{
    return ROUGHNESS * job->gain + job->query->tolerance;
}

// By the tangents, so far from where they touch.
static double gain_at(Job *job, const Bidders *roll, Point offset, double floor)
{
    for (size_t r = 0; r < roll->count; r++)
        job->profits[r] =
            job->middles[r] - dot((Point){job->slopes_x[r], job->slopes_y[r]}, offset);
    return job->query->appraise(job->appraiser, &(Bids){roll->rows, job->profits, roll->count},
                                floor, &job->survey.work);
}

// It stops at a corner that has more than enough.
static double bound_box(Job *job, const Bidders *roll, Box box)
{
    double bound = -INFINITY;
    for (size_t corner = 0; corner < 4 && bound <= enough(job); corner++) {
        const Point point = {corner & 1 ? box.low.x : box.high.x,
                             corner & 2 ? box.low.y : box.high.y};
        bound = fmax(bound, gain_at(job, roll, minus(point, middle_of(box)), enough(job)));
    }
    return bound;
}

// Tries the more promising end, and says which that is.
static double bound_part(Job *job, const Bidders *roll, Region region, Segment part, size_t *end)
{
    const Point middle = middle_of(box_around(part));
    const double bounds[] = {gain_at(job, roll, minus(part.from, middle), enough(job)),
                             gain_at(job, roll, minus(part.to, middle), enough(job))};
    *end = bounds[1] > bounds[0];
    if (bounds[*end] <= enough(job))
        return bounds[*end];
    lay_tangents(job, roll, *end ? part.to : part.from);
    const double gain = gain_at(job, roll, (Point){0, 0}, job->gain);
    if (gain > job->gain) {
        job->gain = gain;
        job->spot = (Spot){region.box_node->segment, *end ? region.to : region.from};
    }
    return bounds[*end];
}

static Region half_of(const Net *net, Region region, size_t side)
{
    const double middle = (region.from + region.to) / 2;
    if (region.box_node->second)
        return (Region){side ? net->box_nodes + region.box_node->second : region.box_node + 1, 0,
                        1};
    return (Region){region.box_node, side ? middle : region.from, side ? region.to : middle};
}

static void note_best(Job *job)
{
    Survey *survey = &job->survey;
    if (job->gain > job->query->tolerance / 2) {
        RESERVE(survey->spots, survey->capacity, survey->count + 1);
        survey->spots[survey->count++] = job->spot;
    }
    job->gain = 0;
}

static void search_region(Job *job, Region region, size_t depth)
{
    const Net *net = net_of(job->query->problem);
    const bool is_part = !region.box_node->second;
    const Segment whole = net->segments[region.box_node->segment];
    const Segment part = {point_on(whole, region.from), point_on(whole, region.to)};
    const Box box = is_part ? box_around(part) : region.box_node->box;
    Bidders *roll = &job->rolls[depth + 1];
    filter_bidders(job, box, roll - 1, roll);
    const double paying = (double)lay_tangents(job, roll, middle_of(box));
    const bool is_neighbourhood =
        !job->is_in_neighbourhood && paying >= NEIGHBOURLY_SHARE * (double)roll->count;
    size_t first = 0;
    if (is_neighbourhood)
        note_best(job);
    job->is_in_neighbourhood |= is_neighbourhood;
    const double bound =
        is_part ? bound_part(job, roll, region, part, &first) : bound_box(job, roll, box);
    if (bound <= enough(job) ||
        (is_part && (depth == MOST_DEPTH || region.to - region.from < 1e-15))) {
        job->survey.ceiling = fmax(job->survey.ceiling, bound);
    } else if (budget_is_spent(job->budget)) {
        job->survey.ceiling = INFINITY;
    } else {
        search_region(job, half_of(net, region, first), depth + 1);
        search_region(job, half_of(net, region, !first), depth + 1);
    }
    if (is_neighbourhood) {
        note_best(job);
        job->is_in_neighbourhood = false;
    }
}

static void run_jobs(void *context, size_t begin, size_t end)
{
    for (Job *job = (Job *)context + begin; job < (Job *)context + end; job++) {
        const SpotQuery *query = job->query;
        const size_t rows = query->problem->rows;
        job->appraiser = query->new_appraiser(query->context);
        job->profits = NEW(double, 4 * rows);
        job->middles = job->profits + rows;
        job->slopes_x = job->middles + rows;
        job->slopes_y = job->slopes_x + rows;
        job->rolls[0] = (Bidders){NEW(uint32_t, rows), rows, rows};
        for (uint32_t row = 0; row < rows; row++)
            job->rolls[0].rows[row] = row;
        search_region(job, job->region, 0);
        note_best(job);
        for (size_t depth = 0; depth < LENGTH(job->rolls); depth++)
            free(job->rolls[depth].rows);
        free(job->profits);

        query->free_appraiser(job->appraiser);
    }
}

// The square of the distance up to which each customer bids, or -1.
static double *find_reaches(const SpotQuery *query)
{
    const Problem *problem = query->problem;
    double *reaches = NEW(double, problem->rows);
    for (size_t row = 0; row < problem->rows; row++) {
        const double reach = query->prices[row] / problem->weights[row];
        reaches[row] = query->is_tied && query->is_tied[row] ? INFINITY
                       : reach > 0                           ? reach * reach
                                                             : -1;
    }
    return reaches;
}

Survey scout(const SpotQuery *query, const Budget *budget)
{
    const Net *net = net_of(query->problem);
    Job *jobs = NEW(Job, JOBS);
    double *reaches = find_reaches(query);
    for (size_t j = 0; j < JOBS; j++) {
        jobs[j] = (Job){
            .query = query, .budget = budget, .reaches = reaches, .region = {net->box_nodes, 0, 1}};
        for (size_t depth = 0; depth < JOB_DEPTH; depth++)
            jobs[j].region = half_of(net, jobs[j].region, j >> depth & 1);
    }
    parallel_for(JOBS, 1, query->problem->rows * net->count < THREADED_SIZE ? 1 : budget->threads,
                 run_jobs, jobs);
    Survey all = {0};
    for (Job *job = jobs; job < jobs + JOBS; job++) {
        RESERVE(all.spots, all.capacity, all.count + job->survey.count);
        for (size_t s = 0; s < job->survey.count; s++)
            all.spots[all.count++] = job->survey.spots[s];
        all.ceiling = fmax(all.ceiling, job->survey.ceiling);
        all.work += job->survey.work;
        free(job->survey.spots);
    }
    free(jobs);
    free(reaches);
    return all;
}
