#include "sizes.h"

#include "base/message.h"

Size total_size(const Size *sizes, size_t k)
{
    Size total = {0, 0};
    for (size_t g = 0; g < k; g++)
        total = (Size){total.least + sizes[g].least, total.most + sizes[g].most};
    return total;
}

void tighten_sizes(Size *sizes, size_t k, size_t rows, bool leaves_out)
{
    const Size total = total_size(sizes, k);
    for (size_t g = 0; g < k; g++) {
        const Size others = {total.least - sizes[g].least, total.most - sizes[g].most};
        sizes[g].most = MIN(sizes[g].most, rows - others.least);
        if (!leaves_out && others.most < rows)
            sizes[g].least = MAX(sizes[g].least, rows - others.most);
    }
    sizes[k] = (Size){rows - MIN(rows, total.most), leaves_out ? rows - total.least : 0};
}

static void explain_total(const SizeRule *rule, const Size *sizes, size_t k, bool too_large,
                          Buffer *reason)
{
    enum { MOST_TERMS = 12 };
    const Size total = total_size(sizes, k);
    const char *verb = too_large ? "need" : "hold";
    const char *limit = total.least == total.most ? "" : too_large ? "at least " : "at most ";
    buffer_printf(reason, "the sizes %s %s", verb, limit);
    if (rule->count == 1 && k > 1)
        buffer_printf(reason, "%zu x %zu = ", k, too_large ? sizes->least : sizes->most);
    for (size_t g = 0; rule->count > 1 && k <= MOST_TERMS && g < k; g++)
        buffer_printf(reason, "%zu %c ", too_large ? sizes[g].least : sizes[g].most,
                      g + 1 < k ? '+' : '=');
    const size_t sum = too_large ? total.least : total.most;
    buffer_printf(reason, "%zu row%s", sum, plural(sum));
}

void stated_sizes(const SizeRule *rule, size_t rows, size_t k, Size *sizes)
{
    const Size equal = {rows / k, rule->leaves_out ? rows / k : (rows + k - 1) / k};
    for (size_t g = 0; g < k; g++)
        sizes[g] = rule->count      ? rule->list[rule->count > 1 ? g : 0]
                   : rule->is_equal ? equal
                                    : (Size){1, rows};
}

bool settle_sizes(const SizeRule *rule, size_t rows, size_t k, Size *sizes, Buffer *reason)
{
    if (k > rows) {
        buffer_printf(reason, "%zu groups need at least %zu rows, but there %s %zu", k, k,
                      rows == 1 ? "is" : "are", rows);
        return false;
    }
    stated_sizes(rule, rows, k, sizes);
    const Size total = total_size(sizes, k);
    if (total.least > rows || (total.most < rows && !rule->leaves_out)) {
        explain_total(rule, sizes, k, total.least > rows, reason);
        buffer_printf(reason, ", but there %s %zu", rows == 1 ? "is" : "are", rows);
        if (total.most < rows && k == 1 && total.most > 0)
            buffer_printf(reason, "; -k %zu makes enough groups",
                          (rows + total.most - 1) / total.most);
        if (total.most < rows)
            buffer_printf(reason, "; --leave-out leaves out the other %zu", rows - total.most);
        return false;
    }
    tighten_sizes(sizes, k, rows, rule->leaves_out);
    return true;
}

size_t smallest_size(const Instance *instance)
{
    size_t smallest = instance->rows;
    for (size_t g = 0; g < instance->k; g++)
        smallest = MIN(smallest, instance->sizes[g].least);
    return smallest;
}

size_t largest_size(const Instance *instance)
{
    size_t largest = 1;
    for (size_t g = 0; g < instance->k; g++)
        largest = MAX(largest, instance->sizes[g].most);
    return largest;
}

bool sizes_are_alike(const Instance *instance)
{
    for (size_t g = 1; g < instance->k; g++)
        if (memcmp(&instance->sizes[g], instance->sizes, sizeof(Size)) != 0)
            return false;
    return true;
}

bool sizes_are_free(const Instance *instance)
{
    return instance->sizes->least == 1 && instance->sizes->most + instance->k > instance->rows &&
           sizes_are_alike(instance);
}
