#!/usr/bin/env bats
load ../helper

first_cities() {
    head -$(($1 + 1)) "$CITIES" | distmat --radius 3959 --round nearest
}

# bats test_tags=large
@test "the defaults reach all 29 published objectives" {
    sed 1d "$ROOT/examples/divisions/published.tsv" >published
    [ "$(wc -l <published)" = 29 ]
    while read -r n k sizes best _; do
        first_cities "$n" | grasp-part -k "$k" --sizes "$sizes" -p summary | column_of objective |
            diff <(echo "$best") -
    done <published
}

@test "the best grey pattern of 13 in 64 is found" {
    [ "$(distmat --grey 8x8 | grasp-part --sizes 13 --leave-out -p summary | column_of objective)" = 1855928 ]
}

@test "--method grasp hits the best about as often as published" {
    # The paper has 467 and 6982 in 10,000.
    for case in '10 free 20 80' '8 equal 620 780'; do
        read -r k sizes low high <<<"$case"
        first_cities 40 | grasp-part -v -k "$k" --sizes "$sizes" --method grasp --restarts 1000 2>said >plan
        hits=$(sed -n 's/^grasp-part: \([0-9]*\) of 1000 restarts reached the best objective$/\1/p' said)
        ((low <= hits && hits <= high))
    done
}

@test "points give the same plan as their matrix" {
    cmp <(grasp-part -k 7 --radius 3959 --round nearest "$CITIES" | cut -f 1,4-) \
        <(first_cities 100 | grasp-part -k 7 | cut -f 1,4-)
}

@test "group g has the g-th size of a list" {
    [ "$(grasp-part --sizes 10,60,30 -p groups "$CITIES" | column_of count)" = '10 60 30' ]
    [ "$(grasp-part --sizes 1:3,90:99 -p groups "$CITIES" | column_of count)" = '3 97' ]
    [ "$(grasp-part -k 3 --sizes equal -p groups "$CITIES" | cut -f 2 | sort | xargs)" = '33 33 34 count' ]
}

@test "rows left out have no group" {
    six_rows | grasp-part -k 2 --sizes 2 --leave-out | cut -f 1,4- |
        is_table 'id|group|cost' 'a||' 'b|1|3' 'c|2|3' 'd|1|3' 'e|2|3' 'f||'
}

@test "--maximize mixes" {
    table v 0 1 10 11 | grasp-part -k 2 --sizes equal --maximize -p summary >result
    [ "$(column_of objective <result) $(column_of sense <result)" = '40 max' ]
}

@test "an asymmetric matrix counts both ways" {
    table 'id|a|b|c' 'a|0|1|4' 'b|9|0|6' 'c|4|6|0' | grasp-part -k 2 |
        is_table 'id|group|cost' 'a|1|4' 'b|2|0' 'c|1|4'
}

@test "unreachable pairs are never grouped" {
    table 'from|to|length' 'a|b|50' 'b|c|70' 'd|e|1' | distmat --edges >in
    [ "$(grasp-part -k 2 --maximize in | column_of group)" = '1 1 1 2 2' ]
    has_no_plan 'one group must hold all rows, but some are infinitely far apart; two such rows are "d" and "a"' grasp-part -k 1 in
    has_no_plan 'every plan puts rows that are infinitely far apart in one group; give more groups or other sizes; two such rows are "d" and "a"' \
        grasp-part --sizes 4,1 in
    [ "$(grasp-part --sizes 4,1 -p summary in | column_of status)" = infeasible ]
    has_no_plan 'every plan found puts rows that are infinitely far apart in one group; give more groups or other sizes, or try --exact; two such rows are "d" and "a"' \
        grasp-part --sizes 4,1 --method grasp in
    has_no_plan 'every plan found puts rows that are infinitely far apart in one group; give more groups or other sizes, or allow more time; two such rows are "d" and "a"' \
        grasp-part --sizes 4,1 --exact -t 0 in
}

@test "sizes that cannot be met get the arithmetic" {
    six_rows >in
    has_no_plan 'the sizes need 5 + 4 = 9 rows, but there are 6' grasp-part --sizes 5,4 in
    has_no_plan 'the sizes need at least 3 x 3 = 9 rows, but there are 6' grasp-part -k 3 --sizes 3:4 in
    has_no_plan 'the sizes hold at most 2 + 3 = 5 rows, but there are 6; --leave-out leaves out the other 1' \
        grasp-part --sizes 1:2,3 in
    has_no_plan '7 groups need at least 7 rows, but there are 6' grasp-part -k 7 in
    refuses '-k is 3, but --sizes lists 2 groups' grasp-part -k 3 --sizes 3,3 in
    refuses 'give the number of groups with -k, or a list of --sizes; see grasp-part --help' grasp-part in
}

