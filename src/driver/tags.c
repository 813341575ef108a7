#include "tags.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/utf8.h"

void take_tag(const Option *option, const char *text)
{
    Tags *tags = option->target;
    Tag tag = {.value = text_of(text)};
    text_next_item(&tag.value, '=', &tag.name);
    if (!tag.value.bytes || text_trim(tag.name).length == 0 ||
        utf8_valid_length(text_of(text)) < strlen(text))
        refuse_option(option, text, "a name and a value in UTF-8, such as seed=3");
    size_t place = 0;
    while (place < tags->count && !text_same_name(tags->items[place].name, tag.name))
        place++;
    if (place == MOST_TAGS)
        die("--tag: the limit is %d tags", MOST_TAGS);
    if (place < tags->count && !text_equal(tags->items[place].value, tag.value))
        warn_of_repeat(option, tags->items[place].name.bytes, text);
    tags->items[place] = tag;
    tags->count = MAX(tags->count, place + 1);
}

void check_tags(const Tags *tags, const Header *input, const char *solver_names)
{
    for (const Tag *tag = tags->items; tag < tags->items + tags->count; tag++) {
        if (text_is_among(tag->name, solver_names))
            die("--tag: \"%.*s\" is a column that %s writes; choose another name", SHOWN(tag->name),
                program_name);
        if (find_column(input, tag->name) != NONE)
            warn("--tag: the input has a column \"%.*s\", so the tag's gets the prefix new_",
                 SHOWN(tag->name));
    }
}

void put_tag_names(Writer *writer, const Tags *tags, const Header *input)
{
    size_t *columns = new_sequence(input->width);
    for (const Tag *tag = tags->items; tag < tags->items + tags->count; tag++) {
        Buffer name = {0};
        buffer_add(&name, text_trim(tag->name));
        put_new_name(writer, buffer_string(&name), input, columns, input->width);
        buffer_free(&name);
    }
    free(columns);
}

void put_tag_values(Writer *writer, const Tags *tags)
{
    for (size_t t = 0; t < tags->count; t++)
        put_text(writer, tags->items[t].value);
}
