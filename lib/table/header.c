#include "header.h"

#include "base/memory.h"
#include "base/message.h"

enum { MOST_NAMES_LISTED = 12, MOST_COMMAS_IN_NAME = 16 };

// A role that is not here is found by its own name alone.
static const char *const SYNONYMS[][2] = {
    {"lat", "lat,latitude"},
    {"lon", "lon,long,lng,longitude"},
    {"weight", "weight,demand,quantity,qty"},
    {"demand", "demand,weight,quantity,qty"},
    {"new_price", "new_price,new price,new-price,newprice"},
    {"branch", "branch,store"},
    {"day", "day,date"},
    {"sold", "sold,quantity,qty"},
    {"supplied", "supplied,quantity,qty"},
    {"from", "from,from_id,origin,origin_id,source"},
    {"to", "to,to_id,destination,destination_id,target"},
    {"distance", "distance,length,dist"},
};

static const char *synonyms_of(const char *role)
{
    for (size_t s = 0; s < LENGTH(SYNONYMS); s++)
        if (strcmp(SYNONYMS[s][0], role) == 0)
            return SYNONYMS[s][1];
    return role;
}

// Whether the text, such as "to.latitude", means this role in this file.
static bool means_role(Text text, const char *side, const char *role)
{
    return text_take_prefix(&text, side) && text_is_among(text, synonyms_of(role));
}

// The tool's role that the assignment ROLE=NAME is for; empty if there is none.
static Text role_assigned(const char *roles, const char *assignment)
{
    const Text name = {assignment, strcspn(assignment, "=")};
    if (text_is_among(name, roles))
        return name;
    for (size_t s = 0; s < LENGTH(SYNONYMS); s++)
        if (text_is_among(text_of(SYNONYMS[s][0]), roles) && means_role(name, "", SYNONYMS[s][0]))
            return text_of(SYNONYMS[s][0]);
    return text_of("");
}

// The last assignment for just this role in this file, or NULL.
static const char *last_assignment(const InputOptions *options, const char *side, Text role)
{
    for (size_t a = options->assignment_count; a-- > 0;) {
        Text assigned = role_assigned(options->roles, options->assignments[a]);
        if (text_take_prefix(&assigned, side) && text_same_name(assigned, role))
            return options->assignments[a];
    }
    return NULL;
}

static void take_assignment(const Option *option, const char *text)
{
    InputOptions *options = option->target;
    const char *name = strchr(text, '=');
    if (!name)
        refuse_option(option, text, "of the form ROLE=NAME");
    const Text role = role_assigned(options->roles, text), given = {text, (size_t)(name - text)};
    if (role.length == 0)
        die("-c: \"%.*s\" is not one of the roles %s", SHOWN(given), options->roles);
    if (options->assignment_count == MOST_ASSIGNMENTS)
        die("-c: the limit is %d roles", MOST_ASSIGNMENTS);
    const char *earlier = last_assignment(options, "", role);
    if (earlier && !text_same_name(text_of(strchr(earlier, '=')), text_of(name)))
        warn_of_repeat(option, earlier, text);
    options->assignments[options->assignment_count++] = text;
}

static void take_delimiter(const Option *option, const char *text)
{
    static const char *const NAMED[][2] = {
        {"tab,\\t", "\t"}, {"comma", ","}, {"semicolon", ";"}, {"blanks,space", " "}};
    for (size_t n = 0; n < LENGTH(NAMED); n++)
        if (text_is_among(text_of(text), NAMED[n][0]))
            text = NAMED[n][1];
    if (strlen(text) != 1 || strchr("\"\r\n", *text) || *text & 0x80)
        refuse_option(option, text, "one character, or tab, comma, semicolon or blanks");
    *(char *)option->target = *text;
}

static void take_decimal_mark(const Option *option, const char *text)
{
    const bool is_comma = strcmp(text, ",") == 0 || strcmp(text, "comma") == 0;
    if (!is_comma && !text_is_among(text_of(text), ".,point"))
        refuse_option(option, text, "point or comma");
    *(char *)option->target = is_comma ? ',' : '.';
}

