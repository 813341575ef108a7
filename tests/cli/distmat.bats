#!/usr/bin/env bats
load ../helper

between() {
    distmat --long "$@" | sed -n 2p | cut -f 3
}

@test "each metric gives its distance" {
    table 'x|y' '1|0' '4|4' >in
    [ "$(between in)" = 5 ]
    [ "$(between in --metric sqeuclidean)" = 25 ]
    [ "$(between in --metric manhattan)" = 7 ]
    [ "$(between in --metric chebyshev)" = 4 ]
    [ "$(between in --metric minkowski --power 3)" = 4.497941445 ]
    [ "$(between in --metric cosine)" = 0.2928932188 ]
    refuses '--metric minkowski and --power go together' distmat --metric minkowski in
    refuses '--metric minkowski and --power go together' distmat --power 3 in
}

@test "the sphere has a unit or a radius" {
    table 'lat|lon' '0|0' '0|1' >in
    [ "$(between in)" = 111.1950802 ]
    [ "$(between in --unit m)" = 111195.0802 ]
    [ "$(between in --unit mi)" = 69.09341958 ]
    [ "$(between in --radius 1)" = 0.01745329252 ]
    [ "$(between in --columns lon,lat)" = 111.1950802 ]
    [ "$(between in --metric euclidean)" = 1 ]
    [ "$(table 'x|y' '0|60' '180|60' | between --metric haversine --columns x,y --radius 3)" = 3.141592654 ]
}

@test "what would overflow into inf is refused" {
    table 'x|y|weight' '0|0|1' '1|1|1e90' >in
    refuses '--power: the limit is 0.1' distmat --metric minkowski --power 0.0005 in
    refuses 'in:3: column "weight": "1e90" is over the limit of 1e30 for a weight' distmat --pair-weight sum in
}

@test "antipodes, poles, the date line and equal points are right" {
    [ "$(table 'lat|lon' '33.3|20' '-33.3|-160' | between --radius 1)" = 3.141592654 ]
    [ "$(table 'lat|lon' '90|0' '-90|13' | between --radius 1)" = 3.141592654 ]
    [ "$(table 'lat|lon' '90|0' '90|130' | between)" = 0 ]
    [ "$(table 'lat|lon' '12|180' '12|-180' | between)" = 0 ]
    [ "$(table 'lat|lon' '0|179.5' '0|-179.5' | between)" = 111.1950802 ]
    [ "$(table 'lat|lon' '48.1|11.6' '48.1|11.6' | between)" = 0 ]
}

@test "distances are rounded, then weighted" {
    table 'x|y|weight' '0|0|2' '2.5|0|0.25' >in
    [ "$(between in --round nearest)" = 3 ]
    [ "$(between in --round floor)" = 2 ]
    [ "$(between in --round nearest --pair-weight product)" = 1.5 ]
    [ "$(between in --pair-weight sum)" = 5.625 ]
}

@test "every numeric column with no role is a coordinate, and a warning names them" {
    table 'name|age|zip|score|demand' 'a|30|02134|1|5' 'b|33|10001|5|50' >in
    [ "$(between in 2>said)" = 5 ]
    [ "$(tail -1 said)" = 'distmat: warning: in: no column is named as a coordinate, so these count: "age", "score", but not "demand"; choose with --columns' ]
    [ "$(between in --columns demand)" = 45 ]
    [ "$(grasp-part -k 2 in | grasp-part -k 1:2 | sed 3q | between)" = 5 ]
}

@test "--to measures to another table, whose columns may be named otherwise" {
    table 'id|x|y' 'a|0|0' 'b|3|0' >in
    printf 'site;north;X\ns;4;3,0\n' >sites
    distmat --to sites -c to.y=north in | is_table 'id|x|y|s' 'a|0|0|5' 'b|3|0|4'
}

@test "--long writes pairs, all or the nearest" {
    table 'id|v' 'a|0' 'b|5' 'c|1' >in
    distmat --long in | is_table 'from|to|distance' 'a|b|5' 'a|c|1' 'b|a|5' 'b|c|4' 'c|a|1' 'c|b|4'
    distmat --long --nearest 1 in | is_table 'from|to|distance' 'a|c|1' 'b|c|4' 'c|a|1'
    distmat --nearest 2 --within 4 in | is_table 'from|to|distance' 'a|c|1' 'b|c|4' 'c|a|1' 'c|b|4'
}

@test "--nearest and --within agree with sorting all pairs, with a tree and without" {
    for options in '100 --round floor' '560 --round nearest' '560 --metric '{cosine,haversine,'minkowski --power 0.5'}; do
        read -ra words <<<"$options --digits 17 --columns x,y"
        scatter "${words[0]}" | awk -v OFS='\t' 'NR > 1 { $1 = $1 % 170 - 85.5 } 1' >in
        distmat --long "${words[@]:1}" in | sed 1d >all
        LC_ALL=C sort -s -k 1,1n -k 3,3g all | awk '++seen[$1] <= 7' >expected
        distmat --nearest 7 "${words[@]:1}" in | sed 1d | cmp expected -
        reach=$(sed -n '7s/.*\t//p' expected)
        distmat --within "$reach" "${words[@]:1}" in | sed 1d | cmp - <(awk -v reach="$reach" '$3 <= reach' all)
    done
}

@test "--edges finds shortest paths" {
    table 'from|to|length' 'a|b|1' 'b|c|2' 'a|c|9' 'a|b|4' >in
    distmat --edges in | is_table 'id|a|b|c' 'a|0|1|3' 'b|1|0|2' 'c|3|2|0'
    distmat --edges --directed in | is_table 'id|a|b|c' 'a|0|1|3' 'b|inf|0|2' 'c|inf|inf|0'
    table 'c|d|-1' >>in
    refuses 'in:6: column "length": "-1" is negative; if it means that there is no route, give --no-route -1' distmat --edges in
    [ "$(distmat --edges --no-route -1 in | column_of d)" = 'inf inf inf 0' ]
}

@test "--grey wraps round, and rounds a half down" {
    [ "$(distmat --grey 8x8 | column_of c1 | cut -d ' ' -f 1-10)" = \
        '0 100000 25000 11111 6250 11111 25000 100000 100000 50000' ]
    [ "$(distmat --grey 16x16 | column_of c1 | cut -d ' ' -f 9)" = 1562 ]
}

@test "threads do not change the output" {
    scatter 700 >in
    cmp <(distmat -j 1 in) <(distmat -j 5 in)
}
