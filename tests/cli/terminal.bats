#!/usr/bin/env bats
# All tools speak alike on a terminal.
load ../helper

# Runs the command on a terminal, and prints each state of each line there.
on_terminal() {
    script -qec "$1 >/dev/null" /dev/null </dev/null | sed 's/\r\x1b\[K/\n/g' | tr -d '\r'
}

@test "a solver shows its progress, and ends with its result" {
    scatter 400 >in
    local number='[0-9.e+]+' bound=', bound [0-9.e+]+ \(gap [0-9.]+%\)'
    for command in 'grasp-part -k 7 in' 'capclust -k 7 --capacity 58 in' 'capclust -k 7 --model centroid in' \
        "netfac -k 9 --capacity 200 --net $STREETS $HOMES"; do
        on_terminal "$command -t 1.5" >shown
        grep -E '^[a-z-]+: best ' shown >progress
        run ! grep -Ev "^[a-z-]+: best $number($bound)?, $number s$" progress
        tail -1 shown | grep -Eq "^[a-z-]+: objective $number($bound|, optimal|, no bound), in $number s$"
    done
}

@test "the progress shows only plans that there are, and never loses its bound" {
    on_terminal "netfac -k 4 -t 1.5 --summary summary --net $STREETS $HOMES" >shown
    tr -d , <shown | awk -v bound="$(column_of bound <summary)" '$2 == "best" { lines++
            if ($3 < bound * 0.99999 || (has_bound && $4 != "bound")) exit 1
            has_bound = $4 == "bound" } END { if (!lines) exit 1 }'
}

@test "a tool that waits for the keyboard says so" {
    for tool in distmat lotdemand pareto planreport 'grasp-part -k 1'; do
        on_terminal "$tool" | grep -q "^${tool% -k 1}: reading from the terminal, until Ctrl-D; see ${tool% -k 1} --help$"
    done
}
