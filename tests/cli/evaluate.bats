#!/usr/bin/env bats
# --evaluate, and the summary's objective_name and distance_unit.
# shellcheck disable=SC2154 # Bats sets stderr
load ../helper
load ../jobs

SHOPS=$ROOT/examples/recipes/accounts.tsv

# The command exits with 1, and these are its broken rules, one on each line.
breaks() {
    local rules=$1
    shift
    run -1 --separate-stderr "$@" --evaluate -p summary
    diff <(while read -r rule; do echo "$1: broken rule: $rule"; done <<<"$rules") <(echo "$stderr")
    [ "$(column_of status <<<"$output")" = invalid ]
    [ "$(column_of broken <<<"$output")" = "$(wc -l <<<"$rules")" ]
}

# A plan has ten digits of a facility's place, so what follows from it agrees only to fewer.
rounded() {
    awk -F '\t' '{ for (c = 1; c <= NF; c++) if ($c ~ /^[0-9.]+$/) $c = sprintf("%.5g", $c); print }'
}

# Standard input less this column.
without() {
    cat >whole
    cut --complement -f "$(head -1 whole | tr '\t' '\n' | grep -nx "$1" | cut -d : -f 1)" whole
}

vans() {
    table 'id|x|y|demand|van' 'a|0|0|4|Ann' 'b|3|4|1|Ann' 'c|6|8|1|Ann' 'd|50|0|5|Bo' 'e|50|2|4|Bo'
}

@test "each solver's own plan is valid, and comes back with the same groups and no bound" {
    jobs_list | grep -- '-p groups' | sed 's/--start-from start//' | while read -ra job; do
        "${job[@]}" --plan ours | rounded >solved
        "${job[@]}" --evaluate --start-from ours --plan judged --summary summary | without group_name | rounded | diff solved -
        [ "$(column_of group <judged)" = "$(column_of group <ours)" ]
        [ "$(column_of status <summary),$(column_of bound <summary),$(column_of broken <summary)" = feasible,,0 ]
    done
}

@test "a plan may be piped in, needs no -k, and keeps its numbers" {
    capclust -k 5 --model diameter --summary solved "$SHOPS" | capclust --model diameter --evaluate -p summary >judged
    diff <(cut -f 1-3 solved) <(cut -f 1-3 judged)
    table 'id|x|y|group' 'a|0|0|30' 'b|9|0|7' 'c|0|1|30' | grasp-part --evaluate -p groups |
        is_table 'group|count|cost|diameter' '7|1|0|0' '30|2|2|1'
}

@test "capclust keeps the centres of a plan, and else takes the best" {
    vans | capclust --evaluate --start van | column_of center | grep -x 'b b b d d'
    table 'id|x|y|group|center' 'a|0|0|1|a' 'b|3|4|1|a' 'c|6|8|1|a' >in
    capclust --evaluate in | column_of distance | grep -x '0 5 10'
    sed 's/\ta$/\tz/' in >unknown
    breaks 'group "1": its centre "z" is not among the rows' capclust unknown
    sed '$s/\ta$/\tc/' in >mixed
    run -0 --separate-stderr capclust --evaluate mixed
    [[ $stderr == *'the rows of group "1" differ in "center", and what most of them have holds for all; --start center'* ]]
    [ "$(column_of center <<<"$output")" = 'a a a' ]
}

@test "groups get the sites that they are named after, or the best there are for all together" {
    table 'id|x|y' 'p|1|0' 'q|-3|0' >depots
    table 'id|x|y|rep|team' 'a|0|0|p|x' 'b|2|0|q|y' >in
    capclust --evaluate --sites depots --start rep in | column_of center | grep -x 'p q'
    capclust --evaluate --sites depots --start team in | column_of center | grep -x 'q p'
}

