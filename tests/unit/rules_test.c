// Under random mixes of all rules, the tools on the path agree with trying every plan, and so does
// cbc on the programs that they write.
#include "base/rng.h"

#include "base/text.h"
#include "expect.h"
#include <math.h>

enum { TRIALS = 700, MOST_ROWS = 7, MOST_K = 3, SITES = 4, NAMES = 4, MOST_PARTS = 2 };

static const double NOISE = 1e-9;

typedef enum {
    MEDIAN,
    CENTER,
    MOST_COVER,
    FEWEST_COVER,
    DIAMETER,
    CENTROID,
    KMEANS,
    NEAR_PAIRS,
    FAR_PAIRS,
    NET,
    MODELS
} ModelKind;

// Values count from 1, and 0 is none.
typedef struct {
    double x, y, demand, volume, penalty;
    size_t kind, chain, feud, home;
    size_t neighbors; // bits of rows
    bool is_pinned;
} Row;

typedef struct {
    double x, y, capacity, fee;
    bool is_kept;
} Site;

// One span for all groups, or one for each.
typedef struct {
    double lows[MOST_K], highs[MOST_K];
    size_t count;
} Limits;

typedef struct {
    size_t number, rows, parts, first_k, last_k;
    ModelKind model;
    Row table[MOST_PARTS][MOST_ROWS];
    Site sites[SITES];
    Limits capacity, volume, sizes;
    bool has_equal_sizes, spreads, has_chains, has_feuds, has_links, has_start, has_pins,
        are_names_numbers;
    bool has_sites, is_connected;
    bool is_weighted, is_manhattan, has_site_capacities, keeps_open, leaves_out, has_penalties;
    size_t slack, links[2][2]; // together, and apart
    double tolerance, move_cost, most_moves, reach, fee, share;
    Buffer command;
} Trial;

static bool is_partition(const Trial *trial)
{
    return trial->model == NEAR_PAIRS || trial->model == FAR_PAIRS;
}

static bool is_cover(const Trial *trial)
{
    return trial->model == MOST_COVER || trial->model == FEWEST_COVER;
}

static bool is_worst_case(const Trial *trial)
{
    return trial->model == DIAMETER || trial->model == CENTER;
}

static double draw(Rng *rng, size_t limit)
{
    return (double)rng_below(rng, limit);
}

static size_t draw_value(Rng *rng, size_t values, double chance)
{
    return rng_chance(rng, chance) ? 1 + rng_below(rng, values) : 0;
}

static void draw_rows(Trial *trial, Rng *rng)
{
    const size_t variety = rng_chance(rng, 0.15) ? 3 : 40, homes = 1 + rng_below(rng, NAMES);
    for (size_t cell = 0; cell < trial->parts * trial->rows; cell++) {
        Row *row = &trial->table[cell / trial->rows][cell % trial->rows];
        row->x = draw(rng, variety);
        row->y = draw(rng, variety);
        row->demand = (draw(rng, 8) + !rng_chance(rng, 0.1)) / 10;
        row->volume = draw(rng, 6);
        row->penalty = draw(rng, 30);
        row->kind = draw_value(rng, 2, 0.9);
        row->chain = draw_value(rng, 2, 0.35);
        row->feud = draw_value(rng, 2, 0.35);
        row->home = draw_value(rng, homes, cell == 0 ? 1 : 0.85);
        row->is_pinned = row->home && rng_chance(rng, 0.25);
    }
    for (Site *site = trial->sites; site < trial->sites + SITES; site++) {
        site->x = draw(rng, variety);
        site->y = draw(rng, variety);
        site->capacity = (10 + draw(rng, 25)) / 10;
        site->fee = draw(rng, 3) * 8;
        site->is_kept = rng_chance(rng, 0.3);
    }
}

