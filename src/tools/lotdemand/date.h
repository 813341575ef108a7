// Reads dates as people write them.
#pragma once

#include "base/text.h"

// The values are those of --date-order.
typedef enum { ANY_ORDER, DAY_FIRST, MONTH_FIRST, YEAR_FIRST } DateOrder;

typedef enum {
    FIXED_FORM,  // 2022-04-03, 20220403 or 3 Apr 2022, with its fields as year, month and day
    DOTTED_FORM, // 03.04.2022
    OTHER_FORM,  // 4/3/22
} DateForm;

typedef struct {
    DateForm form;
    unsigned fields[3]; // each at most 9999
} WrittenDate;

#define NO_DAY INT32_MIN

// Any time after the date is ignored.
bool date_parse(Text text, WrittenDate *date);
// The days since 1 January 1970, or NO_DAY if in that order there is no such date.
int32_t day_number(WrittenDate date, DateOrder order);
