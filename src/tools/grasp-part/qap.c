#include "qap.h"

#include "base/memory.h"
#include "base/message.h"
#include "models/partition/search/survey.h"
#include "models/partition/sizes.h"
#include "write/writer.h"

#include <math.h>

// The group of each facility. Equal sizes that do not divide the rows put the larger groups first.
static size_t *lay_out_facilities(const Instance *instance)
{
    const Size *sizes = instance->sizes;
    const bool may_differ_by_one = sizes_are_alike(instance) && instance->slots == instance->k;
    size_t *groups = NEW(size_t, instance->rows), placed = 0;
    const size_t spare = instance->rows - total_size(sizes, instance->slots).least;
    for (size_t g = 0; g < instance->slots; g++) {
        if (sizes[g].most > sizes[g].least + may_differ_by_one)
            die("--write-qap needs fixed or equal --sizes");
        const size_t size = sizes[g].least + (g < spare);
        for (size_t member = 0; member < size; member++)
            groups[placed++] = g;
    }
    return groups;
}

static void put_spaced_row(Writer *writer, const double *values, size_t count, Output *output)
{
    const size_t start = writer->text.length;
    put_numbers(writer, values, count);
    end_row(writer);
    for (char *c = writer->text.bytes + start; *c != '\n'; c++)
        *c = *c == '\t' ? ' ' : *c;
    flush_if_full(writer, output);
}

// Each entry of the flows takes two bytes, and one row shows what the distances take.
static void tell_of_file(const Instance *instance, const char *path, int digits)
{
    const size_t rows = instance->rows;
    double *values = NEW(double, rows);
    Writer sample = {.digits = digits};
    bool has_decimals = false;
    for (size_t i = 0; i < rows && !has_decimals; i++) {
        distances_from(instance->distances, i, instance->distances, values);
        for (size_t j = 0; j < rows; j++)
            has_decimals |= i != j && values[j] != floor(values[j]);
    }
    if (has_decimals)
        warn("--write-qap: the distances have decimals, but most QAP solvers read only integers; "
             "give --round nearest, in a unit that is fine enough");
    put_numbers(&sample, values, rows);
    warn_of_large_output(path, (double)rows * (double)(2 * rows + sample.text.length));
    buffer_free(&sample.text);
    free(values);
}

// The order, the flows and the distances. Facilities of one group have a flow of 1, or of -1 to
// maximise.
void write_qap(const Instance *instance, const char *path, int digits)
{
    const size_t rows = instance->rows;
    size_t *groups = lay_out_facilities(instance);
    if (survey_instance(instance).has_infinity)
        die("--write-qap: QAPLIB's format has no infinite distance");
    tell_of_file(instance, path, digits);
    double *values = NEW(double, rows);
    Output output = output_open(path);
    Writer writer = {.digits = digits};
    buffer_printf(&writer.text, "%zu\n\n", rows);
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < rows; j++)
            values[j] = i != j && groups[i] == groups[j] && groups[i] < instance->k
                            ? badness(instance, 1)
                            : 0;
        put_spaced_row(&writer, values, rows, &output);
    }
    buffer_add_char(&writer.text, '\n');
    for (size_t i = 0; i < rows; i++) {
        distances_from(instance->distances, i, instance->distances, values);
        values[i] = 0;
        put_spaced_row(&writer, values, rows, &output);
    }
    flush_writer(&writer, &output);
    output_close(&output);
    buffer_free(&writer.text);
    free(values);
    free(groups);
}
