#!/usr/bin/env bats
# planreport. What a browser makes of its pages is in ../interop/browser.bats.
load ../helper

summary_of() {
    table 'k|groups|objective|bound|gap|status|seconds|sense|start_objective' "$@"
}

@test "a text report has the result, a table with bars, and the members" {
    six_rows | grasp-part -k 2 --summary summary | planreport --summary summary --format text --unit km >report
    diff - report <<'END'
Groups
======

6 places in 2 groups of 3, at a total cost of 48 km.
Proven best. No plan that keeps the same rules does better.

Total cost                  48 km
Mean for a pair in a group  4 km
Group size                  3

Group  Size  Cost
1         3    24 ##########
2         3    24 ##########

Group  Members
1      a, c, e
2      b, d, f
END
}

@test "a verdict claims no more than the summary proves" {
    summary_of '3|3|100000.5|98999.9|0.010006|feasible|1|min|125000' >summary
    says 'No plan can be more than 1.1% better: the total cost is 100,000, and it is proven that none gets below 98,999.' <summary
    says "That is 20% better than the starting plan's 125,000." <summary
    summary_of '3|3|100|120.01|0.2001|feasible|1|max|110' |
        says "That is 9.1% worse than the starting plan's 110, which may have broken a rule. Best found. No plan can be more than 20.1% better: the total diversity is 100, and it is proven that none gets above 120.1."
    summary_of '3|3|100|0|1|feasible|1|min|' | says 'How much better a plan could be is not known.'
    summary_of '3|3|100|||feasible|1|min|' | says 'How much better a plan could be is not known.'
    summary_of '3|||||infeasible|1|min|' | says 'There is no plan. Impossible.'
    summary_of '3|||||unknown|1|min|' | says 'There may be one.'
    summary_of '3|3|1|1|0|best|1|min|' >in
    refuses 'in:2: column "status": "best" is no status of a solver' planreport in
}

@test "the side files of another plan are refused" {
    six_rows >in
    grasp-part -k 2 --sizes 4,2 --summary summary --groups groups in >/dev/null
    grasp-part -k 2 in >plan
    refuses 'summary: this is the summary of another plan: no row has its groups and objective' planreport --summary summary plan
    refuses 'groups: these are the groups of another plan: here group 1 has 3 rows' planreport --groups groups plan
    refuses 'groups: this is not what a solver writes with --summary' planreport --summary groups plan
    refuses 'summary: --summary, --groups and --net go with a plan, and this is none' planreport --groups groups summary
    capclust -q -k 2 in >plan
    refuses "summary: this is the summary of another solver than the plan's" planreport --summary summary plan
    capclust -q -k 2 --metric manhattan --summary summary in >/dev/null
    capclust -q -k 2 --metric sqeuclidean in >plan
    warns "summary: the plan's distances do not add up to this objective; if it is the same run's, with further costs or other weights, give --groups or -c too" planreport --summary summary plan
    capclust -q --open-cost 250 --summary summary in | says 'Total cost 514 ' --summary summary
    grasp-part -k 4 --effort 0.01 --digits 3 --summary summary "$CITIES" | says 'in 4 groups' --summary summary
}

@test "loads are shown against capacities, and centres by name" {
    table 'id|name|x|y|qty' '1|Ash|0|0|2' '2|Elm|1|0|3' '3|Oak|2|0|3' '4|Yew|50|0|4' |
        capclust --capacity 10,5 --groups groups >plan
    says '1 Elm 3 8 10 80% ######## ' --groups groups <plan
    says '2 centres serve 4 customers, at a mean distance of 0.5.' <plan
}