@test "capclust names each broken rule, and still writes its tables" {
    vans >in
    breaks 'group "Bo": its load is 9, over the capacity of 8
there are 2 groups, but at most 1 may be used' capclust -k 1 --capacity 8 --start van --plan judged in
    [ "$(column_of group <judged)" = '1 1 1 2 2' ]
    sed 's/Bo$//' in >some
    breaks 'row "d": it has no group (and 1 more row)' capclust --start van some
    capclust --evaluate --capacity 9,6 --start van in | column_of group | grep -x '2 2 2 1 1'
    sed 's/Ann$/1/; s/Bo$/2/' in >numbered
    breaks 'group "2": its load is 9, over the capacity of 6' capclust --capacity 9,6 --start van numbered
}

@test "grasp-part names each broken rule" {
    vans >in
    local tool=(grasp-part --columns 'x,y' --start van in)
    breaks 'group "Bo": it has 2 rows, but needs at least 3' "${tool[@]}" --sizes 3
    breaks 'the plan has 2 groups, not 3' "${tool[@]}" -k 3
    "${tool[@]}" --evaluate --sizes 2,3 | column_of group | grep -x '2 2 2 1 1'
    table 'id|group|a|b' 'a|1|0|inf' 'b|1|inf|0' >far
    breaks 'row "a": it is infinitely far from a row of its group (and 1 more row)' grasp-part far
    table 'id|x|y|group' 'a|0|0|1' 'b|0|1|1' 'c|9|9|' | grasp-part --evaluate --leave-out | column_of cost | grep -x '1 1 '
}

@test "netfac keeps the facilities of a plan, and names each broken rule" {
    table 'x1|y1|x2|y2' '0|0|100|0' >road
    table 'id|x|y|demand|group|center_x|center_y' 'a|10|3|2|1|14|0' 'b|60|5|1|2||' >in
    netfac --evaluate --net road -p groups in | cut -f 6- |
        is_table 'opening_cost|center_x|center_y|segment|position|cost' '0|14|0|1|0.14|10' '0|60|0|1|0.6|5'
    sed 's/14\t0$/14\t2/' in >off
    breaks 'group "1": its load is 2, over the capacity of 1.5
group "1": its facility is 2 away from the net' netfac --net road --capacity 1.5 off
    table 'id|x|y|demand|depot' 'a|10|3|2|small' 'b|60|5|5|big' >named
    netfac --evaluate --net road --facilities facilities --start depot -p groups named | column_of facility | grep -x 'big small'
}

@test "kcenter-line keeps the prices of a plan, and names each broken rule" {
    table 'id|price|weight|new_price' 'a|10|1|12.5' 'b|14|1|12.5' 'c|13|1|19' 'd|20|1|19' >in
    kcenter-line --evaluate --overlap in | column_of offset | grep -x '2.5 -1.5 6 -1'
    breaks 'group "12.5": its price of 12.5 is not 0 plus a multiple of 1
group "19": its offset is 6, over the limit of 5
group "19": its row at 13 gets a higher price than one at 14
the revenue is 63, under the target of 114' kcenter-line --step 1 --max-offset 5 --alpha 2 in
    table 'id|price|band' 'a|30|dear' 'b|10|cheap' 'c|14|cheap' | kcenter-line --evaluate --start band |
        column_of new_price | grep -x '30 12 12'
}

@test "lotfit keeps the lots and multipliers of an order, and names each broken rule" {
    table 'branch|S|M|lot|multiplier' 'a|2|4|1-2|1' 'b|9|3|3-1|' >in
    lotfit --evaluate in | column_of multiplier | grep -x '1 3'
    lotfit --evaluate --total 11 in | column_of multiplier | grep -x '1 2'
    breaks 'row "a": its multiplier is 1, but the least is 2
group "3-1": its lot has 3 of one size, but the most is 2
there are 2 lot types, but at most 1 may be used
the total is 15 pieces, but the most is 5' lotfit -k 1 --multiplier 2:5 --per-size 0:2 --total 0:5 in
    table 'branch|S|M|group' 'a|2|4|1' 'b|3|6|1' | lotfit --evaluate | column_of lot | grep -x '1-2 1-2'
    sed 's/3-1/3-1-1/' in >long
    refuses 'long:3: column "lot": "3-1-1" is not a lot with a count for each size of the demand, such as 1-2-2-1' lotfit --evaluate long
}

