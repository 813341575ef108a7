#!/usr/bin/env bats
# shellcheck disable=SC2154 # Bats sets output
load ../helper

result() {
    lotfit -p summary "$@" | sed 1d | cut -f 3,6,8 | xargs
}

# Two branches that 1-2 fits, and one that 2-1 fits but for half a piece.
three_branches() {
    table 'branch|S|M' 'a|1|2' 'b|4|2.5' 'c|3|6'
}

# Synthetic demand for so many branches and sizes.
branches() {
    scatter "$(($1 * $2))" | awk -v n="$2" -v OFS='\t' 'NR == 1 { printf "id"; while (s++ < n) printf "\tW%d", s; next }
        (NR - 2) % n == 0 { printf "\nb%d", NR; volume = 1 + $2 / 400 }
        { printf "\t%.2f", volume * (0.5 + $1 / 700) } END { print "" }'
}

@test "the three tables have their columns" {
    three_branches | lotfit -k 2 --groups order --summary totals |
        is_table 'branch|S|M|group|lot|multiplier|pieces|deviation|short|surplus' 'a|1|2|1|1-2|1|3|0|0|0' \
            'b|4|2.5|2|2-1|2|6|0.5|0.5|0' 'c|3|6|1|1-2|3|9|0|0|0'
    is_table 'group|count|lot|S|M|lots|pieces|deviation|short|surplus' '1|2|1-2|1|2|4|12|0|0|0' '2|1|2-1|2|1|2|6|0.5|0.5|0' <order
    cut -f 1-6,8- totals | is_table 'k|groups|objective|bound|gap|status|pieces|objective_name|distance_unit|short|surplus' \
        '2|2|0.5|0.5|0|optimal|18|deviation||0.5|0'
}

@test "each norm measures the misses its own way" {
    table 'id|S|M' 'a|4|5' >in
    for case in '1 7' '2 5' 'inf 4' '3 4.497941445' '1.5 5.584250376' '1000 4'; do
        [ "$(result -k 1 --per-size 1 --multiplier 1 --norm "${case% *}" in)" = "${case#* } optimal 2" ]
    done
}

@test "ranges limit lots and multipliers, and may be open" {
    table 'id|S|M' 'a|10|0' 'b|0|0' >in
    [ "$(result -k 1 in)" = '1 optimal 11' ]
    [ "$(result -k 1 --multiplier 0: in)" = '0 optimal 10' ]
    [ "$(result -k 1 --multiplier :2 in)" = '7 optimal 9' ]
    [ "$(result -k 1 --lot-size 5 --per-size :5 in)" = '5 optimal 15' ]
    [ "$(result -k 1 --per-size 1:3 --multiplier 1 in | cut -d ' ' -f 1)" = 12 ]
}

@test "the total holds, exact or far from the demand" {
    branches 200 4 >in
    for total in 1601 300 90001; do
        [ "$(result -k 3 --total $total in | cut -d ' ' -f 2-)" = "optimal $total" ]
    done
    [ "$(three_branches | result -k 2 --total 30:)" = '11.5 optimal 30' ]
}

@test "a percentage lies around the demand, and takes the nearest total at least" {
    table 'id|S' 'a|99.9999999999' >in
    [ "$(result -k 1 --total 5% --lots <(table S 7) --multiplier 15: in)" = '5 optimal 105' ]
    run -1 lotfit -k 1 --total 4% --lots <(table S 7) --multiplier 15: in
    [ "$(table 'id|S' 'a|2.6' | result -k 1 --total 0%)" = '0.4 optimal 3' ]
}

