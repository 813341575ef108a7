#include "looks.h"

#include "tools/planreport/arena.h"

enum { MOST_COMPARED_GROUPS = 5000, NO_LOOK = COLOURS };

static Point mean_place(const Plan *plan, const Group *group)
{
    Point sum = {0, 0};
    for (const size_t *row = group->rows; row < group->rows + group->count; row++)
        if (!isnan(plan->places[*row].x))
            sum = (Point){sum.x + plan->places[*row].x, sum.y + plan->places[*row].y};
    return (Point){sum.x / (double)group->count, sum.y / (double)group->count};
}

// Each group that has none takes the look whose nearest wearer is farthest away, and if it can,
// none of the set that is shunned.
static const Look *complete_looks(const Plan *plan, const Part *part, Look *looks, unsigned shunned)
{
    const size_t count = part->group_count;
    const bool compares = plan->places && count <= MOST_COMPARED_GROUPS;
    Point *means = KEPT(Point, count);
    for (size_t g = 0; compares && g < count; g++)
        means[g] = mean_place(plan, &part->groups[g]);
    for (size_t g = 0; g < count; g++) {
        if (looks[g] != NO_LOOK)
            continue;
        double nearest[COLOURS + 1];
        for (Look look = 0; look <= COLOURS; look++)
            nearest[look] = shunned >> look & 1 ? 0 : INFINITY;
        for (size_t other = 0; compares && other < count; other++) {
            const Point way = minus(means[g], means[other]);
            nearest[looks[other]] = MIN(nearest[looks[other]], dot(way, way));
        }
        looks[g] = (Look)(g % COLOURS);
        for (Look look = 0; look < COLOURS; look++)
            looks[g] = nearest[look] > nearest[looks[g]] ? look : looks[g];
    }
    return looks;
}

static Look *no_looks(size_t count)
{
    Look *looks = KEPT(Look, count);
    for (size_t g = 0; g < count; g++)
        looks[g] = NO_LOOK;
    return looks;
}

const Look *looks_of(const Plan *plan, const Part *part)
{
    return complete_looks(plan, part, no_looks(part->group_count), 0);
}

const Look *looks_of_start(const Plan *plan, const Part *part, const Look *heirs_looks)
{
    Look *looks = no_looks(part->start->group_count);
    unsigned of_new_groups = 0;
    for (size_t g = 0; g < part->group_count; g++)
        if (!part->groups[g].predecessor)
            of_new_groups |= 1U << heirs_looks[g];
        else
            looks[part->groups[g].predecessor - part->start->groups] = heirs_looks[g];
    return complete_looks(plan, part->start, looks, of_new_groups);
}
