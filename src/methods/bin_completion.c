// Bin completion: the largest row that is left opens a group, which is filled in every way that
// wastes no more room than there is to spare. Equal rows, and equal groups, are tried once.
#include "base/memory.h"
#include "base/sort.h"
#include "bin_packing.h"

// The search recurses once for each row.
enum { MOST_ROWS = 10000 };

typedef struct {
    const Bins *bins;
    const Budget *budget;
    size_t *rows, *groups; // largest first
    size_t *group_of;      // for each of those rows, or NONE
    bool *is_used;
    double steps;
} Completer;

static int64_t demand_at(const Completer *completer, size_t place)
{
    return completer->bins->demands[completer->rows[place]];
}

static bool open_group(Completer *completer, size_t first, int64_t spare);

// Adds rows from this place on. If one that was passed over still fits, a fuller group is no worse.
static bool fill_group(Completer *completer, size_t group, size_t first, size_t place, int64_t room,
                       int64_t passed, int64_t spare)
{
    const size_t rows = completer->bins->rows;
    int64_t rest = 0;
    for (size_t p = place; p < rows; p++)
        rest += completer->group_of[p] == NONE && demand_at(completer, p) <= room
                    ? demand_at(completer, p)
                    : 0;
    completer->steps -= 1 + (double)(rows - place) / 8;
    for (; place < rows && completer->steps > 0 && room - rest <= spare; place++) {
        const int64_t demand = demand_at(completer, place);
        if (completer->group_of[place] != NONE || demand > room)
            continue;
        completer->group_of[place] = group;
        if (demand != passed &&
            fill_group(completer, group, first, place + 1, room - demand, passed, spare))
            return true;
        completer->group_of[place] = NONE;
        passed = demand;
        rest -= demand;
    }
    return completer->steps > 0 && room <= spare && passed > room &&
           open_group(completer, first, spare - room);
}

static bool open_group(Completer *completer, size_t first, int64_t spare)
{
    const Bins *bins = completer->bins;
    while (first < bins->rows && completer->group_of[first] != NONE)
        first++;
    if (first == bins->rows)
        return true;
    completer->steps -=
        budget_is_spent(completer->budget) ? completer->steps : 1 + (double)bins->groups / 8;
    int64_t tried = -1;
    for (size_t g = 0; g < bins->groups && completer->steps > 0; g++) {
        const size_t group = completer->groups[g];
        const int64_t room = bins->capacities[group] - demand_at(completer, first);
        if (completer->is_used[group] || room < 0 || room == tried)
            continue;
        tried = room;
        completer->is_used[group] = true;
        completer->group_of[first] = group;
        if (fill_group(completer, group, first, first + 1, room, INT64_MAX, spare))
            return true;
        completer->is_used[group] = false;
        completer->group_of[first] = NONE;
    }
    return false;
}

Packing pack_exhaustively(const Bins *bins, size_t *group_of, double steps, const Budget *budget)
{
    if (bins->rows > MOST_ROWS)
        return UNDECIDED;
    Completer completer = {bins,
                           budget,
                           largest_first(bins->demands, bins->rows),
                           largest_first(bins->capacities, bins->groups),
                           NEW(size_t, bins->rows),
                           NEW(bool, bins->groups),
                           steps};
    int64_t spare = 0;
    for (size_t g = 0; g < bins->groups; g++)
        spare = MIN(spare + bins->capacities[g], INT64_MAX / 2);
    for (size_t place = 0; place < bins->rows; place++) {
        completer.group_of[place] = NONE;
        spare -= bins->demands[place];
    }
    const bool is_packed = open_group(&completer, 0, spare);
    for (size_t place = 0; is_packed && place < bins->rows; place++)
        group_of[completer.rows[place]] = completer.group_of[place];
    FREE_ALL(completer.rows, completer.groups, completer.group_of, completer.is_used);
    return is_packed ? PACKED : completer.steps > 0 ? UNPACKABLE : UNDECIDED;
}
