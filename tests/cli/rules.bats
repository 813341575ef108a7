#!/usr/bin/env bats
# A planner's rules, and the names that groups inherit from a start.
load ../helper

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    table 'id|x|y|demand|chain|rival|rep|key' 'a|0|0|4|||Ann|yes' 'b|2|1|3|||Ann|' 'c|1|4|5|u||Ann|' 'd|4|3|2|||Ann|no' \
        'e|6|1|4|||Ann|yes' 'f|10|0|3||v|Bo|' 'g|12|3|2|u||Bo|0' 'h|11|5|3||v|Bo|' >in
    table 'id|x|y|old' 'Ann|2|2|yes' 'Bo|11|3|' 'Cy|50|50|yes' >sites
    table 'x1|y1|x2|y2' '0|2|12|2' >net
}

# Synthetic accounts with two sums and two categories.
accounts() {
    scatter "$1" | awk 'NR == 1 { print $0 "\tdemand\tvolume\tsex\tsite"; next }
        { print $0 "\t" 1 + $1 % 19 "\t" 1 + $2 % 37 "\t" ($1 < 500 ? "f" : "m") "\ts" $2 % 3 }'
}

@test "rules that clash are named, with their rows" {
    has_no_plan 'under --capacity, no group has room for more than 6 of demand, but there are 7 in the linked rows "c" and "g"' \
        capclust -k 5 --capacity 6 --together chain in
    has_no_plan '--apart parts two rows that are linked together: "c" and "g"' grasp-part -k 2 --together chain --apart chain in
    has_no_plan '--apart needs 5 groups, not 4, for "a", "b", "c", "d" and "e"' netfac --net net -k 4 --apart rep in
    has_no_plan 'under --capacity, "Ann" has room for only 7 of demand, but there are 8 in what is pinned there: "a" and "e"' \
        capclust -q -k 4 --capacity 7 --start rep --pin key in
    has_no_plan 'under --capacity, 1 would be too few, and 2 groups need 28 of demand, but there are only 26' capclust -k 3 --capacity 14:15 in
    has_no_plan '--keep-open marks 2 sites, but there may be only 1' capclust -k 1 --sites sites --keep-open old in
    has_no_plan 'no site that is allowed is within --max-distance of "e"' capclust --sites sites --max-distance 4 in
    has_no_plan '--pin holds two rows in "Ann" and "Bo", but links put them together: "c" and "g"' capclust -q -k 2 --start rep --pin id --together chain in
    [ "$(capclust -k 3 --capacity 14:15 -p summary in | column_of status)" = infeasible ]
}

@test "a rule that a tool or a model cannot keep is refused" {
    refuses '--max-distance is not an option; see netfac --help' netfac --net net -k 2 --max-distance 3 in
    refuses '--move-cost is not for --model diameter' capclust -k 2 --model diameter --start rep --move-cost 1 in
    refuses '--method grasp is the published heuristic, which keeps no rule but --sizes' grasp-part -k 2 --method grasp --apart rival in
    refuses '--pin needs a start; give it with --start or --start-from' capclust -k 2 --pin key in
    refuses '--balance: "rep" has no numbers; to spread its values, give it with no percentage' capclust -k 2 --balance rep=10% in
    refuses '--slack goes with --balance' capclust -k 2 --slack 1 in
    refuses 'give either --leave-out or --penalty' capclust -k 2 --leave-out --penalty 1 in
    refuses '--balance: "demand=10" is not a column and a percentage, such as revenue=10%' capclust -k 2 --balance demand=10 in
}

@test "no rule is switched on by a column's name" {
    sed '1s/chain/together/; 1s/rival/apart/; 1s/key/pin/' in | capclust -k 2 --start rep | has_groups 1 1 1 1 1 2 2 2
}

@test "links come from a file too, where an unknown id brings a warning" {
    table 'from|to|link' 'a|b|apart' 'b|h|Together' 'a|z|apart' >links
    warns 'links:4: "z" is no id in in; 1 such link is passed over' capclust -k 2 --links links in
    has_groups 1 2 1 1 1 2 2 2 <<<"$output"
    table 'from|to|link' 'a|b|near' >links
    refuses 'links:2: column "link": "near" is neither together nor apart' capclust -k 2 --links links in
}

# bats test_tags=large
@test "tight rules get a plan" {
    accounts 300 >many
    for solver in capclust 'capclust --model diameter' 'capclust --model centroid' grasp-part 'netfac --net net'; do
        for rules in demand=0.5%,volume=0.5% sex,site; do
            $solver -q -k 6 --balance $rules --effort 0.05 many >plan
            $solver -q -k 6 --balance $rules --evaluate plan >/dev/null
        done
    done
}

# bats test_tags=large
@test "with many groups and little effort, a plan under rules is still compact" {
    accounts 6000 >many
    free=$(capclust -k 200 --effort 0.02 -p summary many | column_of objective)
    ruled=$(capclust -k 200 --capacity 200:400 --limit volume=750 --effort 0.02 -p summary many | column_of objective)
    [ "${ruled%.*}" -lt $((${free%.*} * 12 / 10)) ]
}

# bats test_tags=threads
@test "under rules too, threads do not change the plan" {
    accounts 400 >many
    for solver in capclust grasp-part; do
        cmp <($solver -k 40 --balance demand=10% --effort 0.02 -j 1 many) <($solver -k 40 --balance demand=10% --effort 0.02 -j 3 many)
    done
}

