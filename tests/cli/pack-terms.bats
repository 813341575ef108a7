#!/usr/bin/env bats
# lotfit and lotdemand under a retailer's terms.
# shellcheck disable=SC2154 # Bats sets output and stderr
load ../helper

three_branches() {
    table 'branch|S|M' 'a|1|2' 'b|4|2.5' 'c|3|6'
}

# Synthetic sales of 12 products in 40 branches over 30 days. The branches with an even number want the
# first curve, and the others the second. With a pack, each gets one of those, and can sell out.
synthetic_sales() {
    awk -v mean="$1" -v curves="$2" -v pack="${3:-}" -v OFS='\t' '
        function uniform() { return (seed = seed * 16807 % 2147483647) / 2147483647 }
        BEGIN { seed = 7; split(curves, curve, " "); split(pack, supply, "-"); split("S M L XL", size, " ")
            print "product", "branch", "size", "day", "sold"
            print "product", "branch", "size", "supplied" >"supply"
            for (p = 0; p < 12; p++) for (b = 0; b < 40; b++) for (s = 1; s <= 4; s++) {
                print "p" p, "b" b, size[s], supply[s] >"supply"
                rate = mean * curve[s + 4 * (b % 2)] / 3000; day = 0
                for (sold = 0; (!pack || sold < supply[s] + 0) && (day -= log(uniform()) / rate) < 30; sold++)
                    print "p" p, "b" b, size[s], int(day), 1
            } }'
}

# The mean distance of the branches' curves on standard input from these two, in points.
curve_error() {
    awk -v curves="$1" 'BEGIN { split(curves, curve, " ") } NR > 1 { for (s = 1; s <= 4; s++) {
        gap = 100 * $(s + 1) / ($2 + $3 + $4 + $5) - curve[s + 4 * (substr($1, 2) % 2)]; sum += gap < 0 ? -gap : gap } }
        END { printf "%d\n", sum / (NR - 1) + 0.5 }'
}

@test "a lost sale may count more than a piece left over" {
    table 'branch|S|M' 'a|1.4|1.4' >in
    [ "$(lotfit -k 1 in | cut -f 5,8- | sed 1d)" = "$(table '1-1|0.8|0.8|0')" ]
    [ "$(lotfit -k 1 --under 2 in | cut -f 7- | sed 1d)" = "$(table '4|1.2|0|1.2')" ]
    refuses 'with --under 0 and --over 0, no delivery deviates at all' lotfit -k 1 --under 0 --over 0 in
}

@test "an opening cost chooses the number of lot types" {
    three_branches >in
    [ "$(lotfit --open-cost 1 -p summary in | cut -f 2,3,6 | sed 1d)" = "$(table '2|2.5|optimal')" ]
    lotfit --open-cost 9 --summary totals in >plan
    [ "$(column_of groups <totals) $(column_of open_cost <totals)" = '1 9' ]
    silently planreport --format text --summary totals plan | grep -q 'Proven best'
    refuses '--method score cannot keep --open-cost; the default method does' lotfit --open-cost 1 --method score in
}

@test "a minimum order holds for each lot type, or has no plan" {
    three_branches >in
    lotfit -k 2 --min-lots 3 --lot-size 2: -p groups in | column_of lots | tr ' ' '\n' >counts
    [ "$(sort -n counts | head -n 1)" -ge 3 ]
    run -1 --separate-stderr lotfit -k 2 --min-lots 4 --multiplier 1 -p summary in
    [ "$(column_of status <<<"$output")" = infeasible ]
    lotfit -k 2 in >plan
    run -1 --separate-stderr lotfit --evaluate --min-lots 3 plan
    [[ $stderr == *'is ordered 2 times, but the least is 3'* ]]
}

@test "a branch that gets nothing is none of its lot type's branches" {
    table 'branch|S|M' 'a|1|2' 'b|0|0.1' >in
    lotfit -k 1 --multiplier 0: --groups order in >plan
    [ "$(column_of count <order)" = 1 ]
    planreport --format text plan | grep -q 'pieces for 1 branch\.'
}

@test "a pack of one piece brings a warning, unless it was allowed" {
    table 'branch|S|M' 'a|0|5' >in
    warns 'the lot 0-1 is a single piece; for real packs, give a least --lot-size, such as 4:' lotfit -k 1 in
    silently lotfit -k 1 --lot-size 1: in
}

