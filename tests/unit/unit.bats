#!/usr/bin/env bats
# The property tests in this folder, which make builds.
load ../helper

passes() {
    "${ALLOT_UNIT:-$ROOT/build/tests/unit}/$1_test"
}

@test "numbers are read as strtod reads them, and written as printf writes them" { passes number; }
@test "plain fields are split as libcsv splits quoted ones" { passes record; }
@test "the limits of control groups are found at any level" { passes cgroup; }
@test "metrics agree with their formulas" { passes metric; }
@test "a pipeline's result is the same on any number of threads" { passes pipeline; }
@test "shortest paths agree with Floyd and Warshall's" { passes distmat; }
@test "routes between places agree with a plain Dijkstra" { passes streets; }
@test "grasp-part agrees with brute force" { passes grasp-part; }
@test "grasp-part's pricing agrees with brute force" { passes pricing; }
@test "kcenter-line agrees with brute force" { passes kcenter-line; }
@test "kcenter-line's ladders and limits agree with brute force" { passes kcenter-line_terms; }
@test "lotfit agrees with brute force" { passes lotfit; }
@test "lotfit's opening costs and minimum orders agree with brute force" { passes lotfit_fees; }
@test "pareto agrees with the definitions" { passes pareto; }
@test "packing agrees with brute force, and finds perfect fits" { passes packing; }
@test "nearest neighbours agree with all distances" { passes nearest; }
@test "capclust agrees with brute force" { passes capclust; }
@test "capclust with no capacity agrees with brute force" { passes uncapacitated; }
@test "the diameter's critical rows agree with brute force" { passes row_generation; }
@test "the farthest rows agree with all distances" { passes farthest; }
@test "dissolved squares cover what they did" { passes dissolve; }
@test "partition crossovers agree with brute force" { passes partition_crossover; }
@test "covers and p-centers agree with brute force" { passes covering; }
@test "netfac agrees with brute force" { passes netfac; }
@test "all rules agree with brute force, and their programs with cbc" { passes rules; }
@test "knapsacks agree with dynamic programming" { passes knapsack; }

@test "matchings agree with brute force" { passes hungarian; }
@test "transportation agrees with brute force" { passes transportation; }
@test "the judge of clusterings and facilities names each broken rule" { passes evaluate_cluster; }
@test "the judge of partitions names each broken rule" { passes evaluate_partition; }
@test "the judge of the user's rules names each broken rule" { passes evaluate_rules; }
@test "the judge of price lists names each broken rule" { passes evaluate_bands; }
@test "the judge of orders names each broken rule" { passes evaluate_lots; }
@test "the status follows from the bound, and a false bound is a fault" { passes outcome; }

@test "CBC answers, stops when it must, and prints nothing" {
    run -0 passes mip
    [ -z "$output" ]
}
