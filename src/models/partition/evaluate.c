#include "evaluate.h"

#include "measure.h"

bool plan_is_valid(const Problem *problem, const Label *labels)
{
    Buckets members = members_of(labels, problem->rows, problem->slots);
    bool is_valid = members.starts[problem->slots] == problem->rows;
    for (size_t g = 0; g < problem->k; g++)
        is_valid = is_valid && bucket_size(&members, g) >= MAX(problem->sizes[g].least, 1) &&
                   bucket_size(&members, g) <= problem->sizes[g].most;
    buckets_free(&members);
    return is_valid;
}