// Near the mean of a group, in steps of 1 / scale.
static void draw_limits(Trial *trial, Rng *rng, const char *option, double typical, double scale,
                        Limits *limits)
{
    const double mean = typical * scale * (double)trial->rows / (double)trial->last_k;
    const bool are_sizes = limits == &trial->sizes, has_lows = are_sizes || rng_chance(rng, 0.5);
    limits->count = trial->first_k == trial->last_k && trial->model != FEWEST_COVER &&
                            !trial->has_site_capacities && rng_chance(rng, 0.35)
                        ? trial->last_k
                        : 1;
    buffer_printf(&trial->command, " %s", option);
    for (size_t g = 0; g < limits->count; g++) {
        limits->lows[g] = has_lows ? fmax(floor(mean * rng_unit(rng)), are_sizes) / scale : 0;
        limits->highs[g] = ceil(mean * (1 + rng_unit(rng))) / scale;
        buffer_printf(&trial->command, g ? "," : "");
        if (has_lows)
            buffer_printf(&trial->command, "%g:", limits->lows[g]);
        buffer_printf(&trial->command, "%g", limits->highs[g]);
    }
}

static bool draw_flag(Trial *trial, Rng *rng, double chance, const char *option)
{
    const bool is_given = rng_chance(rng, chance);
    buffer_printf(&trial->command, "%s", is_given ? option : "");
    return is_given;
}

static double draw_number(Trial *trial, Rng *rng, double chance, const char *option, double value,
                          double otherwise)
{
    const bool is_given = draw_flag(trial, rng, chance, option);
    if (is_given)
        buffer_printf(&trial->command, "%g", value);
    return is_given ? value : otherwise;
}

static void draw_model(Trial *trial, Rng *rng)
{
    static const char *const COMMANDS[] = {"capclust",
                                           "capclust --model center",
                                           "capclust --model cover",
                                           "capclust --model cover",
                                           "capclust --model diameter",
                                           "capclust --model centroid",
                                           "capclust --model kmeans",
                                           "grasp-part",
                                           "grasp-part --maximize",
                                           "netfac --net net"};
    const ModelKind model = trial->model;
    const bool is_sum = !is_worst_case(trial) && !is_cover(trial) && !is_partition(trial);
    buffer_printf(&trial->command, "%s -q --columns x,y", COMMANDS[model]);
    if (model == FEWEST_COVER)
        trial->share = draw_number(trial, rng, 1, " --cover ", 100 - 15 * draw(rng, 4), 0) / 100;
    buffer_printf(&trial->command, model == FEWEST_COVER ? "%%" : " -k %zu", trial->first_k);
    if (trial->last_k > trial->first_k)
        buffer_printf(&trial->command, ":%zu", trial->last_k);
    buffer_printf(&trial->command, "%s", trial->parts > 1 ? " --by part" : "");
    trial->has_sites = draw_flag(trial, rng, model <= MOST_COVER ? 0.5 : 0, " --sites sites");
    trial->is_manhattan = draw_flag(trial, rng, model == NET ? 0.6 : 0, " --metric manhattan");
    trial->is_weighted = model == NET || draw_flag(trial, rng, is_sum ? 0.3 : 0, " --weighted");
    trial->fee = draw_number(trial, rng, is_partition(trial) || is_cover(trial) ? 0 : 0.25,
                             " --open-cost ", 1 + draw(rng, 15), model == FEWEST_COVER);
    trial->has_site_capacities = trial->has_sites && rng_chance(rng, 0.3);
    trial->keeps_open = draw_flag(trial, rng, trial->has_sites ? 0.4 : 0, " --keep-open kept");
    trial->reach =
        draw_number(trial, rng,
                    is_cover(trial) ? 1
                    : model == NET  ? 0
                                    : 0.2,
                    " --max-distance ", (is_cover(trial) ? 5.5 : 15.5) + draw(rng, 25), INFINITY);
    trial->leaves_out =
        draw_flag(trial, rng, model == NET || is_cover(trial) ? 0 : 0.17, " --leave-out");
    trial->has_penalties = draw_flag(
        trial, rng, trial->leaves_out || model == NET || !is_sum ? 0 : 0.2, " --penalty penalty");
}