@test "groups inherit the start's names and numbers" {
    capclust -q -k 2 --balance demand=10% --start rep --pin key --summary summary --groups groups in >plan
    [ "$(column_of group_name <plan)" = 'Ann Ann Bo Ann Ann Bo Bo Bo' ]
    [ "$(column_of group_name <groups),$(column_of moves <summary)" = 'Ann Bo,1' ]
    sed 's/Ann/2/; s/Bo/1/' in >numbered
    for solver in capclust 'netfac --net net' 'grasp-part --sizes 3:5'; do
        $solver -k 2 --start rep numbered | column_of group | grep -x '2 2 2 2 . 1 1 1'
    done
    [ "$(capclust -k 2 --start-from plan in | column_of start_group)" = 'Ann Ann Bo Ann Ann Bo Bo Bo' ]
}

@test "a judged plan's moves are counted from its start_group" {
    capclust -q -k 2 --balance demand=10% --start rep --pin key in >plan
    [ "$(capclust --evaluate --start-from plan -p summary in | column_of moves)" = 1 ]
    run -1 capclust --evaluate --start group_name --max-moves 0 -p summary plan
    [[ $output == *'1 row has moved, but --max-moves allows 0'* ]]
}

@test "rows that stay out are counted, and a report does not overstate the proof" {
    [ "$(grasp-part --sizes 3,3 --leave-out -p summary in | column_of left_out)" = 2 ]
    capclust -k 2 --capacity 10 --leave-out --summary summary in >plan
    sed -i s/optimal/feasible/ summary
    planreport --summary summary --format text plan | xargs | grep 'one may leave out less'
}

@test "a row whose start is no site has none, and the others stay" {
    sed '/^d/s/Ann/Zed/' in >other
    warns 'the start'\''s "Zed" is not among the sites; 1 row with such a name has no start' \
        capclust -k 2 --sites sites --start rep --max-moves 0 other
    [ "$(column_of start_group <<<"$output")" = 'Ann Ann Ann  Ann Bo Bo Bo' ]
    [ "$(column_of center <<<"$output")" = 'Ann Ann Ann Ann Ann Bo Bo Bo' ]
}

@test "rows that an earlier plan lacks inherit the names of its areas" {
    table 'id|x|y|group' 'y|11|2|East' 'z|2|2|West' 'lost|||East' >old
    [ "$(silently capclust -k 2 --start-from old in | column_of group_name)" = 'West West West West West East East East' ]
    table 'id|x|y|group' 'x|12|4|North' 'y|9|0|East' 'a|0|0|West' >old
    [ "$(silently capclust -k 3 --start-from old in | column_of group_name)" = 'West West West East East North North North' ]
}

@test "a start with other sizes is invalid, and no saving is reported" {
    warns 'the start is invalid: group "Ann": it has 5 rows, but may have at most 2' grasp-part -k 4 --sizes 2 --start rep -p summary in
    [ -z "$(column_of start_objective <<<"$output")" ]
}

@test "a site that is kept open with no rows is paid for, and named" {
    warns 'the site "Cy" is kept open, but has no rows' capclust -k 3 --sites sites --keep-open old --open-cost 100 -p summary in
    [ "$(column_of idle_sites <<<"$output"),$(column_of groups <<<"$output")" = 1,1 ]
    [[ $(column_of objective <<<"$output") == 24?.* ]]
}

@test "alike groups of unequal sizes bring a warning" {
    warns 'with unequal --sizes, the most diverse groups are not alike: the large ones get the extreme rows, and the small ones the middling' \
        grasp-part --maximize --sizes 2,6 --balance rep in
}

@test "planreport takes plans whose objective has the cost of moves or penalties" {
    for job in 'grasp-part --move-cost 3.217' 'grasp-part --maximize --move-cost 0.217' 'capclust --penalty 3.217' \
        'netfac --net net --move-cost 3.217'; do
        $job -q -k 2 --balance demand=10% --start rep --summary summary in >plan
        [ "$(column_of rule_cost <summary)" != 0 ]
        silently planreport --summary summary --format text plan | grep 'Proven best'
    done
}

@test "a rule that is given twice is one rule" {
    accounts 70 | grasp-part -k 4 --balance sex,sex --effort 0.1 >plan
    grasp-part --evaluate --balance sex plan
}

@test "a huge cost of moves does not drown the distances" {
    accounts 30 | capclust -k 3 --sizes equal >plan
    for cost in 1e13 1e20; do
        capclust -k 3 --start group --move-cost $cost --print=summary plan >summary
        [ "$(column_of moves <summary),$(column_of status <summary)" = 0,optimal ]
    done
}

@test "rows with a tiny share of the demand stay in if they can, and that is proven" {
    cd "$BATS_TEST_DIRNAME/synthetic"
    for job in '--distances light-pairs.csv --together tg --apart ap light-rows.csv' \
        '--sites uneven-sites.csv --keep-open keep uneven-rows.csv'; do
        # shellcheck disable=SC2086 # a list of options
        run -0 capclust -q -k 4 --leave-out -p summary $job
        [ "$(column_of left_out <<<"$output"),$(column_of status <<<"$output")" = 0,optimal ]
    done
}

@test "amounts that are too unlike for CBC are not called infeasible" {
    cd "$BATS_TEST_DIRNAME/synthetic"
    run capclust -q --sites wide-sites.csv --keep-open keep --exact -s 6 -t 1 -p summary wide-demands.csv \
        --capacity 1000000007.001:1000000007.001,1000000007.004,2000000028,14.001:14.001,0.003:0.003
    grep -Eq $'\t(unknown|feasible|optimal)\t' <<<"$output"
}
