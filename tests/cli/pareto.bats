#!/usr/bin/env bats
load ../helper

offers() {
    table 'id|cost|time' 'a|1.50|9' 'b|3|3' 'c|4|4' 'd|3|3' 'e|9|1' 'f|9|2'
}

@test "the front keeps its rows unchanged and in order, equal ones too" {
    offers | pareto | is_table 'id|cost|time' 'a|1.50|9' 'b|3|3' 'd|3|3' 'e|9|1'
    [ "$(offers | pareto --unique | column_of id)" = 'a b e' ]
    [ "$(offers | pareto --max cost --min time | column_of id)" = e ]
    [ "$(offers | pareto --max cost,time | column_of id)" = 'a c f' ]
    [ "$(offers | pareto --min cost | column_of id)" = a ]
}

@test "--rank numbers the fronts, and renames an older rank" {
    [ "$(offers | pareto --rank | column_of rank)" = '1 1 2 1 1 2' ]
    offers | pareto --rank | pareto --rank --min time | head -2 |
        is_table 'id|cost|time|old_rank|rank' 'a|1.50|9|1|5'
}

@test "--by keeps fronts apart, and their rows in order" {
    table 'shop|v|w' 'n|2|2' 's|5|5' 'n|1|1' 's|6|4' 'n|0|3' >in
    [ "$(pareto --by shop in | column_of v)" = '5 1 6 0' ]
    pareto --by shop --hypervolume 10 in | is_table 'shop|hypervolume' 'n|88' 's|29'
}

@test "--epsilon keeps one row of each box that no other beats" {
    table 'v|w' '0.1|9' '0.29|5.5' '0.22|5.6' '0.3|4.9' '0.45|4.1' >in
    [ "$(pareto --epsilon 0.1,1 in | column_of v)" = '0.1 0.22 0.3' ]
    refuses '--epsilon has 3 numbers, but the objectives are "v", "w"' pareto -q --epsilon 1,2,3 in
}

@test "--knee finds the bend, or says that there is none" {
    [ "$(offers | pareto --knee | column_of id)" = b ]
    table 'v|w' '0|10' '8|8' '10|0' >in
    warns 'a front has no knee, as no row lies below the line between its ends; its first row on that line is written' \
        pareto --min v,w --knee in
}

@test "--hypervolume takes its point in the order of the options" {
    [ "$(table 'v|w' '1|5' '2|7' | pareto --max w --min v --hypervolume -1,4 | column_of hypervolume)" = 22 ]
    [ "$(table 'v|w' | pareto --hypervolume 1,1 | column_of hypervolume)" = 0 ]
}

@test "a summary trades k against the objective, by its sense and for each problem" {
    table 'city|k|groups|objective|bound|gap|status|seconds|sense' 'x|1|1|5|||feasible|9|max' \
        'x|2|2|4|||feasible|1|max' 'x|3|3|8|||feasible|1|max' 'y|4|4|1|||feasible|1|max' >in
    [ "$(pareto in | column_of k)" = '1 3 4' ]
}

@test "rows with a missing objective are skipped, with one warning" {
    table 'v|w' '1|inf' '|0' '2|2' '0|NaN' >in
    warns 'in:3: an objective is missing; 2 such rows are skipped' pareto --min v,w in
    is_table 'v|w' '1|inf' '2|2' <<<"$output"
    table 'v|w' '1|2' '3|soon' >in
    refuses 'in:3: column "w": "soon" is not a number; --missing skip leaves out such rows' pareto --min v,w in
    warns 'in:3: an objective is missing; 1 such row is skipped' pareto --min v,w --missing skip in
    table 'v|w' '1|2' '3|' >in
    refuses 'in:3: column "w": "" is not a number; --missing skip leaves out such rows' pareto --min v,w --missing refuse in
}

