// pareto: which of these results are worth choosing from?
#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "hypervolume.h"
#include "intake.h"
#include "models/front/choice.h"
#include "table/missing.h"

typedef struct {
    IntakeOptions intake;
    const char *epsilon, *reference;
    bool wants_knee;
    int digits;
    const char **paths;
    size_t path_count;
} Settings;

static void take_numbers(const Option *option, const char *text)
{
    const bool may_be_negative = strcmp(option->name, "epsilon") != 0;
    double value = 0;
    for (Text rest = text_of(text), item; text_next_item(&rest, ',', &item);)
        if (!plain_number_parse(item, &value) || (value < 0 && !may_be_negative))
            refuse_option(option, text,
                          may_be_negative ? "a list of numbers" : "a list of numbers from 0 up");
    take_string(option, text);
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "pareto",
                       .purpose = "Write the rows that no other row beats in every objective.",
                       .example = "pareto --min cost,hours --max quality offers.csv",
                       .paths = NEW(const char *, (size_t)argc)};
    IntakeOptions *intake = &settings->intake;
    intake->rules.threads = core_count();
    const Option options[] = {
        {"min", 0, "COLUMNS", take_objectives, &intake->lists,
         "less is better; default every numeric column"},
        {"max", 0, "COLUMNS", take_objectives, &intake->lists, "more is better"},
        {"by", 0, "COLUMNS", take_string, &intake->by, "a separate front for each value"},
        {"unique", 0, NULL, take_flag, &intake->rules.unique,
         "only the first of rows with equal objectives"},
        {"rank", 0, NULL, take_flag, &intake->rules.all_ranks,
         "all rows, with their rank; 1 is the front"},
        {"epsilon", 0, "LIST", take_numbers, &settings->epsilon,
         "one row for each box of these sizes"},
        {"knee", 0, NULL, take_flag, &settings->wants_knee,
         "only the row where the trade-off bends most"},
        {"hypervolume", 0, "POINT", take_numbers, &settings->reference,
         "the volume between the front and this point"},
        {"columns", 0, "A,B,...", take_objectives, &intake->lists, "the same as --min"},
        {"threads", 'j', "N", take_count, &intake->rules.threads, NULL},
        digits_option(&settings->digits),
    };
    command_add(&command, options, LENGTH(options));
    add_input_options(&command, &intake->input, "id");
    add_missing_option(&command, &intake->input, false);
    intake->input.missing = 0; // a solver leaves the objective of no plan empty, which is no fault
    command_allow_repeats(&command, "min,max,columns");
    command_parse(&command, argc, argv);
    settings->paths = command.paths;
    settings->path_count = MAX(command.path_count, 1);

    if (intake->rules.all_ranks + settings->wants_knee + (settings->reference != NULL) > 1)
        die("give only one of --rank, --knee and --hypervolume");
    if (intake->rules.all_ranks && settings->epsilon)
        die("--rank keeps all rows, and so takes no --epsilon");
}

// One number serves all objectives.
static double *for_each_objective(const Intake *intake, const char *list, const char *option)
{
    const size_t wanted = intake->objective_count;
    double *values = NEW(double, MAX(wanted, strlen(list)));
    size_t count = 0;
    for (Text rest = text_of(list), item; text_next_item(&rest, ',', &item);)
        plain_number_parse(item, &values[count++]);
    Buffer names = {0};
    if (count != 1 && count != wanted && intake->rows > 0)
        die("%s has %zu numbers, but the objectives are %s", option, count,
            list_columns(&intake->model.header, intake->objectives, wanted, &names));
    for (size_t o = count; o < wanted; o++)
        values[o] = values[0];
    return values;
}

static void keep_only(Front *front, uint32_t *is_kept)
{
    front_keep(front, is_kept);
    free(is_kept);
}

// Leaves in each front the rows to write, and returns their ranks.
static uint32_t **finish_fronts(const Settings *settings, const Intake *intake)
{
    uint32_t **ranks = NEW(uint32_t *, intake->keys.count);
    double *sizes =
        settings->epsilon ? for_each_objective(intake, settings->epsilon, "--epsilon") : NULL;
    bool all_bend = true;
    for (size_t f = 0; f < intake->keys.count; f++) {
        Front *front = &intake->fronts[f];
        ranks[f] = front_sift(front, &settings->intake.rules);
        if (sizes)
            keep_only(front, thin_by_boxes(&front->vectors, sizes));
        if (settings->wants_knee) {
            bool bends = false;
            uint32_t *is_knee = NEW(uint32_t, front->vectors.count);
            is_knee[find_knee(&front->vectors, &bends)] = 1;
            keep_only(front, is_knee);
            all_bend = all_bend && bends;
        }
    }
    if (!all_bend)
        warn("a front has no knee, as no row lies below the line between its ends; its first row "
             "on that line is written");
    free(sizes);
    return ranks;
}

