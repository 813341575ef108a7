// What the groups are like: their means, and how many rows they have of each category.
#include "base/sort.h"
#include "section.h"
#include "story.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/map.h"
#include "tools/planreport/draw/traces.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/components.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/words.h"

enum { MOST_SHOWN_FEATURES = 16, MOST_MEANS = 9, MOST_PROFILES = 40, MOST_CATEGORIES = 8 };

typedef struct {
    size_t *rows; // those with a group, group by group
    Scores scores;
    double *means; // in standard units; for each feature, those of the groups
    Ranked *order; // of the features, with those first whose means differ most
} Features;

static Features features_of(const Story *story)
{
    const Part *part = story->part;
    const size_t width = story->plan->feature_count, groups = part->group_count;
    Features features = {.rows = KEPT(size_t, part->count),
                         .means = KEPT(double, width *groups),
                         .order = KEPT(Ranked, width)};
    size_t count = 0;
    for (size_t g = 0; g < groups; count += part->groups[g++].count)
        COPY(features.rows + count, part->groups[g].rows, part->groups[g].count);
    features.scores = standard_scores(story->plan, features.rows, count);
    for (size_t f = 0; f < width; f++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t g = 0, r = 0; g < groups; g++) {
            double sum = 0, known = 0;
            for (const size_t end = r + part->groups[g].count; r < end; r++) {
                const double score = features.scores.scores[r * width + f];
                sum += isnan(score) ? 0 : score;
                known += isnan(score) ? 0 : 1;
            }
            features.means[f * groups + g] = sum / known;
            low = fmin(low, sum / known);
            high = fmax(high, sum / known);
        }
        features.order[f] = (Ranked){fmin(low - high, 0), f};
    }
    sort_ranked(features.order, width);
    return features;
}

// Those whose means differ most, in the order of the table.
static const size_t *leading_features(const Features *features, size_t count)
{
    Ranked *order = KEPT(Ranked, count);
    for (size_t f = 0; f < count; f++)
        order[f] = (Ranked){0, features->order[f].index};
    sort_ranked(order, count);
    size_t *chosen = KEPT(size_t, count);
    for (size_t f = 0; f < count; f++)
        chosen[f] = order[f].index;
    return chosen;
}

static const char *feature_name(const Plan *plan, size_t feature)
{
    return column_name(plan->table, plan->features[feature]);
}

static const char *sample_words(const Plan *plan, size_t shown)
{
    return shown < plan->feature_count ? phrase("Of %s, these are the %zu whose means differ most.",
                                                counted(plan->feature_count, "column"), shown)
                                       : NULL;
}

static double plain_mean(const Features *features, size_t feature, double score)
{
    return features->scores.means[feature] + score * features->scores.deviations[feature];
}

static Sheet *begin_group_sheet(const Story *story, const char *heading)
{
    Sheet *sheet = begin_sheet(story->section, heading, story->part->group_count, story->detail);
    sheet->looks = story->section->sheets->looks;
    add_texts(sheet, "Group", group_names(story));
    return sheet;
}

static void add_means(const Story *story, const Features *features)
{
    const size_t groups = story->part->group_count,
                 count = MIN(story->plan->feature_count, MOST_MEANS),
                 *shown = leading_features(features, count);
    Sheet *sheet = begin_group_sheet(story, "Means");
    for (const size_t *f = shown; f < shown + count; f++) {
        double *means = KEPT(double, groups);
        for (size_t g = 0; g < groups; g++)
            means[g] = plain_mean(features, *f, features->means[*f * groups + g]);
        add_numbers(sheet, shortened(feature_name(story->plan, *f), 24), means, AMOUNTS);
    }
    sheet->note = joined(sheet->note, sample_words(story->plan, count));
}

