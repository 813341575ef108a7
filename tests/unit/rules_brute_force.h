// For rules_test.c: the best of all plans of a trial, by the definitions alone.
#pragma once

#include "rules_trial.h"

// One plan of one problem. A group is a set of rows' bits.
typedef struct {
    const Trial *trial;
    const Row *rows;
    size_t k, group_of[MOST_ROWS], sets[MOST_K + 1], sites[MOST_K], names[MOST_K];
    double costs[1 << MOST_ROWS][SITES]; // of each set, at each site
    double least_out, least_cost;
} Try;

static double distance_to(const Trial *trial, const Row *row, double x, double y)
{
    return trial->is_manhattan ? fabs(row->x - x) + fabs(row->y - y)
                               : hypot(row->x - x, row->y - y);
}

static double cost_around(const Try *try, size_t set, double x, double y)
{
    double cost = 0;
    for (size_t r = 0; r < try->trial->rows; r++) {
        const double distance = set >> r & 1 ? distance_to(try->trial, &try->rows[r], x, y) : 0;
        const double own =
            distance > try->trial->reach
                ? INFINITY
                : pow(distance, 1 + (try->trial->model == KMEANS)) *
                      (try->trial->is_weighted ? try->rows[r].demand : !is_cover(try->trial));
        cost = is_worst_case(try->trial) ? fmax(cost, own) : cost + own;
    }
    return cost;
}

static double cost_on_road(const Try *try, size_t set)
{
    double low = 0, high = 40;
    for (size_t step = 0; step < 80; step++) {
        const double third = (high - low) / 3;
        if (cost_around(try, set, low + third, 1) < cost_around(try, set, high - third, 1))
            high -= third;
        else
            low += third;
    }
    return cost_around(try, set, low, 1);
}

static double cost_at_mean(const Try *try, size_t set)
{
    double weights = 0, sums[2][2] = {0};
    for (size_t r = 0; r < try->trial->rows; r++) {
        const Row *row = &try->rows[r];
        const double share = (double)(set >> r & 1) / __builtin_popcountll(set),
                     weight = share * row->demand;
        weights += weight;
        sums[0][0] += share * row->x;
        sums[0][1] += share * row->y;
        sums[1][0] += weight * row->x;
        sums[1][1] += weight * row->y;
    }
    return try->trial->model == KMEANS && try->trial->is_weighted && weights > 0
               ? cost_around(try, set, sums[1][0] / weights, sums[1][1] / weights)
               : cost_around(try, set, sums[0][0], sums[0][1]);
}

static double cost_of_set(const Try *try, size_t set, const Site *site)
{
    const ModelKind model = try->trial->model;
    if (try->trial->has_sites)
        return cost_around(try, set, site->x, site->y);
    double least = INFINITY, sum = 0, most = 0;
    for (size_t r = 0; r < try->trial->rows; r++) {
        if (!(set >> r & 1))
            continue;
        const double cost = cost_around(try, set, try->rows[r].x, try->rows[r].y);
        least = fmin(least, cost);
        most = fmax(most, cost);
        sum += cost;
    }
    switch (model) {
    case MEDIAN:
    case CENTER:
    case MOST_COVER:
    case FEWEST_COVER: return least;
    case DIAMETER: return most;
    case CENTROID:
    case KMEANS: return cost_at_mean(try, set);
    case NET: return cost_on_road(try, set);
    default: return model == FAR_PAIRS && isfinite(sum) ? -sum : sum;
    }
}

static double sum_of(const Try *try, size_t set, size_t field)
{
    double sum = 0;
    for (size_t r = 0; r < try->trial->rows; r++) {
        const Row *row = &try->rows[r];
        sum += set >> r & 1
                   ? (double[]){row->demand,  row->volume,     1, row->kind == 1, row->kind == 2,
                                row->penalty, row->demand == 0}[field]
                   : 0;
    }
    return sum;
}

enum { DEMAND, VOLUME, ROWS, FIRST_KIND, SECOND_KIND, PENALTY, IDLE };

static bool is_within(const Limits *limits, size_t group, double sum, bool has_high)
{
    const size_t place = limits->count > 1 ? group : 0;
    return limits->count == 0 || (sum >= limits->lows[place] - NOISE &&
                                  (!has_high || sum <= limits->highs[place] + NOISE));
}

