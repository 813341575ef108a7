#include "ryan_foster.h"

#include "base/memory.h"

Rules no_rules(size_t rows)
{
    const Rules rules = {NEW(uint32_t, rows), NEW(RowPair, 1), 0};
    for (uint32_t row = 0; row < rows; row++)
        rules.leaders[row] = row;
    return rules;
}

Rules copy_rules(const Rules *rules, size_t rows)
{
    return (Rules){CLONE(rules->leaders, rows), CLONE(rules->aparts, rules->apart_count),
                   rules->apart_count};
}

void rules_free(Rules *rules)
{
    free(rules->leaders);
    free(rules->aparts);
}

void join_leaders(Rules *rules, size_t rows, RowPair pair)
{
    for (size_t row = 0; row < rows; row++)
        rules->leaders[row] = rules->leaders[row] == pair.first ? pair.second : rules->leaders[row];
    for (RowPair *apart = rules->aparts; apart < rules->aparts + rules->apart_count; apart++)
        *apart = (RowPair){rules->leaders[apart->first], rules->leaders[apart->second]};
}

void part_leaders(Rules *rules, RowPair pair)
{
    rules->aparts = reallocate(rules->aparts, rules->apart_count + 1, sizeof pair);
    rules->aparts[rules->apart_count++] = pair;
}
