#!/usr/bin/env bats
# The forms that given distances may take.
load ../helper

is_the_matrix() {
    distmat --bare "$@" | is_table 'id|a|b|c' 'a|0|1|2' 'b|1|0|3' 'c|2|3|0'
}

@test "columns may come in any order, after ordinary ones" {
    table 'id|demand|c|a|b' 'a|7|2|0|1' 'b|8|3|1|0' 'c|9|0|2|3' >in
    is_the_matrix in
    [ "$(grasp-part -k 2 in | head -2)" = "$(table 'id|demand|group|cost' 'a|7|1|1')" ]
}

@test "the corner may be empty or missing" {
    table '|a|b|c' 'a|0|1|2' 'b|1|0|3' 'c|2|3|0' | is_the_matrix
    table 'a|b|c' 'a|0|1|2' 'b|1|0|3' 'c|2|3|0' | is_the_matrix
}

@test "either triangle will do, with or without its diagonal" {
    table 'id|a|b|c' 'a|0||' 'b|1|0|' 'c|2|3|0' | is_the_matrix
    table 'id|a|b|c' 'a|0' 'b|1|0' 'c|2|3|0' | is_the_matrix
    table 'id|a|b|c' 'a' 'b|1' 'c|2|3' | is_the_matrix
    table 'id|a|b|c' 'a|-|1|2' 'b||-|3' 'c|||-' | is_the_matrix
    table 'id|a|b|c' 'a|0|1|2' 'b|0|3' 'c|0' | is_the_matrix
}

@test "a bare square of numbers is a matrix" {
    table '0|1|2' '1|0|3' '2|3|0' | distmat --no-header | is_table 'id|1|2|3' '1|0|1|2' '2|1|0|3' '3|2|3|0'
}

@test "a long table is mirrored where it gives one way only" {
    table 'from|to|distance' 'a|b|1' 'a|c|2' 'c|b|3' | is_the_matrix
    table 'p|q|minutes' 'a|b|1' 'a|c|2' 'c|b|3' | is_the_matrix --pairs
    table 'from|to|distance' 'a|b|1' 'b|a|5' | distmat | is_table 'id|a|b' 'a|0|1' 'b|5|0'
}

@test "a pair that is not given is unreachable, with a warning" {
    table 'from|to|distance' 'a|b|1' 'c|b|3' >in
    warns 'in: no distance is given for 1 pair, such as "a" and "c"; it is taken for inf' distmat in
    [ "$(column_of a <<<"$output")" = '0 1 inf' ]
}

@test "a long table may hold several problems" {
    table 'day|from|to|distance' 'mo|a|b|1' 'tu|a|b|5' | grasp-part -k 1 --by day |
        is_table 'day|id|group|cost' 'mo|a|1|1' 'mo|b|1|1' 'tu|a|1|5' 'tu|b|1|5'
}

@test "what is nearly a matrix is refused" {
    table 'id|a|b|c' 'a|0|1|2' 'b|1|0|3' >in
    refuses 'in: the table is nearly a distance matrix, but the column "c" has no row; if it holds points, give --columns' distmat in
    table 'id|a|b' 'a|0|1' 'b|1|0' 'c|2|3' >in
    refuses 'in:4: the table is nearly a distance matrix, but the row "c" has no column; if it holds points, give --columns' distmat in
    table 'id|p1|p2|p3' 'p2|1|0|3' 'p3|2|3|0' >in
    refuses 'in: the table is nearly a distance matrix, but the column "p1" has no row; if it holds points, give --columns' distmat in
}

@test "a repeated id, a row that is cut off and a contradiction are refused" {
    table 'id|a|b|a' 'a|0|1|2' 'b|1|0|3' 'a|2|3|0' >in
    refuses 'in:4: the id "a" is also on line 2; make it unique, or number the rows with -c id=' distmat in
    table 'id|a|b|c' 'a|0|1|2' 'b|1|0' 'c|2|3|0' >in
    refuses 'in:3: column "c": the distance is missing; write inf if there is no way' distmat in
    table 'from|to|distance' 'a|b|1' 'a|b|2' >in
    refuses "in:3: column \"distance\": \"2\" differs from the same pair's distance on an earlier line" distmat in
}

@test "a triangle may be filled with NA, or with zeros and a warning" {
    table 'id|a|b|c' 'a|0|NA|NA' 'b|1|0|NA' 'c|2|3|0' | is_the_matrix
    table 'id|a|b|c' 'a|0|0|0' 'b|1|0|0' 'c|2|3|0' >in
    warns 'in: one triangle of the matrix is all zeros, and is taken for empty' distmat in
    is_the_matrix -q in
}

@test "a zero diagonal shows a matrix whose columns were renamed" {
    for header in '|V1|V2|V3' 'id|A|B|C' 'id|a|b|c.1'; do
        table "$header" 'a|0|1|2' 'b|1|0|3' 'c|2|3|0' >in
        warns 'in: the last columns are not named after the rows, but their zero diagonal shows a matrix; if the table holds points, give --columns' distmat in
        is_the_matrix -q in
    done
    table 'a|b|c' '0|1|2' '1|0|3' '2|3|0' | is_the_matrix
    table 'a|0|1|2' 'b|1|0|3' 'c|2|3|0' | is_the_matrix --no-header
    [ "$(table 'x|y|z' '0|3|4' '1|0|3' '4|3|0' | distmat --metric manhattan | column_of 1)" = '0 5 8' ]
}

@test "distances are never taken for coordinates or for a header" {
    table 'id|D|C|B|A' 'a|1|2|3|0' 'b|4|5|0|3' 'c|6|0|5|2' 'd|0|6|4|1' >in
    refuses 'in: the table is nearly a distance matrix, but its last columns are not named after its rows; if it holds points, give --columns' distmat in
    table 'id|a|note|b' 'a|0|x|1' 'b|1|y|0' >in
    refuses 'in: the table is nearly a distance matrix; move the column "note" before the distances' distmat in
    table 'origin|destination|p|q' 'a|b|2|5' >in
    refuses 'in: there is no column "distance"; name it with -c distance=NAME among "origin", "destination", "p", "q"' distmat in
    table '0|1|5' '1|0|7' '5|7|0' >in
    refuses 'in: the first line holds numbers where names should be; if it is a row, give --no-header' distmat in
    table '1|2|2' '2|3|3' >in
    refuses 'in: the first line holds numbers where names should be; if it is a row, give --no-header' distmat --edges in
}

@test "distances read the same on the fast path as beside an unusual cell" {
    scatter 60 | distmat --bare --digits 15 >in
    distmat --digits 15 in | diff in -
    sed '2,$s/\t/\t+/' in | distmat --digits 15 | diff in -
    sed 'y/\t./;,/' in | distmat --digits 15 | diff in -
}
