#!/usr/bin/env bats
load ../helper

objective() {
    kcenter-line -q -p summary "$@" | sed 1d | cut -f 3,6 | xargs
}

new_prices() {
    kcenter-line -q "$@" | column_of new_price
}

# Synthetic prices in cents, with weights.
catalogue() {
    scatter "$1" | awk -v OFS='\t' 'NR == 1 { print "price", "weight"; next } { print 1 + $1 * $1 / 100, $2 % 50 }'
}

@test "the paper's example gives 32.5, 40 and 37.5" {
    [ "$(objective -k 2 --revenue 1220 "$TOY")" = '32.5 optimal' ]
    [ "$(objective -k 2 --revenue 1220 --overlap "$TOY")" = '32.5 optimal' ]
    [ "$(objective -k 2 --revenue 1220 --bounded "$TOY")" = '40 optimal' ]
    [ "$(objective -k 2 --revenue 1220 --bounded --overlap "$TOY")" = '37.5 optimal' ]
}

@test "groups ascend by price, and the tables have their columns" {
    table 'price|qty' '50|1' '10|2' '12|3' >in
    kcenter-line -k 2 --alpha 0 --groups groups --summary totals in |
        is_table 'price|qty|group|new_price|offset' '50|1|2|50|0' '10|2|1|11|1' '12|3|1|11|-1'
    is_table 'group|count|min_price|max_price|new_price|weight|revenue|offset' '1|2|10|12|11|5|55|1' \
        '2|1|50|50|50|1|50|0' <groups
    cut -f 1-6,8- totals | is_table 'k|groups|objective|bound|gap|status|revenue|target|objective_name|distance_unit' \
        '2|2|1|1|0|optimal|105|0|offset|'
}

@test "offsets are plain decimals, even with 15 digits" {
    [ "$(table price 1000.01 1005.33 | objective -k 1 --digits 15)" = '2.66 optimal' ]
}

@test "prices rise only as far as the target needs" {
    table 'price|weight' '10|1' '20|1' '100|1' '200|0' >in
    [ "$(new_prices -k 3 --revenue 130 in)" = '15 15 100 200' ]
    [ "$(new_prices -k 3 --revenue 132 in)" = '15 15 102 200' ]
    [ "$(new_prices -k 3 --revenue 138 in)" = '16 16 106 200' ]
    [ "$(table price 1 5 9 | new_prices -k 3 --step 1 --revenue 16)" = '1 5 10' ]
}

@test "prices meet the target as printed, however few the digits" {
    for digits in 2 10; do
        table 'price|weight' '1|3' | new_prices -k 1 --revenue 4 --digits $digits |
            awk '{ exit !($1 * 3 >= 4 && $1 < 1.3333333334) }'
    done
}

@test "steps and endings give exact prices, and none below zero" {
    [ "$(table price 0 0.3 7.2 | new_prices -k 2 --alpha 0 --ending 0.99)" = '0.99 0.99 6.99' ]
    [ "$(table price 0.15 1.1 | new_prices -k 2 --step 0.05 --bounded --digits 17)" = '0.15 1.1' ]
}

@test "--relative measures in fractions, and refuses a zero price" {
    [ "$(table price 10 30 | objective -k 1 --alpha 0 --relative)" = '0.5 optimal' ]
    table price 10 0 >in
    refuses 'in:3: column "price": "0" is zero, so --relative has nothing to divide by' kcenter-line -k 1 --relative in
}

@test "zero weights, zero prices, one row, equal prices and a large k all work" {
    [ "$(table 'price|weight' '1|0' '3|0' | objective -k 1)" = '1 optimal' ]
    [ "$(table price 0 0 | objective -k 1 --bounded)" = '0 optimal' ]
    [ "$(table price 8 | objective -k 3 --alpha 1.25)" = '2 optimal' ]
    [ "$(table price 0.1 0.1 0.1 | objective -k 2 --bounded)" = '0 optimal' ]
    catalogue 300 >in
    [ "$(objective -k 4000000000 --bounded in)" = '0 optimal' ]
}

