#!/usr/bin/env bats
# Rows with an empty or unreadable cell that is needed.
load ../helper
load ../jobs

# Puts a copy of the file's first row before it, with another name and this in the column.
spoil() {
    awk -F '\t' -v OFS='\t' -v column="$2" -v cell="$3" 'NR == 2 { row = $0; $1 = "spoilt"; $column = cell; print; $0 = row } 1' "$1"
}

@test "a skipped row counts in no total, and keeps its place in the plan" {
    for case in 'points 2 grasp-part -k 2' 'points 4 capclust -k 2 --capacity 6' 'points 3 netfac -k 2 --net net' 'prices 2 kcenter-line -k 2' \
        'prices 3 kcenter-line -k 2 --relative' 'demand 3 lotfit -k 2 --total 5%'; do
        read -r file column job <<<"$case"
        read -ra words <<<"$job"
        for cell in '' NULL 'to do'; do
            spoil "$file" "$column" "$cell" >in
            run -2 "${words[@]}" in
            [[ $output == *'in:2: column '*'; --missing skip leaves out 1 such row' ]]
            run -0 --separate-stderr "${words[@]}" --missing skip --groups groups --summary summary in
            # shellcheck disable=SC2154 # Bats sets it
            [[ $stderr == *': warning: in:2: '*'; 1 row is left out' ]]
            $job -p groups "$file" | diff - groups
            [ "$(column_of left_out <summary)" = 1 ]
            [ "$(column_of group <<<"$output")" = " $($job "$file" | column_of group)" ]
            [[ $(column_of reason <<<"$output") == *' is '* ]]
            echo "$output" >plan
            silently planreport --groups groups --summary summary plan >page
            run ! grep -i '\bnan\b' page
            $job -q --missing skip --evaluate -p summary plan | column_of status | grep -x feasible
        done
    done
}

@test "a model has only the other rows" {
    spoil points 2 '' >in
    for job in 'grasp-part -k 2 --write-lp -' 'grasp-part --sizes 2,3 --write-qap -' 'capclust -k 2 --write-lp -'; do
        $job -q --missing skip in | diff <($job -q points) -
    done
}

@test "rows keep their numbers, in the input and in side files" {
    table 'x|y' '0|0' '|1' '3|4' >in
    distmat -q --bare --missing skip in | is_table 'id|1|3' '1|0|5' '3|5|0'
    table 'x|y|capacity' '|1|9' '3|4|7' >sites
    capclust -q -k 1 --missing skip --sites sites -p groups in | cut -f 2,4,5 | is_table 'count|capacity|center' '2|7|2'
}

@test "left_out is counted for each value of --by, and a table with no other row is refused" {
    table 'day|x|y|reason' 'mo|0|0|new' 'mo||0|' 'tu|1|1|' 'we|||' >in
    capclust -q -k 1 --by day --missing skip --plan plan -p summary in | cut -f 1,11 | is_table 'day|left_out' 'mo|1' 'tu|0'
    cut -f 4,5,8 plan | is_table 'reason|group|new_reason' 'new|1|' '||x is missing' '|1|' '||x is missing'
    table 'lat|lon' '|1' >in
    refuses 'in:2: lat is missing, and --missing skip leaves no row at all' capclust -k 1 --missing skip in
}

@test "mean fills in a feature, and nothing else" {
    table 'id|age|score' 'a|20|1' 'b|NA|1' 'c|40|1' >in
    warns 'in: column "age": its mean of 30 stands in for 1 cell' distmat --columns age,score --missing mean in
    [ "$(column_of a <<<"$output")" = '0 10 20' ]
    [ "$(column_of age <<<"$output")" = '20 NA 40' ]
    table 'lat|lon|price' '1|1|1' '|1|' >in
    refuses 'in:3: column "lat": "" is not a number; no mean can stand in for it, but --missing skip leaves out 1 such row' capclust -k 1 --missing mean in
    refuses 'in:3: column "price": "" is not a number; no mean can stand in for it, but --missing skip leaves out 1 such row' kcenter-line -k 1 --missing mean in
}

@test "a row with no geometry has no place, on the map too" {
    table 'id|geom' 'a|SRID=4326;POINT (1 1)' 'b|\N' 'c|POINT EMPTY' 'd|SRID=4326;POINT (1 2)' >in
    refuses 'in:3: column "geom": "\N" is not a place; --missing skip leaves out 2 such rows' capclust -k 1 in
    [ "$(capclust -q -k 1 --missing skip in | silently planreport --format geojson | grep -c '"geometry":null')" = 2 ]
    table 'id|wkt' '1|\N' '2|NULL' '3|NA' '4|LINESTRING (0 0,9 0)' >holes
    warns 'holes: skipped 3 geometries that are no lines' netfac -k 1 --net holes points
}

@test "lotdemand passes over sales, and lotfit over branches of a long table" {
    { cat sales && table 'p||M|2026-03-02|1' 'p|Ulm|M|someday|1' 'p|Ulm|M|2026-03-02|NULL'; } >in
    warns 'in:6: branch is missing; 3 rows are left out' lotdemand --days 5 --missing skip in
    diff <(lotdemand --days 5 sales) <(echo "$output")
    table 'branch|size|demand' 'a|S|1' 'a|M|2' 'b|S|1' 'b|M|' >in
    refuses 'in:5: column "demand": "" is not a number; --missing skip leaves out 1 such row' lotfit -k 1 in
    lotfit -q -k 1 --missing skip in | cut -f 1,5,11 | is_table 'branch|lot|reason' 'a|1-2|' 'b||demand is missing'
}