@test "a total out of reach names those in reach" {
    three_branches >in
    has_no_plan 'the total must be 13; with 1 lot type, totals in reach run from 6 to 54, and the nearest are 12 and 14' \
        lotfit -k 1 --total 13 --per-size 1:3 --multiplier 1:3 in
    has_no_plan 'the total must be at most 2; with 2 lot types, totals in reach run from 3 up' lotfit -k 2 --total :2 in
    has_no_plan 'the total must be at least 99; with 2 lot types, totals in reach run from 3 to 18' \
        lotfit -k 2 --total 99: --multiplier 1 in
    has_no_plan 'by --per-size a lot has 1 to 6 pieces, which --lot-size rules out' lotfit -k 1 --lot-size 7:9 in
    lotfit -q -k 1:2 --total 13 --per-size 1:3 -p summary in | cut -f 1,6,8 |
        is_table 'k|status|pieces' '1|infeasible|' '2|optimal|13'
}

@test "long rows give the wide table's plan, in wearing order" {
    table 'region|branch|size|qty|note' 'n|a|M|2|x' 'n|a|S|1|y' 's|b|s|4|x' 's|b|M|2.5|x' 'n|c|M|6|x' >in
    lotfit -k 3 in | cut -f 1-4,9 | is_table 'region|branch|S|M|deviation' 'n|a|1|2|0' 's|b|4|2.5|0.5' 'n|c|0|6|0'
    [ "$(lotfit -k 3 --columns M,S in | column_of lot | cut -d ' ' -f 1)" = 2-1 ]
    table 'n|a|S|1|z' >>in
    refuses 'in:7: this branch and size are also on line 3; add them up, or tell the products apart with --by' lotfit -k 1 in
    table 'branch|size|sold' 'a|S|1' >in
    refuses 'in: there is no column "demand"; name it with -c demand=NAME among "branch", "size", "sold"' lotfit -k 1 in
    [ "$(result -k 1 -c demand=sold in)" = '0 optimal 1' ]
}

@test "under --by, a size with no cells is absent" {
    table 'line|branch|S|M|38' 'tops|a|1|2|' 'shoes|a|||5' 'tops|b|2|4|' >wide
    table 'line|branch|size|demand' 'tops|a|S|1' 'shoes|a|38|5' 'tops|a|M|2' 'tops|b|S|2' 'tops|b|M|4' >long
    for file in wide long; do
        lotfit -k 1 --by line --per-size 1:2 -p groups $file |
            is_table 'line|group|count|lot|S|M|38|lots|pieces|deviation|short|surplus' 'tops|1|2|1-2|1|2||3|9|0|0|0' 'shoes|1|1|1|||1|5|5|0|0|0'
    done
    refuses 'wide:2: column "38": "" is not a number; write 0 for no demand, or part the products with --by; --missing skip leaves out 3 such rows' lotfit -k 1 wide
    table 'S|M|38' '1|1|' '||2' '1|2|1' >lots
    [ "$(lotfit -k 1 --by line --lots lots wide | column_of lot)" = '1-1 2 1-1' ]
}

@test "sizes are the numeric columns, less ids and totals" {
    table 'store|38|40|Total' '7|1|2|3' '9|2|4|6' >in
    warns 'in: column "Total" is a total, and is no size' lotfit -k 1 in
    [ "$(column_of lot <<<"$output")" = '1-2 1-2' ]
    [ "$(lotfit -k 1 --columns 40,38 in | column_of lot)" = '2-1 2-1' ]
}

@test "columns and rows that may not be meant bring a warning" {
    table 'branch|S|M|sqm' 'a|1|2|80' >in
    warns 'in: the sizes include "sqm"; if that is wrong, choose with --columns' lotfit -k 1 --lot-size 2: in
    table 'branch|S|M|Total units' 'a|1|2|3' >in
    warns 'in: column "Total units" is a total, and is no size' lotfit -k 1 in
    table 'branch|S|M' 'a|1|2' 'a|1|2' >in
    warns 'in:3: "a" is on an earlier line too, but each row counts' lotfit -k 1 in
    table 'branch|S|M' 'a|1|2' 'Total|1|2' 'b|1|1' >in
    warns 'in:3: "Total" is a total, but each row counts' lotfit -k 1 in
    table 'line|S|M' 'tops|1|2' >in
    warns 'in: column "line" is ignored: all rows hold for each value of --by' lotfit -k 1 --by line --lots in in
    refuses "$SALES: these are sales; lotdemand turns them into demand" lotfit -k 1 "$SALES"
}