static double share_of_group(const Try *try, size_t group)
{
    const Limits *sizes = &try->trial->sizes;
    double all = 0, own = 0;
    for (size_t g = 0; g < try->k; g++) {
        const double size =
            sizes->count > 1
                ? sizes->lows[g] +
                      fmax(fmin(sizes->highs[g], (double)try->trial->rows), sizes->lows[g])
                : 1;
        all += size;
        own = g == group ? size : own;
    }
    return own / all;
}

static bool is_fair(double count, double due, size_t slack)
{
    return count >= floor(due + NOISE) - (double)slack &&
           count <= ceil(due - NOISE) + (double)slack;
}

static bool is_one_piece(const Try *try, size_t set)
{
    size_t reached = set & -set;
    for (size_t step = 0; step < try->trial->rows * try->trial->rows; step++)
        if (reached >> step % try->trial->rows & 1)
            reached |= try->rows[step % try->trial->rows].neighbors & set;
    return reached == set;
}

static bool keeps_limits(const Try *try, size_t g)
{
    const Trial *trial = try->trial;
    const size_t set = try->sets[g], placed = (((size_t)1 << trial->rows) - 1) ^ try->sets[try->k];
    const bool needs_all = is_partition(trial) || trial->has_equal_sizes || trial->sizes.count ||
                           trial->spreads || isfinite(trial->tolerance);
    if (!set)
        return !needs_all;
    const double mean = sum_of(try, placed, DEMAND) / (double)try->k;
    const double size = is_partition(trial) && trial->leaves_out
                            ? floor((double)trial->rows / (double)try->k)
                            : sum_of(try, placed, ROWS) / (double)try->k;
    bool keeps =
        (!trial->is_connected || is_one_piece(try, set)) &&
        is_within(&trial->capacity, g, sum_of(try, set, DEMAND), !trial->has_site_capacities) &&
        is_within(&trial->volume, g, sum_of(try, set, VOLUME), true) &&
        is_within(&trial->sizes, g, sum_of(try, set, ROWS), true) &&
        (!trial->has_equal_sizes || is_fair(sum_of(try, set, ROWS), size, 0)) &&
        !(fabs(sum_of(try, set, DEMAND) - mean) > trial->tolerance * mean + NOISE);
    for (size_t kind = FIRST_KIND; kind <= SECOND_KIND && trial->spreads; kind++)
        keeps = keeps && is_fair(sum_of(try, set, kind),
                                 sum_of(try, placed, kind) * share_of_group(try, g), trial->slack);
    return keeps;
}

static bool keeps_links(const Try *try)
{
    const Trial *trial = try->trial;
    for (size_t pair = 0; pair < trial->rows * trial->rows; pair++) {
        const size_t a = pair / trial->rows, b = pair % trial->rows;
        const Row *first = &try->rows[a], *second = &try->rows[b];
        const bool are_joined =
            (trial->has_chains && first->chain && first->chain == second->chain) ||
            (trial->has_links && trial->links[0][0] == a && trial->links[0][1] == b);
        const bool are_parted =
            (trial->has_feuds && a != b && first->feud && first->feud == second->feud) ||
            (trial->has_links && trial->links[1][0] == a && trial->links[1][1] == b);
        if (try->group_of[a] == try->group_of[b] ? are_parted && try->group_of[a] < try->k
                                                 : are_joined)
            return false;
    }
    return true;
}

// Infinite if a pinned row moves.
static double count_moves(const Try *try, const size_t *names)
{
    double moves = 0;
    for (size_t r = 0; r < try->trial->rows; r++)
        if (try->rows[r].home &&
            (try->group_of[r] == try->k || names[try->group_of[r]] + 1 != try->rows[r].home))
            moves += try->trial->has_pins && try->rows[r].is_pinned ? INFINITY : 1;
    return moves;
}

// Numbers the ways to give k groups one of four things each. False if two have the same.
static bool spell_choice(size_t number, size_t k, size_t *choice)
{
    size_t seen = 0;
    for (size_t g = 0; g < k; g++, number /= 4) {
        choice[g] = number % 4;
        seen |= (size_t)1 << choice[g];
    }
    return (size_t)__builtin_popcountll(seen) == k;
}