@test "a target out of reach gets the most revenue that is possible" {
    has_no_plan 'the target is 2070, but the most revenue that --bounded allows is 1640' \
        kcenter-line -k 2 --alpha 2 --bounded "$TOY"
    has_no_plan 'the target is 2070, but within --max-offset, runs of prices bring at most 1043' \
        kcenter-line --max-offset 1 --alpha 2 "$TOY"
    table 'price|weight' '1.2|0' >in
    has_no_plan 'the target is 5, but the most revenue that zero weights bring is 0' kcenter-line -k 1 --revenue 5 in
    has_no_plan '--bounded needs an allowed price between the old ones, and the steps have none' \
        kcenter-line -k 1 --step 1 --bounded in
}

@test "--max-offset finds the k at which a sweep first keeps within it" {
    catalogue 400 >in
    for rule in --seed=1 --bounded; do
        kcenter-line -q -k 1:60 --alpha 1.02 --relative $rule -p summary in |
            awk -F '\t' 'NR > 1 && $3 <= 0.2 { print $1, $3; exit }' >expected
        [ -s expected ]
        kcenter-line --max-offset 0.2 --alpha 1.02 --relative $rule -p summary in | sed 1d | cut -f 1,3 | xargs |
            diff expected -
    done
}

@test "revenue far above the target brings one warning" {
    table 'price|weight' '1|1000' '99|1' '500|1' >in
    warns 'k 1: revenue is 157 times the target, because cheap rows that sell much share a wide band; --relative keeps them closer' \
        kcenter-line -k 1:2 in
}

@test "--by has a target for each part, and --start is priced too" {
    table 'line|price|band' 'a|10|x' 'b|1|x' 'a|20|y' 'b|3|x' 'a|22|x' >in
    kcenter-line -k 2 --by line --start band -p summary in | cut -f 1,4,10,11 |
        is_table 'line|objective|target|start_objective' 'a|1|52|6' 'b|0|4|1'
}

@test "overlaps lie between the plans with and without bounds" {
    catalogue 500 >in
    for rule in --seed=1 '--bounded --overlap' --bounded; do
        read -ra words <<<"$rule"
        kcenter-line -q -k 30 --alpha 1.04 "${words[@]}" -p summary in | sed 1d | cut -f 3,4
    done | xargs | awk '{ exit !($1 <= $4 && $4 <= $3 && $3 < $5) }'
}

@test "with no time there is still a plan, and a true bound" {
    catalogue 500 >in
    best=$(objective -k 30 --alpha 1.1 in)
    kcenter-line -q -k 30 --alpha 1.1 -t 0 -p summary in |
        awk -v best="${best% *}" 'NR == 2 { exit !($4 < best && best < $3 && $6 == "feasible") }'
}

@test "options that contradict each other are refused" {
    refuses 'give the number of prices with -k, or a --max-offset; see kcenter-line --help' kcenter-line
    refuses 'give either -k or --max-offset' kcenter-line -k 2 --max-offset 1
    refuses 'give either --alpha or --revenue' kcenter-line -k 2 --alpha 1 --revenue 5
}

@test "tiny weights on dear rows do not drown in large ones" {
    table 'price|weight' '1.98|17000' '90000000.73|0.00217' '1000000.78|0.0052' >in
    [ "$(objective -k 3 --bounded in)" = '0 optimal' ]
    [ "$(objective --max-offset 0 --bounded --step 0.01 in)" = '0 optimal' ]
}

@test "a surplus of billions of steps is returned at once" {
    table 'price|weight' '1|1e15' '9e9|1' >in
    timeout 60 kcenter-line -k 2 --relative --step 0.25 --revenue 1.1e15 in >plan
    [ "$(column_of new_price <plan)" = '1.25 9000000000' ]
}

@test "the rows that no allowed price fits are named" {
    table 'id|price' 'a|10' 'b|14.5' 'c|20.5' 'd|26' >in
    for option in --relative --bounded; do
        has_no_plan 'within --max-offset, no runs of prices give every row an allowed price; there is none for "b"'"$([ $option = --bounded ] && echo ', "c" and "d"' || echo ' and "d"')" \
            kcenter-line --step 10 --alpha 0 --max-offset "$([ $option = --bounded ] && echo 1 || echo 0.1)" $option in
    done
}
