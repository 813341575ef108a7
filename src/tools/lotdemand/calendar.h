// The days of a file. Which field is the month may show only in its last line, so each day gets a
// label first, and a number in the end.
#pragma once

#include "date.h"
#include "table/table.h"
#include "tally.h"

// Start with zeros, and the order if the user gives one.
typedef struct {
    DateOrder given;
    Tally labels;
    int32_t (*readings)[YEAR_FIRST + 1]; // for each label, its day in each order
    size_t capacity;
    unsigned ruled_out, forms; // sets of orders, and of the forms that have come
    bool has_numbers;
} Calendar;

// Both ends belong to it.
typedef struct {
    int32_t from, until;
} Period;

// Refuses what is neither a date nor a number, and what does not go with the earlier ones.
uint32_t label_day(Calendar *calendar, const Table *table, size_t row, size_t column);
// Each label's day. Doubt about the order is refused if the days matter, and else warned of.
int32_t *settle_days(const Calendar *calendar, const char *file, bool days_matter);
// The day that an option names, in the terms of the file's days.
int32_t day_in_option(const Calendar *calendar, const char *option, const char *text);
void calendar_free(Calendar *calendar);

// Whether the cell is a number, or a date that exists in some order.
bool is_day(const Table *table, size_t row, size_t column);
