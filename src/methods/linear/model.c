#include "model.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>

pthread_rwlock_t coin_lock = PTHREAD_RWLOCK_INITIALIZER;

enum { LONGEST_NAME = 100, USUAL_NAME = 24 }; // CBC reads no longer ones

void require_model_memory(double variables, double terms, const char *advice)
{
    const double bytes = variables * (sizeof(Variable) + USUAL_NAME) + terms * sizeof(Term);
    require_memory(2 * bytes, "the integer program", advice);
}

__attribute__((format(printf, 2, 0))) static size_t add_name(Model *model, const char *format,
                                                             va_list arguments)
{
    const size_t start = model->names.length;
    char *name = buffer_room(&model->names, LONGEST_NAME);
    vsnprintf(name, LONGEST_NAME, format, arguments);
    model->names.length += strlen(name) + 1;
    return start;
}

size_t add_variable(Model *model, VariableKind kind, double cost, const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    RESERVE(model->variables, model->variable_capacity, model->variable_count + 1);
    model->variables[model->variable_count] =
        (Variable){kind, cost, add_name(model, name, arguments)};
    va_end(arguments);
    return model->variable_count++;
}

void add_constraint(Model *model, Relation relation, double limit, const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    RESERVE(model->constraints, model->constraint_capacity, model->constraint_count + 1);
    model->constraints[model->constraint_count++] =
        (Constraint){relation, limit, add_name(model, name, arguments), model->term_count};
    va_end(arguments);
}

void add_term(Model *model, size_t variable, double factor)
{
    RESERVE(model->terms, model->term_capacity, model->term_count + 1);
    model->terms[model->term_count++] = (Term){variable, factor};
}

void model_free(Model *model)
{
    FREE_ALL(model->variables, model->constraints, model->terms);
    buffer_free(&model->names);
    *model = (Model){0};
}