void add_input_options(Command *command, InputOptions *options, const char *roles)
{
    options->roles = roles;
    const Option table[] = {
        {"column", 'c', "ROLE=NAME", take_assignment, options, NULL},
        {"no-header", 0, NULL, take_flag, &options->format.no_header, NULL},
        {"delimiter", 0, "C", take_delimiter, &options->format.delimiter, NULL},
        {"decimal", 0, "point|comma", take_decimal_mark, &options->format.decimal_mark, NULL},
        {"encoding", 0, "NAME", take_string, &options->format.encoding, NULL},
    };
    command_add(command, table, LENGTH(table));
    command_allow_repeats(command, "column");
}

const char *list_columns(const Header *header, const size_t *columns, size_t count, Buffer *list)
{
    count = columns ? count : header->width;
    for (size_t c = 0; c < MIN(count, MOST_NAMES_LISTED); c++)
        buffer_printf(list, "%s\"%.*s\"", c ? ", " : "",
                      SHOWN(text_of(header->names[columns ? columns[c] : c])));
    if (count > MOST_NAMES_LISTED)
        buffer_printf(list, " and %zu more", count - MOST_NAMES_LISTED);
    return buffer_string(list);
}

static const char *all_columns(const Header *header)
{
    static Buffer list; // read by the message that ends the program
    return list_columns(header, NULL, 0, &list);
}

// A weight stands in for a demand, and the other way round, unless each has its own column.
const char *assigned_name(const Header *header, const char *role)
{
    const char *own = last_assignment(header->options, header->side, text_of(role));
    if (own)
        return strchr(own, '=') + 1;
    for (size_t a = header->options->assignment_count; a-- > 0;) {
        const char *assignment = header->options->assignments[a];
        const size_t length = strcspn(assignment, "=");
        if (means_role((Text){assignment, length}, header->side, role))
            return assignment + length + 1;
    }
    return NULL;
}

// A column that -c gives to one role is not found for another by its name.
static bool is_assigned(const Header *header, size_t column)
{
    for (size_t a = 0; a < header->options->assignment_count; a++) {
        Text name = text_of(header->options->assignments[a]), role;
        text_next_item(&name, '=', &role);
        if (text_take_prefix(&role, header->side) && !memchr(role.bytes, '.', role.length) &&
            text_same_name(name, text_of(header->names[column])))
            return true;
    }
    return false;
}

bool is_name_of_role(const char *name, const char *role)
{
    return text_is_among(text_of(name), synonyms_of(role));
}

static bool is_named_for(const Header *header, size_t column, const char *role)
{
    return is_name_of_role(header->names[column], role) && !is_assigned(header, column);
}

static size_t find_role(const Header *header, const char *role, size_t from)
{
    for (size_t column = from; column < header->width; column++)
        if (is_named_for(header, column, role))
            return column;
    return NONE;
}

bool has_role(const Header *header, const char *role)
{
    const char *name = assigned_name(header, role);
    return name ? *name != '\0' : find_role(header, role, 0) != NONE;
}

bool plays_role(const Header *header, size_t column, const char *role)
{
    const char *name = assigned_name(header, role);
    return name ? *name && text_same_name(text_of(name), text_of(header->names[column]))
                : is_named_for(header, column, role);
}

size_t first_with_role(const Header *header, const char *role)
{
    for (size_t column = 0; column < header->width; column++)
        if (plays_role(header, column, role))
            return column;
    return NONE;
}

size_t find_column(const Header *header, Text name)
{
    for (size_t column = 0; column < header->width; column++)
        if (text_same_name(name, text_of(header->names[column])))
            return column;
    return NONE;
}

size_t named_column(Header *header, Text name, const char *option)
{
    size_t found = NONE;
    for (size_t column = 0; column < header->width; column++) {
        if (!text_same_name(name, text_of(header->names[column])))
            continue;
        if (found != NONE)
            die("%s: %s: two columns are named \"%.*s\"; rename one", header->file, option,
                SHOWN(name));
        found = column;
    }
    if (found == NONE)
        die("%s: %s: there is no column \"%.*s\", only %s", header->file, option, SHOWN(name),
            all_columns(header));
    header->taken[found] = true;
    return found;
}

