// On more rows than rules_test.c can try, capclust's covers and p-centers agree with trying every
// set of centres.
#include "base/rng.h"
#include "base/text.h"
#include "expect.h"

#include <math.h>

enum { TRIALS = 400, MOST_ROWS = 40, MOST_CENTERS = 13 };

typedef enum { CENTER, ROOMY_CENTER, MOST_COVER, CHEAPEST_COVER, MODELS } ModelKind;

typedef struct {
    ModelKind model;
    size_t rows, centers, k, room;
    bool has_sites, has_fees;
    double xs[MOST_ROWS + MOST_CENTERS], ys[MOST_ROWS + MOST_CENTERS]; // the rows, then the sites
    double demands[MOST_ROWS], fees[MOST_CENTERS], reach, percent;
} Trial;

static Trial draw_trial(Rng *rng)
{
    Trial trial = {.model = (ModelKind)rng_below(rng, MODELS)};
    trial.centers = 2 + rng_below(rng, MOST_CENTERS - 1);
    trial.has_sites = trial.model == ROOMY_CENTER || rng_chance(rng, 0.6);
    trial.has_fees = trial.has_sites && trial.model == CHEAPEST_COVER && rng_chance(rng, 0.5);
    trial.rows = trial.has_sites ? 1 + rng_below(rng, MOST_ROWS) : trial.centers;
    trial.k = 1 + rng_below(rng, MIN(trial.centers, 5));
    trial.room = (trial.rows + trial.k - 1) / trial.k + rng_below(rng, 2);
    trial.reach = 10.5 + (double)rng_below(rng, 40);
    trial.percent = 100 - 10 * (double)rng_below(rng, 5);
    const size_t step = rng_chance(rng, 0.2) ? 20 : 1;
    for (size_t p = 0; p < LENGTH(trial.xs); p++) {
        trial.xs[p] = (double)(rng_below(rng, 100 / step) * step);
        trial.ys[p] = (double)(rng_below(rng, 100 / step) * step);
    }
    for (size_t row = 0; row < trial.rows; row++)
        trial.demands[row] = trial.model == ROOMY_CENTER ? 1 : (double)(1 + rng_below(rng, 9));
    for (size_t c = 0; c < trial.centers; c++)
        trial.fees[c] = trial.has_fees ? (double)(1 + rng_below(rng, 30)) / 4 : 1;
    return trial;
}

static double distance(const Trial *trial, size_t row, size_t center)
{
    const size_t place = center + (trial->has_sites ? MOST_ROWS : 0);
    return hypot(trial->xs[row] - trial->xs[place], trial->ys[row] - trial->ys[place]);
}

// By Hall's theorem, the rows that reach only some centres must fit into those.
static bool has_room(const Trial *trial, size_t set, double radius)
{
    size_t reached[MOST_ROWS] = {0};
    for (size_t row = 0; row < trial->rows; row++)
        for (size_t c = 0; c < trial->centers; c++)
            reached[row] |= set >> c & 1 && distance(trial, row, c) <= radius ? (size_t)1 << c : 0;
    for (size_t some = set;; some = (some - 1) & set) {
        size_t confined = 0;
        for (size_t row = 0; row < trial->rows; row++)
            confined += (reached[row] & ~some) == 0;
        if (confined > trial->room * (size_t)__builtin_popcountll(some))
            return false;
        if (some == 0)
            return true;
    }
}

// To be least; it need not be exact if it is no less than the best.
static double cost_of(const Trial *trial, size_t set, double best)
{
    if (trial->model != CHEAPEST_COVER && (size_t)__builtin_popcountll(set) != trial->k)
        return INFINITY;
    double worst = 0, all = 0, covered = 0, fees = 0;
    for (size_t row = 0; row < trial->rows; row++) {
        double nearest = INFINITY;
        for (size_t c = 0; c < trial->centers; c++) {
            nearest = set >> c & 1 ? fmin(nearest, distance(trial, row, c)) : nearest;
            fees += row == 0 && set >> c & 1 ? trial->fees[c] : 0;
        }
        worst = fmax(worst, nearest);
        all += trial->demands[row];
        covered += nearest <= trial->reach ? trial->demands[row] : 0;
    }
    for (size_t row = 0; trial->model == ROOMY_CENTER && row < trial->rows; row++)
        for (size_t c = 0; c < trial->centers; c++) {
            const double radius = distance(trial, row, c);
            best = radius >= worst && radius < best && has_room(trial, set, radius) ? radius : best;
        }
    switch (trial->model) {
    case CENTER: return worst;
    case MOST_COVER: return -covered;
    case CHEAPEST_COVER: return 100 * covered >= trial->percent * all ? fees : INFINITY;
    default: return best;
    }
}

