#!/usr/bin/env bats
# What a report says of starts, rules, sites, covers, districts, features and experiments.
load ../helper

SIDES=(--summary summary --groups groups)

shops() {
    table 'id|x|y|demand|volume|kind|rep' 'a|0|0|4|1|kiosk|Ann' 'b|2|1|3|4|kiosk|Ann' 'c|1|4|5|3|store|Ann' \
        'd|4|3|2|2|kiosk|Ann' 'e|9|1|4|1|kiosk|Ann' 'f|10|0|3|1|store|Bo' 'g|12|3|2|2|store|Bo' 'h|11|5|3|1|store|Bo'
}

# Squares of side 1 in a grid, row by row, with these groups.
squares() {
    local width=$1
    shift
    printf '%s\n' "$@" | awk -v width="$width" 'BEGIN { print "id\tWKT\tgroup" } {
        x = 1000 + (NR - 1) % width; y = 1000 + int((NR - 1) / width)
        printf "s%d\tPOLYGON ((%d %d,%d %d,%d %d,%d %d,%d %d))\t%s\n", NR, x, y, x + 1, y, x + 1, y + 1, x, y + 1, x, y, $1 }'
}

@test "with a start, it tells the saving, the mended rules and who moves" {
    shops | capclust -q -k 2 --balance demand=10% --start rep "${SIDES[@]}" >plan
    says "The plan moves 1 of 8 rows. The total distance is 16.1% better than the starting plan's 21.07." "${SIDES[@]}" <plan
    says 'These rules were broken, and now hold: - Group "Ann": its demand is 18, which is 38.46% over' "${SIDES[@]}" <plan
    says 'Saving 3.394 (16.1%)' "${SIDES[@]}" <plan
    says 'Demand allowed: 11.7 to 14.3.' "${SIDES[@]}" <plan
    says 'Who moves: From where to where Rows Demand Ann to Bo 1 4 From where to where Who Ann to Bo e' <plan
    shops | sed 's/Bo/Ann/; /^h/s/Ann/Bo/' | capclust -q -k 2 --capacity 20 --max-moves 1 --start rep --summary summary >/dev/null
    column_of start_broken_rules <summary | grep -x 'group "Ann": its load is 23, over the capacity of 20'
}

@test "the summary of the start is not taken for the plan's" {
    shops | capclust -q -k 2 --start rep >plan
    shops | capclust --evaluate --start rep --summary summary >/dev/null
    refuses 'summary: this is the summary of another plan: no row has its groups and objective' planreport --summary summary plan
    shops | sed '$s/Bo$//' | capclust -q -k 2 --start rep | says 'The plan moves 1 of 7 rows. 1 row had no start.'
}

@test "new bands keep their numbers, and new lot types have their lots for names" {
    table price 10 30 90 | kcenter-line -k 1 --relative --alpha 0 >start
    table price 10 30 90 | kcenter-line -k 2 --relative --alpha 0 --start-from start --summary summary >plan
    says "The largest change is 37.5% better than the starting plan's 80%." --summary summary <plan
    says 'Members 1 1, 2 2 3' <plan
    table 'branch|S|M' 'a|2|4' 'b|1|2' 'c|3|0' >demand
    lotfit -k 1 --per-size 1:2 demand >start
    lotfit -k 2 --lot-size 3 --start-from start demand | says 'Who 1-2 to 3-0 c'
}

