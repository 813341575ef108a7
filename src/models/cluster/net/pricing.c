#include "pricing.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "locate.h"

// The search is cut into 2 to this power jobs.
enum { JOB_DEPTH = 4, JOBS = 1 << JOB_DEPTH, MOST_DEPTH = 90, THREADED_SIZE = 100000 };

// A region may gain this many times the best that is known near it.
static const double ROUGHNESS = 1.25;
// In a neighbourhood, this share of those who have a profit somewhere have one at its middle.
static const double NEIGHBOURLY_SHARE = 0.6;

// The box of a node, or a part of the segment of a leaf; in a filled net, a part of its box.
typedef struct {
    const BoxNode *box_node;
    double from, to, bottom, top;
} NetPiece;

// Those who could have a profit in a piece of the net.
typedef struct {
    uint32_t *rows;
    size_t count, capacity;
} NearCustomers;

typedef struct {
    const SpotQuery *query;
    const Budget *budget;
    const double *reaches;
    NetPiece piece;
    void *oracle;
    PricedSpots priced;
    NearCustomers near_lists[MOST_DEPTH + 2];
    double *profits, *middles, *slopes_x, *slopes_y; // the last three make the tangents
    bool is_in_neighbourhood;
    double gain; // the best there
    Spot spot;
} Job;

static void keep_near_customers(Job *job, Box box, const NearCustomers *outer, NearCustomers *near)
{
    const Customers customers = customers_of(job->query->instance);
    const double cross = job->query->instance->net->metric == EUCLIDEAN ? 0 : 2;
    RESERVE(near->rows, near->capacity, outer->count);
    size_t count = 0;
    for (size_t r = 0; r < outer->count; r++) {
        const uint32_t row = outer->rows[r];
        near->rows[count] = row;
        const Point gap = gap_to(box, (Point){customers.xs[row], customers.ys[row]});
        count += dot(gap, gap) + cross * gap.x * gap.y <= job->reaches[row];
    }
    near->count = count;
    job->priced.work += 20 + 4 * (double)outer->count;
}

// Returns how many have a profit there.
static size_t lay_tangents(Job *job, const NearCustomers *near, Point at)
{
    const Customers customers = customers_of(job->query->instance);
    const MetricKind metric = job->query->instance->net->metric;
    size_t paying = 0;
    for (size_t r = 0; r < near->count; r++) {
        const size_t row = near->rows[r];
        const Point way = minus(at, (Point){customers.xs[row], customers.ys[row]});
        const double distance = length_of(way, metric);
        const Point slope = slope_of(way, distance, customers.weights[row], metric);
        job->middles[r] = job->query->duals[row] - customers.weights[row] * distance;
        job->slopes_x[r] = slope.x;
        job->slopes_y[r] = slope.y;
        paying += job->middles[r] > 0;
    }
    job->priced.work += 4 * (double)near->count;
    return paying;
}

static double enough(const Job *job)
{
    return ROUGHNESS * job->gain + job->query->tolerance;
}

// By the tangents, so far from where they touch.
static double gain_at(Job *job, const NearCustomers *near, Point offset, double floor)
{
    for (size_t r = 0; r < near->count; r++)
        job->profits[r] =
            job->middles[r] - dot((Point){job->slopes_x[r], job->slopes_y[r]}, offset);
    return job->query->bound_gain(job->oracle, &(Profits){near->rows, job->profits, near->count},
                                  floor, &job->priced.work);
}

// It stops at a corner that has more than enough, and is then no bound.
static double bound_box(Job *job, const NearCustomers *near, Box box)
{
    double bound = -INFINITY;
    for (size_t corner = 0; corner < 4 && bound <= enough(job); corner++) {
        const Point point = {corner & 1 ? box.low.x : box.high.x,
                             corner & 2 ? box.low.y : box.high.y};
        bound = fmax(bound, gain_at(job, near, minus(point, middle_of(box)), enough(job)));
    }
    return bound;
}

// Tries the more promising end, and says which that is.
static double bound_part(Job *job, const NearCustomers *near, NetPiece piece, Segment part,
                         size_t *end)
{
    const Point middle = middle_of(box_around(part));
    const double bounds[] = {gain_at(job, near, minus(part.from, middle), enough(job)),
                             gain_at(job, near, minus(part.to, middle), enough(job))};
    *end = bounds[1] > bounds[0];
    if (bounds[*end] <= enough(job))
        return bounds[*end];
    lay_tangents(job, near, *end ? part.to : part.from);
    const double gain = gain_at(job, near, (Point){0, 0}, job->gain);
    if (gain > job->gain) {
        job->gain = gain;
        job->spot = (Spot){piece.box_node->segment, *end ? piece.to : piece.from, 0};
    }
    return bounds[*end];
}

// Tries the middle.
static double bound_area(Job *job, const NearCustomers *near, NetPiece piece, Box box)
{
    const double gain = gain_at(job, near, (Point){0, 0}, job->gain);
    if (gain > job->gain) {
        job->gain = gain;
        job->spot = (Spot){piece.box_node->segment, (piece.from + piece.to) / 2,
                           (piece.bottom + piece.top) / 2};
    }
    return bound_box(job, near, box);
}

