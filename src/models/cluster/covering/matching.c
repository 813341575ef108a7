#include "matching.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

// So many centres are tried for closing in a step.
enum { CLOSINGS = 12, STEPS_BETWEEN_LOOKS = 16 };

typedef struct {
    size_t row, center;
} Entry;

typedef struct {
    Walker *walker;
    const Lists *rows_of, *centers_of;
    bool are_rows;
    size_t *center_of; // each row, or NONE
    size_t *rooms;     // that are left
    bool *is_open;
    uint32_t *counts; // of each row's open centres
    Subset free;      // rows, of which some may have found a centre
    Entry *journal;   // of what each change has replaced
    size_t journal_count, journal_capacity;
    // For paths: the row that would come to each centre, and the rows that are reached.
    size_t *comers, *seen_in, search, *queue, reached;
    size_t *changed_at, step;
    Ranked *order;
    double work;
} Matching;

static void set_center_of(Matching *matching, size_t row, size_t center)
{
    if (matching->center_of[row] != NONE)
        matching->rooms[matching->center_of[row]]++;
    if (center != NONE)
        matching->rooms[center]--;
    matching->center_of[row] = center;
}

static void assign(Matching *matching, size_t row, size_t center)
{
    RESERVE(matching->journal, matching->journal_capacity, matching->journal_count + 1);
    matching->journal[matching->journal_count++] = (Entry){row, matching->center_of[row]};
    set_center_of(matching, row, center);
}

// The centre takes its comer, whose own takes the next, and so on back to a row that had none.
static void shift_into(Matching *matching, size_t center)
{
    while (center != NONE) {
        const size_t row = matching->comers[center], left = matching->center_of[row];
        assign(matching, row, center);
        center = left;
    }
}

// By an augmenting path; or else in the place of the lightest row that it can reach. Returns the
// row that is then left over, or NONE.
static size_t place_row(Matching *matching, size_t first)
{
    const int64_t *weights = matching->walker->weights;
    size_t lightest = first;
    matching->search++;
    *matching->queue = first;
    matching->reached = 1;
    for (size_t next = 0; next < matching->reached; next++) {
        const size_t row = matching->queue[next];
        lightest = weights[row] < weights[lightest] ? row : lightest;
        matching->work += 5 + (double)length_of_list(matching->centers_of, row);
        for (const uint32_t *c = list_of(matching->centers_of, row);
             c < list_of(matching->centers_of, row + 1); c++) {
            if (!matching->is_open[*c] || matching->seen_in[*c] == matching->search)
                continue;
            matching->seen_in[*c] = matching->search;
            matching->comers[*c] = row;
            if (matching->rooms[*c] > 0) {
                shift_into(matching, *c);
                return NONE;
            }
            for (const uint32_t *other = list_of(matching->rows_of, *c);
                 other < list_of(matching->rows_of, *c + 1); other++)
                if (matching->center_of[*other] == *c && !(matching->are_rows && *other == *c))
                    matching->queue[matching->reached++] = *other;
            matching->work += 10 + 2 * (double)length_of_list(matching->rows_of, *c);
        }
    }
    const size_t center = matching->center_of[lightest];
    if (center != NONE)
        assign(matching, lightest, NONE);
    shift_into(matching, center);
    return lightest;
}

static void place_free_rows(Matching *matching)
{
    Subset *free = &matching->free;
    size_t count = 0;
    for (const size_t *row = free->items; row < free->items + free->count; row++) {
        free->items[count] = matching->center_of[*row] == NONE ? place_row(matching, *row) : NONE;
        count += free->items[count] != NONE;
    }
    free->count = count;
}

static void count_center(Matching *matching, size_t center, bool is_open)
{
    matching->is_open[center] = is_open;
    for (const uint32_t *row = list_of(matching->rows_of, center);
         row < list_of(matching->rows_of, center + 1); row++)
        matching->counts[*row] = is_open ? matching->counts[*row] + 1 : matching->counts[*row] - 1;
    if (is_open && matching->are_rows)
        assign(matching, center, center);
    matching->changed_at[center] = matching->step;
}

// Returns the weight that is left over, but gives up beyond the limit. Those rows join the free
// ones.
static int64_t vacate(Matching *matching, size_t center, int64_t limit)
{
    int64_t loss = 0;
    matching->is_open[center] = false;
    for (const uint32_t *row = list_of(matching->rows_of, center);
         row < list_of(matching->rows_of, center + 1) && loss <= limit; row++) {
        if (matching->center_of[*row] != center)
            continue;
        assign(matching, *row, NONE);
        const size_t left = place_row(matching, *row);
        if (left == NONE)
            continue;
        loss += matching->walker->weights[left];
        matching->free.items[matching->free.count++] = left;
    }
    return loss;
}

static int64_t loss_of_closing(Matching *matching, size_t center, int64_t limit)
{
    const size_t free_count = matching->free.count;
    matching->journal_count = 0;
    const int64_t loss = vacate(matching, center, limit);
    while (matching->journal_count > 0) {
        const Entry entry = matching->journal[--matching->journal_count];
        set_center_of(matching, entry.row, entry.center);
    }
    matching->is_open[center] = true;
    matching->free.count = free_count;
    return loss;
}

