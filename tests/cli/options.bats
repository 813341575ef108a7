#!/usr/bin/env bats
# What all tools do with their command line.
load ../helper

@test "--help is one screen with an example, and --version names the tool" {
    for folder in "$ROOT"/src/tools/*/; do
        tool=$(basename "$folder")
        "$tool" --help >help
        [ "$(wc -l <help)" -le 26 ]
        [ "$(wc -L <help)" -le 80 ]
        grep -q "^Example: .*$tool" help
        [[ $("$tool" --version) == "$tool (Allot) "[0-9]* ]]
    done
}

@test "bad usage is refused" {
    refuses '--frobnicate is not an option; see distmat --help' distmat --frobnicate
    refuses '--bar is not an option; is --bare meant? See distmat --help' distmat --bar
    refuses '--to needs a value; see distmat --help' distmat --to
    refuses '--round: "up" is not one of nearest|floor' distmat --round up
    refuses '--digits: "18" is not a whole number from 1 to 17' distmat --digits 18
    refuses 'there is one input, but both "a" and "b" are given' distmat a b
    refuses '-k: "0" is not a number of groups from 1, or a list such as 2:10 or 2,4,8' grasp-part -k 0
    refuses '-t: "-1" is not a number from 0 up' grasp-part -k 2 -t -1
}

@test "options may follow the file, and - is standard input" {
    six_rows >-in
    distmat --bare -- -in >expected
    distmat ./-in --bare | diff expected -
    distmat - --bare <-in | diff expected -
}

@test "completion knows each option of --help, and its choices" {
    # shellcheck disable=SC2016 # for the inner shell
    completions() { bash -c 'eval "$("$0" --completion)"; COMP_WORDS=("$0" "$@") COMP_CWORD=$#
        "_allot_$0" "$0" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; printf "%s\n" "${COMPREPLY[@]}"' "$@"; }
    for folder in "$ROOT"/src/tools/*/; do
        tool=$(basename "$folder")
        diff <("$tool" --help | grep '^  ' | grep -oE '(^ |[ ,]) --[a-z-]+' | grep -o -- '--.*' | sort -u) \
            <(completions "$tool" -- | sort)
    done
    [ "$(completions capclust --model d)" = diameter ]
    [ "$(completions grasp-part --sizes e)" = equal ]
    [ "$(completions planreport --format = g)" = geojson ]
}

@test "no two files can be standard input" {
    six_rows >in
    for command in 'capclust -k 1 --sites - --start-from - in' 'lotfit -k 1 --lots - --start-from - in' 'distmat --to -' \
        'grasp-part -k 1 --start-from - -' 'planreport --summary -' 'planreport --net - --groups - in' 'pareto - in -'; do
        read -ra words <<<"$command"
        refuses 'only one file can be standard input' "${words[@]}" </dev/null
    done
}

@test "every tool refuses an id column that is not there" {
    table 'x|y|price|group' '1|2|3|1' '4|5|6|1' >in
    for command in distmat 'grasp-part -k 1' 'capclust -k 1' 'kcenter-line -k 1' 'lotfit -k 1' pareto planreport \
        "netfac -k 1 --net $STREETS"; do
        read -ra words <<<"$command"
        refuses 'in: -c: there is no column "zz", only "x", "y", "price", "group"' "${words[@]}" -q -c id=zz in
    done
}

@test "an option or a role that is given twice brings a warning" {
    table 'x|y|kg|m3' '0|0|900|1' '1|1|900|1' >in
    run -0 --separate-stderr capclust -k 1 --capacity 1200 -c demand=kg --capacity 9 -c demand=m3 in
    # shellcheck disable=SC2154 # Bats sets it
    is_table 'capclust: warning: --capacity is given as "1200" and as "9"; only the last one holds' \
        'capclust: warning: -c is given as "demand=kg" and as "demand=m3"; only the last one holds' <<<"$stderr"
    warns '-k is given as "1" and as "2"; only the last one holds' grasp-part -k 1 -k 2 in
    silently grasp-part -k 1 -k 2 -q in | has_groups 1 2
    silently grasp-part -k 2 -k 2 -c x=kg -c y=m3 in | has_groups 1 2
    silently pareto --min x --min y in | column_of x | grep -x 0
    [ "$(silently capclust -k 1 -c demand=kg -c weight=m3 --pair-weight sum -p groups in | column_of load)" = 1800 ]
}
