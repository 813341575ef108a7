#!/usr/bin/env bats
# shellcheck disable=SC2154 # Bats sets output
load ../helper

result() {
    capclust -p summary "$@" | sed 1d | cut -f 3,6 | xargs
}

stops() {
    table 'id|x|y|demand' 'a|0|0|4' 'b|3|4|5' 'c|6|8|3' 'd|20|0|2' 'e|23|4|6' 'f|20|0|0'
}

# Synthetic points with demands from 1 to 9.
customers() {
    scatter "$1" | awk -v OFS='\t' 'NR == 1 { print $0, "demand"; next } { print $0, 1 + ($1 + NR) % 9 }'
}

@test "the median's tables have their columns" {
    stops | capclust -k 2 --capacity 12 --groups groups --summary totals | cut -f 1,5- | head -n 4 |
        is_table 'id|group|center|distance' 'a|1|b|5' 'b|1|b|0' 'c|1|b|5'
    cut -f 1-4,6- groups | is_table 'group|count|load|capacity|center_x|center_y|cost' '1|3|12|12|3|4|10' '2|3|8|12|20|0|5'
    cut -f 1-3,6 totals | is_table 'k|groups|objective|status' '2|2|15|optimal'
}

@test "the diameter and the centroid have theirs" {
    stops | capclust -k 2 --model diameter -p groups | sed 1d | is_table '1|3|12|||||10' '2|3|8|||||5'
    [ "$(stops | capclust -k 2 --model diameter | column_of distance)" = '10 5 10 5 5 5' ]
    stops | capclust -k 2 --model centroid -p groups --digits 4 | sed 1d |
        is_table '1|3|12|||3|4|10' '2|3|8|||21|1.333|6.667'
}

@test "a list of capacities numbers the groups" {
    [ "$(stops | capclust --capacity 8,12 | column_of group)" = '2 2 2 1 1 1' ]
    [ "$(stops | capclust --capacity 8,inf --model diameter | column_of group)" = '2 2 2 1 1 1' ]
}

@test "weights and opening costs count" {
    [ "$(stops | result -k 2 --weighted)" = '45 optimal' ]
    stops | capclust --open-cost 6 -p summary | cut -f 1-3 | is_table 'k|groups|objective' '2|2|27'
    [ "$(stops | result --open-cost 6 --model diameter)" = '22 optimal' ]
    [ "$(stops | result --open-cost 1)" = '5 optimal' ]
}

@test "sites have capacities and costs, and distances to them may be given" {
    stops >in
    table 'id|x|y|capacity|cost' 'west|3|4|9|1' 'far|0|0||2' 'east|20|0|8|0' >sites
    capclust --sites sites --capacity 5 -p groups in | cut -f 3- |
        is_table 'load|capacity|center|center_x|center_y|cost' '4|5|far|0|0|2' '8|9|west|3|4|6' '8|8|east|20|0|5'
    cut -f 1,4,5 sites >bare
    distmat --to sites in | capclust --sites bare --capacity 5 | head -n 2 |
        is_table 'id|x|y|demand|group|center|distance' 'a|0|0|4|1|far|0'
    distmat --to sites in | cut -f 1-6 >short
    refuses 'short: there are distances to 2 sites of bare, but no column for "east"' capclust --sites bare short
}

@test "a matrix gives the points' result, and degrees come back as degrees" {
    customers 40 >in
    [ "$(distmat --round floor in | result -k 4 --capacity 60)" = "$(result -k 4 --capacity 60 --round floor in)" ]
    table 'name|lat|lon' 'a|10|179' 'b|10|-179' 'c|10.5|180' >in
    capclust -k 1 --model centroid -p groups --digits 4 in | cut -f 6,7 | tr -d - | is_table 'center_lat|center_lon' '10.17|180'
}

@test "no plan comes with its cause" {
    stops >in
    has_no_plan 'row e needs 6, the largest capacity is 5.5' capclust -k 9 --capacity 5.5 in
    has_no_plan 'the rows need 20 in all, but 2 groups can take only 19' capclust --capacity 9,10 in
    table 'x|y|demand' '0|0|6' '1|0|6' '2|0|7' >in
    has_no_plan 'there is room in all, but no way to pack the rows into the groups' capclust -k 2 --capacity 10 in
    table 'id|a|b' 'a|0|inf' 'b|inf|0' >in
    has_no_plan 'none avoids all distances of inf; the best try has one for "b"' capclust -k 1 in
    has_no_plan 'none avoids all distances of inf; the best try has one for "a" and "b"' capclust -k 1 --model diameter in
}

@test "decimal demands fill a capacity exactly" {
    table 'x|y|demand' '0|0|0.1' '1|0|0.2' '5|0|0.15' '6|0|0.15' >in
    [ "$(result -k 2 --capacity 0.3 in)" = '2 optimal' ]
}

