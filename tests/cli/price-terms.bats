#!/usr/bin/env bats
# kcenter-line under a retailer's terms.
# shellcheck disable=SC2154 # Bats sets stderr
load ../helper

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    table 'id|price|weight|cost|rival' 'a|10|5|9.5|12' 'b|12|1|6|13' 'c|20|2|15|19' 'd|24|1|21|30' >parts
    table 'price' '22.99' '9.99' '11.99' '18.99' '9.99' '24.99' >ladder
}

new_prices() {
    silently kcenter-line "$@" | column_of new_price
}

@test "a ladder, floors and ceilings set the prices" {
    [ "$(new_prices -k 2 --alpha 0 --prices ladder parts)" = '11.99 11.99 22.99 22.99' ]
    [ "$(new_prices -k 3 --prices ladder --floor cost --ceiling rival parts)" = '11.99 11.99 18.99 24.99' ]
    [ "$(new_prices -k 2 --alpha 0 --ceiling price parts)" = '10 10 20 20' ]
    [ "$(new_prices -k 2 --alpha 0 --prices ladder --step 3 --ending 0.99 parts)" = '9.99 9.99 24.99 24.99' ]
}

@test "a limit in percent holds to the cent, whatever binary makes of it" {
    table 'price' 20 >in
    table 'price' 23 17.4 >ladder
    [ "$(new_prices -k 1 --prices ladder --max-up 15% in)" = 23 ]
    [ "$(new_prices -k 1 --alpha 0:1 --prices ladder --max-down 13% in)" = 17.4 ]
    [ "$(new_prices -k 2 --alpha 0 --max-up 0.5 parts)" = '10.5 10.5 20.5 20.5' ]
}

@test "revenue keeps an upper limit, which the summary shows" {
    kcenter-line -k 2 --alpha 100%:100% -p summary parts | cut -f 3,6,8,9,12 |
        is_table 'objective|status|revenue|target|max_revenue' '2|optimal|126|126|126'
    [ "$(new_prices -k 2 --revenue :114 parts)" = '8.66666666666 8.66666666666 20.6666666666 20.6666666666' ]
}

@test "a revenue that is equal to the cent is found among thousands of prices" {
    scatter 3000 | awk -v OFS='\t' 'NR == 1 { print "price", "weight"; next } { print 1 + $1 * $1 / 100, int(2e4 / ($1 + 2)) * ($2 % 50) }' >in
    kcenter-line -q -k 20 --alpha 1:1 --step 0.01 -p summary in >result
    [ "$(column_of revenue <result)" = "$(column_of target <result)" ]
    [ "$(column_of status <result)" = optimal ]
}

@test "with --overlap, a dear row may keep under its ceiling in a cheaper group" {
    table 'id|price|cap' 'a|10|' 'b|20|' 'c|21|11' >in
    run -0 --separate-stderr kcenter-line -k 2 --revenue 45 --ceiling cap --overlap in
    [[ $(column_of new_price <<<"$output") =~ ^(11\ 23|17\ 17)\ 11$ ]]
    [[ $stderr == *'in:2: column "cap" is empty in 2 rows, where --ceiling sets no limit'* ]]
    has_no_plan 'the target is 45, but within the limits, runs of prices bring at most 33' \
        kcenter-line -q -k 2 --revenue 45 --ceiling cap in
}

@test "rows that nothing fits are named, or keep their own price" {
    has_no_plan '--leave-out would let these keep their own, but no allowed price keeps the limits of "c" and "d"' \
        kcenter-line -k 4 --prices ladder --max-up 2% --max-down 2% parts
    options=(--prices ladder --max-up 2% --max-down 2% --leave-out --alpha 0.99)
    kcenter-line -k 4 "${options[@]}" --summary summary parts >plan
    cut -f 1,6- plan | is_table 'id|group|new_price|offset|reason' 'a|1|9.99|-0.01|' 'b|2|11.99|-0.01|' \
        'c||20|0|no allowed price fits it' 'd||24|0|no allowed price fits it'
    [ "$(column_of revenue <summary) $(column_of left_out <summary)" = '125.94 2' ]
    [ "$(kcenter-line --evaluate "${options[@]}" -p summary plan | column_of status)" = feasible ]
    [ "$(new_prices -k 1 --floor rival --ceiling cost --leave-out parts)" = '10 12 20 24' ]
}

@test "a row that sets the offset alone is named" {
    table 'id|price' 'washer|0.001' 'b|5' 'c|6' 'd|20' 'e|21' >in
    warns 'the offset is over 3 times what most rows need, because a few are far from any allowed price; with --leave-out, and --max-up or --max-down, such rows keep their own. They are "washer"' \
        kcenter-line -k 3 --relative --ending 0.99 in
    [ "$(new_prices -k 2 --relative --ending 0.99 --max-up 50% --leave-out --alpha 0 in)" = '0.001 4.99 4.99 19.99 19.99' ]
    warns 'with no limit, any price fits any row, and --leave-out leaves none out; give --max-up or --max-down' \
        kcenter-line -k 2 --leave-out parts
}

@test "where there is no plan, the reason is given" {
    has_no_plan 'within the limits, runs need 2 prices, but k is 1' kcenter-line -k 1 --max-up 20% --max-down 20% parts
    has_no_plan 'the target is 1260, but the most revenue that the ladder allows is 224.91' \
        kcenter-line -k 2 --alpha 10 --prices ladder parts
    has_no_plan 'revenue may be 100 at most, but runs of prices bring at least 108' \
        kcenter-line -k 3 --revenue 0:100 --floor cost parts
    has_no_plan 'no allowed prices bring a revenue from 126 to 126; widen that range' \
        kcenter-line -k 2 --alpha 1:1 --prices ladder parts
    table 'id|price|low|high' 'a|10|15|20' 'b|11|0|12' >in
    has_no_plan 'without --overlap, prices keep their order, and the limits allow that for no prices of "a" and "b"' \
        kcenter-line -k 2 --floor low --ceiling high in
}

@test "--evaluate names each term that a price list breaks, and prices groups within the terms" {
    paste parts <(table new_price 9 9 25 25) >list
    run -1 --separate-stderr kcenter-line --evaluate --prices ladder --floor cost --ceiling rival --max-up 10% \
        --max-down 2 --alpha 0:1 list
    for fault in 'under its floor' 'over its ceiling' 'rises from 20' 'falls from 12' 'not on the ladder' 'over the limit of 126'; do
        [[ $stderr == *"$fault"* ]]
    done
    paste parts <(table group 1 1 2 2) >list
    [ "$(new_prices --evaluate --prices ladder --alpha 1:1.03 list)" = '9.99 9.99 22.99 22.99' ]
}

@test "percentages stand for fractions, and doubtful ones bring a warning" {
    cmp <(kcenter-line --max-offset 10% --alpha 102% parts) <(kcenter-line --max-offset 0.1 --relative --alpha 1.02 parts)
    warns "--alpha 3% is that share of today's revenue; for 3% more, write 103%" kcenter-line -k 2 --alpha 3% parts
    warns '--max-up 0.15 is an amount of money, even with --relative; for a share, write 15%' \
        kcenter-line -k 4 --relative --max-up 0.15 parts
    refuses '--alpha: "1.1:1" is not a number from 0 up, such as 1.03, 103% or a range 1:1.01' kcenter-line -k 2 --alpha 1.1:1 parts
    refuses '--max-down: "-5%" is not an amount from 0 up, or a percentage such as 15%' kcenter-line -k 2 --max-down -5% parts
    refuses 'ladder: none of its prices keeps --step and --ending' kcenter-line -k 2 --prices ladder --step 5 parts
}