@test "--write-qap writes the flows and the distances" {
    table v 0 1 5 >in
    grasp-part -k 2 --sizes equal --write-qap - in |
        is_table 3 '' '0 1 0' '1 0 0' '0 0 0' '' '0 1 5' '1 0 4' '5 4 0'
    table 'x|y' '0|0' '1|1' >points
    warns '--write-qap: the distances have decimals, but most QAP solvers read only integers; give --round nearest, in a unit that is fine enough' \
        grasp-part --sizes 1,1 --write-qap qap points
    refuses '--write-qap needs fixed or equal --sizes' grasp-part -q -k 2 --sizes 1:3 --leave-out --write-qap qap in
    refuses 'give either --write-qap or --write-lp' grasp-part --sizes 2,1 --write-qap qap --write-lp lp in
    refuses '--write-qap does not solve, so there is no table for plan' grasp-part --sizes 2,1 --write-qap qap --plan plan in
}

@test "equal points are split with a proof" {
    { echo v && yes 7 | head -2000; } | grasp-part -k 3 --sizes equal -t 1000 -p summary >result
    [ "$(column_of objective <result) $(column_of status <result)" = '0 optimal' ]
}

# Synthetic clusters of one size, far apart on a grid, with their rows interleaved.
planted() {
    scatter $(($1 * $2)) | awk -v k="$1" -v OFS='\t' 'NR == 1 { print $0, "truth"; next }
        { c = NR % k; print $1 + 4000 * (c % 7), $2 + 4000 * int(c / 7), c }'
}

# bats test_tags=large
@test "planted clusters are found by the coarse model, by regions and with no stored matrix" {
    for case in '25 90 equal' '8 700 free' '280 6 equal' '280 6 4:9'; do
        read -r k size sizes <<<"$case"
        planted "$k" "$size" | grasp-part -k "$k" --sizes "$sizes" --effort 0.3 | cut -f 3,4 | sort -u >pairs
        [ "$(wc -l <pairs)" = $((k + 1)) ]
    done
}

@test "regions may leave rows out and maximise" {
    scatter 2000 >in
    for sense in --seed=1 --maximize; do
        grasp-part -k 210 --sizes 3 --leave-out "$sense" -t 0 in >first
        grasp-part -k 210 --sizes 3 --leave-out "$sense" --start-from first --effort 0.1 -p summary in >result
        awk -F '\t' 'NR == 2 { exit !($8 == "min" ? $3 < 0.8 * $9 : $3 > 1.2 * $9) }' result
    done
}

@test "a start is fitted to nested ranges of sizes" {
    table 'v|today' '0|A' '0|A' '0|A' '10|B' '30|C' '30|C' '30|C' '30|C' '30|C' >in
    [ "$(grasp-part --sizes 1:7,3,1:7 --start today -t 0 -p groups in | column_of cost)" = '0 0 0' ]
}

@test "the farthest pair is found, even if no sampled row is near it" {
    { table 'x|y' '0|0' '-100|0' '100|0' && scatter 100 | sed '1d; s/[0-9][0-9]*/0.&/g' && table '0|99'; } >in
    grasp-part --sizes 2 --leave-out --maximize --metric sqeuclidean --effort 0.1 -p groups in >result
    [ "$(column_of diameter <result)" = 40000 ]
}

@test "regions go on after the last huge distance has gone" {
    scatter 1400 | distmat --bare | awk -F '\t' -v OFS='\t' \
        'NR > 1 { for (c = 2; c <= NF; c++) if (c != NR && (c + NR) % 31 == 0) $c = "1e20" } 1' >in
    grasp-part -k 350 --sizes 4 --effort 0.2 --plan old in >result
    grasp-part -k 350 --sizes 4 --effort 0.2 --start-from old -p summary in >result
    awk -F '\t' 'NR == 2 { exit !($9 < 1.02 * $3) }' result
}

@test "a forgotten -k or --sizes gets a hint" {
    six_rows >in
    has_no_plan 'the sizes hold 2 rows, but there are 6; -k 3 makes enough groups; --leave-out leaves out the other 4' \
        grasp-part --sizes 2 in
    warns 'with free sizes, --leave-out leaves one row in each group; give --sizes' grasp-part -k 2 --leave-out in
}