@test "groups that are completely full are found, in every model" {
    customers 600 >in
    total=$(awk 'NR > 1 { sum += $3 } END { print sum }' in)
    yes "$(table '0|0|1')" | head -n $((60 - total % 60)) >>in
    for model in median diameter centroid; do
        capclust -k 60 --capacity $((total / 60 + 1)) --model $model --effort 0.02 -p groups in >loads
        [ "$(sed 1d loads | cut -f 3 | sort -u)" = $((total / 60 + 1)) ]
    done
}

@test "a capacity that does not bind changes nothing" {
    customers 60 >in
    for model in median diameter; do
        [ "$(result -k 5 --model $model --exact in)" = "$(result -k 5 --model $model --exact --capacity 200 in)" ]
    done
}

@test "groups that do not decide the diameter are compact too" {
    # One of the outer sets stays 100 wide in any case, and a fourth group gains most in the middle.
    table 'x' 0 100 50 49 51 1000 1001 1002 1090 1091 1092 2000 2100 2050 2049 2051 >in
    [ "$(capclust -k 4 --model diameter in | column_of group)" = '1 1 1 1 1 2 2 2 3 3 3 4 4 4 4 4' ]
}

@test "a start is valued, and never made worse" {
    stops | paste - <(table old x x y y y y) >in
    capclust -k 2 --capacity 12 --start old -p summary --digits 4 in | cut -f 3,8 | is_table 'objective|start_objective' '15|26.12'
    customers 300 >in
    capclust -k 20 --capacity 90 --effort 0.2 --summary first in >plan
    capclust -k 20 --capacity 90 -t 0 --start-from plan -p summary in >second
    [ "$(column_of objective <second)" = "$(column_of objective <first)" ]
}

@test "a start that names sites is valued at those" {
    table 'id|x|y|depot' 'a|0|0|east' 'b|10|0|west' >in
    table 'id|x|y' 'west|0|0' 'east|10|0' >sites
    capclust --sites sites --start depot -p summary in | cut -f 3,8 | is_table 'objective|start_objective' '0|20'
}

@test "weighted rows with no demand go to the nearest centre" {
    customers 200 | awk -v OFS='\t' 'NR > 1 && NR % 3 == 0 { $3 = 0 } 1' >in
    capclust -k 6 --weighted --effort 0.1 --groups centers in >plan
    awk -F '\t' 'FNR == 1 { next } NR == FNR { x[NR] = $6; y[NR] = $7; next }
        { for (c in x) if (sqrt(($1 - x[c]) ^ 2 + ($2 - y[c]) ^ 2) < $6 - 1e-6) exit 1 }' centers plan
}

@test "cbc finds our objective in the written models" {
    customers 12 >in
    customers 18 | tail -n 6 | awk -v OFS='\t' 'BEGIN { print "x", "y", "capacity", "cost" } { print $1, $2, 20 + $3, 90 * NR }' >sites
    for options in '-k 3 --capacity 24 --weighted' '--capacity 10,25,35 --open-cost 9' '--sites sites' \
        '--capacity 30,40 --model diameter' '-k 3 --open-cost 250 --model diameter'; do
        read -ra words <<<"$options"
        [ -z "$(capclust "${words[@]}" --write-lp model.lp in)" ]
        theirs=$(cbc model.lp ratioGap 0 solve | sed -n 's/^Objective value: *//p')
        awk "BEGIN { exit !(($theirs - $(result "${words[@]}" --exact in | cut -d ' ' -f 1)) ^ 2 < 1e-8) }"
    done
}

@test "models with demands in thirds and sevenths are well scaled" {
    for rows in 7 8 9 10; do
        customers $rows | awk -v OFS='\t' 'NR > 1 { $3 = sprintf("%.17g", $3 / (NR % 2 ? 3 : 7)) } 1' >in
        for model in median diameter; do
            capclust -k 3 --capacity 5.1 --model $model --write-lp model.lp in
            run ! grep -E ' [0-9]{6,} [xy]' model.lp
            theirs=$(cbc model.lp ratioGap 0 solve | sed -n 's/^Objective value: *//p')
            awk "BEGIN { exit !(($theirs - $(result -k 3 --capacity 5.1 --model $model --exact in | cut -d ' ' -f 1)) ^ 2 < 1e-8) }"
        done
    done
}

@test "--exact needs no search to find the optimum" {
    customers 60 >in
    for options in '-k 6 --capacity 54' '--capacity 30,50,70,80,90' '-k 6 --capacity 54 --model diameter'; do
        read -ra words <<<"$options"
        [ "$(result "${words[@]}" --exact --effort 0.0001 in)" = "$(result "${words[@]}" --exact in)" ]
    done
}