// The place whose centre is missed least. What only it covers is lost for sure.
static size_t place_to_close(Matching *matching)
{
    const Subset *open = &matching->walker->centers;
    for (size_t place = 0; place < open->count; place++) {
        const size_t center = open->items[place];
        double sure = rng_unit(&matching->walker->rng);
        for (const uint32_t *row = list_of(matching->rows_of, center);
             row < list_of(matching->rows_of, center + 1); row++)
            sure += matching->counts[*row] == 1 && matching->center_of[*row] == center
                        ? (double)matching->walker->weights[*row]
                        : 0;
        matching->order[place] =
            (Ranked){matching->changed_at[center] + 1 == matching->step ? 1e18 : sure, place};
        matching->work += 20 + (double)length_of_list(matching->rows_of, center);
    }
    const size_t count = MIN(open->count, CLOSINGS);
    select_least(matching->order, open->count, count);
    sort_ranked(matching->order, count);
    size_t best = matching->order->index;
    int64_t least = INT64_MAX;
    for (const Ranked *place = matching->order;
         place < matching->order + count && place->key < fmin((double)least + 1, 1e18); place++) {
        const size_t center = open->items[place->index];
        const int64_t loss = loss_of_closing(matching, center, least);
        if (loss < least || (loss == least && matching->changed_at[center] <
                                                  matching->changed_at[open->items[best]]))
            best = place->index;
        least = MIN(least, loss);
    }
    return best;
}

// One that covers a free row, or a row whose place that could take. Its chance grows with the
// weight of the free rows that it covers. NONE if there is none.
static size_t center_to_open(Matching *matching)
{
    Rng *rng = &matching->walker->rng;
    size_t *drawn = &matching->free.items[rng_below(rng, matching->free.count)];
    *drawn = place_row(matching, *drawn);
    if (*drawn == NONE) {
        *drawn = matching->free.items[--matching->free.count];
        return NONE;
    }
    const size_t row = matching->queue[rng_below(rng, 1 + rng_below(rng, matching->reached))];
    Ranked best = {0, NONE};
    for (const uint32_t *c = list_of(matching->centers_of, row);
         c < list_of(matching->centers_of, row + 1); c++) {
        if (matching->is_open[*c] || matching->changed_at[*c] + 1 >= matching->step ||
            matching->rooms[*c] == 0)
            continue;
        double gain = 0;
        for (const uint32_t *other = list_of(matching->rows_of, *c);
             other < list_of(matching->rows_of, *c + 1); other++)
            gain += (double)matching->walker->weights[*other] *
                    (matching->center_of[*other] == NONE ? 1
                     : matching->counts[*other] == 1     ? 0.2
                                                         : 0.02);
        gain *= 0.5 + rng_unit(rng);
        best = gain > best.key ? (Ranked){gain, *c} : best;
        matching->work += 2 * (double)length_of_list(matching->rows_of, *c);
    }
    return best.index;
}

static void take_step(Matching *matching)
{
    matching->step++;
    matching->journal_count = 0;
    matching->work += 100;
    const size_t center = center_to_open(matching);
    if (center == NONE)
        return;
    count_center(matching, center, true);
    place_free_rows(matching);
    size_t *place = &matching->walker->centers.items[place_to_close(matching)];
    vacate(matching, *place, INT64_MAX);
    count_center(matching, *place, false);
    *place = center;
    for (const size_t *row = matching->free.items;
         row < matching->free.items + matching->free.count; row++)
        matching->walker->weights[*row]++;
}

bool walk_to_matching(Walker *walker, const Coverage *coverage, const size_t *rooms, bool are_rows,
                      size_t *place_of, double *work, const Budget *budget)
{
    const size_t rows = coverage->centers_of.count, centers = coverage->rows_of.count;
    const Subset open = walker->centers;
    Matching matching = {.walker = walker,
                         .rows_of = &coverage->rows_of,
                         .centers_of = &coverage->centers_of,
                         .are_rows = are_rows,
                         .center_of = new_nones(rows),
                         .rooms = CLONE(rooms, centers),
                         .is_open = NEW(bool, centers),
                         .counts = NEW(uint32_t, rows),
                         .free = {new_sequence(rows), rows},
                         .comers = NEW(size_t, centers),
                         .seen_in = NEW(size_t, centers),
                         .queue = NEW(size_t, rows),
                         .changed_at = NEW(size_t, centers),
                         .order = NEW(Ranked, open.count)};
    for (size_t place = 0; place < open.count; place++)
        count_center(&matching, open.items[place], true);
    place_free_rows(&matching);
    for (matching.step = 1; matching.free.count > 0 && matching.work < *work &&
                            (matching.step % STEPS_BETWEEN_LOOKS || !budget_is_spent(budget));)
        take_step(&matching);
    for (size_t place = 0; place < open.count; place++)
        matching.comers[open.items[place]] = place;
    for (size_t row = 0; row < rows && matching.free.count == 0; row++)
        place_of[row] = matching.comers[matching.center_of[row]];
    *work -= matching.work;
    FREE_ALL(matching.center_of, matching.rooms, matching.is_open, matching.counts,
             matching.free.items, matching.journal, matching.comers, matching.seen_in,
             matching.queue, matching.changed_at, matching.order);
    return matching.free.count == 0;
}