@test "unequal sizes get the same objective from every seed" {
    for seed in 1 2 3 4 5 6; do
        grasp-part --sizes 3,4,5,6,7,8,9,10,11,12,25 --round nearest -s $seed -p summary "$CITIES" |
            column_of objective
    done | sort -u | diff <(echo 487714) -
}

@test "--exact proves published objectives, with no help from the search" {
    for case in '40 8 equal 44976' '50 5 equal 182112' '50 25 equal 6782' '50 2 free 797668' '40 5 free 89530' '100 10 equal 276122'; do
        read -r rows k sizes best <<<"$case"
        head -n $((rows + 1)) "$CITIES" |
            grasp-part --radius 3959 --round nearest -k "$k" --sizes "$sizes" --exact --method grasp --restarts 1 -p summary |
            cut -f 3-6 | is_table 'objective|bound|gap|status' "$best|$best|0|optimal"
    done
}

@test "--exact gives the same plan on any number of threads" {
    scatter 45 >in
    cmp <(grasp-part --sizes 5,7,9,11,13 --exact --effort 0.001 -j 1 in) <(grasp-part --sizes 5,7,9,11,13 --exact --effort 0.001 -j 3 in)
}

@test "bounds hold for distances that underflow" {
    table 'id|a|b|c|d|e' 'a|0|1e-310|1e-310|1|1e-310' 'b|1e-310|0|1e-310|1|1' 'c|1e-310|1e-310|0|1e-310|1' \
        'd|1|1|1e-310|0|1e-310' 'e|1e-310|1|1|1e-310|0' >in
    [ "$(timeout 60 grasp-part -k 2 --exact -p summary in | column_of status)" = optimal ]
    table 'x|y' '.538|1.922' '1.267|1.085' '2.306|3.266' '3.248|2.255' '2.788|1.544' '1.065|1.822' '2.02|3.067' '1.372|1.851' |
        sed 's/[0-9.][0-9.]*/&e-162/g' >in
    best=$(grasp-part -k 4 --sizes 2 --maximize -p summary in | column_of objective)
    grasp-part -k 4 --sizes 2 --maximize --method grasp --restarts 1 -p summary in | column_of bound |
        awk -v best="$best" '{ exit !($1 >= best) }'
}

@test "one larger group among diverse ones hardly loosens the bound" {
    scatter 301 | grasp-part -k 30 --sizes equal --maximize --effort 0.02 -p summary | column_of gap |
        awk '{ exit !($1 > 0 && $1 < 0.05) }'
}

@test "large problems get a bound, about the same from points and from their matrix" {
    scatter 1500 >in
    for options in '--sizes equal' '--sizes free' '--sizes 20 --leave-out'; do
        read -ra words <<<"-k 30 --effort 0.02 -p summary --digits 5 $options"
        grasp-part "${words[@]}" in >summary
        distmat in | grasp-part "${words[@]}" | column_of bound |
            awk -v other="$(column_of bound <summary)" '{ exit !(other <= $1 && other > 0.99 * $1) }'
        column_of gap <summary | awk '{ exit !($1 > 0 && $1 < 0.4) }'
    done
    grasp-part -k 30 --sizes equal --maximize --effort 0.02 -p summary in | column_of gap | awk '{ exit !($1 > 0 && $1 < 0.01) }'
}

@test "cbc finds our objective on the written program" {
    table 'id|a|b|c|d|e|f' 'a|0|4|-2|9|inf|3' 'b|5|0|7|1|8|6' 'c|1|7|0|3|2|-4' 'd|9|2|3|0|5|8' 'e|inf|8|6|5|0|1' 'f|3|6|2|7|1|0' >in
    for options in '--sizes 4,2' '-k 3' '-k 2 --sizes equal --maximize' '--sizes 1:2,2:5' '--sizes 2,2 --leave-out' \
        '--sizes 1:3,1:2 --leave-out --maximize'; do
        read -ra words <<<"$options"
        [ -z "$(grasp-part "${words[@]}" --write-lp model.lp in)" ]
        theirs=$(cbc model.lp ratioGap 0 solve | sed -n 's/^Objective value: *//p')
        grasp-part "${words[@]}" -p summary in | awk -v theirs="$theirs" 'END { exit $3 != ($8 == "max" ? -theirs : theirs) }'
    done
    has_no_plan 'the sizes need 4 + 3 = 7 rows, but there are 6' grasp-part --sizes 4,3 --write-lp model.lp in
}
