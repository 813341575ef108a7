#include "pair_columns.h"

#include "axes.h"
#include "axes_choice.h"
#include "base/memory.h"
#include "base/message.h"
#include "headings.h"
#include "table/ids.h"
#include "table/number.h"
#include "table/r_and_pandas.h"

#define ID_WORDS                                                                                   \
    "id,oid,fid,vid,objectid,index,idx,node,nodeid,vertex,name,code,key,zone,zoneid,point,"        \
    "pointid,place,location,locationid,city,stop,stopid,station,stationid,zip,geoid"

// From QGIS, ArcGIS, pgRouting, Valhalla, r5py and the like. The later words are common in other
// tables too, and so need a second one.
static const Twins ENDS[] = {
    {"from,von", "to,nach", "," ID_WORDS},
    {"origin,orig,source,src", "destination,dest,dst,target,tgt", "," ID_WORDS},
    {"start,input,in,o", "end,target,near,d", "," ID_WORDS},
    {"incident,demand", "facility", "," ID_WORDS},
    {"1,a", "2,b", ",id,node,var,zip"},
};
enum { FIRST_COMMON_END = 2 };

static const char MEASURES[] = "distance,dist,length,cost,time,traveltime,duration,impedance,km,"
                               "kilometers,kilometres,meters,metres,miles,mi,minutes,seconds,value";

static bool is_bare(const Headings *headings, size_t column, const Twins *twins)
{
    return text_is_among(text_of(headings->words[column] + 1), twins->first);
}

static bool has_fractions(const Table *table, size_t column)
{
    return table_is_numeric(table, column) && table->columns[column].forms & ~(unsigned)ANY_MARK;
}

static bool find_twin_ends(const Table *table, const Headings *headings, size_t ends[2])
{
    const Header *header = &table->header;
    for (size_t t = 0; t < LENGTH(ENDS); t++)
        for (size_t c = 0; c < header->width; c++) {
            if (header->taken[c] || (t >= FIRST_COMMON_END &&
                                     (is_bare(headings, c, &ENDS[t]) || has_fractions(table, c))))
                continue;
            ends[0] = c;
            ends[1] = twin_of(headings, c, &ENDS[t]);
            if (ends[1] != NONE && !header->taken[ends[1]])
                return true;
        }
    return false;
}

// The likeliest first: the role's own; then such as total_cost, cost and total_trips.
static size_t *find_measures(const Table *table, const Headings *headings, const size_t ends[2],
                             size_t *count)
{
    const Header *header = &table->header;
    size_t *columns = NEW(size_t, header->width);
    *count = 0;
    for (int wanted = 0; wanted < 4; wanted++)
        for (size_t c = 0; c < header->width; c++) {
            const bool is_own = plays_role(header, c, "distance"),
                       is_total = has_word(headings, c, "total,agg"),
                       has_unit = has_word(headings, c, MEASURES),
                       is_measure = (is_total || has_unit) && table->columns[c].forms &&
                                    !has_word(headings, c, "departure,arrival,start,end,rank");
            if (!header->taken[c] && c != ends[0] && c != ends[1] && (is_own || is_measure) &&
                wanted == (is_own      ? 0
                           : !has_unit ? 3
                           : is_total  ? 1
                                       : 2))
                columns[(*count)++] = c;
        }
    return columns;
}

static size_t count_free_columns(const Table *table)
{
    size_t count = 0;
    for (size_t c = table->header.width > 3 ? count_index_columns(table) : 0;
         c < table->header.width; c++)
        count += !table->header.taken[c];
    return count;
}

// As after a spatial join, where each row has a place and an origin of its own.
static bool has_one_row_for_each(const Table *table, size_t origins)
{
    if (!has_candidates(table))
        return false;
    size_t distinct = 0;
    free(number_by_keys(table, &origins, 1, &distinct));
    return distinct == table->rows;
}

bool holds_pairs(const Table *table)
{
    const Header *header = &table->header;
    const bool has_places = has_role(header, "lat") || has_role(header, "x");
    if (names_place_cells(header))
        return false;
    if (has_role(header, "from") && has_role(header, "to"))
        return has_role(header, "distance") || !has_places;
    if (has_places || assigned_name(header, "from") || assigned_name(header, "to"))
        return false;
    Headings headings = headings_of(header);
    size_t ends[2], measures = 0;
    const bool has_ends = find_twin_ends(table, &headings, ends);
    if (has_ends)
        free(find_measures(table, &headings, ends, &measures));
    const bool is_numbered = has_ends && has_word(&headings, *ends, "1,a");
    headings_free(&headings);
    return has_ends && (measures > 0 || (count_free_columns(table) == 3 && !is_numbered)) &&
           !has_one_row_for_each(table, *ends);
}

static size_t choose_measure(Table *table, const Headings *headings, const size_t ends[2])
{
    Header *header = &table->header;
    if (assigned_name(header, "distance"))
        return optional_column(header, "distance");
    size_t count = 0, *columns = find_measures(table, headings, ends, &count);
    const size_t chosen = count > 0 ? *columns : NONE;
    Buffer others = {0};
    if (count > 1 && plays_role(header, columns[1], "distance"))
        optional_column(header, "distance");
    if (count > 1)
        warn("%s: the distances are taken from \"%s\", and not from %s; choose with -c "
             "%sdistance=NAME",
             header->file, header->names[chosen],
             list_columns(header, columns + 1, count - 1, &others), header->side);
    buffer_free(&others);
    free(columns);
    return chosen;
}

PairColumns take_pair_columns(Table *table)
{
    static const char *const ROLES[] = {"from", "to", "distance"};
    Header *header = &table->header;
    const bool has_three = count_free_columns(table) == 3;
    const size_t first = header->width > 3 ? count_index_columns(table) : 0;
    Headings headings = headings_of(header);
    size_t columns[3];
    if ((has_role(header, "from") && has_role(header, "to")) || assigned_name(header, "from") ||
        assigned_name(header, "to") || !find_twin_ends(table, &headings, columns))
        for (size_t end = 0; end < 2; end++)
            columns[end] = optional_column(header, ROLES[end]);
    columns[2] = choose_measure(table, &headings, columns);
    headings_free(&headings);
    for (size_t r = 0; r < 3; r++)
        if (columns[r] != NONE)
            header->taken[columns[r]] = true;
    for (size_t r = 0; r < 3; r++) {
        for (size_t c = first; has_three && columns[r] == NONE && c < header->width; c++)
            columns[r] = header->taken[c] ? NONE : c;
        if (columns[r] == NONE)
            columns[r] = required_column(header, ROLES[r]);
        header->taken[columns[r]] = true;
    }
    if ((*header->side || !header->options->format.no_header) &&
        number_form(text_of(header->names[columns[2]])) != NOT_A_NUMBER)
        refuse_data_as_header(header);
    return (PairColumns){{columns[0], columns[1]}, columns[2]};
}
