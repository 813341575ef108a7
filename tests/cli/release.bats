#!/usr/bin/env bats
# Scripts that were written for a release keep working, and the tables that it stored still open.
load ../helper

setup() {
    cp "$BATS_TEST_DIRNAME"/release/* "$BATS_TEST_TMPDIR"
    cd "$BATS_TEST_TMPDIR" || return
}

# The columns that the first table has, less the seconds, of the second.
old_columns() {
    awk -F '\t' 'NR == 1 { width = NF; while (++seconds <= NF && $seconds != "seconds"); }
        NR != FNR { for (c = 1; c <= width; c++) if (c != seconds || FNR == 1) printf "%s\t", $c; print "" }' "$1" "$2"
}

@test "each solver writes the release's columns in their places, with the same values" {
    while read -ra job; do
        "${job[@]}" --groups groups --summary summary >plan
        for table in plan groups summary; do
            old=${job[0]}.$table.tsv
            diff <(old_columns "$old" "$old") <(old_columns "$old" $table)
        done
    done <solvers
}

@test "the release's commands end with the same status, and their headers only grow at the end" {
    while IFS=$'\t' read -r expected header command; do
        echo "$command"
        run "-$expected" --separate-stderr bash -o pipefail -c "$command" </dev/null
        [[ $(tr '\t' '|' <<<"${lines[0]:--}")\| == "$header|"* ]]
    done <commands.tsv
}

@test "every option of the release is still there" {
    while read -r tool names; do
        "$tool" --help | tr -c 'a-z\n-' '\n' >words
        for name in $names; do grep -qxF -- "$name" words; done
    done <options
}

@test "the release's tables open in planreport, alone and together" {
    while read -r tool _; do
        for table in plan groups summary; do
            run -0 --separate-stderr planreport --format text "$tool.$table.tsv"
            [ -n "$output" ] && [ -z "$stderr" ]
        done
        run -0 --separate-stderr planreport --format text --groups "$tool.groups.tsv" --summary "$tool.summary.tsv" "$tool.plan.tsv"
        [[ $output == *'Proven best'* && -z $stderr ]]
    done <solvers
}

@test "the release's plans are starts, and --evaluate finds their objectives" {
    while read -ra job; do
        objective=$(column_of objective <"${job[0]}.summary.tsv")
        for way in --start-from '--evaluate --start-from'; do
            # shellcheck disable=SC2086 # one or two options
            "${job[@]}" $way "${job[0]}.plan.tsv" -p summary | column_of start_objective |
                awk -v old="$objective" '{ exit !($1 > old * (1 - 1e-6) && $1 < old * (1 + 1e-6)) }'
        done
    done <solvers
}

@test "pareto gathers the release's summaries with today's, in either order" {
    while read -ra job; do
        old=${job[0]}.summary.tsv
        "${job[@]}" -k 1 -p summary >new
        pareto "$old" | cmp - "$old"
        awk -F '\t' -v OFS='\t' 'NR == 1 { width = NF } NR > FNR && FNR > 1 { NF = width; print }' new "$old" >padded
        pareto "$old" new >front
        diff <(head -n 1 new && cat padded && sed 1d new) front
        pareto new "$old" | diff <(cat new padded) -
        planreport --format text front | grep -q .
    done < <(sed 's/-k [0-9]//; s/--capacity 8//' solvers)
}