@test "bad demand is refused" {
    for case in 'n/a|is not a number' '-1|is negative' '2e7|is over the limit of 1e7'; do
        table 'id|L|XL' 'a|1|1' "b|1|${case%|*}" "c|1|${case%|*}" >in
        refuses "in:3: column \"XL\": \"${case%|*}\" ${case#*|}" lotfit -k 1 in
    done
}

@test "--lots allows only its lots, and takes an earlier order" {
    three_branches >in
    table 'name|m|s' 'flat|1|1' 'big|3|' >lots
    [ "$(lotfit -k 2 --lots lots in | column_of lot)" = '1-1 1-1 1-1' ]
    lotfit -k 2 -p groups in >order
    [ "$(result -k 3 --lots order in)" = '0.5 optimal 18' ]
    table 'S|M|XL' '1|1|1' >lots
    refuses 'lots:2: column "XL": "1" is in a size that the demand does not have' lotfit -k 1 --lots lots in
    table 'S|M' '1|0.5' >lots
    refuses 'lots:2: column "M": "0.5" is not a whole number from 0 to 255' lotfit -k 1 --lots lots in
    table 'S|M' '0|0' >lots
    refuses 'lots:2: the lot is empty' lotfit -k 1 --lots lots in
}

@test "a start is valued by its lots, or by the best for its groups" {
    table 'branch|S|M|now|team' 'a|1|2|1-1|x' 'b|4|2.5|1-1|y' 'c|3|6|1-1|x' >in
    [ "$(lotfit -k 2 --start now -p summary in | column_of start_objective)" = 5.5 ]
    [ "$(lotfit -k 1 --start team -p summary in | column_of start_objective)" = 0.5 ]
    lotfit -k 2 in >plan
    lotfit -k 2 --start-from plan -p summary in | cut -f 3,9 | is_table 'objective|start_objective' '0.5|0.5'
    [ "$(lotfit -k 2 --start lot plan | column_of lot)" = '1-2 2-1 1-2' ]
}

@test "the heuristic has no bound, and is no better than the default" {
    branches 100 4 >in
    lotfit -k 3 --total 5% --method score --effort 0.01 -p summary in >scored
    [ "$(cut -f 4-6 scored | sed 1d)" = "$(table '||feasible')" ]
    awk "BEGIN { exit !($(column_of objective <scored) >= $(lotfit -k 3 --total 5% -p summary in | column_of objective)) }"
    has_no_plan '--method score met the total with none of the lots that it tried; the default method does' \
        lotfit -k 2 --total 7 --multiplier 1 --lots <(table S 3 4) --method score <(table 'id|S' 'a|3' 'b|3')
    branches 2 12 >in
    refuses '--method score rates every lot type, and takes at most 1000000; the default method has no limit' \
        lotfit -k 2 --per-size 0:5 --lot-size 12:30 --method score in
}

@test "cbc finds our objective in the written model" {
    branches 12 3 >in
    for options in '-k 2 --total 101 --per-size 1:3' '-k 3 --norm 2 --multiplier 0:2 --total :60' '-k 1 --norm inf' \
        '-k 2 --under 3 --over 0.5' '--open-cost 1.5 --total 5%' '-k 3 --min-lots 9 --per-size 1:3 --multiplier 0:'; do
        read -ra words <<<"$options"
        [ -z "$(lotfit "${words[@]}" --write-lp model.lp in)" ]
        theirs=$(cbc model.lp ratioGap 0 solve | sed -n 's/^Objective value: *//p')
        awk "BEGIN { exit !(($theirs - $(result "${words[@]}" in | cut -d ' ' -f 1)) ^ 2 < 1e-12) }"
    done
}