@test "an order is judged on later sales with its own multipliers" {
    three_branches | lotfit -k 2 >order
    table 'branch|S|M' 'c|1|2' 'b|4|2' 'a|2|4' | lotfit --evaluate --start-from order | cut -f 1,6,9,10 |
        is_table 'branch|multiplier|short|surplus' 'c|3|0|6' 'b|2|0|0' 'a|1|3|0'
}

@test "the columns of earlier plans are no sizes, but short trousers are" {
    table 'branch|short|long' 'a|1|2' 'b|3|6' >in
    lotfit -q -k 1 in | lotfit -q -k 1 --start lot | lotfit -q -k 1 | lotfit -q -k 1 >plan
    [ "$(column_of lot <plan)" = '1-2 1-2' ]
    three_branches | lotfit -k 1 --under 3 | silently lotfit -k 1 --start lot | silently lotfit -k 1 --under 3 |
        silently planreport --format text | grep -q '^Type  S-M '
}

@test "both tools read one file of totals" {
    table 'line|product|branch|size|sold' 'tops|p|a|S|1' 'tops|p|a|M|2' 'hats|q|a|S|1' 'hats|q|a|M|1' >sales
    table 'line|total' 'hats|8' 'tops|30' >totals
    lotdemand --by line --totals totals sales | tee demand | is_table 'line|branch|S|M' 'tops|a|10|20' 'hats|a|4|4'
    table 'line|total' 'hats|9:10' 'tops|33' >totals
    [ "$(lotfit -k 1 --by line --totals totals --per-size 1:2 --multiplier 5: -p summary demand | column_of pieces)" = '33 10' ]
    table 'line|total' 'hats|1.200' 'tops|33' >totals
    run -2 lotfit -k 1 --by line --totals totals demand
    [[ $output == *'"1.200" is neither a whole number'* ]]
    table 'line|total' 'hats|8' >totals
    refuses 'totals: there is no total for "tops"' lotdemand --by line --totals totals sales
    refuses 'totals: there is no total for "tops"' lotfit -k 1 --by line --totals totals demand
    refuses '--totals has a total for each value of --by; for a single one, give --total' lotfit -q -k 1 --totals totals demand
}

@test "two periods have the same branches and sizes, and include their ends" {
    table 'product|branch|size|day|sold' 'p|a|S|2022-05-14|1' 'p|a|M|2022-05-15|2' 'p|b|M|2022-05-16|4' >in
    lotdemand -q --until 2022-05-15 in | is_table 'branch|S|M' 'a|1|2' 'b|0|0'
    lotdemand -q --from 2022-05-15 in | is_table 'branch|S|M' 'a|0|2' 'b|0|4'
}

@test "--in-stock recovers a curve that sell-outs hide" {
    local curves='10 45 25 20 10 45 25 20'
    synthetic_sales 30 "$curves" 2-4-4-2 >sales
    run -0 --separate-stderr lotdemand --supply supply sales
    [[ $stderr == *'sold out'*--in-stock* ]]
    [ "$(curve_error "$curves" <<<"$output")" -ge 20 ]
    lotdemand -q --supply supply --in-stock --total 100 sales | awk 'NR > 1 { for (s = 2; s <= 5; s++) sum[s] += $s }
        END { split("0 10 45 25 20", truth, " "); for (s = 2; s <= 5; s++) if ((sum[s] - truth[s]) ^ 2 > 4) exit 1 }'
    refuses '--in-stock needs --supply, to know when a size sold out' lotdemand --in-stock sales
}

@test "--shrink pools branches that are alike, and keeps those apart that differ" {
    local alike='10 45 25 20 10 45 25 20' unlike='10 45 25 20 45 10 20 25'
    synthetic_sales 2 "$alike" >sales
    run -0 --separate-stderr lotdemand sales
    [[ $stderr == *'mostly chance; --shrink'* ]]
    [ "$(silently lotdemand --shrink sales | curve_error "$alike")" -le $(($(curve_error "$alike" <<<"$output") / 3)) ]
    synthetic_sales 20 "$unlike" >sales
    [ "$(lotdemand --shrink sales | curve_error "$unlike")" -le "$(silently lotdemand sales | curve_error "$unlike")" ]
}