// Every row has a neighbour, but the map may be in pieces.
static void draw_neighbors(Trial *trial, Rng *rng)
{
    for (size_t pair = 0; pair < trial->rows + trial->rows / 3; pair++) {
        const size_t a = pair % trial->rows,
                     b = (a + 1 + rng_below(rng, trial->rows - 1)) % trial->rows;
        for (size_t part = 0; part < trial->parts; part++) {
            trial->table[part][a].neighbors |= (size_t)1 << b;
            trial->table[part][b].neighbors |= (size_t)1 << a;
        }
    }
}

static void draw_rules(Trial *trial, Rng *rng)
{
    const double needs_k = trial->model != FEWEST_COVER;
    trial->is_connected = draw_flag(trial, rng, trial->rows > 1 && trial->model <= KMEANS ? 0.3 : 0,
                                    " --neighbors neighbors");
    if (trial->is_connected)
        draw_neighbors(trial, rng);
    if (rng_chance(rng, 0.15))
        return;
    if (rng_chance(rng, 0.4))
        draw_limits(trial, rng, "--capacity ", 0.45, 10, &trial->capacity);
    if (rng_chance(rng, 0.3))
        draw_limits(trial, rng, "--limit volume=", 2.5, 1, &trial->volume);
    trial->has_equal_sizes = draw_flag(trial, rng, 0.15 * needs_k, " --sizes equal");
    if (!trial->has_equal_sizes && rng_chance(rng, 0.2 * needs_k))
        draw_limits(trial, rng, "--sizes ", 1, 1, &trial->sizes);
    trial->tolerance =
        draw_number(trial, rng, 0.2 * needs_k, " --balance demand=", 10 * draw(rng, 8), INFINITY) /
        100;
    buffer_printf(&trial->command, "%s", isfinite(trial->tolerance) ? "%" : "");
    trial->spreads = draw_flag(trial, rng, 0.2 * needs_k, " --balance kind");
    trial->slack = draw_flag(trial, rng, trial->spreads ? 0.2 : 0, " --slack 1");
    trial->has_chains = draw_flag(trial, rng, 0.3, " --together chain");
    trial->has_feuds = draw_flag(trial, rng, 0.3, " --apart feud");
    trial->has_links = draw_flag(trial, rng, trial->rows > 1 ? 0.2 : 0, " --links links");
    for (size_t link = 0; link < 2 && trial->has_links; link++) {
        trial->links[link][0] = rng_below(rng, trial->rows);
        trial->links[link][1] =
            (trial->links[link][0] + 1 + rng_below(rng, trial->rows - 1)) % trial->rows;
    }
    trial->has_start = draw_flag(trial, rng, 0.55, " --start home");
    trial->are_names_numbers = !trial->has_sites && rng_chance(rng, 0.5);
    const double chance = trial->has_start ? 0.5 : 0;
    trial->has_pins = draw_flag(trial, rng, chance, " --pin pinned");
    trial->move_cost = draw_number(trial, rng, is_worst_case(trial) || is_cover(trial) ? 0 : chance,
                                   " --move-cost ", draw(rng, 20), 0);
    trial->most_moves = draw_number(trial, rng, chance, " --max-moves ", draw(rng, 5), INFINITY);
}

static void put_value(FILE *file, const char *spellings, size_t value)
{
    fprintf(file, "\t%.*s", value > 0, spellings + (value ? value - 1 : 0));
}

static FILE *create(const char *path, const char *header)
{
    FILE *file = fopen(path, "w");
    EXPECT(file, "%s", path);
    fputs(header, file);
    return file;
}

