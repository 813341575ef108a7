#include "sites.h"

#include "base/message.h"
#include "driver/rules/marks.h"
#include "places.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

static const char *center_name(const Plan *plan, const Group *group)
{
    return plan->kind == TERRITORIES ? cell_name(plan->table, *group->rows, trait_column(plan))
                                     : "";
}

void read_sites(Plan *plan, Table *table, const char *kept_column)
{
    Sites *sites = &plan->sites;
    sites->is_kept = kept_column ? keep(read_marks(table, kept_column, "--keep-open")) : NULL;
    optional_column(&table->header, "capacity");
    optional_column(&table->header, "cost");
    const size_t ids = id_beside_places(table);
    sites->ids = distinct_ids(table, ids);
    sites->places = read_side_places(plan, table);
    for (const Part *part = plan->parts; part < plan->parts + plan->part_count; part++)
        for (const Group *group = part->groups; group < part->groups + part->group_count; group++)
            if (site_of(plan, group) == NONE)
                die("%s: these are not the plan's sites: none is the centre of group %s",
                    table->header.file, number_of_group(plan, group));
}

const char *site_name(const Plan *plan, const Group *group)
{
    return plan->sites.ids.count > 0 || median_of(plan, group) == NONE ? center_name(plan, group)
                                                                       : "";
}

size_t site_of(const Plan *plan, const Group *group)
{
    const size_t column = group->is_of_start ? plan->start_column : trait_column(plan);
    return plan->kind != TERRITORIES
               ? NONE
               : dictionary_find(&plan->sites.ids,
                                 row_key(plan->table, column, *group->rows, &(Scratch){0}));
}

const char *centers_only_in(const Plan *plan, const Part *part, const Part *other)
{
    Dictionary known = {0};
    dictionary_add(&known, text_of(""));
    for (size_t g = 0; other && g < other->group_count; g++)
        dictionary_add(&known, text_of(center_name(plan, &other->groups[g])));
    const char **names = KEPT(const char *, part->group_count);
    size_t count = 0;
    for (const Group *group = part->groups; group < part->groups + part->group_count; group++)
        if (dictionary_find(&known, text_of(center_name(plan, group))) == NONE)
            names[count++] = *site_name(plan, group) ? site_name(plan, group)
                                                     : row_name(plan, median_of(plan, group));
    dictionary_free(&known);
    return enumerated(names, count, 60);
}

// Then each group has inherited its site's name, whether or not the start had that.
static bool starts_at_sites(const Plan *plan, const Part *part)
{
    bool are_sites = part->start != NULL;
    for (const Group *group = part->groups; are_sites && group < part->groups + part->group_count;
         group++)
        are_sites = *site_name(plan, group) &&
                    strcmp(site_name(plan, group),
                           cell_name(plan->table, *group->rows, plan->heir_column)) == 0;
    return are_sites;
}

Standings standings_of(const Plan *plan, const Part *part)
{
    const Sites *sites = &plan->sites;
    const bool has_start = starts_at_sites(plan, part);
    Standings standings = {
        KEPT(Standing, part->group_count), KEPT(Standing, sites->ids.count), {0}};
    for (size_t s = 0; s < sites->ids.count; s++)
        standings.of_sites[s] = UNUSED_SITE;
    for (size_t g = 0; has_start && g < part->start->group_count; g++)
        if (site_of(plan, &part->start->groups[g]) != NONE)
            standings.of_sites[site_of(plan, &part->start->groups[g])] = CLOSED_SITE;
    for (size_t s = 0; sites->is_kept && s < sites->ids.count; s++)
        standings.of_sites[s] = sites->is_kept[s] ? KEPT_SITE : standings.of_sites[s];
    for (size_t g = 0; g < part->group_count; g++) {
        const size_t site = site_of(plan, &part->groups[g]);
        const bool is_kept = (site != NONE && standings.of_sites[site] == KEPT_SITE) ||
                             (has_start && part->groups[g].predecessor);
        standings.of_groups[g] = is_kept                       ? KEPT_SITE
                                 : has_start || sites->is_kept ? NEW_SITE
                                                               : OPEN_SITE;
        if (site != NONE)
            standings.of_sites[site] = standings.of_groups[g];
        else
            standings.counts[standings.of_groups[g]]++;
    }
    for (size_t s = 0; s < sites->ids.count; s++)
        standings.counts[standings.of_sites[s]]++;
    return standings;
}

const char *standing_name(Standing standing)
{
    static const char *const NAMES[] = {"open", "kept", "new", "closed", "unused"};
    return NAMES[standing];
}