static Picture draw_group_profiles(const Story *story, const Features *features)
{
    const Part *part = story->part;
    const size_t count = MIN(story->plan->feature_count, MOST_SHOWN_FEATURES),
                 *shown = leading_features(features, count);
    const char **names = KEPT(const char *, count);
    for (size_t f = 0; f < count; f++)
        names[f] = feature_name(story->plan, shown[f]);
    Trace *traces = KEPT(Trace, part->group_count);
    for (size_t g = 0; g < part->group_count; g++) {
        Point *points = KEPT(Point, count);
        const char **hints = KEPT(const char *, count);
        for (size_t f = 0; f < count; f++) {
            points[f] = (Point){(double)f, features->means[shown[f] * part->group_count + g]};
            hints[f] = phrase("Group %s\nMean %s: %s", part->groups[g].name, names[f],
                              amount(plain_mean(features, shown[f], points[f].y)));
        }
        traces[g] = (Trace){part->groups[g].name,
                            story->section->sheets->looks[g],
                            points,
                            points,
                            hints,
                            count,
                            count};
    }
    const TraceFrame frame = {
        .y_name = "Mean of the group, in standard deviations from that of all",
        .columns = names,
        .column_count = count,
        .least_reach = 1,
        .caption =
            joined("Each line is the profile of a group. Groups that are alike lie together at 0.",
                   sample_words(story->plan, count))};
    return draw_traces(traces, part->group_count, &frame, story->detail);
}

static Picture draw_projection(const Story *story, const Features *features)
{
    const Plan *plan = story->plan;
    double share = 0;
    const Point *points = principal_plane(&features->scores, &share);
    Point *places = KEPT(Point, plan->table->rows);
    for (size_t row = 0; row < plan->table->rows; row++)
        places[row] = (Point){NAN, NAN};
    for (size_t r = 0; r < features->scores.rows; r++)
        places[features->rows[r]] = points[r];
    // Centres that the groups list are in other coordinates.
    Plan projected = *plan;
    projected.places = places;
    projected.groups = NULL;
    projected.sites = (Sites){0};
    Picture picture = draw_map(&(Scene){PROJECTION, &projected, story->part,
                                        story->section->sheets->looks, sheet_hints(story)},
                               story->detail);
    const char **names = KEPT(const char *, plan->feature_count);
    for (size_t f = 0; f < plan->feature_count; f++)
        names[f] = feature_name(plan, f);
    picture.caption = joined(
        plan->feature_count == 2
            ? phrase("Across is %s, and up is %s, both in standard deviations.", names[0], names[1])
            : phrase("This is a projection of %s on their first two principal components, which "
                     "keep %s of the "
                     "variance once each column is scaled.",
                     enumerated(names, plan->feature_count, 80), percent(share)),
        picture.caption);
    return picture;
}

void tell_features(const Story *story)
{
    const Plan *plan = story->plan;
    if (plan->feature_count == 0)
        return;
    const Features features = features_of(story);
    if (has_alike_groups(plan))
        story->section->remark = phrase(
            "The means of two groups differ most in %s, and there by %s standard deviations.",
            feature_name(plan, features.order->index), with_decimals(-features.order->key, 3));
    add_means(story, &features);
    if (story->detail->marks == 0 || plan->feature_count < 2)
        return;
    if (!plan->places && !has_alike_groups(plan))
        add_picture(story->section, draw_projection(story, &features));
    if (story->part->group_count <= MOST_PROFILES)
        add_picture(story->section, draw_group_profiles(story, &features));
}

static void add_counts(const Story *story, size_t column)
{
    const Table *table = story->plan->table;
    const Part *part = story->part;
    Sheet *sheet = begin_group_sheet(story, phrase("Rows by %s", column_name(table, column)));
    Dictionary values = {0};
    double *counts = KEPT(double, MOST_SHEET_COLUMNS * sheet->rows);
    for (size_t g = 0; g < sheet->rows; g++)
        for (const size_t *row = part->groups[g].rows;
             row < part->groups[g].rows + part->groups[g].count; row++) {
            const size_t value =
                dictionary_add(&values, table_is_blank(table, *row, column)
                                            ? text_of("(empty)")
                                            : row_key(table, column, *row, &(Scratch){0}));
            if (value < MOST_SHEET_COLUMNS)
                counts[value * sheet->rows + g]++;
        }
    for (size_t value = 0; value < MIN(values.count, MOST_SHEET_COLUMNS); value++)
        add_numbers(sheet, shortened(name_of(dictionary_text(&values, value)), 24),
                    counts + value * sheet->rows, AMOUNTS);
    dictionary_free(&values);
}

void tell_categories(const Story *story)
{
    const Plan *plan = story->plan;
    for (size_t c = 0; c < MIN(plan->category_count, MOST_CATEGORIES); c++)
        add_counts(story, plan->categories[c]);
    Sheet *last = &story->section->sheets[story->section->sheet_count - 1];
    if (plan->category_count > MOST_CATEGORIES)
        last->note = joined(last->note, "Further categories are left out.");
}