static void put_rows(const Intake *intake, uint32_t *const *ranks, Writer *writer, Output *output)
{
    const bool has_ranks = intake->options->rules.all_ranks;
    size_t count = 0, *next_row = NEW(size_t, intake->keys.count);
    for (size_t f = 0; f < intake->keys.count; f++)
        count += intake->fronts[f].vectors.count;
    Ranked *order = NEW(Ranked, count), *item = order;
    for (size_t f = 0; f < intake->keys.count; f++)
        for (size_t row = 0; row < intake->fronts[f].vectors.count; row++)
            *item++ = (Ranked){(double)intake->fronts[f].rows[row].number, f};
    if (intake->keys.count > 1)
        sort_ranked(order, count);
    put_gathered(intake, buffer_text(&intake->header.text), writer);
    put_names(writer, has_ranks ? "rank" : "");
    end_row(writer);
    for (size_t place = 0; place < count; place++) {
        const size_t f = order[place].index, row = next_row[f]++;
        put_gathered(intake, front_text(&intake->fronts[f], row), writer);
        if (has_ranks)
            put_count(writer, ranks[f][row]);
        end_row(writer);
        flush_if_full(writer, output);
    }
    free(order);
    free(next_row);
}

static void put_volumes(const Intake *intake, const char *point, Writer *writer)
{
    double *reference = for_each_objective(intake, point, "--hypervolume");
    for (size_t o = 0; o < intake->objective_count; o++)
        reference[o] *= intake->signs[o];
    for (size_t c = 0; c < intake->by_count; c++)
        put_input_name(writer, intake->model.header.names[intake->by_columns[c]], "hypervolume");
    put_names(writer, "hypervolume");
    end_row(writer);
    for (size_t f = 0; f < intake->keys.count; f++) {
        const Text key = dictionary_text(&intake->keys, f);
        size_t fields = 0;
        for (size_t i = 0; i < key.length; i++)
            fields += key.bytes[i] == '\t';
        for (put_fields(writer, key); fields < intake->by_count; fields++)
            put_text(writer, text_of(""));
        put_number(writer, hypervolume(&intake->fronts[f].vectors, reference));
        end_row(writer);
    }
    if (intake->keys.count == 0 && intake->by_count == 0) {
        put_number(writer, 0);
        end_row(writer);
    }
    free(reference);
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    parse_settings(&settings, argc, argv);
    keep_heap_warm();
    Intake intake = {.options = &settings.intake};
    for (size_t p = 0; p < settings.path_count; p++)
        intake_read(&intake, settings.paths[p]);
    if (intake.skipped > 0)
        warn("%s: an objective is missing; %zu such row%s skipped",
             buffer_string(&intake.first_skipped), intake.skipped,
             intake.skipped == 1 ? " is" : "s are");

    if (intake.invalid > 0)
        warn("%zu plan%s with the status invalid %s skipped", intake.invalid,
             plural(intake.invalid), intake.invalid == 1 ? "is" : "are");
    if (intake.objective_names.differs && intake.keys.count == 1)
        warn("the summaries have different objectives; --by objective_name keeps them apart");
    if (intake.units.differs && intake.keys.count == 1)
        warn("the summaries have different units; --by distance_unit keeps them apart");

    uint32_t **ranks = finish_fronts(&settings, &intake);
    Output output = output_open(NULL);
    Writer writer = {.digits = settings.digits};
    if (settings.reference)
        put_volumes(&intake, settings.reference, &writer);
    else
        put_rows(&intake, ranks, &writer, &output);
    flush_writer(&writer, &output);
    output_close(&output);

    for (size_t f = 0; f < intake.keys.count; f++)
        free(ranks[f]);
    free(ranks);
    buffer_free(&writer.text);
    intake_free(&intake);
    free(settings.paths);
    return EXIT_SUCCESS;
}