static void write_files(const Trial *trial)
{
    FILE *rows = create(
        "rows", "part\tid\tx\ty\tdemand\tvolume\tpenalty\tkind\tchain\tfeud\thome\tpinned\n");
    for (size_t cell = 0; cell < trial->parts * trial->rows; cell++) {
        const Row *row = &trial->table[cell % trial->parts][cell / trial->parts];
        fprintf(rows, "p%zu\tr%zu\t%g\t%g\t%g\t%g\t%g", cell % trial->parts, cell / trial->parts,
                row->x, row->y, row->demand, row->volume, row->penalty);
        put_value(rows, "fm", row->kind);
        put_value(rows, "uv", row->chain);
        put_value(rows, "uv", row->feud);
        put_value(rows, trial->are_names_numbers ? "1234" : "ABCD", row->home);
        fprintf(rows, "\t%d\n", row->is_pinned);
    }
    FILE *sites = create("sites", trial->has_site_capacities ? "id\tx\ty\tcost\tkept\tcapacity\n"
                                                             : "id\tx\ty\tcost\tkept\tarea\n");
    for (const Site *site = trial->sites; site < trial->sites + SITES; site++)
        fprintf(sites, "%c\t%g\t%g\t%g\t%s\t%g\n", "ABCD"[site - trial->sites], site -> x,
                site -> y, site -> fee, site -> is_kept ? "yes" : "no", site->capacity);
    FILE *links = create("links", "from\tto\tlink\n");
    for (size_t link = 0; link < 2; link++)
        fprintf(links, "r%zu\tr%zu\t%s\n", trial->links[link][0], trial->links[link][1],
                link ? "apart" : "together");
    FILE *neighbors = create("neighbors", "from\tto\n");
    for (size_t a = 0; a < trial->rows; a++)
        for (size_t b = 0; b < a; b++)
            if (trial->table[0][a].neighbors >> b & 1)
                fprintf(neighbors, "r%zu\tr%zu\n", a, b);
    FILE *files[] = {rows, sites, links, neighbors, create("net", "x1\ty1\tx2\ty2\n0\t1\t40\t1\n")};
    for (size_t f = 0; f < LENGTH(files); f++)
        fclose(files[f]);
}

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

static FILE *run(const Trial *trial, const char *ending, Buffer *line)
{
    buffer_printf(line, "%.*s -s %zu -j %zu rows %s", (int)trial->command.length,
                  trial->command.bytes, trial->number, 1 + trial->number % 2, ending);
    // NOLINTNEXTLINE(cert-env33-c): the tools are tested as a shell runs them
    FILE *output = popen(buffer_string(line), "r");
    EXPECT(output, "%s", line->bytes);
    return output;
}

static bool is_near(double value, double optimum)
{
    return fabs(value - optimum) <= 2e-6 * fabs(optimum) + 1e-6;
}

static void test_run(const Trial *trial, const double *optima, const char *effort)
{
    Buffer ending = {0}, line = {0};
    buffer_printf(&ending,
                  "%s -p summary --digits 15 2>said | awk -F '\\t' -v at=%d 'NR > 1 { print $(at + "
                  "3), $at \"\" ? $at : \"nan\", $(at + 1) \"\" ? $(at + 1) : \"nan\" }'",
                  effort, trial->parts > 1 ? 4 : 3);
    FILE *output = run(trial, buffer_string(&ending), &line);
    const bool is_exact = strstr(effort, "exact"),
               has_two_aims = trial->leaves_out && !is_partition(trial);
    for (size_t problem = 0; problem < trial->parts * (trial->last_k - trial->first_k + 1);
         problem++) {
        char status[16], texts[2][64];
        EXPECT(fscanf(output, "%15s %63s %63s", status, texts[0], texts[1]) == 3, "%s", line.bytes);
        const double sign = trial->model == FAR_PAIRS || trial->model == MOST_COVER ? -1 : 1,
                     cost = sign * strtod(texts[0], NULL), bound = sign * strtod(texts[1], NULL),
                     optimum = optima[problem];
        const bool is_optimal = strcmp(status, "optimal") == 0,
                   is_infeasible = strcmp(status, "infeasible") == 0;
        const bool is_true =
            isinf(optimum)
                ? isnan(cost)
                : !is_infeasible && (!is_optimal || is_near(cost, optimum)) &&
                      (has_two_aims || ((!(cost < optimum) || is_near(cost, optimum)) &&
                                        (!(bound > optimum) || is_near(bound, optimum))));
        EXPECT(is_true && (!is_exact || is_optimal || is_infeasible),
               "%s\nproblem %zu: %s %.9g with bound %.9g, not %.9g", line.bytes, problem, status,
               cost, bound, optimum);
    }
    pclose(output);
    buffer_free(&ending);
    buffer_free(&line);
}

