#include "names.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/sparse_matching.h"

// Unless the kinds are NULL, a group gets only the name of a place of its kind.
static size_t *match_names(const Rules *rules, const size_t *group_of, const size_t *kind_of,
                           size_t groups)
{
    const Homes *homes = &rules->homes;
    // Each of these outweighs all that are less.
    const double sure = (double)rules->rows + 1, pinned = sure * ((double)rules->rows + 1);
    MatchingEdge *edges = NEW(MatchingEdge, rules->rows);
    size_t count = 0;
    for (size_t row = 0; row < rules->rows; row++) {
        const bool is_guess = homes->name_of[row] == NONE;
        const size_t group = group_of[row], name = homes->likely_name_of[row];
        if (group < groups && name != NONE &&
            (!kind_of || (name < groups && kind_of[name] == kind_of[group])))
            edges[count++] = (MatchingEdge){group, name,
                                            is_guess                ? 1
                                            : homes->is_pinned[row] ? pinned + sure
                                                                    : sure};
    }
    size_t *names = heaviest_matching(edges, count, groups, homes->count);
    free(edges);
    return names;
}

static bool *names_in_use(const size_t *names, size_t groups, size_t count)
{
    bool *is_used = NEW(bool, count);
    for (size_t g = 0; g < groups; g++)
        if (names[g] != NONE)
            is_used[names[g]] = true;
    return is_used;
}

size_t *inherit_names(const Rules *rules, const size_t *group_of, size_t groups)
{
    const size_t count = rules->homes.count;
    size_t *names = match_names(rules, group_of, NULL, groups), next = 0;
    bool *is_used = names_in_use(names, groups, count);
    for (size_t row = 0; row < rules->rows; row++) {
        while (next < count && is_used[next])
            next++;
        if (next < count && group_of[row] < groups && names[group_of[row]] == NONE)
            names[group_of[row]] = next++;
    }
    free(is_used);
    return names;
}

size_t *inherit_slots(const Rules *rules, const size_t *group_of, const size_t *kind_of,
                      size_t groups)
{
    size_t *slots = match_names(rules, group_of, kind_of, groups), *passed = NEW(size_t, groups);
    bool *is_used = names_in_use(slots, groups, groups);
    Buckets kinds = buckets_of(kind_of, groups, groups);
    for (size_t g = 0; g < groups; g++)
        while (slots[g] == NONE) {
            const size_t slot = bucket_members(&kinds, kind_of[g])[passed[kind_of[g]]++];
            slots[g] = is_used[slot] ? NONE : slot;
        }
    buckets_free(&kinds);
    FREE_ALL(passed, is_used);
    return slots;
}
