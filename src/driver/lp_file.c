#include "lp_file.h"

#include "write/writer.h"

#include <math.h>

enum { TERMS_PER_LINE = 3 }; // readers limit a line's length

typedef struct {
    const Model *model;
    Writer writer;
    Output output;
} LpFile;

static void add_words(LpFile *file, const char *words)
{
    buffer_add(&file->writer.text, text_of(words));
}

static void add_number(LpFile *file, double value)
{
    Scratch scratch;
    *format_exact(scratch.bytes, value) = '\0';
    add_words(file, scratch.bytes);
}

static void add_name(LpFile *file, size_t name)
{
    add_words(file, " ");
    add_words(file, file->model->names.bytes + name);
    flush_if_full(&file->writer, &file->output);
}

static void write_term(LpFile *file, Term term, size_t place)
{
    if (place > 0 && place % TERMS_PER_LINE == 0)
        add_words(file, "\n ");
    add_words(file, term.factor < 0 ? " -" : " +");
    if (fabs(term.factor) != 1) {
        add_words(file, " ");
        add_number(file, fabs(term.factor));
    }
    add_name(file, file->model->variables[term.variable].name);
}

static void write_constraint(LpFile *file, size_t number)
{
    static const char *const RELATIONS[] = {" <= ", " >= ", " = "};
    const Model *model = file->model;
    const Constraint *constraint = &model->constraints[number];
    add_name(file, constraint->name);
    add_words(file, ":");
    for (size_t t = constraint->first_term; t < end_of_terms(model, number); t++)
        write_term(file, model->terms[t], t - constraint->first_term);
    add_words(file, RELATIONS[constraint->relation]);
    add_number(file, constraint->limit);
    add_words(file, "\n");
}

// From every so many terms, and the names that stand by themselves.
static double estimate_size(const Model *model)
{
    enum { SAMPLE = 1000, AROUND_TERM = 4, AROUND_CONSTRAINT = 8, COST = 12 };
    const size_t step = 1 + model->term_count / SAMPLE;
    double bytes = 0;
    for (size_t t = 0; t < model->term_count; t += step) {
        const Term term = model->terms[t];
        Scratch scratch;
        const size_t factor =
            fabs(term.factor) == 1
                ? 0
                : (size_t)(format_exact(scratch.bytes, term.factor) - scratch.bytes) + 1;
        bytes +=
            (double)(step * (AROUND_TERM + factor +
                             strlen(model->names.bytes + model->variables[term.variable].name)));
    }
    return bytes + 1.5 * (double)model->names.length +
           (double)(AROUND_CONSTRAINT * model->constraint_count +
                    2 * (size_t)COST * model->variable_count);
}

void write_lp_file(const Model *model, const char *path)
{
    warn_of_large_output(path, estimate_size(model));
    LpFile file = {.model = model, .output = output_open(path)};
    add_words(&file, "Minimize\n objective:");
    for (size_t v = 0; v < model->variable_count; v++)
        write_term(&file, (Term){v, model->variables[v].cost}, v);
    add_words(&file, "\nSubject To\n");
    for (size_t c = 0; c < model->constraint_count; c++)
        write_constraint(&file, c);
    add_words(&file, "Binaries\n");
    for (size_t v = 0; v < model->variable_count; v++)
        if (model->variables[v].kind == BINARY) {
            add_name(&file, model->variables[v].name);
            add_words(&file, "\n");
        }
    add_words(&file, "End\n");
    flush_writer(&file.writer, &file.output);
    output_close(&file.output);
    buffer_free(&file.writer.text);
}
