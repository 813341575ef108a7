// What a report says, whatever its format. All of it is in the arena, and NULL is "none".
#pragma once

#include "base/base.h"

// How much a report may show. It is lowered until the page is small enough.
typedef struct {
    size_t sections;
    size_t rows;         // of a table
    size_t member_bytes; // in a table
    size_t marks;        // of a picture, which can be told apart on hover; 0 for no pictures
    double grain;        // in pixels: any more marks are merged if they are so close
} Detail;

// A group's colour and shape.
enum { COLOURS = 10, SHAPES = 5 };
typedef unsigned Look;

typedef struct {
    const char *svg; // without the element around it
    double width, height;
    const char *caption;
    bool may_zoom;
} Picture;

// Two pictures of the half width stand side by side.
enum { PICTURE_WIDTH = 960, HALF_WIDTH = 472 };

typedef struct {
    const char *name, **cells;
    bool is_numeric, is_list;
    const double *bars; // from 0 to 1
} SheetColumn;

typedef struct {
    const char *first, *rest; // names with commas between
    size_t after_first, after_rest;
} Members;

enum { MOST_SHEET_COLUMNS = 24, MOST_FACTS = 16, MOST_PICTURES = 12, MOST_SHEETS = 12 };

typedef struct {
    const char *heading;
    size_t rows;
    SheetColumn columns[MOST_SHEET_COLUMNS];
    size_t width;
    const Look *looks;
    const Members *members;
    const char *members_name;
    bool has_two_keys; // its first two columns tell the rows apart, and not the first alone
    size_t chosen_row; // from 1; 0 for none
    const char *note;  // of what is left out
} Sheet;

typedef struct {
    const char *label, *value;
} Fact;

// Rules that are broken, or were.
typedef struct {
    const char *heading, **items;
    size_t count;
    bool are_mended;
} RuleList;

typedef struct {
    const char *heading, *headline;
    const char *seal, *verdict; // how close to the best: in a few words, and in full
    const char *remark;         // on what the figures mean
    bool is_proven, is_invalid;
    RuleList rules;
    Fact facts[MOST_FACTS];
    size_t fact_count;
    Picture pictures[MOST_PICTURES];
    size_t picture_count;
    Sheet sheets[MOST_SHEETS];
    size_t sheet_count;
} Section;

// Halves come in pairs.
static inline bool is_second_half(const Section *section, size_t picture)
{
    size_t halves = 0;
    for (size_t p = 0; p <= picture; p++)
        halves = section->pictures[p].width < PICTURE_WIDTH ? halves + 1 : 0;
    return halves > 0 && halves % 2 == 0;
}

typedef struct {
    const char *title, *doubt, *note; // the last two stand before and after the sections
    Section *sections;
    size_t section_count;
} Report;
