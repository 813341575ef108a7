# Small jobs that between them use every tool and every kind of side file.
# A test starts among their files, and has an empty folder ../saved.

# Writes their files into the folder at hand.
write_job_files() {
    table 'id|x|y|demand' 'Köln|1234.5|0.25|2' 'B c|1240|4|1.5' '#3|-20|7.5|3' 'Zoë|0|2000|1' 'e, f|5|1990.75|2' >points
    table 'who|age|score' 'Ann|31|1200.5' 'Bo|45|900' 'Cy|29|1100.25' 'Di|50|1000' >traits
    table 'name|cost|days' 'p|10.5|9' 'q|2000.5|3' >offers
    table 'town|a|b|c' 'a|0|1.5|2000.5' 'b|1.5|0|3' 'c|2000.5|3|0' >matrix
    table 'from|to|km' 'a|b|1.5' 'b|c|2000.25' 'a|c|4' >pairs
    table 'id|x|y|capacity|cost' 'p|1000.5|0|6|1.5' 'q|0|1500.25|6|2' >sites
    table 'id|group' 'Köln|1' 'B c|2' '#3|1' 'Zoë|2' >start
    table 'from|to|link' 'Köln|Zoë|together' 'B c|#3|apart' >links
    table 'from|to' 'Köln|B c' 'B c|Zoë' 'Zoë|e, f' '#3|e, f' >neighbors
    table 'x1|y1|x2|y2' '0|0.5|1300.5|0' '0|0.5|0|2100.25' >net
    table 'WKT|name' 'LINESTRING (0 0.5,1300.5 0)|High Street' 'LINESTRING (0 0.5,0 2100)|Mill Lane' >wkt
    table 'id|capacity|cost' 'big|7.5|1000.5' 'small|4|2' >facilities
    table 'id|price|weight' 'a|1234.5|2' 'b|999.99|1' 'c|12.25|30' 'd|14|5' >prices
    table 'product|branch|size|day|sold' 'p|Köln|S|2026-03-02|2' 'p|Köln|M|2026-03-14|1' 'p|Ulm|M|2026-03-03|4' \
        'q|Ulm|S|2026-04-20|3' >sales
    table 'product|branch|size|supplied' 'p|Köln|S|3' 'p|Köln|M|3' 'p|Ulm|M|5' 'q|Ulm|S|4' >supply
    table 'branch|floors' 'Köln|1' 'Ulm|2' >branches
    table 'branch|S|M|L' 'Köln|2.5|4|1' 'Ulm|3|1.25|0' 'Hof|1000.5|2000|3' >demand
    table 'S|M|L' '1|2|0' '2|1|1' >lots
    table 'id|x|y|group|center|distance' 'Köln|1234.5|0|1|Köln|0' 'B c|1234.5|4.5|1|Köln|4.5' >plan
    table 'k|groups|objective|bound|gap|status|seconds' '1|1|4.5|4.25|0.05|feasible|0' >summary
    table 'group|count|load|capacity|cost' '1|2|2|1000.5|4.5' >groups
}

jobs_list() {
    cat <<'END'
distmat --bare points
distmat --bare --columns age,score traits
distmat --bare --to sites points
distmat --bare --edges pairs
distmat --bare --net net points
grasp-part -k 2 -p groups matrix
grasp-part -k 2 -p groups pairs
grasp-part -k 2 -p groups --start-from start points
grasp-part -k 2 -p groups --links links --limit demand=6.5 points
kcenter-line -k 2 -p groups prices
capclust -k 2 -p groups --sites sites points
capclust -k 2 -p groups --model center --neighbors neighbors points
netfac -p groups --net net --facilities facilities points
netfac -p groups --net wkt -k 2 points
lotdemand --supply supply --branches branches --days 5 sales
lotfit -k 2 -p groups --lots lots demand
pareto --min cost,days --hypervolume 9999,99 offers
planreport --format text --summary summary --groups groups --net net plan
END
}

# One of each tool.
tool_jobs() {
    jobs_list | awk '!seen[$1]++'
}

solver_jobs() {
    tool_jobs | grep -- '-p groups'
}

results() {
    jobs_list | while read -ra job; do
        echo "${job[*]}"
        "${job[@]}" "$@" 2>&1 || echo failed
    done
}

# The files in ../saved give the same results and the same warnings.
gives_the_same() {
    (cd ../saved && results "$@") | diff <(results "$@") -
}

setup() {
    mkdir "$BATS_TEST_TMPDIR"/{clean,saved}
    cd "$BATS_TEST_TMPDIR/clean" && write_job_files
}