// The program of a cover makes the uncovered demand least.
static double baseline_of(const Trial *trial)
{
    return trial->model == MOST_COVER
               ? sum_of(&(Try){.trial = trial, .rows = *trial->table}, SIZE_MAX, DEMAND)
               : 0;
}

static void test_program(const Trial *trial, double optimum)
{
    Buffer line = {0};
    FILE *output =
        run(trial,
            "--write-lp model.lp 2>said && cbc model.lp ratioGap 0 preprocess off solve solution "
            "answer >said && head -1 answer",
            &line);
    char answer[200] = "Infeasible";
    if (!fgets(answer, sizeof answer, output))
        EXPECT(isinf(optimum), "%s", line.bytes);
    const char *value = strstr(answer, "Optimal") ? strrchr(answer, ' ') : NULL;
    EXPECT(isinf(optimum) ? strstr(answer, "nfeasible") != NULL
                          : value && is_near(strtod(value, NULL), optimum),
           "%s\n%s, not %.9g", line.bytes, answer, optimum);
    pclose(output);
    buffer_free(&line);
}

static void run_trial(size_t number)
{
    Rng rng = rng_seeded(number);
    Trial trial = {.number = number,
                   .rows = MOST_ROWS - MIN(rng_below(&rng, MOST_ROWS), rng_below(&rng, 5))};
    trial.parts = rng_chance(&rng, 0.15) ? MOST_PARTS : 1;
    trial.last_k = MOST_K - MIN(rng_below(&rng, MOST_K), rng_below(&rng, MOST_K));
    trial.first_k = rng_chance(&rng, 0.15) ? 1 : trial.last_k;
    trial.model = (ModelKind)(rng_below(&rng, MODELS + 3) % MODELS);
    if (trial.model == FEWEST_COVER)
        trial.first_k = trial.last_k = MOST_K;
    trial.most_moves = trial.tolerance = INFINITY;
    draw_rows(&trial, &rng);
    draw_model(&trial, &rng);
    draw_rules(&trial, &rng);
    write_files(&trial);
    double optima[MOST_PARTS * MOST_K] = {0};
    size_t count = 0;
    for (size_t part = 0; part < trial.parts; part++)
        for (size_t k = trial.first_k; k <= trial.last_k; k++)
            optima[count++] = brute_force(&trial, part, k);
    // With no k, more groups than were tried may do.
    if (trial.model == FEWEST_COVER && (isinf(optima[0]) || isinf(optima[count - 1]))) {
        buffer_free(&trial.command);
        return;
    }
    test_run(&trial, optima, "--exact --effort 0.01");
    test_run(&trial, optima, "--effort 0.01");
    const bool is_linear = trial.model != CENTROID && trial.model != KMEANS &&
                           (trial.model != NET || trial.is_manhattan);
    if (count == 1 && is_linear && (!trial.leaves_out || is_partition(&trial)))
        test_program(&trial, *optima + baseline_of(&trial));
    buffer_free(&trial.command);
}

// An argument runs that trial alone. Trial 3434 has a center with no plan, which CBC cannot prove.
int main(int argc, char **argv)
{
    for (size_t number = 0; number < (argc > 1 ? 1 : trial_count(TRIALS)); number++)
        run_trial(argc > 1 ? strtoul(argv[1], NULL, 10) : number);
    if (argc == 1)
        run_trial(3434);
}
