#include "instance.h"

#include "base/memory.h"

Share share_of(const Rules *rules, size_t group)
{
    if (!rules->shares)
        return (Share){1, (double)rules->k};
    Share share = {group < rules->k ? rules->shares[group] : 0, 0};
    for (size_t g = 0; g < rules->k; g++)
        share.whole += rules->shares[g];
    return share;
}

bool limits_moves(const Rules *rules)
{
    return rules->homes.name_of && (rules->move_cost > 0 || isfinite(rules->most_moves) ||
                                    memchr(rules->homes.is_pinned, true, rules->rows));
}

bool binds_single_rows(const Rules *rules)
{
    return rules->link_count > 0 || limits_moves(rules) || rules->leaving != NEVER_OUT ||
           rules->neighbors.starts;
}

void rules_free(Rules *rules)
{
    buckets_free(&rules->neighbors);
    for (size_t s = 0; s < rules->sum_count; s++)
        free(rules->sums[s].amounts);
    for (size_t c = 0; c < rules->category_count; c++)
        FREE_ALL(rules->categories[c].values, rules->categories[c].names);
    for (size_t l = 0; l < rules->link_count; l++)
        free(rules->links[l].rows);
    FREE_ALL(rules->sums, rules->categories, rules->links, rules->shares, rules->out_amounts,
             rules->homes.name_of, rules->homes.likely_name_of, rules->homes.is_pinned);
}
