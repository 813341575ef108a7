#include "osm.h"

#include "base/message.h"
#include "profiles.h"
#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    size_t end; // of its nodes among those of all ways
    Passage passage;
} Way;

// The file is read twice: for the usable ways, and then for their nodes. So it may be in any order.
typedef struct {
    NetUse use;
    Way *ways;
    uint32_t *nodes; // of one way after the other, as numbers of the ids
    size_t way_count, way_capacity, node_count, node_capacity;
    Dictionary ids;
    Point *points; // NaN for a node that the file lacks
    bool *is_barrier;
} Extract;

// The library hands the context to its callbacks as constant.
typedef struct {
    Extract *extract;
} Context;

static bool ends_in(const char *path, const char *ending)
{
    return strlen(path) > strlen(ending) &&
           strcasecmp(path + strlen(path) - strlen(ending), ending) == 0;
}

static bool is_packed(const char *path)
{
    return ends_in(path, ".osm.bz2") || ends_in(path, ".osm.gz");
}

bool is_osm_file(const char *path)
{
    return ends_in(path, ".osm") || ends_in(path, ".pbf") || is_packed(path);
}

static Text key_of(const long long *id)
{
    return (Text){(const char *)id, sizeof *id};
}

static int take_way(const void *context, const readosm_way *way)
{
    Extract *extract = ((const Context *)context)->extract;
    const Passage passage =
        passage_of_way(extract->use.travel, (Tags){way->tags, (size_t)way->tag_count});
    if (!is_passable(passage) || (passage.is_ferry && !extract->use.is_for_routes))
        return READOSM_OK;
    RESERVE(extract->nodes, extract->node_capacity,
            extract->node_count + (size_t)way->node_ref_count + 1);
    for (int n = 0; n < way->node_ref_count; n++)
        extract->nodes[extract->node_count++] =
            (uint32_t)dictionary_add(&extract->ids, key_of(&way->node_refs[n]));
    RESERVE(extract->ways, extract->way_capacity, extract->way_count + 1);
    extract->ways[extract->way_count++] = (Way){extract->node_count, passage};
    return READOSM_OK;
}

static int take_node(const void *context, const readosm_node *node)
{
    const Extract *extract = ((const Context *)context)->extract;
    const size_t number = dictionary_find(&extract->ids, key_of(&node->id));
    if (number == NONE)
        return READOSM_OK;
    if (!(fabs(node->longitude) <= 180 && fabs(node->latitude) <= 90))
        return READOSM_ABORT;
    // The format has seven decimals. PBF and XML then give the same bits.
    extract->points[number] =
        (Point){round(node->longitude * 1e7) / 1e7, round(node->latitude * 1e7) / 1e7};
    extract->is_barrier[number] =
        is_barrier(extract->use.travel, (Tags){node->tags, (size_t)node->tag_count});
    return READOSM_OK;
}

static Buffer last_words;

static void say_last_words(int signal)
{
    (void)signal;
    const ssize_t written = write(STDERR_FILENO, last_words.bytes, last_words.length);
    (void)written;
    _exit(EXIT_TROUBLE);
}

// The library trusts a PBF block that is not compressed, and may crash on a corrupt one.
static void parse(const char *path, Extract *extract, readosm_node_callback nodes,
                  readosm_way_callback ways)
{
    static const char CORRUPT[] = "the file is cut short or corrupt, or is not OpenStreetMap's XML "
                                  "or PBF with zlib; osmium cat may rewrite it";
    struct sigaction usual;
    buffer_printf(&last_words, "%s: %s: %s\n", program_name, path, CORRUPT);
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = say_last_words}, &usual);
    const void *handle = NULL;
    int status = readosm_open(path, &handle);
    if (status == READOSM_OK)
        status = readosm_parse(handle, &(Context){extract}, nodes, ways, NULL);
    readosm_close(handle);
    sigaction(SIGSEGV, &usual, NULL);
    buffer_free(&last_words);
    if (status == READOSM_ABORT)
        die("%s: a road's node has no latitude and longitude", path);
    if (status != READOSM_OK)
        die("%s: %s", path, status == READOSM_INSUFFICIENT_MEMORY ? "out of memory" : CORRUPT);
}

