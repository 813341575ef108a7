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
@test "each paper's example ends with a report" {
    for case in 'divisions|at a total cost of 276,122 miles' 'price-bands|12 prices for 300 articles' \
        'territories|8 centres serve 160 customers' 'depots|6 facilities serve 400 customers' \
        'pre-packs|Order 35 lots of 2 types'; do
        run -0 --separate-stderr "$ROOT/examples/${case%|*}/run"
        [ -z "$stderr" ]
        [[ $output == *"${case#*|}"* ]]
        grep -qF "${case#*|}" "${case%|*}.html"
        grep -qE 'Proven best|Within [0-9.]*% of the best' "${case%|*}.html"
    done
}

@test "the experiment makes only what has changed" {
    enter experiment
    local settings=(-j 4 KS='2 4 9' SEEDS='1 2' SOLVER='capclust --effort 0.01')
    made() { make "${settings[@]}" "$@" | grep -oE '^(capclust|pareto|planreport)' | uniq -c | xargs; }
    [ "$(made)" = '6 capclust 1 pareto 1 planreport' ]
    grep -q 'Knee: 4 groups' out/report.html
    [ "$(made)" = '' ]
    [ "$(made SEEDS='1 2 3')" = '3 capclust 1 pareto 1 planreport' ]
    [ "$(made KS=2)" = '1 pareto 1 planreport' ]
    touch customers.tsv
    [ "$(made)" = '6 capclust 1 pareto 1 planreport' ]
    [ "$(made SOLVER='capclust --effort 0.01 --capacity 200')" = '6 capclust 1 pareto 1 planreport' ]
    run -2 make "${settings[@]}" SOLVER='capclust --nonsense'
}

@test "the nightly job is silent, starts from yesterday, and keeps yesterday's report on failure" {
    enter nightly
    run -0 as_cron
    [ -z "$output" ]
    sed -i 2,4d orders.tsv
    table 'NEW|9|9|2' >>orders.tsv
    run -0 as_cron
    [ -z "$output" ]
    grep -q 'starting plan' out/latest/report.html
    grep -q ^NEW out/latest/plan.tsv

    cp -rL out/latest yesterday
    for bad in 'HUGE|9|9|500' 'TYPO|9|nine|1'; do
        table "$bad" >>orders.tsv
        run ! as_cron
        [[ $output == capclust:* ]]
        diff -r yesterday out/latest/
    done
    [ "$(find out -mindepth 1 -type d | wc -l)" = 2 ]
    run -1 flock out/lock ./run
    [ "$output" = './run: an earlier run is still at work' ]
}
