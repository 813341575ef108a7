#!/usr/bin/env bats
# What is past a limit is refused by name, in 1 GB of address space. The time-out only catches a hang.
# bats file_tags=unsanitized
load ../helper
load ../jobs

within() {
    timeout 20 bash -c "ulimit -v 1000000; $1"
}

# The shell command exits with 2, and its message has these words.
is_refused() {
    run -2 within "$2"
    echo "$output"
    [[ $output == *"$1"* ]]
}

@test "an endless line, in any tool" {
    tool_jobs | while read -r job; do
        is_refused 'stdin:1: the line is over the limit of 64 MiB' "yes a,1 | tr -d '\n' | ${job% *}"
    done
    is_refused 'there is a NUL byte' 'distmat /dev/zero'
    is_refused 'the input is empty' "yes '' | distmat"
    is_refused 'a quote opens a field and runs on' "{ echo x,y; echo '\"1,2'; yes 3,4; } | pareto"
    is_refused 'over the limit of 256 MiB' "{ printf '{\"a\":['; yes 1, | tr -d '\n'; } | netfac -k 1 --net - points"
}

@test "endless rows" {
    is_refused 'out of memory' "{ echo price; yes 1; } | kcenter-line -k 2"
}

@test "fields, columns and numbers" {
    is_refused 'stdin:1: the row is over the limit of 200000 columns' 'seq -s , 200001 | distmat'
    is_refused 'stdin:2: field 1 is over the limit of 16 MiB' "{ echo id,x; head -c 17000000 /dev/zero | tr '\0' a; echo ,1; } | distmat"
    is_refused 'is over the limit of 1e100' "printf 'x\n1e101\n' | distmat"
    is_refused 'is over the limit of 1e7' "printf 'S,M\n1,2e7\n' | lotfit -k 1"
    is_refused 'beyond the limits of 1e-30 and 1e30' "printf 'price\n1e31\n' | kcenter-line -k 1"
    is_refused 'sizes are over the limit' "{ seq -f 's%g' -s , 1000; seq -s , 1000; } | lotfit -q -k 1"
}

@test "deep JSON and deep WKT" {
    is_refused 'maximum parsing depth' "{ printf '{\"a\":'; yes [ | head -n 1000000; } | netfac -k 1 --net - points"
    is_refused 'stdin:1: ' "yes 'GEOMETRYCOLLECTION(' | head -n 100000 | tr -d '\n' | planreport --net - plan"
}

@test "huge options" {
    is_refused '-k: the list is over the limit of 10000 values' 'grasp-part -k 1:4000000000 points'
    is_refused 'is not a number of groups' 'capclust -k 99999999999 points'
    is_refused '--grey' 'distmat --grey 100000x100000'
    is_refused '--total' 'lotfit -k 2 --total 99999999999999999999 demand'
    is_refused 'within the limit of 1e100' 'lotdemand --total 1e300 sales'
    is_refused '--per-size' 'lotfit -k 2 --per-size 0:4000000000 demand'
}

@test "huge options within the limits cost no more than the rows call for" {
    for job in 'kcenter-line prices' 'capclust points' 'capclust --model diameter points' 'capclust --model centroid points' \
        'netfac --net net points' 'lotfit demand'; do
        run -0 within "$job -q -k 4000000000 -j 4000000000"
    done
    run -1 within 'grasp-part -k 4000000000 points'
    run -1 within 'grasp-part -k 4000000000 --sizes 2 points'
    run -0 within 'grasp-part -k 2 --sizes 1:4000000000 -j 4000000000 points'
    run -0 within 'distmat --nearest 4000000000 -j 4000000000 points'
    run -0 within 'lotfit -k 2 --total 999999999 demand'
    run -0 within 'lotdemand --days 4000000000 -j 4000000000 sales'
    run -0 within 'pareto -j 4000000000 offers'
}

@test "sparse pairs need no matrix" {
    seq 15000 | awk 'BEGIN { print "from to distance" } { print $1, $1 + 1, 1 }' >chain
    run -1 within 'capclust -q -k 2 chain'
    [[ $output == *'no plan: none avoids all distances of inf'* ]]
}

@test "a problem too large for the memory says how much it needs" {
    scatter 20000 >many
    is_refused 'MB of memory, and there are 1024 MB' 'capclust -q -k 2 --write-lp model many'
}

# bats test_tags=large
@test "300,000 rows overflow no index, and not a stack of 1 MB" {
    scatter 300000 >many
    ulimit -s 1024
    for job in 'grasp-part -k 3000 --sizes equal' 'capclust -k 3000 --capacity 110 --model '{median,diameter,centroid} \
        'netfac -k 50 --net net' 'kcenter-line -k 50 -c price=x' 'lotfit -k 3 --total 5%'; do
        # shellcheck disable=SC2086 # a list of words
        $job -q -t 1 many >result
        [ "$(wc -l <result)" = 300001 ]
    done
    planreport -q result >page
    [ "$(pareto --rank many | wc -l) $(distmat --to sites many | wc -l)" = '300001 300001' ]
}