static bool are_all_columns(const Header *header, Text list)
{
    for (Text name; text_next_item(&list, ',', &name);)
        if (find_column(header, name) == NONE)
            return false;
    return true;
}

// False unless the list starts with a name in quotes.
static bool take_quoted_name(Text *list, Buffer *name)
{
    Text rest = text_trim(*list), piece;
    if (!text_take_prefix(&rest, "\""))
        return false;
    while (text_next_item(&rest, '"', &piece) && rest.bytes) {
        buffer_add(name, piece);
        if (text_take_prefix(&rest, "\"")) {
            buffer_add_char(name, '"');
            continue;
        }
        text_next_item(&rest, ',', &piece);
        if (text_trim(piece).length > 0)
            break;
        *list = rest;
        return true;
    }
    name->length = 0;
    return false;
}

// The longest run of items that is a column's name, or else one item.
static Text take_longest_name(const Header *header, Text *list)
{
    Text name, item;
    text_next_item(list, ',', &name);
    Text rest = *list;
    for (size_t commas = 0; commas < MOST_COMMAS_IN_NAME && text_next_item(&rest, ',', &item);
         commas++) {
        const Text longer = {name.bytes, (size_t)(item.bytes + item.length - name.bytes)};
        if (find_column(header, longer) != NONE) {
            name = longer;
            *list = rest;
        }
    }
    return name;
}

char **listed_names(const Header *header, const char *list, size_t *count)
{
    char **names = NEW(char *, strlen(list) + 1);
    const bool is_plain = are_all_columns(header, text_of(list));
    *count = 0;
    for (Text rest = text_of(list), item; rest.bytes;) {
        Buffer name = {0};
        if (is_plain && text_next_item(&rest, ',', &item))
            buffer_add(&name, item);
        else if (!take_quoted_name(&rest, &name))
            buffer_add(&name, take_longest_name(header, &rest));
        buffer_string(&name);
        names[(*count)++] = name.bytes;
    }
    return names;
}

size_t *named_columns(Header *header, const char *list, const char *option, size_t *count)
{
    char **names = listed_names(header, list, count);
    size_t *columns = NEW(size_t, *count);
    for (size_t n = 0; n < *count; n++) {
        columns[n] = named_column(header, text_of(names[n]), option);
        for (size_t c = 0; c < n; c++)
            if (columns[c] == columns[n])
                die("%s: \"%.*s\" is named twice", option, SHOWN(text_of(names[n])));
    }
    free_names(names, *count);
    return columns;
}

size_t optional_column(Header *header, const char *role)
{
    const char *name = assigned_name(header, role);
    if (name)
        return *name ? named_column(header, text_of(name), "-c") : NONE;
    const size_t column = find_role(header, role, 0);
    if (column == NONE)
        return NONE;
    const size_t other = find_role(header, role, column + 1);
    if (other != NONE)
        die("%s: both \"%s\" and \"%s\" could be the %s; choose with -c %s%s=NAME among %s",
            header->file, header->names[column], header->names[other], role, header->side, role,
            all_columns(header));
    header->taken[column] = true;
    return column;
}

size_t required_column(Header *header, const char *role)
{
    const size_t column = optional_column(header, role);
    if (column == NONE)
        die("%s: there is no column \"%s\"; name it with -c %s%s=NAME among %s", header->file, role,
            header->side, role, all_columns(header));
    return column;
}

void warn_of_by_columns(const Header *header, const char *by)
{
    size_t count = 0;
    char **names = by ? listed_names(header, by, &count) : NULL;
    for (size_t n = 0; n < count; n++)
        if (find_column(header, text_of(names[n])) != NONE)
            warn("%s: column \"%.*s\" is ignored: all rows hold for each value of --by",
                 header->file, SHOWN(text_of(names[n])));
    free_names(names, count);
}

void refuse_data_as_header(const Header *header)
{
    die("%s: the first line holds numbers where names should be; if it is a row, give --no-header",
        header->file);
}