static void write_files(const Trial *trial)
{
    FILE *rows = fopen("rows", "w"), *sites = fopen("sites", "w");
    EXPECT(rows && sites, "%s", "files");
    fputs("id\tx\ty\tdemand\n", rows);
    fputs(trial->has_fees ? "id\tx\ty\tcost\n" : "id\tx\ty\tarea\n", sites);
    for (size_t r = 0; r < trial->rows; r++)
        fprintf(rows, "r%zu\t%g\t%g\t%g\n", r, trial->xs[r], trial->ys[r], trial->demands[r]);
    for (size_t c = 0; c < trial->centers; c++)
        fprintf(sites, "s%zu\t%g\t%g\t%g\n", c, trial->xs[MOST_ROWS + c], trial->ys[MOST_ROWS + c],
                trial->fees[c]);
    fclose(rows);
    fclose(sites);
}

static void test_run(const Trial *trial, size_t seed, double optimum, bool is_exact)
{
    Buffer line = {0};
    buffer_printf(&line, "capclust -q rows -s %zu --effort 1e-4%s%s --model %s", seed,
                  is_exact ? " --exact" : "", trial->has_sites ? " --sites sites" : "",
                  trial->model <= ROOMY_CENTER ? "center" : "cover");
    if (trial->model == CHEAPEST_COVER)
        buffer_printf(&line, " --cover %g%%", trial->percent);
    else
        buffer_printf(&line, " -k %zu", trial->k);
    if (trial->model == ROOMY_CENTER)
        buffer_printf(&line, " --capacity %zu", trial->room);
    else if (trial->model != CENTER)
        buffer_printf(&line, " --max-distance %g", trial->reach);
    buffer_printf(
        &line, " -p summary --digits 15 2>said | awk -F '\\t' 'NR > 1 { print $6, $3, $4, 0, 0 }'");
    // NOLINTNEXTLINE(cert-env33-c): the tool is tested as a shell runs it
    FILE *output = popen(buffer_string(&line), "r");
    char status[16], texts[2][64];
    EXPECT(output && fscanf(output, "%15s %63s %63s", status, texts[0], texts[1]) == 3, "%s",
           line.bytes);
    const double sign = trial->model == MOST_COVER ? -1 : 1, cost = sign * strtod(texts[0], NULL),
                 bound = sign * strtod(texts[1], NULL), slack = 2e-6 * fabs(optimum) + 1e-9;
    const bool is_optimal = strcmp(status, "optimal") == 0;
    EXPECT(isinf(optimum) ? strcmp(status, "infeasible") == 0
                          : (is_optimal ? cost <= optimum + slack : !is_exact) &&
                                cost >= optimum - slack && bound <= optimum + slack,
           "%s\n%s %.9g with bound %.9g, not %.9g", line.bytes, status, cost, bound, optimum);
    pclose(output);
    buffer_free(&line);
}

int main(void)
{
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Rng rng = rng_seeded(number);
        const Trial trial = draw_trial(&rng);
        double optimum = INFINITY;
        for (size_t set = 1; set < (size_t)1 << trial.centers; set++)
            optimum = fmin(optimum, cost_of(&trial, set, optimum));
        write_files(&trial);
        test_run(&trial, number, optimum, false);
        // With capacities, only few rows have a proof.
        if (trial.model != ROOMY_CENTER || trial.rows <= MOST_CENTERS)
            test_run(&trial, number, optimum, true);
    }
}
