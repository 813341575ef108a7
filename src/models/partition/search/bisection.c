#include "bisection.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/halving.h"
#include "models/partition/sizes.h"

#include <math.h>

// With free sizes, n rows at a mean distance r deserve groups in proportion to (n^2 r)^0.4.
static size_t share_of_groups(Cut cut, size_t rows, size_t groups)
{
    const double near = pow((double)cut.near_count * cut.spreads[0], 0.4);
    const double far = pow((double)(rows - cut.near_count) * cut.spreads[1], 0.4);
    const double share = near > 0 && far > 0 ? near / (near + far) : 0.5;
    return (size_t)lround(share * (double)groups);
}

typedef struct {
    const Instance *instance;
    bool is_free;
    Rng *rng;
    Label *labels;
} Splitting;

static void split_among(const Splitting *job, size_t *rows, size_t count, size_t first_slot,
                        size_t slots)
{
    if (slots == 1 || count == 0) {
        for (size_t i = 0; i < count; i++)
            job->labels[rows[i]] = (Label)first_slot;
        return;
    }
    const Size *sizes = job->instance->sizes + first_slot;
    const Cut cut = line_up(job->instance->distances, rows, count, job->rng);
    const size_t wanted = job->is_free ? share_of_groups(cut, count, slots)
                                       : (cut.near_count * slots + count / 2) / count;
    const size_t fewest = 1 + slots / 8, near_slots = CLAMP(wanted, fewest, slots - fewest);
    const Size near = total_size(sizes, near_slots),
               far = total_size(sizes + near_slots, slots - near_slots);
    const size_t least = MAX(near.least, count - MIN(count, far.most));
    const size_t most = MIN(near.most, count - far.least);
    const size_t natural = near_slots == wanted ? cut.near_count : count * near_slots / slots;
    const size_t near_count = CLAMP(natural, least, most);
    split_among(job, rows, near_count, first_slot, near_slots);
    split_among(job, rows + near_count, count - near_count, first_slot + near_slots,
                slots - near_slots);
}

void split_into_groups(const Instance *instance, Rng *rng, Label *labels)
{
    size_t *rows = new_sequence(instance->rows);
    Splitting job = {instance, sizes_are_free(instance), rng, NULL};
    job.labels = labels;
    split_among(&job, rows, instance->rows, 0, instance->slots);
    free(rows);
}
