#include "pricing_exact.h"

#include "base/memory.h"
#include "gilmore_lawler.h"
#include "pricing_dominance.h"

// With fewer vacancies, to search is quicker than to test for dominance.
enum { MANY_VACANCIES = 6 };

static Level new_level(const Market *market)
{
    const size_t rows = market->claim->rows;
    return (Level){new_team(market), NEW(Ranked, rows), 0, NEW(bool, rows)};
}

static void turn_away(const Market *market, Level *level, uint32_t row)
{
    uint32_t tied = row;
    do
        level->is_applying[tied] = false;
    while ((tied = market->next_tied[tied]) != row);
}

// False if the rows that are tied to it cannot all join.
static bool admit(Hunt *hunt, const Level *level, uint32_t row, Level *next)
{
    const Market *market = hunt->market;
    const Rules *rules = market->pricing->rules;
    if (!next->applicants)
        *next = new_level(market);
    copy_team(market, &next->team, &level->team);
    hunt->work += 50 + (double)market->claim->rows / 2 + 2 * (double)market->pricing->cuts->count;
    uint32_t tied = row;
    do {
        if (!level->is_applying[tied] || next->team.count == hunt->size)
            return false;
        enlist(market, &next->team, tied);
    } while ((tied = market->next_tied[tied]) != row);
    COPY(next->is_applying, level->is_applying, market->claim->rows);
    turn_away(market, next, row);
    for (const RowPair *apart = rules->aparts; apart < rules->aparts + rules->apart_count; apart++)
        if (apart->first == rules->leaders[row] || apart->second == rules->leaders[row])
            turn_away(market, next, apart->first + apart->second - rules->leaders[row]);
    keep_applying(next, level->applicants, level->count);
    return true;
}

static bool screen(Hunt *hunt, Level *level)
{
    for (size_t before = SIZE_MAX; level->count < before;) {
        if (!sift(hunt, level))
            return false;
        before = level->count;
        if (vacancies(hunt, level) >= MANY_VACANCIES && !drop_dominated(hunt, level))
            return false;
    }
    return true;
}

static bool must_give_up(const Hunt *hunt)
{
    const Pricing *pricing = hunt->market->pricing;
    return hunt->work > pricing->most_work || budget_is_spent(pricing->budget);
}

// The most promising applicant first joins, and is then rejected. False if it gives up.
static bool recruit(Hunt *hunt, Level *level)
{
    Market *market = hunt->market;
    if (vacancies(hunt, level) == 0) {
        const double gain = level->team.gain + bonus_for(market, hunt->size);
        if (gain > market->best_gain)
            offer(market, level->team.rows, hunt->size, gain);
        return true;
    }
    const size_t reject_count = hunt->reject_count;
    while (screen(hunt, level)) {
        select_least(level->applicants, vacancies(hunt, level), 1);
        const uint32_t row = (uint32_t)level->applicants->index;
        if (must_give_up(hunt) || (admit(hunt, level, row, level + 1) && !recruit(hunt, level + 1)))
            return false;
        turn_away(market, level, row);
        keep_applying(level, level->applicants, level->count);
        if (!market->is_bound[row])
            hunt->rejects[hunt->reject_count++] = row;
    }
    hunt->reject_count = reject_count;
    return true;
}

bool find_best_group(Market *market)
{
    const Claim *claim = market->claim;
    const size_t rows = claim->rows;
    Hunt hunt = {.market = market,
                 .rejects = NEW(uint32_t, rows),
                 .room = NEW(Ranked, rows),
                 .lines = NEW_ALIGNED(int32_t, (rows + 2) * (rows + LINE_UNIT))};
    Level *top = NEW(Level, claim->most + 1);
    *top = new_level(market);
    bool goes_on = true;
    for (hunt.size = claim->least; hunt.size <= claim->most && goes_on; hunt.size++) {
        for (top->count = 0; top->count < rows; top->count++) {
            top->applicants[top->count].index = top->count;
            top->is_applying[top->count] = true;
        }

        goes_on = market->kind_of[hunt.size] == NONE || recruit(&hunt, top);
    }
    for (Level *level = top; level <= top + claim->most; level++) {
        team_free(&level->team);
        free(level->applicants);
        free(level->is_applying);
    }
    FREE_ALL(top, hunt.rejects, hunt.room, hunt.lines);
    market->pricing->work += hunt.work;
    return goes_on;
}
