#!/usr/bin/env bats
# shellcheck disable=SC2154 # Bats sets output
load ../helper

sales() {
    table 'product|branch|size|day|sold' "$@"
}

# p sells 10 in all, and q 40.
two_products() {
    sales 'p|a|L|1|2' 'p|a|M|1|3' 'p|b|M|1|5' 'q|a|M|1|10' 'q|b|M|1|10' 'q|b|L|1|20'
}

# One piece on each of these days, each in a branch of its own.
on_days() {
    sales
    for day; do table "p|$day|M|$day|1"; done
}

# Which of those count among the first two days.
early() {
    lotdemand --days 2 "$@" | column_of M
}

@test "each product counts alike, and the default total is their mean" {
    # The shares of a's M are 3/10 and 10/40, whose mean is 0.275.
    two_products | lotdemand --total 1000 | is_table 'branch|M|L' 'a|275|100' 'b|375|250'
    two_products | lotdemand | is_table 'branch|M|L' 'a|6.875|2.5' 'b|9.375|6.25'
}

@test "equation 1 weighs a product by its offers, and a cell by its products" {
    table 'product|branch|size|supplied' 'p|a|M|9' 'p|a|L|9' 'p|b|M|9' 'p|b|L|9' 'q|a|M|9' 'q|b|M|9' 'q|b|L|9' >supply
    # p has 4 offers and q 3: a's M is (3*4/10 + 10*3/40)/2 = 0.975, and its L is 2*4/10 = 0.8.
    two_products | lotdemand --supply supply --total 3.9 | is_table 'branch|M|L' 'a|0.975|0.8' 'b|1.375|0.75'
}

@test "the separate estimate multiplies volumes and profiles" {
    # a has (5/10 + 10/40)/2 = 0.375 of the volume, and its M (3/5 + 10/10)/2 = 0.8 of that.
    two_products | lotdemand --separate --total 1200 | is_table 'branch|M|L' 'a|360|90' 'b|500|250'
    table 'product|branch|size|supplied' 'p|a|M|9' 'p|a|L|9' 'p|b|M|9' 'q|a|M|9' 'q|b|M|9' 'q|b|L|9' >supply
    # a's profile is (3*2/5 + 1)/2 to 2*2/5, or 11 to 8; b's is (1 + 10*2/30)/2 to 20*2/30, or 5 to 8.
    two_products | lotdemand --separate --supply supply --total 1976 | is_table 'branch|M|L' 'a|429|312' 'b|475|760'
}

@test "--days counts from each product's own first sale" {
    sales 'p|a|M|12|7' 'p|a|M|10|1' 'p|b|M|11|3' 'p|b|M|3|0' 'q|b|M|51|2' 'q|a|M|50|2' 'q|b|M|52|9' >in
    lotdemand --days 2 --total 8 in | is_table 'branch|M' 'a|3' 'b|5'
}

@test "--sell-through counts to the end of the day that reaches the share" {
    sales 'p|a|M|1|3' 'p|b|M|2|3' 'p|c|M|2|2' 'p|c|M|3|2' >in
    [ "$(lotdemand --sell-through 30 in | column_of M)" = '3 0 0' ]
    [ "$(lotdemand --sell-through 31% in | column_of M)" = '3 3 2' ]
    table 'product|branch|size|supplied' 'p|a|M|5' 'p|b|M|5' 'p|c|M|10' >supply
    [ "$(lotdemand --sell-through 30 --supply supply in | column_of M)" = '3 3 2' ]
    [ "$(lotdemand --sell-through 90 --supply supply in | column_of M)" = '3 3 4' ]
}

@test "dates are read as people write them" {
    for days in '2024-02-28|2024-2-29T23:59:01+01:00|2024/03/01 9:00' '31.12.2021|01.01.2022 10:15|02.01.2022' \
        '12/31/21 1:05 PM|1/1/22|1/2/22' '31/3/22|1/4/22|2/4/22' '03.04.2022|04.04.2022|03.05.2022' \
        '20220430|20220501|20220502' '30-Apr-22|1 May 2022|May 2, 2022' '44650.9|44651|44652.1' '2022-04-12|4/13/22|4/14/22'; do
        IFS='|' read -ra list <<<"$days"
        [ "$(on_days "${list[@]}" | early)" = '1 1 0' ]
    done
}

