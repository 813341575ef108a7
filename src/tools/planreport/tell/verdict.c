#include "verdict.h"

#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/words.h"

#include <math.h>

const char *gap_percent(double gap)
{
    if (!(gap > 0) || isinf(gap))
        return gap == 0 ? "0%" : "";
    const int decimals = gap < 0.01 ? 2 : 1;
    const double steps = pow(10, decimals), value = ceil(100 * gap * steps - 1e-9) / steps;
    return phrase("%s%%", amount(fmax(value, 1 / steps)));
}

const char *seal_for(double gap)
{
    return gap <= 0.1 ? phrase("Within %s of the best", gap_percent(gap)) : "Best found";
}

// Rounded away from the plan, so that it is still a bound.
static const char *safe_bound(double bound, bool is_max)
{
    const double steps = pow(10, MIN(decimals_for(bound), 300));
    return amount((is_max ? ceil(bound * steps) : floor(bound * steps)) / steps);
}

static Text listed_rules(const Table *summary, size_t line, const char *name, Scratch *scratch)
{
    const size_t column = later_column_named(summary, name);
    return column == NONE ? text_of("") : table_text(summary, line, column, scratch);
}

static RuleList read_rules(const Table *summary, size_t line, bool are_mended)
{
    Scratch scratch;
    Text rest =
        listed_rules(summary, line, are_mended ? "start_broken_rules" : "broken_rules", &scratch);
    RuleList rules = {are_mended ? "These rules were broken, and now hold" : "Broken rules",
                      KEPT(const char *, rest.length / 3 + 1), 0, are_mended};
    while (rest.length > 0) {
        const char *bar = memmem(rest.bytes, rest.length, " | ", 3);
        const size_t length = bar ? (size_t)(bar - rest.bytes) : rest.length;
        if (length > 0)
            rules.items[rules.count++] = capitalized(sentence_of((Text){rest.bytes, length}));
        rest = text_after(rest, bar ? length + 3 : length);
    }
    return rules;
}

double gain_over_start(const Table *summary, size_t line)
{
    const double start = number_in(summary, line, "start_objective"),
                 change = number_in(summary, line, "objective") - start;
    return !isfinite(start) || start == 0 || !isnan(number_in(summary, line, "broken"))
               ? NAN
               : (cell_is(summary, line, "sense", "max") ? change : -change) / fabs(start);
}

const char *progress_words(const Table *summary, size_t line, const char *noun)
{
    const double gain = gain_over_start(summary, line);
    if (isnan(gain))
        return "";
    const char *subject = noun ? phrase("The %s", noun) : "That";
    if (fabs(gain) < 5e-5)
        return phrase("%s is the same as in the starting plan.", subject);
    const bool was_invalid =
        listed_rules(summary, line, "start_broken_rules", &(Scratch){0}).length > 0;
    return phrase("%s is %s %s than the starting plan's %s%s.", subject, percent(fabs(gain)),
                  gain > 0 ? "better" : "worse",
                  (is_named(named_objective(summary), "relative_offset") ? percent : amount)(
                      number_in(summary, line, "start_objective")),
                  gain > 0      ? ""
                  : was_invalid ? ", which broke the rules"
                                : ", which may have broken a rule");
}

void add_verdict(Section *section, const Table *summary, size_t line, const char *noun)
{
    const double objective = number_in(summary, line, "objective"),
                 bound = number_in(summary, line, "bound"), gap = number_in(summary, line, "gap");
    const bool is_max = cell_is(summary, line, "sense", "max");
    if (isnan(objective)) {
        const bool is_proven = cell_is(summary, line, "status", "infeasible");
        section->seal = is_proven ? "Impossible" : "None found";
        section->verdict =
            is_proven ? "It is proven that no plan keeps all the rules."
                      : "The search found no plan that keeps all the rules. There may be one.";
        return;
    }
    const double broken = number_in(summary, line, "broken");
    if (cell_is(summary, line, "status", "invalid")) {
        section->seal = "Not valid";
        section->is_invalid = true;
        section->rules = read_rules(summary, line, false);
        section->verdict =
            phrase("This plan breaks %s, so it cannot be compared with plans that keep the rules.",
                   broken >= 1 ? counted((size_t)fmin(broken, 1e15), "rule") : "a rule");
        return;
    }
    if (broken == 0) {
        section->seal = "Valid";
        section->verdict = "This plan keeps all the rules. It was judged as it is, so how much "
                           "better a plan could be is not known.";
        return;
    }
    section->is_proven = cell_is(summary, line, "status", "optimal");
    const char *claim;
    if (section->is_proven) {
        section->seal = "Proven best";
        claim = "No plan that keeps the same rules does better.";
    } else if (gap <= 1e-6 && number_in(summary, line, "left_out") > 0) {
        section->seal = seal_for(INFINITY);
        claim = "No plan that leaves out as little does better, but one may leave out less.";
    } else if (isfinite(bound) && isfinite(gap) && bound != 0) {
        section->seal = seal_for(gap);
        claim = phrase("No plan can be more than %s better: the %s is %s, and it is proven that "
                       "none gets %s %s.",
                       gap_percent(gap), noun, amount(objective), is_max ? "above" : "below",
                       safe_bound(bound, is_max));
    } else {
        section->seal = seal_for(INFINITY);
        claim = "How much better a plan could be is not known.";
    }
    section->verdict = claim;
    section->rules = read_rules(summary, line, true);
}
