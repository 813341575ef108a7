// The branches and sizes that the new product goes to, and so the cells of the result.
#pragma once

#include "intake.h"

typedef struct {
    bool *has_branch, *has_size;    // for each of the ledger's
    size_t *branches, branch_count; // those of --branches in order; NULL without it
    size_t *sizes, size_count;      // in wearing order
} Scope;

// Both the path and the list may be NULL. Names that the ledger lacks are added to it, with a
// warning.
Scope read_scope(Ledger *ledger, const char *branches_path, const char *size_list,
                 const IntakeOptions *options);
void scope_free(Scope *scope);