@test "before and after have the same colours, and bands show the start" {
    shops | capclust -q -k 2 --balance demand=10% --limit volume=11 --start rep "${SIDES[@]}" >plan
    planreport "${SIDES[@]}" plan >page
    [ "$(grep -o '<figure class="half' page | wc -l)" = 2 ]
    [ "$(grep -o 'class="c[0-9] group"><title>Group Bo' page | sort -u | wc -l)" = 1 ]
    grep -A 1 'Ann: 14, allowed 11.7 to 14.3' page | grep 'Before: 18'
    grep -A 1 'Bo: 5 of 11' page | grep 'Before: 4'
    planreport --format svg plan | grep -c '^<svg x=.* width="472"' | grep -x 2
}

@test "a judged plan has its broken rules first, and its own names" {
    shops | sed '1s/rep/group/' >in
    run -1 capclust --evaluate --capacity 15 --limit volume=9 "${SIDES[@]}" --plan plan in
    says 'Territories =========== As it is, this plan does not keep the rules. Not valid. This plan breaks 2 rules' "${SIDES[@]}" <plan
    says 'Broken rules: - Group "Ann": its load is 18, over the capacity of 15 - Group "Ann": its volume is 11, over the 9 of --limit' "${SIDES[@]}" <plan
    planreport "${SIDES[@]}" plan >page
    grep -F 'alarm' page | grep -F '! 18'
    grep -F '>Bo</text>' page
    run ! grep 'class="half' page
}

@test "the groups have the limits of each sum" {
    shops | grasp-part -k 2 --capacity 5:20 --limit volume=9 --balance volume=50% -p groups | cut -f 5- | sed -n 1,2p |
        cut -f 1-3,5- | is_table 'load|load_low|load_high|volume_low|volume_high' '12|5|20|3.75|9'
    shops | capclust -k 2 --sizes 3:5 --groups groups >plan
    [ "$(column_of count_low <groups) $(column_of count_high <groups)" = '3 3 5 5' ]
    says 'Size allowed: 3 to 5.' --groups groups <plan
}

@test "the loads show which column was the demand" {
    shops | sed '1s/demand/kg/' | capclust -k 2 -c demand=kg --weighted "${SIDES[@]}" >plan
    says 'Total of demand times distance' "${SIDES[@]}" <plan
}

@test "--sum shows sums and categories, and is never ignored" {
    shops | capclust -k 2 --summary summary >plan
    says 'Volume Mean distance' --sum volume <plan
    says 'Rows by kind: Group kiosk store 1 3 1 2 1 3' --sum kind <plan
    planreport --format geojson --layer centers --sum volume plan | grep -o '"volume":[0-9]*' | xargs | grep -x 'volume:10 volume:5'
    refuses '--sum: "kind" has no numbers, and only a report counts rows by their values' planreport --sum kind --format geojson plan
    refuses 'summary: --sites and --sum go with a plan, and this is none' planreport --sum k summary
    refuses 'csv is the table itself, so it takes no --sites, --sum or --series' planreport --sum volume --format csv plan
    refuses 'plan: --series goes with summaries or a front, and this is neither' planreport --series kind plan
    refuses '--layer goes only with --format geojson' planreport --layer rows plan
    refuses '--keep-open marks a column of --sites, and there are none' planreport --keep-open old plan
}

@test "rows that are left out are listed with their reasons" {
    { shops && table 'i|||1|1|kiosk|Bo' 'j|5|5|99|1|store|Bo'; } | capclust -q -k 2 --capacity 20 --leave-out --missing skip >plan
    says 'Reason Who x is missing i under the rules, no group can take it j' <plan
}

@test "sites are kept, new, closed or unused" {
    table 'id|x|y|old' 'Ann|2|2|yes' 'Bo|30|30|' 'Cy|10|2|' 'Di|50|0|' >sites
    shops | capclust -q -k 2 --sites sites --start rep >plan
    says 'This plan closes Bo. Largest' --sites sites <plan
    says 'Sites 1 kept, 1 new, 1 closed, 1 unused' --sites sites <plan
    says 'Sites 1 kept, 1 new Group Site' <plan
    planreport --sites sites plan | grep -o 'class="\(center\|site\)[a-z ]*"' | sort -u | wc -l | grep -x 4
    shops | capclust -k 2 --sites sites --keep-open old >plan
    says 'Sites 1 kept, 1 new, 2 unused' --sites sites --keep-open old <plan
    shops | capclust -k 2 --sites sites --summary summary >/dev/null
    warns 'summary: the solver had no --keep-open, so a site that is shown as kept may be closed' \
        planreport --sites sites --keep-open old --summary summary plan
    sed -i /Cy/d sites
    refuses "sites: these are not the plan's sites: none is the centre of group 2" planreport --sites sites plan
}

@test "a time is no unit for the scale of a map" {
    shops | capclust -k 2 >plan
    planreport --unit km plan | grep '>1 km</text>'
    planreport --unit min plan | grep '>1</text>'
}

@test "a cover has its share, the rows not reached, and its curve" {
    shops | capclust --model cover --max-distance 4.2 -k 1 >plan
    says 'Coverage ======== 1 centre covers 53.8% of the demand' <plan
    says 'Not reached: Reason Rows Demand it is not covered 4 12 Reason Who it is not covered e, f, g, h' <plan
    shops | capclust --model cover --max-distance 4.2 -k 1:2 --summary summary |
        says 'The covered share rises from 53.8% with 1 centre to 100% with 2 centres.' --summary summary
}

@test "polygons are dissolved into districts, with their holes" {
    squares 3 1 1 1 1 2 1 1 1 1 >plan
    says 'Districts ========= 9 areas in 2 districts of 1 to 8.' <plan
    planreport plan | grep -o 'class="district" d="[^"]*' | tr -cd 'M\n' | xargs | grep -x 'MM M'
    planreport --format geojson --layer outlines plan | grep -o '\[\[\[\[.*\]\]\]\]' | head -n 1 | grep -o '\]\],\[\[' | wc -l | grep -x 1
    squares 2 1 2 2 1 | planreport --format geojson --layer outlines | grep -c '\]\]\],\[\[\[' | grep -x 2
}

# bats test_tags=large
@test "40,000 polygons stay under 5 MB" {
    # shellcheck disable=SC2046
    squares 200 $(scatter 40000 | awk 'NR > 1 { print $1 % 30 + 1 }') | planreport >page
    [ "$(wc -c <page)" -lt 5000000 ]
    [ "$(grep -o 'class="district"' page | wc -l)" -ge 10 ]
}

@test "a layer has one kind of feature, and may name its system" {
    shops | capclust -k 2:3 >plan
    for layer in 'rows 8 Point' 'centers 2 Point' 'outlines 2 Polygon' 'lines 8 LineString'; do
        planreport --format geojson --layer "${layer%% *}" -k 2 plan | grep -o '"geometry":{"type":"[A-Za-z]*' | uniq -c |
            awk -F '[ "]+' '{ print $2, $NF }' | grep -x "${layer#* }"
    done
    planreport --format geojson --crs epsg:3067 plan | grep -F '"name":"urn:ogc:def:crs:EPSG::3067"'
    refuses '--crs: "3067" is not a coordinate system such as EPSG:3067' planreport --crs 3067 plan
    table 'lat|lon|group' '1|2|1' >in
    refuses '--crs: the plan is in degrees, and nothing is converted; ogr2ogr -t_srs does that' planreport --format geojson --crs EPSG:3067 in
    refuses 'in: no centre is known; for centres that are no rows, give --groups or --sites' planreport --format geojson --layer lines in
    table 'id|lat|lon' 'a|0|179' 'b|2|-179' | capclust -k 1 | planreport --format geojson --layer lines | grep -F '180.0,1.0]],[['
}

@test "alike groups have their means and categories" {
    table 'name|age|mark|sex' 'a|10|1|F' 'b|10|1|M' 'c|20|5|M' 'd|20|5|F' |
        grasp-part -k 2 --sizes equal --maximize --columns age,mark --balance sex --summary summary >plan
    says 'Alike groups ============' --summary summary <plan
    says 'Means: Group age mark 1 15 3 2 15 3 Rows by sex: Group F M 1 1 1 2 1 1' --summary summary <plan
}

@test "many dimensions get a projection and profiles" {
    table 'id|a|b|c' 'p|0|0|5' 'q|1|2|5' 'r|10|20|5' 's|11|22|5' | capclust -k 2 --columns a,b,c >plan
    planreport plan >page
    grep '<h1>Clusters</h1>' page
    grep 'projection of a, b and c on their first two principal components, which keep 100% of' page
    grep 'Mean b: 21' page
    # The columns are uncorrelated, so two components keep two thirds.
    table 'a|b|c|d|group' '1|1|1|7|1' '1|-1|-1|8|1' '-1|1|-1|9|2' '-1|-1|1|0|2' | planreport --columns a,b,c | grep 'keep 66.7% of'
}

@test "a sweep tells what each step gains and opens, and -k chooses its plan" {
    table 'id|x|y' 'a|0|0' 'b|1|0' 'c|2|0' 'd|20|0' 'e|50|0' | capclust -k 1:5 --summary summary >plan
    says '2 21 48 ########## 69.6% b and e c 3 2 19 #### 90.5% d ' <plan
    [ "$(planreport -k 4 plan | grep -o '<h2>[^<]*')" = '<h2>The plan for k = 4' ]
    planreport -k 4 --format csv plan | wc -l | grep -x 6
    says 'With 2 groups, the total cost is 21.' -k 2 <summary
    refuses 'plan: there is no plan for k 6' planreport -k 6 plan
    refuses 'summary: there is no plan for k 6' planreport -k 6 summary
}

@test "--by leads with the grand total, which is the worst for a greatest distance" {
    table 'id|x|y|part' 'a|0|0|n' 'b|3|0|n' 'c|0|0|s' 'd|4|0|s' >in
    capclust -k 1 --by part --summary summary in | says '=========== In all, the total distance is 7, with 2 groups.' --summary summary
    says '======= In all, the total cost is 7,' <summary
    capclust -k 1 --by part --model diameter -p summary in | says 'In all, the cost of the widest group is 4,'
    capclust -k 1:2 --by part -p summary in | says 'All 2 cases together -------------------- The total cost falls from 7 with 1 group to 0'
}

@test "--tag leads all three tables, and the plan still serves as a start" {
    table 'town|x|y' 'Ash|0|0' 'Elm|1|0' 'Oak|9|0' >in
    silently capclust -k 2 --tag method=a=b --tag seed=1 "${SIDES[@]}" in >plan
    for file in plan groups summary; do
        cut -f 1,2 "$file" | uniq | is_table 'method|seed' 'a=b|1'
    done
    says 'Members 1 Ash, Elm 2 Oak' <plan
    says 'Members 1 Ash, Elm 2 Oak' "${SIDES[@]}" <plan
    silently capclust -k 2 --start-from plan -p summary in | column_of moves | grep -x 0
    refuses '--tag: "gap" is a column that capclust writes; choose another name' capclust -k 2 --tag gap=1 in
    refuses '--tag: "seed" is not a name and a value in UTF-8, such as seed=3' capclust -k 2 --tag seed in
    refuses '--write-lp does not solve, so there is no table for --tag' capclust -k 2 --tag a=1 --write-lp - in
    warns '--tag is given as "a=1" and as "a=2"; only the last one holds' capclust -k 2 --tag a=1 --tag a=2 in
    warns '--tag: the input has a column "town", so the tag'"'"'s gets the prefix new_' capclust -k 2 --tag town=1 in
    [[ $output == new_town$'\t'town* ]]
}

@test "an experiment compares the medians of its methods" {
    local header='way|seed|k|groups|objective|bound|gap|status|seconds'
    table "$header" 'old|1|2|2|100|||feasible|1' 'old|2|2|2|110|||feasible|1' 'old|3|2|2|130|||feasible|4' \
        "$header" 'new|1|2|2|101|||feasible|2' 'new|2|2|2|103|||feasible|2' 'new|3|2|||||unknown|2' >runs
    says 'In 6 runs, the winner is "new". Its median run is 2% worse than the best run. That of "old" is 10% worse.' --series way <runs
    says 'old 2 3 100 110 130 1 new 2 3 1 101 102 103 2' --series way <runs
    planreport --series way runs | grep -c '^Objective: ' | grep -x 5
    table 'plan|k|groups|objective|bound|gap|status|seconds|objective_name' 'usual|1|1|100|||feasible|1|deviation' \
        'order|2|2|120|||feasible|1|deviation' >runs
    says 'the winner is "usual"' --series plan <runs
    run ! says 'In all' <runs
    table 'name|way|cost|days' 'a|old|1|9' 'b|old|2|3' 'c|new|1|5' 'd|new|4|1' |
        planreport --series way --min cost,days | grep -o 'class="line"' | wc -l | grep -x 2
}

@test "only a large map brings the script, whose hash the page's policy has" {
    six_rows | capclust -k 2 | planreport >page
    run ! grep '<script\|script-src' page
    scatter 200 | capclust -k 2 | planreport >page
    local digits
    digits=$(sed -n '/^<script>/,/^<\/script>/p' page | sed 's/^<script>//; $d' | sha256sum | cut -c 1-64 | tr a-f A-F)
    diff <(grep -o "script-src '[^']*" page) <(echo "script-src 'sha256-$(basenc --base16 -d <<<"$digits" | base64)")
}
