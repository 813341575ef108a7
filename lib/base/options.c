#include "options.h"

#include "help.h"
#include "memory.h"
#include "message.h"
#include "table/number.h"
#include "write/output.h"

#include <getopt.h>
#include <math.h>
#include <signal.h>

enum { FIRST_LONG_CODE = 256 };

void refuse_option(const Option *option, const char *text, const char *expected)
{
    double value = 0;
    if (number_parse(text_of(text), '.', &value) && fabs(value) > LARGEST_INPUT)
        expected = "within the limit of 1e100";
    if (option->letter)
        die("-%c: \"%.*s\" is not %s", option->letter, SHOWN(text_of(text)), expected);
    die("--%s: \"%.*s\" is not %s", option->name, SHOWN(text_of(text)), expected);
}

void warn_of_repeat(const Option *option, const char *earlier, const char *text)
{
    const char letter[] = {option->letter, '\0'};
    warn("%s%s is given as \"%.*s\" and as \"%.*s\"; only the last one holds",
         option->letter ? "-" : "--", option->letter ? letter : option->name,
         SHOWN(text_of(earlier)), SHOWN(text_of(text)));
}

bool range_parse(Text text, size_t *low, size_t *high)
{
    Text first = text;
    uint64_t from = 0, to = 0;
    text_next_item(&text, ':', &first);
    if (!whole_number_parse(first, &from) || !whole_number_parse(text.bytes ? text : first, &to))
        return false;
    *low = from;
    *high = to;
    return from <= to && to <= UINT32_MAX;
}

void take_flag(const Option *option, const char *text)
{
    (void)text;
    *(bool *)option->target = true;
}

void take_string(const Option *option, const char *text)
{
    *(const char **)option->target = text;
}

void take_input(const Option *option, const char *text)
{
    take_string(option, text);
}

void take_count(const Option *option, const char *text)
{
    uint64_t value = 0;
    if (!whole_number_parse(text_of(text), &value) || value == 0 || value > UINT32_MAX)
        refuse_option(option, text, "a whole number from 1 to 4294967295");
    *(size_t *)option->target = value;
}

void take_seed(const Option *option, const char *text)
{
    if (!whole_number_parse(text_of(text), option->target))
        refuse_option(option, text, "a whole number");
}

// In an option, 1,500 might be either of two numbers.
bool plain_number_parse(Text text, double *value)
{
    return !memchr(text.bytes, ',', text.length) && number_parse(text, '.', value) &&
           fabs(*value) <= LARGEST_INPUT;
}

void take_amount(const Option *option, const char *text)
{
    double *value = option->target;
    if (!plain_number_parse(text_of(text), value) || *value < 0)
        refuse_option(option, text, "a number from 0 up");
}

void take_positive(const Option *option, const char *text)
{
    double *value = option->target;
    if (!plain_number_parse(text_of(text), value) || *value <= 0)
        refuse_option(option, text, "a number above 0");
}

void take_choice(const Option *option, const char *text)
{
    unsigned position = 1;
    for (Text rest = text_of(option->argument), choice; text_next_item(&rest, '|', &choice);) {
        if (text_same_name(choice, text_of(text))) {
            *(unsigned *)option->target = position;
            return;
        }
        position++;
    }
    die("--%s: \"%.*s\" is not one of %s", option->name, SHOWN(text_of(text)), option->argument);
}

static void take_verbosity(const Option *option, const char *text)
{
    (void)text;
    verbosity = option->letter == 'q' ? QUIET : VERBOSE;
}

void command_add(Command *command, const Option *options, size_t count)
{
    if (command->option_count + count > MOST_OPTIONS)
        die("internal error: too many options");
    COPY(command->options + command->option_count, options, count);
    command->option_count += count;
}

void command_add_listed(Command *command, const Option *options, size_t count)
{
    command_add(command, options, count);
    memset(command->is_listed + command->option_count - count, true, count);
}

void command_allow_repeats(Command *command, const char *names)
{
    for (size_t o = 0; o < command->option_count; o++)
        if (command->options[o].name && text_is_among(text_of(command->options[o].name), names))
            command->may_repeat[o] = true;
}

static int code_of(const Command *command, size_t index)
{
    const char letter = command->options[index].letter;
    return letter ? letter : FIRST_LONG_CODE + (int)index;
}