@test "prices, sizes and coordinates are found under any name" {
    sed '1s/price/Preis/' "$TOY" | kcenter-line -k 2 -c price=Preis --relative --revenue 1220 >plan
    kcenter-line -k 2 --relative --revenue 1220 "$TOY" | planreport | cmp - <(planreport plan)
    says '%. At the same quantities, revenue rises by 17.9%.' <plan
    sed '1s/weight/Menge/' "$TOY" | kcenter-line -k 2 -c weight=Menge >plan
    run ! says evenue <plan

    table 'branch|area|S|M|Total' 'a|70|2|4|6' 'b|90|3|6|9' | lotfit -k 1 --columns S,M >plan
    says 'Order 5 lots of 1 type: 15 pieces for 2 branches. Pieces 15 Demand 15 ' <plan
    table 'branch|S|M' 'a|2|4' 'b|3|6' | lotfit -k 1 --columns M,S --groups groups >plan
    warns 'plan: demand is not shown, as it is unclear which columns are the sizes; give --columns or --groups' planreport plan
    says 'Type M-S' --groups groups <plan
    says 'Type M-S' --columns M,S <plan

    netfac --net "$STREETS" -k 3 --effort 0.01 "$HOMES" >plan
    sed '1s/\tx\ty/\teast\tnorth/' plan | planreport --net "$STREETS" | cmp - <(planreport --net "$STREETS" plan)
}

@test "a sweep has pareto's knee, from its plan or its summary" {
    kcenter-line -k 1:12 -c price=lat --alpha 0 --summary summary "$CITIES" >plan
    local knee
    knee=$(pareto --knee summary | column_of k)
    says "with $knee prices; beyond that" <summary
    says "The plan for k = $knee " <plan
    [ "$(planreport plan | grep -c '<h2>')" = 1 ]
    planreport --format svg summary | grep "Knee: $knee prices"
}

@test "a sweep shows what was optimised, and the k that have no plan" {
    six_rows | capclust -q -k 1:3 --model diameter | says 'The largest distance falls from 104.1 with 1 group'
    six_rows | capclust -q -k 1:3 --capacity 3 --summary summary | says 'There is no plan for k = 1.' --summary summary
    table price 10 30 90 | kcenter-line -k 1:2 --relative --alpha 0 | says 'falls from 80% with 1 price to 50% with 2 prices'
    table 'id|x|y|k' 'a|0|0|1' 'b|1|0|2' 'c|9|9|1' 'd|9|8|2' | grasp-part -k 2 | says '4 places in 2 groups'
}

@test "the parts of --by are told apart, or the doubt is told" {
    awk '{ print $0 "\t" (NR == 1 ? "side" : $NF < -95 ? "West" : "East") }' "$CITIES" >in
    capclust -q -k 2 --by side in | says 'side: West ---------- 2 centres serve 52 customers'
    grasp-part -k 8 --by side --effort 0.01 in | says '2 separate cases'
    grasp-part -k 2 --by side --effort 0.01 --summary summary in >plan
    warns "plan: the plan may have been solved --by \"side\", and is shown as if not; to be sure, give its --summary, or --by with that column or with ''" planreport plan
    says 'assumes that the plan was not solved apart for each side' <plan
    grasp-part -k 3 --by group --effort 0.01 plan | says '2 separate cases' --by group
    says '2 separate cases' --summary summary <plan
    says '2 separate cases' --by side <plan
    says '100 places in 2 groups' --by '' <plan
    capclust -q -k 2 --by side in | cut -f 1-3,5- >plan
    run -2 planreport plan
    [[ $output == *'differs from an earlier row of its group; if the solver had --by, give the same here' ]]
}

@test "a front has a knee only if its objectives are known" {
    table 'name|cost|quality' 'a|1|1' 'b|2|8' 'c|9|9' >in
    says '3 options to choose from. name' <in
    says 'at the knee, is b, with cost 2, quality 8.' --min cost --max quality <in
    table 'id|name|shop|cost|days' '1|a|A|1|9' '2|b|A|2|5' '3|c|B|10|20' '4|d|B|20|21' |
        says 'shop: B ------- Of 2 options, 1 is worth choosing from.' --min cost,days --by shop
}

@test "names stay text on a terminal" {
    hostile_plan | planreport --format text >report
    LC_ALL=C run -1 grep -aP '[\x00-\x1f]|\xc2\x9b|\xe2\x80\xae' report
    grep -F 'Zoë 東京' report
    table 'name|a' '東京|1' 'Zoë|1' | planreport --format text | tail -n 2 | diff - <(printf '%s\n' '東京  1 ##########' 'Zoë   1 ##########')
}

