// A linear program to be minimised, in which some variables may be whole numbers.
#pragma once

#include "base/text.h"

#include <pthread.h>

typedef enum { CONTINUOUS, BINARY } VariableKind;
typedef enum { AT_MOST, AT_LEAST, EXACTLY } Relation;

// A continuous variable is at least 0.
typedef struct {
    VariableKind kind;
    double cost;
    size_t name; // where it starts among the model's names
} Variable;

typedef struct {
    size_t variable;
    double factor;
} Term;

typedef struct {
    Relation relation;
    double limit;
    size_t name, first_term; // its terms run up to the next constraint's
} Constraint;

// All zeros is an empty model.
typedef struct {
    Variable *variables;
    Constraint *constraints;
    Term *terms;
    size_t variable_count, constraint_count, term_count;
    size_t variable_capacity, constraint_capacity, term_capacity;
    Buffer names; // each with a NUL after it
} Model;

// Refuses a model of this size if it cannot fit in memory.
void require_model_memory(double variables, double terms, const char *advice);

// Names are made as printf makes them, of letters, digits and underscores. Returns the number.
size_t add_variable(Model *model, VariableKind kind, double cost, const char *name, ...)
    PRINTF_LIKE(4);
void add_constraint(Model *model, Relation relation, double limit, const char *name, ...)
    PRINTF_LIKE(4);
// To the latest constraint, which must not have this variable yet.
void add_term(Model *model, size_t variable, double factor);
void model_free(Model *model);

// A thread that is inside CLP reads this, and one that forks writes it, for a fork must not find
// the library half way through something, nor get the pipe of another.
extern pthread_rwlock_t coin_lock;

static inline size_t end_of_terms(const Model *model, size_t constraint)
{
    return constraint + 1 < model->constraint_count ? model->constraints[constraint + 1].first_term
                                                    : model->term_count;
}
