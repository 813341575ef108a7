#include "start_areas.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "driver/places/coordinates.h"
#include "table/ids.h"

// Points between which the straight way is shortest, if the way on the Earth is. NaN for a row with
// no place.
static Points flat_points(Table *table, Axes axes, const double *scales, bool is_lenient)
{
    const InputOptions *stated = table->header.options;
    InputOptions lenient = *stated;
    lenient.missing = SKIP_MISSING;
    table->header.options = is_lenient ? &lenient : stated;
    const Points read = read_coordinates(
        table, &axes, &(AxesOptions){.metric = axes.kind == DEGREES ? HAVERSINE : EUCLIDEAN}, NULL);
    table->header.options = stated;
    for (size_t cell = 0; scales && cell < read.count * read.dimensions; cell++)
        read.coordinates[cell] /= scales[cell / read.count];
    if (axes.kind != DEGREES || scales)
        return read;
    Points points = {read.count, 3, NEW(double, 3 * read.count)};
    for (size_t row = 0; row < read.count; row++)
        set_place(&points, row, read.coordinates[row], read.coordinates[read.count + row]);
    free(read.coordinates);
    return points;
}

// The rows of both tables, ours first, numbered by those columns of --by that both have.
static size_t *number_parts(const Table *table, const Table *earlier, const size_t *by_columns,
                            size_t by_count, size_t *count)
{
    size_t *ours = NEW(size_t, by_count), *theirs = NEW(size_t, by_count),
           *parts = NEW(size_t, table->rows + earlier->rows), width = 0;
    for (size_t c = 0; c < by_count; c++) {
        ours[width] = by_columns[c];
        theirs[width] = find_column(&earlier->header, text_of(table->header.names[by_columns[c]]));
        width += theirs[width] != NONE;
    }
    Dictionary keys = {0};
    Buffer key = {0};
    for (size_t row = 0; row < table->rows + earlier->rows; row++) {
        key.length = 0;
        add_row_key(&key, row < table->rows ? table : earlier,
                    row < table->rows ? row : row - table->rows, row < table->rows ? ours : theirs,
                    width);
        parts[row] = dictionary_add(&keys, buffer_text(&key));
    }
    *count = keys.count;
    dictionary_free(&keys);
    buffer_free(&key);
    FREE_ALL(ours, theirs);
    return parts;
}

typedef struct {
    Points means;
    size_t *labels;
} Areas;

// Of the groups that these rows of the earlier plan have at this k.
static Areas find_areas(const Starts *starts, const Points *points, const size_t *rows,
                        size_t count, size_t k_index)
{
    size_t *area_of = NEW(size_t, count), *labels = NEW(size_t, count);
    Dictionary seen = {0};
    for (size_t r = 0; r < count; r++) {
        const size_t label = starts->earlier_labels[rows[r]];
        bool counts = label != NONE && starts->earlier_ks[rows[r]] == k_index;
        for (size_t axis = 0; axis < points->dimensions; axis++)
            counts = counts && !isnan(points->coordinates[axis * points->count + rows[r]]);
        area_of[r] = counts ? dictionary_add(&seen, dictionary_text(&starts->names, label)) : NONE;
        if (counts)
            labels[area_of[r]] = label;
    }
    Buckets members = buckets_of(area_of, count, seen.count);
    const Areas areas = {
        {seen.count, points->dimensions, NEW(double, seen.count * points->dimensions)}, labels};
    for (size_t cell = 0; cell < seen.count * points->dimensions; cell++)
        for (size_t m = 0, area = cell % seen.count; m < bucket_size(&members, area); m++)
            areas.means.coordinates[cell] +=
                points->coordinates[cell / seen.count * points->count +
                                    rows[bucket_members(&members, area)[m]]] /
                (double)bucket_size(&members, area);
    buckets_free(&members);
    dictionary_free(&seen);
    free(area_of);
    return areas;
}

static void label_nearest(const Areas *areas, const Points *points, const size_t *rows,
                          size_t count, size_t *labels)
{
    double *distances = NEW(double, areas->means.count);
    for (size_t r = 0; r < count && areas->means.count > 0; r++) {
        size_t nearest = 0;
        measure_points(&(Metric){.kind = SQEUCLIDEAN}, points, rows[r], &areas->means, distances);
        for (size_t area = 1; area < areas->means.count; area++)
            nearest = distances[area] < distances[nearest] ? area : nearest;
        labels[rows[r]] = isnan(distances[nearest]) ? NONE : areas->labels[nearest];
    }
    free(distances);
}

static void label_by_area(Starts *starts, Table *table, const Axes *axes, const double *scales,
                          const size_t *by_columns, size_t by_count)
{
    const Axes matching = matching_axes(starts->earlier, table, axes);
    const Points ours = flat_points(table, *axes, scales, false),
                 theirs = flat_points(starts->earlier, matching, scales, true);
    if (ours.dimensions != theirs.dimensions)
        die("%s: none of its ids is in the input, and its places are in other coordinates",
            starts->earlier->header.file);
    size_t part_count = 0,
           *parts = number_parts(table, starts->earlier, by_columns, by_count, &part_count);
    Buckets our_rows = buckets_of(parts, table->rows, part_count),
            their_rows = buckets_of(parts + table->rows, theirs.count, part_count);
    starts->likely_labels = new_nones(starts->k_count * starts->rows);
    for (size_t index = 0; index < starts->k_count; index++)
        for (size_t part = 0; part < part_count; part++) {
            const Areas areas = find_areas(starts, &theirs, bucket_members(&their_rows, part),
                                           bucket_size(&their_rows, part), index);
            label_nearest(&areas, &ours, bucket_members(&our_rows, part),
                          bucket_size(&our_rows, part),
                          starts->likely_labels + index * starts->rows);
            FREE_ALL(areas.means.coordinates, areas.labels);
        }
    buckets_free(&our_rows);
    buckets_free(&their_rows);
    FREE_ALL(parts, ours.coordinates, theirs.coordinates, matching.columns);
}

static void deal_labels(Starts *starts)
{
    starts->likely_labels = new_nones(starts->k_count * starts->rows);
    for (size_t index = 0; index < starts->k_count; index++) {
        size_t *labels = starts->likely_labels + index * starts->rows, dealt = 0;
        bool *is_dealt = NEW(bool, starts->names.count);
        for (size_t row = 0; row < starts->earlier->rows && dealt < starts->rows; row++) {
            const size_t label = starts->earlier_labels[row];
            if (label == NONE || starts->earlier_ks[row] != index || is_dealt[label])
                continue;
            is_dealt[label] = true;
            labels[dealt++] = label;
        }
        for (size_t row = dealt; row < starts->rows && dealt > 0; row++)
            labels[row] = labels[row - dealt];
        free(is_dealt);
    }
}

void guess_labels_by_area(Starts *starts, Table *table, const Axes *axes, const double *scales,
                          const size_t *by_columns, size_t by_count, bool are_sites)
{
    const Header *header = &starts->earlier->header;
    const bool is_needed = starts->has_no_id_in_common;
    if (axes->count > 0 &&
        (has_columns_of(header, table, axes) ||
         (is_needed && (has_candidates(starts->earlier) || names_place_cells(header)))))
        label_by_area(starts, table, axes, scales, by_columns, by_count);
    else if (is_needed && are_sites)
        deal_labels(starts);
    else if (is_needed)
        die("%s: none of its ids is in the input, and there are no places to go by", header->file);
}