@test "several files are one, each in its own form" {
    table 'id|v|w' >none
    table 'id|v|w' 'a|1|5' 'b|4|4' >first
    printf 'W;id;v\n2,5;c;3\n' >second
    pareto none first - none <second | is_table 'id|v|w' 'a|1|5' 'c|3|2.5'
    table 'id|v|x' 'z|0|0' >other
    refuses 'other: as in the first input: there is no column "w", only "id", "v", "x"' pareto -q first other
}

@test "an empty result keeps its header" {
    table 'v|w' | pareto | is_table 'v|w'
}

@test "a decimal mark that shows late is taken, unless it changes earlier rows" {
    { table 'id|v' && seq 30000 | sed 's/$/\t7/' && table 'z|0,5'; } | pareto | is_table 'id|v' 'z|0.5'
    { table 'id|v' 'a|1.234' && seq 30000 | sed 's/$/\t7/' && table 'z|0,5'; } >in
    refuses 'in: column "v": lines up to 30003 call for another decimal mark than those before; give --decimal comma or --decimal point' \
        pareto --min v in
    { table 'id|v' && seq 30000 | sed 's/$/\t7/' && table 'z|1,234'; } >in
    refuses 'in:30002: column "v": "1,234" may have a decimal comma or a mark between thousands; give --decimal comma or --decimal point' \
        pareto --min v in
}

@test "a long stream gives the rows of rank 1" {
    scatter 40000 | awk -v OFS='\t' 'NR == 1 { print "a", "b", "c", "d" } NR > 1 { print $1, $2, p, q; p = $2; q = ($1 * $2) % 97 }' | sed 2d >in
    for columns in a,b a,b,c a,b,c,d; do
        pareto --min $columns --rank in | awk -F '\t' 'NR == 1 || $5 == 1' | cut -f 1-4 >expected
        pareto --min $columns in | diff expected -
    done
}

@test "a column with leading zeros is no objective, with a warning" {
    table 'id|cost|t' 'a|12|1' 'b|05|2' >in
    warns_while_guessing 'in: column "cost" has codes with leading zeros, and is no objective; choose with --columns' pareto in
}

@test "--by takes 7.0 for 7, and an error names the option that was given" {
    table 'g|a|b' '7|1|1' '7.0|2|2' >in
    pareto --by g in | is_table 'g|a|b' '7|1|1'
    refuses 'in: --columns: there is no column "z", only "g", "a", "b"' pareto --columns z in
}

@test "summaries are gathered by name, and a column before k stays there" {
    table 'k|groups|objective|bound|gap|status|start_objective' '1|1|9|9|0|optimal|12' >first
    table 'town|k|groups|objective|bound|gap|status|objective_name' 'Ulm|1|1|20|20|0|optimal|median' \
        '|2|2|5|5|0|optimal|median' '|3|3|7|7|0|optimal|median' >second
    pareto first second | is_table 'town|k|groups|objective|bound|gap|status|start_objective|objective_name' \
        '|1|1|9|9|0|optimal|12|' 'Ulm|1|1|20|20|0|optimal||median' '|2|2|5|5|0|optimal||median'
    pareto --hypervolume 4,30 first second | is_table 'town|hypervolume' '|71' 'Ulm|30'
    run -2 pareto --min k,start_objective first second
    [[ $output == *start_objective* ]]
}

@test "summaries that cannot be compared are not compared in silence" {
    local header='k|groups|objective|bound|gap|status|objective_name'
    table "$header" '1|1|9|9|0|optimal|median' >first
    table "$header" '1|1|2|||invalid|median' >broken
    warns '1 plan with the status invalid is skipped' pareto first broken
    [ "$(column_of objective <<<"$output")" = 9 ]
    table "$header" '2|2|5|5|0|optimal|diameter' >other
    warns 'the summaries have different objectives; --by objective_name keeps them apart' pareto first other
    table 'k|groups|objective|bound|gap|status|sense' '2|2|5|5|0|optimal|max' >greatest
    run -2 pareto first greatest
    run -2 pareto greatest first
}