@test "one invalid part is enough for status 1, and a sweep's plans are judged by their k" {
    table 'id|day|x|y|group' 'a|mon|0|0|1' 'b|tue|0|0|1' 'c|tue|1|0|1' >in
    run -1 --separate-stderr capclust -q --evaluate --by day --capacity 1 -p summary in
    [ "$(column_of status <<<"$output")" = 'feasible invalid' ]
    [[ $stderr == 'capclust: day "tue": broken rule: '* ]]
    capclust -k 2:3 --summary solved "$SHOPS" >sweep
    capclust --evaluate -k 2:3 --start-from sweep -p summary "$SHOPS" | cut -f 1-3 | diff <(cut -f 1-3 solved) -
    refuses 'sweep: there are plans for 2 values of k; choose with -k' capclust --evaluate --start-from sweep "$SHOPS"
    refuses 'sweep: there is no plan for k 4' capclust --evaluate -k 4 --start-from sweep "$SHOPS"
    capclust --evaluate sweep 2>&1 | grep -q 'the plans for 2 values of k count as one; --by k judges each'
}

@test "what cannot go with --evaluate is refused, or brings a warning" {
    vans >in
    refuses 'in: there is no column "group" for --evaluate to judge; give the plan with --start or --start-from' capclust --evaluate in
    refuses '--evaluate proves nothing, so it cannot be --exact' capclust --evaluate --exact in
    refuses 'give either --evaluate or --write-lp' capclust --evaluate --write-lp model in
    refuses '--evaluate does not search, so it takes no --method' grasp-part --evaluate --method grasp in
    warns '--evaluate does not search, so -t, --effort and --seed change nothing' capclust --evaluate --start van -t 1 in
}

@test "a summary names its objective, and its unit where that is known" {
    named() { "$@" -q -k 2 -p summary | awk -F '\t' 'NR == 2 { print $(NF - 1), $NF }'; }
    [ "$(named capclust --model centroid --unit mi "$CITIES" --effort 0.01)" = 'centroid mi' ]
    [ "$(named capclust --radius 1 "$CITIES")" = 'median ' ]
    [ "$(named grasp-part "$CITIES" --effort 0.01)" = 'pair_sum km' ]
    [ "$(named netfac --net net points)" = 'net_median ' ]
    [ "$(named kcenter-line --relative prices)" = 'relative_offset ' ]
    table 'id|objective_name|price' 'a|x|1' | kcenter-line -k 1 --by objective_name -p summary | cut -f 1,11 |
        is_table 'objective_name|new_objective_name' 'x|offset'
}

@test "planreport takes the objective and the unit from the summary, and tells of broken rules" {
    capclust -q -k 3 --unit mi --summary solved "$CITIES" >ours
    planreport --summary solved --format text ours | grep -q '[0-9] mi\b'
    kcenter-line -k 2 --relative --alpha 0 -p summary "$TOY" | planreport --format text | grep -q 'largest change is [0-9.]*%'
    # In pairs, the distances to the mean look like diameters.
    six_rows | head -n 5 | capclust -k 2 --model centroid --summary solved | cut -f 1-6 >pairs
    planreport --summary solved --format text pairs | grep -q 'Total distance'
    vans | capclust --evaluate --start van --capacity 8 --summary judged >in 2>errors || [ -s errors ]
    planreport --summary judged --format text in | grep -q 'This plan breaks 1 rule'
    vans | capclust --evaluate --start van -p summary | planreport --format text | grep -q 'This plan keeps all the rules'
}

