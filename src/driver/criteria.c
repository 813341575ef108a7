#include "criteria.h"

#include "base/memory.h"
#include "base/message.h"

void take_objectives(const Option *option, const char *text)
{
    ObjectiveLists *lists = option->target;
    if (lists->count == MOST_LISTS)
        die("--%s: the limit is %d lists; join them with commas", option->name, MOST_LISTS);
    lists->options[lists->count] = strcmp(option->name, "max") == 0   ? "--max"
                                   : strcmp(option->name, "min") == 0 ? "--min"
                                                                      : "--columns";
    lists->names[lists->count++] = text;
}

size_t *listed_objectives(Header *header, const ObjectiveLists *lists, double *signs, size_t *count)
{
    size_t *columns = NEW(size_t, header->width);
    *count = 0;
    for (size_t l = 0; l < lists->count; l++) {
        size_t listed = 0;
        char **names = listed_names(header, lists->names[l], &listed);
        for (size_t n = 0; n < listed; n++) {
            const Text name = text_of(names[n]);
            const size_t column = named_column(header, name, lists->options[l]);
            for (size_t o = 0; o < *count; o++)
                if (columns[o] == column)
                    die("\"%.*s\" is an objective twice", SHOWN(name));
            signs[*count] = strcmp(lists->options[l], "--max") == 0 ? -1 : 1;
            columns[(*count)++] = column;
        }
        free_names(names, listed);
    }
    return columns;
}

bool is_summary(const Header *header)
{
    static const char *const NAMES[] = {"k", "groups", "objective", "bound", "gap", "status"};
    for (size_t n = 0; n < LENGTH(NAMES); n++)
        if (find_column(header, text_of(NAMES[n])) == NONE)
            return false;
    return true;
}
