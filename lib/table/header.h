// Finds columns by their names, and by the roles that they play.
#pragma once

#include "base/options.h"
#include "reader.h"

enum { MOST_ASSIGNMENTS = 32 };

typedef enum { REFUSE_MISSING = 1, SKIP_MISSING, FILL_MISSING } Missing;

typedef struct Table Table;
typedef struct Header Header;

// What the user says of the input.
typedef struct {
    FileFormat format;
    const char *roles;                         // that -c may name, with commas between
    const char *assignments[MOST_ASSIGNMENTS]; // ROLE=NAME
    size_t assignment_count;
    Missing missing; // 0 if the tool has no such option
    // For a tool that reads GeoJSON: makes a table with this header, but for its columns.
    Table (*read_json)(Text text, Header header);
} InputOptions;

void add_input_options(Command *command, InputOptions *options, const char *roles);

struct Header {
    const char *file;
    char **names;
    size_t width;
    bool *taken; // for each column, whether it has a role
    const InputOptions *options;
    const char *side; // the prefix of a side file's roles, such as "sites."; else empty
};

// The name that -c gives for the role; NULL if it gives none.
const char *assigned_name(const Header *header, const char *role);
// Whether the role's column is there. This takes nothing, and lets two columns pass.
bool has_role(const Header *header, const char *role);
bool plays_role(const Header *header, size_t column, const char *role);
// The first column that does, or NONE.
size_t first_with_role(const Header *header, const char *role);
// Whether a column of this name has the role, unless -c says otherwise.
bool is_name_of_role(const char *name, const char *role);
// The first column of this name, or NONE.
size_t find_column(const Header *header, Text name);
// Each of these marks what it finds as taken, and refuses two columns for one purpose.
size_t optional_column(Header *header, const char *role); // NONE if it is not there
size_t required_column(Header *header, const char *role);
size_t named_column(Header *header, Text name, const char *option);
size_t *named_columns(Header *header, const char *list, const char *option, size_t *count);

// Splits a list of columns. A name may have commas in it, and may be quoted as in CSV. The result
// is for free_names.
char **listed_names(const Header *header, const char *list, size_t *count);

// For a side file that holds for all problems, though it seems to tell them apart. `by` may be
// NULL.
void warn_of_by_columns(const Header *header, const char *by);

// The names, for a message; with no list of columns, all of them.
const char *list_columns(const Header *header, const size_t *columns, size_t count, Buffer *list);
_Noreturn void refuse_data_as_header(const Header *header);
