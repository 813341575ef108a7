#!/usr/bin/env bats
# What all solvers share, tried on grasp-part.
load ../helper

without_seconds() {
    awk -F '\t' -v OFS='\t' 'NR == 1 { while ($++c != "seconds"); } NR > 1 { $c = "-" } 1'
}

@test "the three tables go to standard output or to files" {
    six_rows >in
    grasp-part -k 2 --round nearest --groups groups --summary summary --plan plan in >printed
    diff printed plan
    is_table 'id|x|y|group|cost' 'a|0|0|1|9' 'b|100|0|2|7' 'c|3|4|1|8' 'd|100|3|2|8' 'e|0|4|1|7' \
        'f|104|0|2|9' <plan
    is_table 'group|count|cost|diameter' '1|3|24|5' '2|3|24|5' <groups
    without_seconds <summary |
        is_table 'k|groups|objective|bound|gap|status|seconds|sense|objective_name|distance_unit' '2|2|48|48|0|optimal|-|min|pair_sum|'
    grasp-part -k 2 -p groups in | diff groups -
}

@test "clashing columns become old ones, and replace older ones" {
    six_rows | grasp-part -k 1 | grasp-part -k 2 | grasp-part -k 6 | sed 3q |
        is_table 'id|x|y|old_group|old_cost|group|cost' 'a|0|0|1|9|1|0' 'b|100|0|2|7|2|0'
}

@test "a sweep adds k, and succeeds if any k has a plan" {
    six_rows >in
    grasp-part -k 2,6:7 --summary summary --groups groups in >plan
    [ "$(column_of k <plan)" = '2 2 2 2 2 2 6 6 6 6 6 6' ]
    [ "$(column_of k <groups)" = '2 2 6 6 6 6 6 6' ]
    without_seconds <summary | sed 1,2d | is_table '6|6|0|0|0|optimal|-|min|pair_sum|' '7|||||infeasible|-|min|pair_sum|'
}

@test "--by solves each part by itself, and keeps the rows in order" {
    table 'region|v' 'n|0' 's|0' 'n|9' 's|1' 'n|2' 's|9' >in
    [ "$(grasp-part -k 2 --by region --groups groups in | column_of group)" = '1 1 2 1 1 2' ]
    is_table 'region|group|count|cost|diameter' 'n|1|2|4|2' 'n|2|1|0|0' 's|1|2|2|1' 's|2|1|0|0' <groups
}

@test "a part with no plan keeps its rows, and the status is 1" {
    table 'region|v' 'n|0' 's|0' 'n|9' >in
    run -1 --separate-stderr grasp-part -k 2 --by region --columns v in
    is_table 'region|v|group|cost' 'n|0|1|0' 's|0||' 'n|9|2|0' <<<"$output"
    # shellcheck disable=SC2154 # Bats sets it
    [ "$stderr" = 'grasp-part: region "s": no plan: 2 groups need at least 2 rows, but there is 1' ]
}

@test "with no plan, the summary has its row and an older plan stays" {
    six_rows >in
    echo old >plan
    run -1 grasp-part -k 7 --plan plan --summary summary in
    [ "$(column_of status <summary)" = infeasible ]
    [ "$(cat plan)" = old ]
}

@test "--start reports what the grouping at hand costs" {
    table 'v|today' '0|red' '1|blue' '10|red' '12|blue' >in
    grasp-part -k 2 --start today -p summary in >result
    [ "$(column_of start_objective <result) $(column_of objective <result)" = '42 6' ]
    table '11|' >>in
    [ "$(grasp-part -k 2 --start today -p summary in | column_of start_objective)" = 64 ]
}

@test "--start-from joins by id, whatever the order and whichever rows came or went" {
    six_rows >in
    table 'id|group' 'gone|1' 'f|1' 'e|1' 'd|2' 'c|2' 'b|2' >old
    [ "$(grasp-part -k 2 -t 0 --metric manhattan --start-from old --maximize -p summary in |
        column_of start_objective)" -gt 600 ]
    grasp-part -k 2:3 in >old
    [ "$(grasp-part -k 2:3 --start-from old -p summary in | column_of start_objective)" = '48 30' ]
    table 'id|group' 'z|1' >old
    refuses 'old: none of its ids is in the input, and there are no places to go by' grasp-part -k 2 --start-from old in
}

@test "a good start is not lost when there is no time" {
    grasp-part -k 10 --sizes equal --plan old -p summary "$CITIES" | column_of objective >expected
    grasp-part -k 10 --sizes equal -t 0 --start-from old -p summary "$CITIES" | column_of objective |
        diff expected -
}

@test "the seed decides the plan, and the threads do not" {
    scatter 1600 >in
    for options in '-k 30 --sizes equal' '-k 5' '-k 400 --sizes equal' '-k 9 --sizes equal --maximize' \
        '-k 4 --method grasp --restarts 3'; do
        read -ra words <<<"$options --effort 0.01"
        cmp <(grasp-part "${words[@]}" -j 1 in) <(grasp-part "${words[@]}" -j 3 in)
    done
    run -1 cmp <(grasp-part "${words[@]}" -k 40 -s 1 in) <(grasp-part "${words[@]}" -k 40 -s 2 in)
}

@test "-t searches until the limit, but not after a proof" {
    six_rows >in
    scatter 400 | grasp-part -k 2 -t 0.2 -p summary | column_of seconds | awk '{ exit $1 < 0.2 }'
    [ "$(timeout 60 grasp-part -k 2 -t 1000 -p summary in | column_of status)" = optimal ]
}

@test "a signal writes the best plan so far" {
    for signal in INT:130 TERM:143; do
        run "-${signal#*:}" timeout --preserve-status -s "${signal%:*}" 1 \
            env --default-signal grasp-part -k 10 --sizes equal --maximize --exact --summary summary "$CITIES"
        [ ${#lines[@]} = 101 ]
        [ "$(column_of status <summary)" = feasible ]
    done
}

@test "a signal ends a sweep, and says where" {
    run -143 --separate-stderr timeout --preserve-status 1 \
        grasp-part -k 10:12 --sizes equal --maximize --exact -p summary "$CITIES"
    [ "$(column_of k <<<"$output")" = 10 ]
    # shellcheck disable=SC2154 # Bats sets it
    [ "$stderr" = 'grasp-part: warning: interrupted: the sweep ends before k 11' ]
}

@test "--exact says when it gives up" {
    scatter 1001 >in
    warns '--exact ends without a proof: the problem is beyond its limits' grasp-part -k 50 --effort 0.01 --exact in
}

@test "a coordinate named like a solver's column stays one, and is not lost in silence" {
    table 'id|cost|size' 'a|1|5' 'b|2|6' 'c|100|5' 'd|101|6' | grasp-part -k 2 >in
    warns_while_guessing 'column "old_cost" is in use, but "cost" replaces it in the output; rename one to keep both' \
        grasp-part -k 2 in
    [ "$(column_of group <<<"$output")" = '1 1 2 2' ]
}
