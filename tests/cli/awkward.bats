#!/usr/bin/env bats
# The shapes that real files have: many rows at one place, small clusters, sparse pairs, mixed scales.
# shellcheck disable=SC2154 # Bats sets output and stderr
load ../helper

# Synthetic rows around 12 places, the last of which has one. They lie within so many units of those.
villages() {
    scatter "$1" | awk -v spread="$2" -v OFS='\t' 'NR == 1 { print; next }
        { v = NR == 2 ? 11 : int(11 * ((NR * 7919) % 1000 / 1000) ^ 2)
          print 1000 * (v % 4) + 90 * v + spread * $1 / 1000, 1000 * int(v / 4) + spread * $2 / 1000 }'
}

figure() {
    local name=$1
    shift
    "$@" -q -p summary --digits 15 | column_of "$name"
}

holds() {
    awk "BEGIN { exit !($1) }"
}

@test "rows at one place count as one, and keep their weight" {
    villages 3000 0 >in
    for model in median diameter; do
        [ "$(figure objective capclust -k 12 --model "$model" in)" = 0 ]
    done
    sed 1d in | sort | uniq -c | awk -v OFS='\t' 'BEGIN { print "demand", "x", "y" } { print $1, $2, $3 }' >places
    [ "$(capclust -k 5 -p summary in | cut -f 3,6)" = "$(capclust -k 5 --weighted -p summary places | cut -f 3,6)" ]
    capclust -k 5 in >plan
    [ "$(figure moves capclust -k 5 --start-from plan in)" = 0 ]
}

@test "no village goes without a group, with or without a capacity" {
    villages 2000 2 >in
    for options in '' '--capacity 1500' '--model centroid' '--model diameter' '--model diameter --capacity 1500'; do
        read -ra words <<<"$options"
        capclust -q -k 12 --effort 0.02 "${words[@]}" in | awk 'NR > 1 && $NF > 3 { exit 1 }'
    done
}

@test "the nearest of many equal rows are the first ones" {
    villages 1500 0 >in
    distmat --nearest 2 in >near
    distmat in | distmat_nearest >expected
    diff expected <(sed 1d near | cut -f 1,2)
}

# Of a matrix with the columns id, x and y: each row's two nearest others.
distmat_nearest() {
    awk -v OFS='\t' 'NR > 1 { for (turn = 0; turn < 2; turn++) { best = 0
        for (c = 4; c <= NF; c++) if (c - 3 != $1 && c != taken && (!best || $c < $best)) best = c
        print $1, best - 3; taken = turn ? 0 : best } }'
}

# bats test_tags=large
@test "a plan is found along the nearest pairs, nearly as good as among all" {
    scatter 400 >in
    distmat --nearest 20 in >pairs
    for job in 'capclust --capacity 5' 'capclust --capacity 5 --model diameter' 'grasp-part --sizes equal'; do
        read -ra words <<<"$job -k 80 --effort 0.2"
        holds "$(figure objective "${words[@]}" pairs) < 1.15 * $(figure objective "${words[@]}" in)"
    done
}

@test "a sparse list and its whole matrix are the same distances" {
    scatter 400 | distmat --nearest 6 | awk -v OFS='\t' 'NR > 1 { $3 += ($1 > $2) } 1' >pairs
    awk -v OFS='\t' 'NR > 1 { d[$1, $2] = $3 } END { printf "id"; for (j = 1; j <= 400; j++) printf "\t%d", j; print ""
        for (i = 1; i <= 400; i++) { printf "%d", i
            for (j = 1; j <= 400; j++) printf "\t%s", i == j ? 0 : (i, j) in d ? d[i, j] : (j, i) in d ? d[j, i] : "inf"
            print "" } }' pairs >matrix
    run -0 --separate-stderr capclust -k 120 --effort 0.05 --plan plan pairs
    [[ $stderr == *"no distance is given for $(($(grep -o inf matrix | wc -l) / 2)) pairs"* ]]
    diff <(sed 1d plan | cut -f 1,4 | sort) <(capclust --evaluate --start-from plan matrix | sed 1d | cut -f 1,4 | sort)
}