@test "an order in doubt is named, and the last line can settle it" {
    on_days 4/3/22 4/4/22 5/4/22 >in
    message='in: day and month could be swapped in every date; give --date-order dmy or mdy'
    refuses "$message" lotdemand --days 2 in
    warns "$message" lotdemand in
    [ "$(early --date-order mdy in)" = '1 1 0' ]
    [ "$(early --date-order dmy in)" = '1 0 0' ]
    yes "$(table 'p|4/4/22|M|4/4/22|0')" | head -n 70000 >>in
    table 'p|late|M|5/13/22|1' >>in
    [ "$(early in)" = '1 1 0 0' ]
    on_days 22/04/13 22/04/14 22/04/15 >in
    refuses 'in: day and year could be swapped in every date; give --date-order dmy or ymd' lotdemand --days 2 in
    [ "$(early --date-order ymd in)" = '1 1 0' ]
}

@test "bad days are refused" {
    for case in '2022-02-29|is no date that exists' 'soon|is neither a date nor a number; --missing skip leaves out such rows' \
        '4/13/22|has day and month in another order than the lines before' '7|is a number, but earlier days are dates' \
        '1648944000|is no date, and too large to count days' '2022-04-03x|is neither a date nor a number; --missing skip leaves out such rows'; do
        on_days 13/4/22 "${case%|*}" >in
        refuses "in:3: column \"day\": \"${case%|*}\" ${case#*|}" lotdemand in
    done
    on_days 13/4/22 >in
    refuses 'in:2: column "day": "13/4/22" is no date in the order of --date-order' lotdemand --date-order mdy in
}

@test "repeats add up, returns stop at zero, and idle products are left out" {
    sales 'p|a|M|1|2' 'p|a|M|1|2' 'p|a|M|2|-1' 'p|b|M|2|-5' 'p|c|M|1|1' 'q|a|M|1|0' 'r|b|M|1|1' 'r|b|M|2|-1' >in
    for option in -q --separate --days=5; do
        lotdemand "$option" in | is_table 'branch|M' 'a|3' 'b|0' 'c|1'
    done
    sales 'q|a|M|1|0' >in
    refuses 'no product sold anything in the branches, sizes and days that count' lotdemand in
}

@test "a product with a handful of sales brings a warning" {
    (cat "$SALES" && table 'Polo|Mall|S|2026-03-02|1') >in
    warns '1 product sold very little, such as "Polo" with 1, but each counts as much as any other; consider leaving such out' lotdemand in
}

@test "a cell that was never offered is 0, and one that sold was offered" {
    sales 'p|a|M|1|1' 'p|a|L|1|2' 'p|b|M|1|3' >in
    table 'product|branch|size|qty' 'p|a|M|5' 'p|a|L|5' 'p|b|M|5' 'idle|b|L|5' >supply
    for option in --separate --days=1; do
        warns 'nothing is known of 1 cell, such as size "L" in branch "b", where no product that sold was offered; the demand there is 0' \
            lotdemand --supply supply "$option" in
        is_table 'branch|M|L' 'a|1|2' 'b|3|0' <<<"$output"
    done
    table 'product|branch|size|qty' 'p|a|M|5' 'p|a|L|5' 'p|b|L|5' >supply
    warns '--supply lacks 1 offer that sold, such as "p" in branch "b" and size "M"; a sale counts as an offer' \
        lotdemand --supply supply in
    sales 'p|a|M|1|1' 'p|b|M|2|3' >in
    table 'product|branch|size|qty' 'p|a|M|1' 'idle|a|S|1' >supply
    lotdemand -q --supply supply --days 1 in | is_table 'branch|S|M' 'a|0|1' 'b|0|0'
    [ "$(lotdemand -q --supply supply --sell-through 50 in | column_of M)" = '1 3' ]
    table 'product|branch|size|qty' 'P|a|M|5' >supply
    refuses 'supply: it supplies none of the products that have sales' lotdemand --supply supply in
}

