// For rules_test.c: a random problem with a random mix of rules, its command, and its files.
#pragma once

#include "base/rng.h"
#include "base/text.h"
#include "expect.h"

#include <math.h>

enum { MOST_ROWS = 7, MOST_K = 3, SITES = 4, NAMES = 4, MOST_PARTS = 2 };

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
