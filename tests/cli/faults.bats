#!/usr/bin/env bats
# Faults of the machine: each has its exit status, and loses no file.
load ../helper
load ../jobs

OUTPUTS=(--plan ../saved/plan --groups ../saved/groups --summary ../saved/summary)

write_old_files() {
    for file in plan groups summary; do echo old >"../saved/$file"; done
}

# Nothing has changed, and nothing is left behind.
has_old_files() {
    [ "$(find ../saved -type f -exec cat {} + | paste -sd ' ')" = 'old old old' ]
}

# Runs a command with tests/unit/saboteur.c between it and the C library.
sabotaged() {
    [ -e ../saboteur.so ] || cc -shared -fPIC -D_GNU_SOURCE -o ../saboteur.so "$ROOT/tests/unit/saboteur.c"
    env LD_PRELOAD="$PWD/../saboteur.so" "$@"
}

@test "a full disk is an error" {
    { tool_jobs && echo 'distmat --help' && echo 'lotfit -k 1 --write-lp - demand'; } | while read -r job; do
        run -2 bash -c "$job >/dev/full"
        [ "$output" = "${job%% *}: standard output: No space left on device" ]
    done
}

@test "if one file cannot be written whole, none changes" {
    write_old_files
    solver_jobs | while read -ra job; do
        refuses '/dev/full: No space left on device' "${job[@]}" "${OUTPUTS[@]:0:4}" --summary /dev/full
        has_old_files
    done
    run -2 bash -c "ulimit -f 1; grasp-part -k 2 ${OUTPUTS[*]} '$CITIES'"
    [ "$output" = 'grasp-part: ../saved/plan: File too large' ]
    run -2 bash -c "ulimit -f 1; planreport -o ../saved/plan plan"
    has_old_files
}

@test "a closed pipe ends a tool quietly, after its files are written" {
    mkfifo ../pipe
    exec 7<>../pipe
    exec 8>../pipe 7<&-
    tool_jobs | while read -r job; do
        run -141 bash -c "trap '' PIPE; $job >&8"
        [ -z "$output" ]
    done
    run -141 bash -c "grasp-part -k 2 ${OUTPUTS[*]} points >&8"
    grasp-part -k 2 points | cmp - ../saved/plan
}

@test "a missing folder is found before the input is read" {
    for job in 'grasp-part -k 2 --plan' 'kcenter-line -k 2 --groups' 'capclust -k 2 --summary' 'lotfit -k 2 --write-lp' \
        'netfac -k 2 --net net --plan' 'grasp-part --sizes 2,2 --write-qap' 'planreport -o'; do
        # shellcheck disable=SC2086 # a list of words
        refuses 'no/file: No such file or directory' $job no/file absent
    done
    refuses './a: two tables would go to this one file' grasp-part -k 2 --plan a --groups ./a points
}

@test "no input is overwritten, but the plan that a run starts from" {
    local message='this is both an input and an output; write to another file'
    cp -- * ../saved
    ln -s sites link
    refuses "points: $message" grasp-part -k 2 --plan points points
    # shellcheck disable=SC2094 # that is the mistake
    refuses "stdin: $message" grasp-part -k 2 --summary points - <points
    refuses "sites: $message" capclust -k 2 --sites sites --groups link points
    refuses "net: $message" netfac -k 2 --net net --metric manhattan --write-lp net points
    refuses "facilities: $message" netfac --net net --facilities facilities --groups facilities points
    refuses "lots: $message" lotfit -k 2 --lots lots --groups lots demand
    tool_jobs | while read -r job; do
        run -2 bash -c "$job >>${job##* }"
        [[ $output == *"$message" ]]
    done
    rm link
    diff -r . ../saved
    grasp-part -k 2 --start-from start --plan start points >printed
    cmp printed start
}

@test "an empty stream is an error, as input and as side file" {
    for file in *; do
        cp -- * ../saved
        : >"../saved/$file"
        jobs_list | grep -E " $file( |$)" | grep -v -- "-p $file [^-]*$" | while read -ra job; do
            [[ " ${job[*]/#-p/} " == *" $file "* && ($file != groups || ${job[0]} == planreport) ]] || continue
            (cd ../saved && refuses "$file: the input is empty" "${job[@]}")
        done
    done
}

@test "SIGTERM while the input is read ends the tool, and changes no file" {
    write_old_files
    mkfifo ../pipe
    solver_jobs | while read -ra job; do
        "${job[@]::${#job[@]}-1}" "${OUTPUTS[@]}" ../pipe 3>&- &
        exec 7>../pipe
        kill -TERM $!
        ended=0
        wait $! || ended=$?
        exec 7>&-
        [ "$ended" = 143 ]
        has_old_files
    done
}

@test "SIGTERM in the search gives the best plan so far" {
    scatter 400 >many
    seq 3000 | awk 'BEGIN { print "S\tM\tL\tXL\tXXL\t3XL\t4XL\t5XL" } { for (s = 8; s--;) printf "%d%s", $1 * $1 * (s + 3) % (s + 17), s ? "\t" : "\n" }' >wide
    for job in 'capclust -q -k 20 --capacity 21 --model centroid many' "netfac -k 30 --capacity 41 --net $STREETS $HOMES" 'lotfit -k 30 --per-size 0:9 wide'; do
        # shellcheck disable=SC2086 # a list of words
        run -143 timeout --preserve-status 2 $job -t 1000 -p summary
        [ "$(column_of status <<<"$output")" = feasible ]
    done
}

# bats test_tags=unsanitized
@test "SIGKILL during a write leaves the old files and no other, and SIGTERM waits for the new ones" {
    write_old_files
    solver_jobs | while read -ra job; do
        for write in 1 2 3; do
            run -137 sabotaged SIGNAL=9 AT_WRITE=$write "${job[@]}" "${OUTPUTS[@]}"
            has_old_files
        done
        run -143 sabotaged SIGNAL=15 AT_WRITE=2 "${job[@]}" "${OUTPUTS[@]}"
        "${job[@]}" | cmp - ../saved/groups
        [ "$(column_of status <../saved/summary)" = optimal ]
        write_old_files
    done
    run -137 sabotaged SIGNAL=9 AT_WRITE=1 planreport -o ../saved/plan plan
    has_old_files
}

# bats test_tags=unsanitized
@test "whenever memory runs out, a tool says so, and changes no file" {
    tool_jobs | while read -ra job; do
        "${job[@]}" >../expected
        [[ ${job[*]} != *'-p groups'* ]] || job+=("${OUTPUTS[@]}")
        for ((allocations = 1; ; allocations += 1 + allocations / 10)); do
            write_old_files
            run --separate-stderr sabotaged ALLOCATIONS=$allocations "${job[@]}"
            [ "$status" != 0 ] || break
            # shellcheck disable=SC2154 # Bats sets it
            echo "${job[*]}: $allocations: $status: $stderr"
            [ "$status" = 2 ]
            [[ $stderr == *memory* ]]
            has_old_files || cmp ../expected ../saved/groups
        done
        [ "$allocations" -gt 10 ]
        diff ../expected - <<<"$output"
    done
}