@test "--branches and --sizes narrow the sums too" {
    two_products >in
    # Within M, a has 3/8 of p and 1/2 of q.
    lotdemand --sizes m --total 16 in | is_table 'branch|M' 'a|7' 'b|9'
    lotdemand --branches <(table b) --total 3 in | is_table 'branch|M|L' 'b|2|1'
    warns '--branches: 1 name has no history, such as "new"; the demand there is 0' \
        lotdemand --branches <(table 'town|branch' 'x|new' 'y|b') --total 3 in
    is_table 'branch|M|L' 'new|0|0' 'b|2|1' <<<"$output"
    table new b >list
    warns 'list: "new" is taken for a header; if it is a branch, put a line "branch" above it' lotdemand --branches list in
    warns '--sizes: 1 name has no history, such as "S"; the demand there is 0' lotdemand --sizes M,S --total 16 in
    is_table 'branch|S|M' 'a|0|7' 'b|0|9' <<<"$output"
}

@test "sizes come in wearing order, and branches stay text" {
    sales >in
    for size in tall 3XL 10 xs L 9.5 M XXL XL S W32L30 l; do table "p|007|$size|1|1"; done >>in
    lotdemand in | is_table 'branch|xs|S|M|L|XL|XXL|3XL|9.5|10|W32L30|tall' '007|1|1|1|2|1|1|1|1|1|1|1'
    sales 'p|a|2-3Y|1|1' 'p|a|12-18M|1|1' 'p|a|3-6M|1|1' | lotdemand | is_table 'branch|3-6M|12-18M|2-3Y' 'a|1|1|1'
}

@test "--by estimates each group apart, as lotfit takes it" {
    table 'Line|product|branch|size|sold' 'tops|p|a|M|1' 'shoes|s|a|38|4' 'tops|p|b|S|3' >in
    lotdemand --by line --total 8 in | tee demand |
        is_table 'Line|branch|S|M|38' 'tops|a|0|2|' 'tops|b|6|0|' 'shoes|a|||8'
    [ "$(lotfit -k 2 --by line -p summary demand | column_of objective)" = '0 0' ]
    table 'product|branch|size|supplied' 'p|a|M|1' 'p|a|S|1' 'p|b|M|1' 'p|b|S|3' 's|a|38|9' >supply
    lotdemand --by line --total 8 --supply supply in | cmp - demand
    table 'hats|h|a|M|0' >>in
    warns '--by: "hats" sold nothing that counts, and is left out' lotdemand --by line in
}

@test "rows in any order give the same estimate, on any number of threads" {
    scatter 150000 | awk -v OFS='\t' 'NR == 1 { print "product", "branch", "size", "day", "sold"; next }
        { print $1 % 40, $2 % 90, $1 % 7, $2 % 31, NR % 5 - 1 }' >in
    (head -n 1 in && sed 1d in | sort) >sorted
    cmp <(lotdemand -j 1 --sell-through 60 --digits 6 in | sort) <(lotdemand -j 2 --sell-through 60 --digits 6 sorted | sort)
}

@test "bad input and options are refused" {
    sales 'p|a|M|1|some' >in
    refuses 'in:2: column "sold": "some" is not a number; --missing skip leaves out such rows' lotdemand in
    table 'store|product|size|Qty Sold' 'e|p|S|5' >in
    refuses 'in: there is no column "sold"; name it with -c sold=NAME among "store", "product", "size", "Qty Sold"' lotdemand in
    sales 'p||M|1|1' >in
    refuses 'in:2: column "branch": "" is empty, where a name is needed; --missing skip leaves out such rows' lotdemand in
    sales 'p|a|M|1|1' 'p|a|Total|1|1' >in
    refuses '"Total" is no size; remove the rows of totals' lotdemand in
    sales 'p|a|M|1|1' 'p|Total|M|1|1' >in
    warns 'in: "Total" counts as a branch; remove any rows of totals' lotdemand in
    sales >in
    refuses 'in: there is a header, but no rows' lotdemand in
    refuses 'give either --days or --sell-through' lotdemand --days 3 --sell-through 50 in
    refuses '--sell-through: "120" is not a percentage above 0 and up to 100' lotdemand --sell-through 120 in
    refuses 'only one file can be standard input' lotdemand --supply -
}