@test "a billion lot types are searched, bounded and proven" {
    branches 40 12 >in
    [ "$(result -k 1 --per-size 0:5 --lot-size 12:30 --exact in | cut -d ' ' -f 2)" = optimal ]
    lotfit -k 6 --per-size 0:5 --lot-size 12:30 -p summary in | awk 'NR == 2 { exit !($4 > 0.8 * $3 && $4 <= $3) }'
}

@test "more lot types than the search starts with are no trouble" {
    branches 150 7 >in
    [ "$(result -k 1000 --effort 0.02 in | cut -d ' ' -f 1)" = "$(result -k 150 in | cut -d ' ' -f 1)" ]
}

@test "threads do not change the plan" {
    branches 300 8 >in
    cmp <(lotfit -j 1 -k 3,9 --total 4001 --effort 0.03 in) <(lotfit -j 3 -k 3,9 --total 4001 --effort 0.03 in)
    # Whole numbers are full of ties, which the last bit of a sum can tip.
    branches 400 6 | sed 's/\.[0-9]*//g' >in
    cmp <(lotfit -j 1 -k 30,40 --effort 0.3 -p summary --digits 17 in | cut -f 1-4) \
        <(lotfit -j 4 -k 30,40 --effort 0.3 -p summary --digits 17 in | cut -f 1-4)
}

@test "a total is found that only the larger lots can make up" {
    branches 1000 1 >in
    table W1 6 8 9 >lots
    [ "$(result -k 2 --lots lots --total 100001 in | cut -d ' ' -f 3)" = 100001 ]
}

@test "a total that is neither met nor ruled out gets advice" {
    local advice='none was found that meets the total; widen --total'
    branches 6 4 >in
    # The small lots make at most 900 pieces, and the large one has 1,020.
    table 'W1|W2|W3|W4' {1..150}'|0|0|0' '255|255|255|255' >lots
    has_no_plan "$advice, or try --exact" lotfit -k 6 --lots lots --multiplier 1 --total 1000 in
    has_no_plan "$advice, or allow more time" lotfit -k 6 --lots lots --multiplier 1 --total 1000 --exact -t 0.01 in
}

@test "--exact goes on where the default stops" {
    scatter 1500 | awk -v OFS='\t' 'NR == 1 { print "S", "M"; next } { print 3 * $1, 3 * $2 }' >in
    table 'S|M' '251|250' '255|254' >lots
    [ "$(result -k 2 --lots lots --total 6000001 --exact -t 100 in | cut -d ' ' -f 2)" = optimal ]
    branches 3 12 | sed 's/\.\([0-9]*\)/\10/g' >in
    [ "$(lotfit -k 1 -p summary in | column_of bound)" != 0 ]
}

@test "bad options are refused" {
    three_branches >in
    refuses 'give the number of lot types with -k, or an --open-cost; see lotfit --help' lotfit in
    refuses '--norm: "0.5" is not inf, or a number from 1 up' lotfit -k 1 --norm 0.5 in
    refuses '--total: "9:3" is not a range from low to high' lotfit -k 1 --total 9:3 in
    refuses '--multiplier: "0" is not a range that reaches 1 or more' lotfit -k 1 --multiplier 0 in
    yes 9000000 | head -n 200 | sed 1s/.*/S/ >large
    refuses '--total: the limit is 1000000000, and the demand is 1791000000' lotfit -k 1 --total 5% -c id= large
    refuses '--per-size: the limit is 255' lotfit -k 1 --per-size 0:256 in
    refuses '--lots takes the place of --per-size and --lot-size' lotfit -k 1 --lots in --lot-size 3 in
    refuses '--method score proves nothing, so it cannot be --exact' lotfit -k 1 --method score --exact in
    refuses '--write-lp writes one problem, so it takes one k and no --by' lotfit -k 1:2 --write-lp model in
}