static NetPiece whole_piece(const BoxNode *box_node)
{
    return (NetPiece){box_node, 0, 1, 0, 1};
}

static Segment segment_of(const Net *net, NetPiece piece)
{
    return (Segment){point_at(net, (Spot){piece.box_node->segment, piece.from, piece.bottom}),
                     point_at(net, (Spot){piece.box_node->segment, piece.to, piece.top})};
}

static NetPiece half_of(const Net *net, NetPiece piece, size_t side)
{
    if (piece.box_node->second)
        return whole_piece(side ? net->box_nodes + piece.box_node->second : piece.box_node + 1);
    const Segment part = segment_of(net, piece);
    const Point way = minus(part.to, part.from);
    if (net->is_filled && fabs(way.y) > fabs(way.x))
        *(side ? &piece.bottom : &piece.top) = (piece.bottom + piece.top) / 2;
    else
        *(side ? &piece.from : &piece.to) = (piece.from + piece.to) / 2;
    return piece;
}

static void note_best(Job *job)
{
    PricedSpots *priced = &job->priced;
    if (job->gain > job->query->tolerance / 2) {
        RESERVE(priced->spots, priced->capacity, priced->count + 1);
        priced->spots[priced->count++] = job->spot;
    }
    job->gain = 0;
}

static void search_piece(Job *job, NetPiece piece, size_t depth)
{
    const Net *net = job->query->instance->net;
    const bool is_part = !piece.box_node->second;
    const Segment part = segment_of(net, piece);
    const Box box = is_part ? box_around(part) : piece.box_node->box;
    NearCustomers *near = &job->near_lists[depth + 1];
    keep_near_customers(job, box, near - 1, near);
    const double paying = (double)lay_tangents(job, near, middle_of(box));
    const bool is_neighbourhood =
        !job->is_in_neighbourhood && paying >= NEIGHBOURLY_SHARE * (double)near->count;
    size_t first = 0;
    if (is_neighbourhood)
        note_best(job);
    job->is_in_neighbourhood |= is_neighbourhood;
    const double bound = !is_part         ? bound_box(job, near, box)
                         : net->is_filled ? bound_area(job, near, piece, box)
                                          : bound_part(job, near, piece, part, &first);
    if (bound <= enough(job) ||
        (is_part && (depth == MOST_DEPTH || piece.to - piece.from < 1e-15))) {
        job->priced.ceiling =
            fmax(job->priced.ceiling, net->is_filled && bound > enough(job) ? INFINITY : bound);
    } else if (budget_is_spent(job->budget)) {
        job->priced.ceiling = INFINITY;
    } else {
        search_piece(job, half_of(net, piece, first), depth + 1);
        search_piece(job, half_of(net, piece, !first), depth + 1);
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
        const size_t rows = query->instance->rows;
        job->oracle = query->new_oracle(query->context);
        job->profits = NEW(double, 4 * rows);
        job->middles = job->profits + rows;
        job->slopes_x = job->middles + rows;
        job->slopes_y = job->slopes_x + rows;
        job->near_lists[0] = (NearCustomers){NEW(uint32_t, rows), rows, rows};
        for (uint32_t row = 0; row < rows; row++)
            job->near_lists[0].rows[row] = row;
        search_piece(job, job->piece, 0);
        note_best(job);
        for (size_t depth = 0; depth < LENGTH(job->near_lists); depth++)
            free(job->near_lists[depth].rows);
        free(job->profits);

        query->free_oracle(job->oracle);
    }
}

// The square of the distance up to which each customer has a profit, or -1.
static double *find_reaches(const SpotQuery *query)
{
    const Instance *instance = query->instance;
    double *reaches = NEW(double, instance->rows);
    for (size_t row = 0; row < instance->rows; row++) {
        const double reach = query->duals[row] / instance->weights[row];
        reaches[row] = query->is_tied && query->is_tied[row] ? INFINITY
                       : reach > 0                           ? reach * reach
                                                             : -1;
    }
    return reaches;
}

PricedSpots price_spots(const SpotQuery *query, const Budget *budget)
{
    const Net *net = query->instance->net;
    Job *jobs = NEW(Job, JOBS);
    double *reaches = find_reaches(query);
    for (size_t j = 0; j < JOBS; j++) {
        jobs[j] = (Job){.query = query,
                        .budget = budget,
                        .reaches = reaches,
                        .piece = whole_piece(net->box_nodes)};
        for (size_t depth = 0; depth < JOB_DEPTH; depth++)
            jobs[j].piece = half_of(net, jobs[j].piece, j >> depth & 1);
    }
    parallel_for(JOBS, 1,
                 query->instance->rows * (net->is_filled ? query->instance->rows : net->count) <
                         THREADED_SIZE
                     ? 1
                     : budget->threads,
                 run_jobs, jobs);
    PricedSpots all = {0};
    for (Job *job = jobs; job < jobs + JOBS; job++) {
        RESERVE(all.spots, all.capacity, all.count + job->priced.count);
        for (size_t s = 0; s < job->priced.count; s++)
            all.spots[all.count++] = job->priced.spots[s];
        all.ceiling = fmax(all.ceiling, job->priced.ceiling);
        all.work += job->priced.work;
        free(job->priced.spots);
    }
    free(jobs);
    free(reaches);
    return all;
}
