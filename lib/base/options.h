// One table of options drives getopt_long, --help and completion.
#pragma once

#include "text.h"

typedef struct Option Option;

struct Option {
    const char *name;
    char letter;
    const char *argument; // its name in the help; NULL for a flag
    void (*take)(const Option *option, const char *text);
    void *target;
    const char *help; // NULL for a shared option, which the help only names
};

enum { MOST_OPTIONS = 64 };

typedef struct {
    const char *name, *purpose, *example;
    Option options[MOST_OPTIONS];
    bool may_repeat[MOST_OPTIONS];
    bool is_listed[MOST_OPTIONS]; // the help names those under the heading, and says no more
    const char *list_heading;
    size_t option_count;
    const char **paths; // for a tool that takes several inputs, room for all arguments; else NULL
    size_t path_count;
} Command;

void command_add(Command *command, const Option *options, size_t count);
void command_add_listed(Command *command, const Option *options, size_t count);
// Of any other option that is given twice, the last value holds, with a warning.
void command_allow_repeats(Command *command, const char *names);
// Adds the options that every tool has, and fills the targets. Returns the input's path, or NULL.
const char *command_parse(Command *command, int argc, char **argv);

// Ways to take an option, each with the type of its target.
void take_flag(const Option *option, const char *text);     // bool
void take_string(const Option *option, const char *text);   // const char *
void take_input(const Option *option, const char *text);    // const char *, a file to read
void take_count(const Option *option, const char *text);    // size_t, from 1
void take_seed(const Option *option, const char *text);     // uint64_t
void take_amount(const Option *option, const char *text);   // double, from 0
void take_positive(const Option *option, const char *text); // double, above 0
// An enum: 1 for the first of the choices "a|b|c" in `argument`, so that 0 is "not given".
void take_choice(const Option *option, const char *text);

// For a tool's own ways.
bool plain_number_parse(Text text, double *value);

// Reads LO:HI, or one number for both.
bool range_parse(Text text, size_t *low, size_t *high);
void warn_of_repeat(const Option *option, const char *earlier, const char *text);
_Noreturn void refuse_option(const Option *option, const char *text, const char *expected);
