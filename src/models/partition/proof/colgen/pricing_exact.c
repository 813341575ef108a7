#include "pricing_exact.h"

#include "base/memory.h"
#include "gilmore_lawler.h"
#include "pricing_dominance.h"

// With fewer vacancies, to search is quicker than to test for dominance.
enum { MANY_VACANCIES = 6 };

static Level new_level(const Pricer *pricer)
{
    const size_t rows = pricer->scaled->rows;
    return (Level){new_partial(pricer), NEW(Ranked, rows), 0, NEW(bool, rows)};
}

static void exclude(const Pricer *pricer, Level *level, uint32_t row)
{
    uint32_t tied = row;
    do {
        level->is_candidate[tied] = false;
        tied = pricer->next_tied[tied];
    } while (tied != row);
}

// False if the rows that are tied to it cannot all join.
static bool include(PricingTree *tree, const Level *level, uint32_t row, Level *next)
{
    const Pricer *pricer = tree->pricer;
    const Decisions *decisions = pricer->pricing->decisions;
    if (!next->candidates)
        *next = new_level(pricer);
    copy_partial(pricer, &next->partial, &level->partial);
    tree->work += 50 + (double)pricer->scaled->rows / 2 + 2 * (double)pricer->pricing->cuts->count;
    uint32_t tied = row;
    do {
        if (!level->is_candidate[tied] || next->partial.count == tree->size)
            return false;
        partial_add(pricer, &next->partial, tied);
        tied = pricer->next_tied[tied];
    } while (tied != row);
    COPY(next->is_candidate, level->is_candidate, pricer->scaled->rows);
    exclude(pricer, next, row);
    for (const RowPair *apart = decisions->aparts;
         apart < decisions->aparts + decisions->apart_count; apart++)
        if (apart->first == decisions->leaders[row] || apart->second == decisions->leaders[row])
            exclude(pricer, next, apart->first + apart->second - decisions->leaders[row]);
    keep_candidates(next, level->candidates, level->count);
    return true;
}

static bool screen(PricingTree *tree, Level *level)
{
    for (size_t before = SIZE_MAX; level->count < before;) {
        if (!apply_gilmore_lawler(tree, level))
            return false;
        before = level->count;
        if (vacancies(tree, level) >= MANY_VACANCIES && !drop_dominated(tree, level))
            return false;
    }
    return true;
}

static bool must_give_up(const PricingTree *tree)
{
    const Pricing *pricing = tree->pricer->pricing;
    return tree->work > pricing->most_work || budget_is_spent(pricing->budget);
}

// The most promising candidate first joins, and is then rejected. False if it gives up.
static bool branch(PricingTree *tree, Level *level)
{
    Pricer *pricer = tree->pricer;
    if (vacancies(tree, level) == 0) {
        const double gain = level->partial.gain + kind_dual_for(pricer, tree->size);
        if (gain > pricer->best_gain)
            offer_column(pricer, level->partial.rows, tree->size, gain);
        return true;
    }
    const size_t excluded_count = tree->excluded_count;
    while (screen(tree, level)) {
        select_least(level->candidates, vacancies(tree, level), 1);
        const uint32_t row = (uint32_t)level->candidates->index;
        if (must_give_up(tree) ||
            (include(tree, level, row, level + 1) && !branch(tree, level + 1)))
            return false;
        exclude(pricer, level, row);
        keep_candidates(level, level->candidates, level->count);
        if (!pricer->has_decision[row])
            tree->excluded[tree->excluded_count++] = row;
    }
    tree->excluded_count = excluded_count;
    return true;
}

bool find_best_group(Pricer *pricer)
{
    const ScaledInstance *scaled = pricer->scaled;
    const size_t rows = scaled->rows;
    PricingTree tree = {.pricer = pricer,
                        .excluded = NEW(uint32_t, rows),
                        .room = NEW(Ranked, rows),
                        .lines = NEW_ALIGNED(int32_t, (rows + 2) * (rows + LINE_UNIT))};
    Level *top = NEW(Level, scaled->most + 1);
    *top = new_level(pricer);
    bool goes_on = true;
    for (tree.size = scaled->least; tree.size <= scaled->most && goes_on; tree.size++) {
        for (top->count = 0; top->count < rows; top->count++) {
            top->candidates[top->count].index = top->count;
            top->is_candidate[top->count] = true;
        }

        goes_on = pricer->kind_of[tree.size] == NONE || branch(&tree, top);
    }
    for (Level *level = top; level <= top + scaled->most; level++) {
        partial_free(&level->partial);
        free(level->candidates);
        free(level->is_candidate);
    }
    FREE_ALL(top, tree.excluded, tree.room, tree.lines);
    pricer->pricing->work += tree.work;
    return goes_on;
}