static void check_file(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK);
    struct stat facts;
    if (descriptor < 0 || fstat(descriptor, &facts) != 0)
        die("%s: %s", path, strerror(errno));
    if (!S_ISREG(facts.st_mode))
        die("%s: OpenStreetMap is read twice, and so must be a plain file", path);
    if (is_packed(path))
        die("%s: unpack it first, or turn it into .osm.pbf with osmium cat", path);
    if (ends_in(path, ".osh.pbf"))
        die("%s: this is a history, with roads that are gone; osmium time-filter takes one day "
            "from it",
            path);
    refuse_output_as_input(descriptor, path);
    close(descriptor);
}

// Each segment that ends at a barrier has a node of its own there, and so none leads on.
static uint32_t end_at(const Extract *extract, uint32_t node, Roads *roads)
{
    return extract->is_barrier[node] ? (uint32_t)roads->node_count++ : node;
}

// A way is cut where it names a node that the file lacks, as at the edge of an extract.
static void add_way(const Extract *extract, const Way *way, Roads *roads)
{
    for (size_t n = (way == extract->ways ? 0 : way[-1].end) + 1; n < way->end; n++) {
        const uint32_t from = extract->nodes[n - 1], to = extract->nodes[n];
        if (from == to || isnan(extract->points[from].x) || isnan(extract->points[to].x))
            continue;
        if (roads->passages) {
            roads->passages[roads->count] = way->passage;
            roads->ends[roads->count].from = end_at(extract, from, roads);
            roads->ends[roads->count].to = end_at(extract, to, roads);
        }
        roads->segments[roads->count++] = (Segment){extract->points[from], extract->points[to]};
    }
}

static void tell_missing_nodes(const Extract *extract, const char *path)
{
    size_t missing = 0;
    for (size_t n = 0; n < extract->ids.count; n++)
        missing += isnan(extract->points[n].x) != 0;
    if (missing > 0 && missing == extract->ids.count)
        die("%s: its roads have no nodes, or none that are dense; osmium cat writes them so", path);
    if (missing > 0)
        (2 * missing > extract->ids.count ? warn : inform)(
            "%s: %zu of the %zu nodes of its roads are not in it, and the roads end there", path,
            missing, extract->ids.count);
}

Roads read_osm(const char *path, NetUse use)
{
    Extract extract = {.use = use};
    check_file(path);
    parse(path, &extract, NULL, take_way);
    extract.points = NEW(Point, extract.ids.count);
    extract.is_barrier = NEW(bool, extract.ids.count);
    for (size_t n = 0; n < extract.ids.count; n++)
        extract.points[n].x = NAN;
    parse(path, &extract, take_node, NULL);
    tell_missing_nodes(&extract, path);
    Roads roads = {.file = path,
                   .node_count = extract.ids.count,
                   .credit = "© OpenStreetMap contributors, ODbL",
                   .says_degrees = true};
    dictionary_free(&extract.ids);
    roads.segments = NEW(Segment, extract.node_count);
    if (use.is_for_routes) {
        roads.passages = NEW(Passage, extract.node_count);
        roads.ends = NEW(Ends, extract.node_count);
    }
    for (const Way *way = extract.ways; way < extract.ways + extract.way_count; way++)
        add_way(&extract, way, &roads);
    if (roads.count == 0)
        die("%s: it has no roads%s", path,
            (const char *[]){"", " for cars", " for bicycles", " for walkers"}[use.travel]);
    FREE_ALL(extract.ways, extract.nodes, extract.points, extract.is_barrier);
    return roads;
}