@test "large gains and inf together do not hide the small distances" {
    local rests=()
    for large in 1000 1e4 1e9; do
        scatter 900 | awk -v large="$large" -v OFS='\t' 'NR > 1 { draw[NR] = $1 } END { print "from", "to", "distance"
            for (i = 0; i < 40; i++) for (j = 0; j < i; j++)
                print i, j, (i == j + 1 && j % 2 == 0 && j < 10 ? (j < 6 ? large : "inf") : draw[2 + n++] / 125) }' >in
        rests+=("$(awk "BEGIN { printf \"%.0f\", $(figure objective grasp-part -k 4 --sizes equal --maximize in) - 6 * $large }")")
    done
    [ "${rests[0]} ${rests[0]}" = "${rests[1]} ${rests[2]}" ]
}

@test "one far row does not spoil the other groups" {
    local costs=()
    for far in 1e5 1e13; do
        { scatter 99 && table "$far|0"; } >in
        costs+=("$(grasp-part -q -k 10 --sizes equal -p groups in | column_of cost | tr ' ' '\n' | sort -g | sed '$d' | paste -sd +)")
    done
    holds "${costs[1]} < 1.1 * (${costs[0]})"
}

@test "the bound knows that the open sites must hold the demand" {
    scatter 61 >in
    scatter 12 | awk -v OFS='\t' '{ print NR == 1 ? "id" : "s" NR, $2, $1, NR == 1 ? "capacity\tcost" : "20\t100000" }' |
        sed '1s/y\tx/x\ty/' >sites
    holds "$(figure bound capclust --sites sites --effort 0.01 in) > 400000"
}

# bats test_tags=large
@test "the centroid and the diameter have bounds that are near" {
    scatter 400 >in
    holds "$(figure gap capclust -k 10 --model centroid --effort 0.2 in) < 0.05"
    holds "$(figure gap capclust -k 10 --model centroid --effort 0.2 "$CITIES") < 0.15"
    holds "$(figure gap capclust -k 25 --model diameter --effort 0.2 in) < 0.15"
    scatter 3000 >in
    [ "$(figure status capclust -k 5 --model diameter in)" = optimal ]
}

# bats test_tags=large
@test "a median of many rows keeps a near bound, and the same plan on any number of threads" {
    scatter 7000 >in
    capclust -k 60 --effort 0.3 -j 1 --summary summary in >one
    capclust -k 60 --effort 0.3 -j 3 in | cmp - one
    holds "$(column_of gap <summary) < 0.005"
}

# The allocator of the sanitizer, unlike that of the C library, can hang in the fork of a process with threads.
# bats test_tags=unsanitized
@test "many small parts get the same plans side by side, and in order" {
    scatter 240 | awk -v OFS='\t' '{ print $0, NR == 1 ? "part" : NR % 30 }' >in
    for job in 'capclust --capacity 5' 'capclust --model centroid' 'grasp-part'; do
        read -ra words <<<"$job -q -k 2 --effort 0.05 --by part"
        "${words[@]}" -j 4 in >together
        "${words[@]}" -j 1 in | cmp - together
        diff <(awk '$3 == 7 { print $4, $NF }' together) <(awk 'NR == 1 || $3 == 7' in | "${words[@]}" | awk 'NR > 1 { print $4, $NF }')
    done
}

@test "a sweep that keeps no plans has the same groups and summary" {
    kcenter-line -k 1:3 --groups groups --summary summary "$TOY" >/dev/null
    kcenter-line -k 1:3 -p groups "$TOY" | cmp - groups
    kcenter-line -k 1:3 -p summary "$TOY" | cut -f 1-6,8- | diff - <(cut -f 1-6,8- summary)
}
