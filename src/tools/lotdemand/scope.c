#include "scope.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/size_order.h"
#include "table/ids.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"

static void warn_of_unknown(const Dictionary *names, size_t known, const char *option)
{
    if (names->count > known)
        warn("%s: %zu name%s no history, such as \"%.*s\"; the demand there is 0", option,
             names->count - known, names->count - known == 1 ? " has" : "s have",
             SHOWN(dictionary_text(names, known)));
}

static size_t branch_column(Table *table)
{
    Header *header = &table->header;
    const size_t column = has_role(header, "branch")                        ? NONE
                          : header->width == count_index_columns(table) + 1 ? header->width - 1
                                                                            : id_column(table);
    return column == NONE ? required_column(header, "branch") : column;
}

// A bare list has no header: its first line is a branch like the others.
static Dictionary read_branch_names(const Ledger *ledger, const char *path,
                                    const IntakeOptions *options)
{
    Table table = table_read(path, &options->input, "branches.");
    table_refuse_short_rows(&table);
    const size_t column = branch_column(&table);
    const Text heading = text_of(table.header.names[column]);
    Dictionary names = {0};
    if (dictionary_find(&ledger->branches, heading) != NONE)
        dictionary_add(&names, heading);
    else if (table.header.width == 1 && !has_role(&table.header, "branch") &&
             !text_is_among(heading, "id,name"))
        warn(
            "%s: \"%.*s\" is taken for a header; if it is a branch, put a line \"branch\" above it",
            table.header.file, SHOWN(heading));
    warn_of_by_columns(&table.header, options->by);
    for (size_t row = 0; row < table.rows; row++) {
        Scratch scratch;
        if (table_is_blank(&table, row, column))
            refuse_cell(&table, row, column, "is empty, where a name is needed");
        dictionary_add(&names, row_key(&table, column, row, &scratch));
    }
    if (names.count == 0)
        die("%s: there is a header, but no rows", table.header.file);
    table_free(&table);
    return names;
}

static void choose_branches(Scope *scope, Ledger *ledger, const char *path,
                            const IntakeOptions *options)
{
    const size_t known = ledger->branches.count;
    Dictionary names = path ? read_branch_names(ledger, path, options) : (Dictionary){0};
    scope->has_branch = NEW(bool, known + names.count);
    memset(scope->has_branch, !path, known);
    scope->branches = path ? NEW(size_t, names.count) : NULL;
    for (; scope->branch_count < names.count; scope->branch_count++) {
        const size_t branch =
            dictionary_add(&ledger->branches, dictionary_text(&names, scope->branch_count));
        scope->branches[scope->branch_count] = branch;
        scope->has_branch[branch] = true;
    }
    warn_of_unknown(&ledger->branches, known, "--branches");
    dictionary_free(&names);
}

static void choose_sizes(Scope *scope, Ledger *ledger, const char *list)
{
    Dictionary listed = {0};
    for (Text rest = text_of(list ? list : ""), name; list && text_next_item(&rest, ',', &name);) {
        if (text_trim(name).length == 0)
            die("--sizes: \"%.*s\" is not a list such as S,M,L", SHOWN(text_of(list)));
        add_size(&listed, original_integer(text_trim(name), &(Scratch){0}));
    }
    const Dictionary *chosen = list ? &listed : &ledger->sizes;
    const size_t known = ledger->sizes.count;
    scope->has_size = NEW(bool, known + listed.count);
    scope->sizes = order_of_sizes(chosen);
    scope->size_count = chosen->count;
    for (size_t s = 0; s < scope->size_count; s++) {
        if (list)
            scope->sizes[s] = add_size(&ledger->sizes, dictionary_text(&listed, scope->sizes[s]));
        scope->has_size[scope->sizes[s]] = true;
    }
    warn_of_unknown(&ledger->sizes, known, "--sizes");
    dictionary_free(&listed);
}

Scope read_scope(Ledger *ledger, const char *branches_path, const char *size_list,
                 const IntakeOptions *options)
{
    Scope scope = {0};
    choose_branches(&scope, ledger, branches_path, options);
    choose_sizes(&scope, ledger, size_list);
    return scope;
}

void scope_free(Scope *scope)
{
    FREE_ALL(scope->has_branch, scope->has_size, scope->branches, scope->sizes);
}