@test "groups that are not numbered as a list is are matched with it, with a warning" {
    local warning='the groups are not numbered 1 to 3, so they are matched with the list by their'
    table 'id|x|y|demand|van' 'a|0|0|12|1' 'b|9|9|8|2' 'c|5|5|1|4' >in
    warns "$warning loads" capclust --evaluate --start van --capacity 8,12,5 in
    warns "$warning sizes" grasp-part --evaluate --start van --columns x,y --sizes 1,1,1 in
    sed 's/1$/1.0/; s/2$/02/; s/4$/3/' in >numbered
    breaks 'group "1.0": its load is 12, over the capacity of 8' capclust --start van --capacity 8,12,5 numbered
    netfac -q --evaluate --start van --net net --capacity 99,12,9,5 --open-cost 400,90,40,50 -p groups <(sed 's/4$/x/' in) |
        column_of opening_cost | grep -x '90 40 50'
}

@test "prices and centres may have other headings, and names that look like them bring a warning" {
    table 'id|price|proposed' 'a|10|14' 'b|20|14' 'c|30|39' >in
    warns '"proposed" only names the groups, and each gets its best new_price; -c new_price=NAME takes that from a column' \
        kcenter-line --evaluate --start proposed in
    kcenter-line --evaluate -c new_price=proposed in | column_of offset | grep -x '4 -6 9'
    sed '1s/proposed/New Price/' in | kcenter-line --evaluate | column_of offset | grep -x '4 -6 9'
    refuses 'in: -c: there is no column "offer"' kcenter-line --evaluate --start proposed -c new_price=offer in
    cut -f 1,2 in | kcenter-line --evaluate --start-from in -c start.new_price=proposed | column_of offset | grep -x '4 -6 9'
    table 'id|x|y|hub' 'a|0|0|a' 'b|3|4|a' 'c|6|8|a' >hubs
    warns '"hub" only names the groups, and each gets its best center; -c center=NAME takes that from a column' \
        capclust --evaluate --start hub hubs
    capclust --evaluate -c center=hub hubs | column_of distance | grep -x '0 5 10'
    table 'id|x|y|group|center' 'a|0|0|1|b' 'b|3|4|2|' 'c|6|8|1|b' >moved
    run -1 capclust --evaluate moved
    [[ $output == *'the centre "b" has left its group; with -c center= each group gets its best'* ]]
    capclust --evaluate -c center= moved | column_of center | grep -x 'a b a'
}

@test "what a plan says in vain brings a warning" {
    table 'id|group' 'a|1' 'b|1' 'b|2' 'q|1' >twice
    table 'id|x|y' 'a|0|0' 'b|3|4' >in
    warns 'twice:4: the row is not in the input, or is here twice; 2 such rows are not judged' capclust --evaluate --start-from twice in
    table 'lon1|lat1|lon2|lat2' '7|50|7.1|50' >road
    table 'id|lat|lon|group|center_x|center_y|center_lat|center_lon' 'a|50|7|1|7|50|50|7.05' >edited
    warns 'group "1": center_lon and center_lat differ from center_x and center_y, which count' netfac --evaluate --net road edited
}

@test "planreport and pareto compare only valid plans, in one unit" {
    capclust -k 1:4 "$SHOPS" >sweep
    run -1 capclust --evaluate -k 1:4 --capacity 1 --start-from sweep --summary judged "$SHOPS"
    planreport --format text judged | grep -q 'There is no valid plan for any k'
    [ "$(pareto -q --min objective judged | wc -l)" = 1 ]
    capclust --evaluate --by k --summary summary --groups groups sweep >again
    planreport --format text --groups groups again | grep -q 'k: 4'
    planreport --format text --groups groups --summary summary again | grep -q '  valid'
    for unit in km mi; do capclust -q -k 3 --unit $unit -p summary "$CITIES" >"in_$unit"; done
    warns 'the summaries have different units; --by distance_unit keeps them apart' pareto in_km in_mi
}