static double fewest_moves(Try *try)
{
    const Trial *trial = try->trial;
    if (!trial->has_start)
        return 0;
    if (trial->has_sites)
        return count_moves(try, try->sites);
    bool are_places = trial->are_names_numbers &&
                      MAX(MAX(trial->capacity.count, trial->volume.count), trial->sizes.count) > 1;
    for (size_t r = 0; r < trial->rows; r++)
        are_places = are_places && try->rows[r].home <= try->k;
    if (are_places)
        return count_moves(try, (size_t[]){0, 1, 2});
    double fewest = INFINITY;
    for (size_t number = 0; number < (size_t)1 << 2 * try->k; number++)
        if (spell_choice(number, try->k, try->names))
            fewest = fmin(fewest, count_moves(try, try->names));
    return fewest;
}

static double cost_of_groups(const Try *try)
{
    const Trial *trial = try->trial;
    double cost = 0, fees = 0;
    size_t open = 0, used_sites = 0;
    for (size_t g = 0; g < try->k; g++) {
        if (!try->sets[g])
            continue;
        const bool is_over =
            trial->has_site_capacities &&
            sum_of(try, try->sets[g], DEMAND) > trial->sites[try->sites[g]].capacity + NOISE;
        const double own = is_over ? INFINITY : try->costs[try->sets[g]][try->sites[g]];
        cost = is_worst_case(trial) ? fmax(cost, own) : cost + own;
        used_sites |= (size_t)1 << try->sites[g];
        open++;
    }
    for (size_t site = 0; site < SITES && trial->has_sites; site++) {
        const bool is_idle =
            trial->keeps_open && trial->sites[site].is_kept && !(used_sites >> site & 1);
        open += is_idle;
        fees += is_idle || used_sites >> site & 1 ? trial->sites[site].fee : 0;
    }
    const double all = sum_of(try, SIZE_MAX, DEMAND),
                 covered = all - sum_of(try, try->sets[try->k], DEMAND);
    if (open > try->k || covered < trial->share * all - NOISE)
        return INFINITY;
    return cost + (trial->model == MOST_COVER ? -covered : fees + trial->fee * (double)open);
}

static void judge_try(Try *try)
{
    const Trial *trial = try->trial;
    const size_t outs = try->sets[try->k];
    const double out = trial->leaves_out && !is_partition(trial)
                           ? sum_of(try, outs, DEMAND) + 1e-3 * sum_of(try, outs, IDLE)
                           : 0;
    for (size_t number = 0; number < (trial->has_sites ? (size_t)1 << 2 * try->k : 1); number++) {
        if (trial->has_sites && !spell_choice(number, try->k, try->sites))
            continue;
        const double moves = fewest_moves(try),
                     cost = cost_of_groups(try) + trial->move_cost * moves +
                            (trial->has_penalties ? sum_of(try, outs, PENALTY) : 0);
        if (!isfinite(cost) || moves > trial->most_moves || out > try->least_out + NOISE)
            continue;
        try->least_cost = out < try->least_out - NOISE ? cost : fmin(try->least_cost, cost);
        try->least_out = out;
    }
}

// The least cost, negated if it is to be greatest; infinite if there is no plan.
static double brute_force(const Trial *trial, size_t part, size_t k)
{
    Try try = {.trial = trial,
               .rows = trial->table[part],
               .k = k,
               .least_out = INFINITY,
               .least_cost = INFINITY};
    for (size_t set = 1; set < (size_t)1 << trial->rows; set++)
        for (size_t site = 0; site < (trial->has_sites ? SITES : 1); site++)
            try.costs[set][site] = cost_of_set(&try, set, &trial->sites[site]);
    const size_t base = k + (trial->leaves_out || trial->has_penalties || is_cover(trial)),
                 plans = (size_t)pow((double)base, (double)trial->rows);
    for (size_t plan = 0; plan < plans; plan++) {
        memset(try.sets, 0, sizeof try.sets);
        for (size_t r = 0, rest = plan; r < trial->rows; r++, rest /= base) {
            try.group_of[r] = rest % base;
            try.sets[rest % base] |= (size_t)1 << r;
        }
        bool is_valid = keeps_links(&try);
        for (size_t g = 0; g < k && is_valid; g++)
            is_valid = keeps_limits(&try, g);
        if (is_valid)
            judge_try(&try);
    }
    return try.least_cost;
}
