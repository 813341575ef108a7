#!/usr/bin/env bats
# The examples run as their READMEs say.
load ../helper

# Goes to a copy of an example, two folders below the tools under test.
enter() {
    mkdir examples
    cp -r "$ROOT/examples/$1" examples
    ln -s "$(dirname "$(command -v pareto)")" bin
    cd "examples/$1" && rm -rf out
}

as_cron() {
    env -i HOME=/nonexistent LOGNAME=nobody PATH=/usr/bin:/bin SHELL=/bin/sh sh -c "cd / && '$PWD/run'"
}

# bats test_tags=large
@test "the demo ends with a report" {
    run -0 --separate-stderr "$ROOT/examples/divisions/run"
    [ -z "$stderr" ]
    [[ $output == *'at a total cost of 276,122 miles'* ]]
    grep -qF 'at a total cost of 276,122 miles' divisions.html
    grep -qF 'Proven best' divisions.html
}

@test "the experiment makes only what has changed" {
    enter experiment
    local settings=(-j 4 KS='2 4 9' SEEDS='1 2' EFFORTS=0.01 SOLVER=capclust)
    made() { make "${settings[@]}" "$@" | grep -oE '^capclust|planreport' | uniq -c | xargs; }
    [ "$(made)" = '6 capclust 1 planreport' ]
    grep -q 'Knee: 4 groups' out/report.html
    [ "$(made)" = '' ]
    [ "$(made SEEDS='1 2 3')" = '3 capclust 1 planreport' ]
    [ "$(made KS=2)" = '1 planreport' ]
    [ "$(made EFFORTS='0.01 0.02')" = '6 capclust 1 planreport' ]
    grep -q 'In 12 runs' out/report.html
    touch customers.tsv
    [ "$(made)" = '6 capclust 1 planreport' ]
    [ "$(made SOLVER='capclust --capacity 200')" = '6 capclust 1 planreport' ]
    run -2 make "${settings[@]}" SOLVER='capclust --nonsense'
}

# The share of the rows in both plans, in percent, whose van has the same name.
same_vans() {
    paste <(column_of group_name <"$1" | tr ' ' '\n') <(column_of group_name <"$2" | tr ' ' '\n') |
        awk '{ same += $1 == $2 } END { print int(100 * same / NR) }'
}

# bats test_tags=large
@test "the nightly job tells of orders with no van, and drivers keep their areas" {
    enter nightly
    run -0 as_cron
    [ "$output" = 'order A041 has no van: x is missing' ]
    [ "$(column_of group_name <out/latest/groups.tsv | tr ' ' '\n' | sort | xargs)" = 'north northeast south southeast southwest west' ]
    cp out/latest/plan.tsv first
    for renamed in 3 2; do
        sed -i "$renamed,\$ s/^/$renamed/" orders.tsv
        as_cron
        [ "$(same_vans first out/latest/plan.tsv)" -ge 90 ]
    done
    sed -i '/A041/d' orders.tsv
    run -0 as_cron
    [ -z "$output" ]
    table 'PIANO|9|9|1200|3' 'FOAM|9|9|10|9' >>orders.tsv
    run -0 as_cron
    [ "$output" = "$(printf 'order %s has no van: under the rules, no group can take it\n' PIANO FOAM)" ]
}

@test "the nightly job keeps yesterday's report on failure, and runs once at a time" {
    enter nightly
    sed -i '9,$d' orders.tsv
    as_cron
    cp -rL out/latest yesterday
    table 'RAGGED|9|9|1|1|1' >>orders.tsv
    run ! as_cron
    [[ $output == capclust:* ]]
    diff -r yesterday out/latest/
    [ "$(find out -mindepth 1 -type d | wc -l)" = 1 ]
    run -1 flock out/lock ./run
    [ "$output" = './run: an earlier run is still at work' ]
}
