#include "help.h"

#include "message.h"
#include "write/output.h"

#include <ctype.h>

enum { HELP_COLUMN = 25, SCREEN_WIDTH = 80 };

static void add_synopsis(Buffer *help, const Option *option, bool has_argument)
{
    if (option->letter)
        buffer_printf(help, "-%c%s", option->letter, option->name ? ", " : "");
    if (option->name)
        buffer_printf(help, "--%s", option->name);
    if (option->argument && has_argument)
        buffer_printf(help, " %s", option->argument);
}

static void describe_option(Buffer *help, const Option *option)
{
    const size_t start = help->length;
    buffer_add(help, text_of("  "));
    add_synopsis(help, option, true);
    const size_t used = help->length - start;
    if (used + 2 > HELP_COLUMN)
        buffer_printf(help, "\n%*s%s\n", HELP_COLUMN, "", option->help);
    else
        buffer_printf(help, "%*s%s\n", (int)(HELP_COLUMN - used), "", option->help);
}

static void name_options(Buffer *help, const Command *command, bool are_listed)
{
    size_t column = SCREEN_WIDTH;
    for (size_t o = 0; o < command->option_count; o++) {
        if (command->options[o].help || command->is_listed[o] != are_listed)
            continue;
        Buffer synopsis = {0};
        add_synopsis(&synopsis, &command->options[o], are_listed);
        if (column + 2 + synopsis.length >= SCREEN_WIDTH) {
            buffer_add_char(help, '\n');
            column = 0;
        }
        buffer_printf(help, "  %s", buffer_string(&synopsis));
        column += 2 + synopsis.length;
        buffer_free(&synopsis);
    }
}

static _Noreturn void print_and_exit(Buffer *text)
{
    Output output = output_open(NULL);
    output_write(&output, buffer_text(text));
    output_close(&output);
    buffer_free(text);
    exit(EXIT_SUCCESS);
}

void take_help(const Option *option, const char *text)
{
    (void)text;
    const Command *command = option->target;
    Buffer help = {0};
    buffer_printf(&help, "Usage: %s [OPTION]... [FILE]%s\n%s\n\n", program_name,
                  command->paths ? "..." : "", command->purpose);
    for (size_t o = 0; o < command->option_count; o++)
        if (command->options[o].help)
            describe_option(&help, &command->options[o]);
    if (command->list_heading) {
        buffer_printf(&help, "\n%s", command->list_heading);
        name_options(&help, command, true);
    }
    buffer_add(&help,
               text_of("\nShared with other tools, and explained in allot(7) and allot-input(7):"));
    name_options(&help, command, false);
    buffer_printf(&help, "\n\nExample: %s\n", command->example);
    print_and_exit(&help);
}

void take_version(const Option *option, const char *text)
{
    (void)option;
    (void)text;
    Buffer version = {0};
    buffer_printf(&version, "%s (Allot) %s\n", program_name, ALLOT_VERSION);
    print_and_exit(&version);
}

// In "equal|LIST", the choices are what has no capitals.
static void complete_argument(Buffer *script, const Option *option)
{
    buffer_add(script, text_of("    "));
    if (option->letter)
        buffer_printf(script, "-%c%s", option->letter, option->name ? " | " : "");
    buffer_printf(script, "%s%s) ", option->name ? "--" : "", option->name ? option->name : "");
    if (strcmp(option->argument, "FILE") == 0) {
        buffer_printf(script, "return ;;\n");
        return;
    }
    buffer_printf(script, "words='");
    for (Text rest = text_of(option->argument), choice; text_next_item(&rest, '|', &choice);)
        if (!isupper(*choice.bytes))
            buffer_printf(script, " %.*s", SHOWN(choice));
    buffer_printf(script, "' ;;\n");
}

void take_completion(const Option *option, const char *text)
{
    (void)text;
    const Command *command = option->target;
    Buffer script = {0};
    buffer_printf(&script,
                  "_allot_%s() {\n"
                  "    local word=$2 option=$3 words\n"
                  "    [[ $option == = ]] && option=${COMP_WORDS[COMP_CWORD - 2]}\n"
                  "    case $option in\n",
                  command->name);
    for (size_t o = 0; o < command->option_count; o++)
        if (command->options[o].argument)
            complete_argument(&script, &command->options[o]);
    buffer_printf(&script, "    *)\n        [[ $word == -* ]] || return\n        words='");
    for (size_t o = 0; o < command->option_count; o++)
        if (command->options[o].name)
            buffer_printf(&script, " --%s", command->options[o].name);
        else
            buffer_printf(&script, " -%c", command->options[o].letter);
    buffer_printf(&script,
                  "' ;;\n    esac\n"
                  "    compopt +o default 2>/dev/null\n"
                  "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
                  "}\ncomplete -o default -F _allot_%s %s\n",
                  command->name, program_name);
    print_and_exit(&script);
}