@test "many capacities in any order give a true bound, and --exact ends" {
    scatter 1200 >in
    scatter 1350 | sed 2,1201d >sites
    others=59,58,57,56,110,110,110,110,110,110,110,110,110
    capclust --sites sites --capacity 60,110,$others --exact --effort 0.1 -p summary in >first
    capclust --sites sites --capacity 110,60,$others --effort 0.3 -p summary in >second
    awk "BEGIN { exit !($(column_of bound <first) <= $(column_of objective <second)) }"
    [ "$(column_of status <first)" = feasible ]
    [ "$(result -k 70 --model diameter --exact --effort 0.01 in | cut -d ' ' -f 2)" = feasible ]
}

@test "out of reach of a proof, the centroid still gets a bound" {
    customers 100 | capclust -k 5 --model centroid --exact --effort 0.05 -p summary |
        awk -F '\t' 'NR == 2 { exit !($4 > 0.45 * $3 && $4 < $3 && $6 == "feasible") }'
}

@test "threads and units do not change the plan" {
    customers 400 >in
    awk -v OFS='\t' 'NR > 1 { $1 *= 1024; $2 *= 1024 } 1' in >scaled
    for model in median diameter centroid; do
        cmp <(capclust -j 1 -k 40 --capacity 55 --model $model --effort 0.1 in | cut -f 4) \
            <(capclust -j 3 -k 40 --capacity 55 --model $model --effort 0.1 scaled | cut -f 4)
    done
}

@test "a column that may be the demand brings a warning" {
    table 'x|y|parcels' '0|0|3' '1|1|4' >in
    warns 'in: there is no column "demand", so each row counts 1; if "parcels" is meant, name it with -c demand=NAME' \
        capclust -k 1 --capacity 5 in
    run -1 capclust -k 1 --capacity 5 -c demand=parcels in
    table 'east|north|parcels' '0|0|3' '1|1|4' >in
    warns_while_guessing 'in: there is no column "demand", so each row counts 1; if "parcels" is meant, name it with -c demand=NAME' \
        capclust -k 1 --capacity 5 in
    table 'id|x|y|Cap' 'west|3|4|5' >sites
    warns 'sites: there is no column "capacity"; if "Cap" is meant, name it with -c sites.capacity=NAME' \
        capclust --sites sites <(stops)
    (stops && table 'a|1|1|1') >in
    warns 'in:8: "a" is on an earlier line too, but each row counts' capclust -k 2 in
}

@test "bad input and options are refused" {
    stops >in
    refuses 'give the number of groups with -k, a --capacity for each, or an --open-cost; see capclust --help' capclust in
    refuses '--capacity: "1,000" is not a capacity such as 1200, a range such as 900:1200, or a list such as 60,80,100' capclust --capacity 1,000 in
    refuses '-k is 3, but --capacity lists 2 groups' capclust -k 3 --capacity 9,20 in
    refuses '--sites is for --model median|center|cover' capclust --sites in --model centroid in
    refuses '--weighted is not for --model diameter' capclust -k 2 --weighted --model diameter in
    refuses '--model centroid is not linear, so --write-lp has nothing to write' capclust -k 2 --model centroid --write-lp lp in
    refuses '--model centroid needs coordinates (see --columns), with plain euclidean or haversine distances' \
        capclust -k 2 --model centroid --metric manhattan in
    table 'from|to|distance|demand' 'a|b|1|5' >pairs
    table id far >sites
    refuses 'pairs: pairs cannot give demands; give a table of those, and the pairs with --distances, or give -c demand=' capclust -k 1 pairs
    refuses 'pairs: no pair has a site of sites; name the column of their ids with -c sites.id=NAME' \
        capclust -c demand= --sites sites pairs
    table 'x|y|demand' '0|0|-1' >in
    refuses 'in:2: column "demand": "-1" is negative' capclust -k 1 in
    table 'id|a|b' 'a|0|-1' 'b|-1|0' >in
    refuses 'in:2: column "b": "-1" is negative; if it means that there is no route, give --no-route -1' capclust -k 1 in
}

# bats test_tags=threads
@test "many groups stay within k and their capacity, alike on any number of threads" {
    scatter 400 >in
    scatter 550 | sed 2,401d >sites
    for options in '--model median' '--model centroid' '--sites sites'; do
        read -ra words <<<"$options"
        capclust -k 70 --capacity 7 --effort 0.03 "${words[@]}" -j 1 --groups groups in >one
        capclust -k 70 --capacity 7 --effort 0.03 "${words[@]}" -j 3 in | cmp - one
        awk 'NR > 1 && $2 > 7 || NR > 71 { exit 1 }' groups
    done
}

# bats test_tags=threads,large
@test "with time for many starts, the plan is no worse than a short search's" {
    scatter 200 | awk '{ print $0 "\t" (NR > 1 ? $1 % 9 + 1 : "demand") }' >in
    capclust -k 60 --capacity 19 --effort 0.01 --summary short in >plan
    capclust -k 60 --capacity 19 -t 8 -j 2 --start-from plan -p summary in >long
    awk "BEGIN { exit !($(column_of objective <long) <= $(column_of objective <short)) }"
}