static const Option *option_by_code(const Command *command, int code, const char *word)
{
    for (size_t o = 0; o < command->option_count; o++)
        if (code == code_of(command, o))
            return &command->options[o];
    if (code == ':')
        die("%s needs a value; see %s --help", word, program_name);
    if (strncmp(word, "--", 2) != 0 && optopt > 0 && optopt < FIRST_LONG_CODE)
        die("-%c is not an option; see %s --help", optopt, program_name);
    die("%s is not an option; see %s --help", word, program_name);
}

typedef struct {
    const Option *option;
    const char *text;
} Value;

static void take_values(const Command *command, const Value *values, size_t count)
{
    const char *earlier[MOST_OPTIONS] = {0};
    for (const Value *value = values; value < values + count; value++) {
        const Option *option = value->option;
        const size_t o = (size_t)(option - command->options);
        option->take(option, value->text);
        if (earlier[o] && !command->may_repeat[o] && strcmp(earlier[o], value->text) != 0)
            warn_of_repeat(option, earlier[o], value->text);
        earlier[o] = value->text;
    }
}

// getopt_long takes any unique prefix, but a script that relied on one would break with the next
// new option.
static void refuse_abbreviation(const char *word, const char *name)
{
    if (strcspn(word + 2, "=") != strlen(name))
        die("%s is not an option; is --%s meant? See %s --help", word, name, program_name);
}

static void refuse_shared_input(const Command *command, const char *path)
{
    size_t piped = !path || (!command->paths && is_standard_stream(path));
    for (size_t p = 0; p < command->path_count; p++)
        piped += is_standard_stream(command->paths[p]);
    for (const Option *option = command->options; option < command->options + command->option_count;
         option++)
        if (option->take == take_input && *(const char **)option->target)
            piped += is_standard_stream(*(const char **)option->target);
    if (piped > 1)
        die("only one file can be standard input");
}

// The options in the two forms that getopt_long needs.
typedef struct {
    struct option names[MOST_OPTIONS + 1];
    char letters[2 * MOST_OPTIONS + 3];
} Syntax;

static Syntax syntax_of(const Command *command)
{
    Syntax syntax = {.letters = "-:"};
    struct option *name = syntax.names;
    char *letter = syntax.letters + 2;
    for (size_t o = 0; o < command->option_count; o++) {
        const Option *option = &command->options[o];
        if (option->name)
            *name++ =
                (struct option){option->name, option->argument != NULL, NULL, code_of(command, o)};
        if (option->letter)
            *letter++ = option->letter;
        if (option->letter && option->argument)
            *letter++ = ':';
    }
    return syntax;
}

// Values are taken after all flags, so that -q holds for their warnings wherever it stands.
static const char *take_arguments(Command *command, int argc, char **argv)
{
    const Syntax syntax = syntax_of(command);
    Value *values = NEW(Value, (size_t)argc);
    size_t value_count = 0;
    const char *path = NULL;
    for (bool options_ended = false; optind < argc;) {
        const char *word = argv[optind];
        int index = -1;
        const int code =
            options_ended ? -1 : getopt_long(argc, argv, syntax.letters, syntax.names, &index);
        if (code == -1 && !options_ended) {
            options_ended = true;
        } else if (code == -1 || code == 1) {
            if (command->paths)
                command->paths[command->path_count++] = word;
            else if (path)
                die("there is one input, but both \"%s\" and \"%s\" are given", path, word);
            path = word;
            optind += options_ended;
        } else {
            if (index >= 0 && syntax.names[index].name)
                refuse_abbreviation(word, syntax.names[index].name);
            const Option *option = option_by_code(command, code, word);
            if (option->argument)
                values[value_count++] = (Value){option, optarg};
            else
                option->take(option, NULL);
        }
    }
    take_values(command, values, value_count);
    free(values);
    return path;
}

const char *command_parse(Command *command, int argc, char **argv)
{
    // The tool may be installed with a prefix, and another program may have its plain name.
    const char *called = argc > 0 ? file_name_of(*argv) : "";
    Text prefix = text_of(called);
    program_name = text_take_suffix(&prefix, command->name) ? called : command->name;
    // Whatever the parent chose, a closed pipe ends the tool quietly and a full quota does not.
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN);
    const Option always[] = {
        {"quiet", 'q', NULL, take_verbosity, NULL, NULL},
        {"verbose", 'v', NULL, take_verbosity, NULL, NULL},
        {"help", 0, NULL, take_help, command, NULL},
        {"version", 0, NULL, take_version, NULL, NULL},
        {"completion", 0, NULL, take_completion, command, NULL},
    };
    command_add(command, always, LENGTH(always));
    const char *path = take_arguments(command, argc, argv);
    refuse_shared_input(command, path);
    return path;
}