@test "a terminal gets text, and a file the format of its ending" {
    six_rows | grasp-part -k 2 >plan
    script -qec 'planreport plan' /dev/null | grep '^======'
    for format in svg csv geojson html; do
        planreport -o "report.$format" plan
        planreport --format "$format" plan | cmp - "report.$format"
    done
}

# bats test_tags=large
@test "100,000 rows stay under 5 MB, however they are grouped" {
    scatter 100000 >points
    for shape in '7 1' '3000 1' '50000 1' '5 100'; do
        awk -v groups="${shape% *}" -v parts="${shape#* }" 'NR == 1 { print "id\tpart\t" $0 "\tgroup"; next }
            { print "A customer with a long <name> & the number " NR "\tp" int(NR / groups) % parts "\t" $0 "\t" NR % groups + 1 }' points |
            planreport --by part >page.html
        [ "$(wc -c <page.html)" -lt 5000000 ]
        tail -n 1 page.html | grep -q '</html>'
    done
}

@test "plans at the extremes are drawn without nonsense" {
    draw() { planreport --format svg >>pictures; }
    table 'x|y|group' '0|0|1' | draw
    table 'x|y|group' '5|5|1' '5|5|2' | draw
    table 'x|y|group' '1e100|0|1' '-1e100|1e-300|1' | draw
    table 'x|y|group' '0|0|1' '1e-300|0|1' '1|1|' | draw
    table 'lat|lon|group' '90|0|1' '-90|0|1' '0|180|2' | draw
    table 'lat|lon|group' '89.9|0|1' '89.9|180|1' | draw
    table 'price' 0 0 | kcenter-line -k 1:2 | draw
    table 'a|b' '1|inf' '2|' '3|0' | draw
    [ "$(grep -c '^<svg xmlns' pictures)" = 8 ]
    run ! grep -iE 'nan|inf' pictures
}

@test "no plan, no input and a net far away are told, and lose nothing" {
    echo yesterday >report.html
    six_rows | capclust -k 1 --capacity 2 >plan 2>/dev/null || true
    run -1 planreport -o report.html plan
    [ "$output" = 'planreport: plan: no plan: there is a header, but no rows' ]
    run -2 planreport -o report.html /dev/null
    [ "$(cat report.html)" = yesterday ]
    six_rows | grasp-part -k 2 --summary summary >plan
    refuses 'summary: this is both an input and an output; write to another file' planreport --summary summary -o summary plan
    warns "$STREETS: the net is not drawn, as it is far from the plan's rows; are both in the same coordinates?" planreport --net "$STREETS" plan
}

@test "a map or a side file is never dropped in silence" {
    table 'id|x|y|group' 'a|1|2|1' 'b|abc|3|1' >in
    warns 'there is no map without coordinates in every row; name them with -c or --columns' planreport in
    warns 'csv is the table itself, so --summary, --groups and --net are not read' planreport --format csv --summary none in
}

@test "an unknown ending brings a warning" {
    six_rows | grasp-part -k 2 >plan
    warns 'p.gpkg: the ending is none of .html, .svg, .txt, .csv and .geojson, so this is HTML; choose with --format' planreport -o p.gpkg plan
    silently planreport --format html -o p.tmp plan
}

@test "an outline is cut at the date line" {
    table 'lat|lon|group' '0|179|1' '0|-179|1' '2|-179|1' | planreport --format geojson |
        grep -F '"MultiPolygon","coordinates":[[[[179.0,0.0],[180.0,0.0],[180.0,1.0],[179.0,0.0]]],[[[-180.0,0.0],[-179.0,0.0],[-179.0,2.0],[-180.0,1.0],[-180.0,0.0]]]]'
}

@test "csv keeps amounts of money as text, and lines that start a formula" {
    printf 'id,group\nCHF 12,1\nR100,1\nRoom 1,1\n"=1+1\n2",1\n"12 Mill Lane\nEast",1\n' | planreport --format csv | tr -d '\r' | sed 1d |
        is_table '"=""CHF 12""",1' '"=""R100""",1' 'Room 1,1' '"=""=1+1 2""",1' '"12 Mill Lane' 'East",1'
}
