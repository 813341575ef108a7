"""The solvers beside CBC, R's pam and the papers' heuristics."""
import statistics

from harness import HERE, median_run, read_table, run, run_cbc
from synthetic import (write_synthetic_clusters, write_synthetic_demand, write_synthetic_points,
                       write_synthetic_roads)

DIVISIONS = HERE.parent / "divisions"
PAPER_LOTS = "--per-size 1:3 --multiplier 1:3"


def cities_command(case: dict[str, str]) -> str:
    return (f"head -{int(case['n']) + 1} '{DIVISIONS}/us100.tsv' | distmat --radius 3959 --round nearest"
            f" | grasp-part -k {case['k']} --sizes {case['sizes']} -p summary")


def published_cities() -> None:
    cases = read_table(DIVISIONS / "published.tsv")
    print("cities\tk\tsizes\tbest\tdefault\tseconds\tgrasp_hits\tpublished_hits\tgrasp_seconds")
    reached, seconds, grasp_seconds = 0, 0.0, 0.0
    for case in cases:
        command = cities_command(case)
        ours, grasp = run(command), run(f"{command} --method grasp --restarts 10000 -v")
        hits = grasp.messages.split()[1] if grasp.summary("objective") == case["best"] else "0"
        reached += int(ours.summary("objective")) <= int(case["best"])
        seconds += ours.seconds
        grasp_seconds += grasp.seconds
        print(case["n"], case["k"], case["sizes"], case["best"], ours.summary("objective"),
              f"{ours.seconds:.2f}", hits, case["hits_in_10000"], f"{grasp.seconds:.2f}", sep="\t")
    print(f"the defaults reach {reached} of {len(cases)} in {seconds:.1f} s;"
          f" --method grasp takes {grasp_seconds / seconds:.1f} times as long")


def proven_cities() -> None:
    """CBC gets only 40 cities in 2 or 20 groups."""
    print("grasp-part --exact\tk\tsizes\tobjective\tstatus\tseconds\tdefault_gap\tcbc\tcbc_seconds")
    for case in read_table(DIVISIONS / "published.tsv"):
        command = cities_command(case)
        ours, default = run(f"{command} --exact -t 30"), run(command)
        cbc, theirs = run_cbc(command) if case["n"] == "40" and case["k"] in ("2", "20") else (None, "")
        print(case["n"], case["k"], case["sizes"], ours.summary("objective"), ours.summary("status"),
              f"{ours.seconds:.2f}", f"{float(default.summary('gap')):.2%}", theirs,
              f"{cbc.seconds:.1f}" if cbc else "", sep="\t")


def run_pam(path: str, k: int, variant: str) -> tuple[float, float]:
    """Its seconds, less those to start R and to read, and its objective."""
    script = (f"set.seed(1); p <- read.delim('{path}'); t <- system.time(m <- cluster::pam(p, {k}, variant = '{variant}',"
              " keep.diss = FALSE, keep.data = FALSE)); cat(t[[3]], sprintf('%.6f', m[['objective']][[2]] * nrow(p)))")
    seconds, objective = run(f'Rscript -e "{script}"').output.split()
    return float(seconds), float(objective)


def medoids() -> None:
    print("capclust, rows\tdimensions\tk\tseconds\tgap\tpam_ratio\tpam_worse_by\tfaster_ratio\tfaster_worse_by")
    for rows, dimensions, k in ((200, 2, 10), (1000, 2, 10), (2000, 2, 5), (2000, 2, 20), (2000, 10, 15),
                                (1000, 2, 50), (5000, 2, 10)):
        if dimensions == 2:
            write_synthetic_points("points.tsv", rows)
        else:
            write_synthetic_clusters("points.tsv", rows, dimensions)
        ours = median_run(f"capclust -k {k} -p summary points.tsv")
        peers = [run_pam("points.tsv", k, variant) for variant in ("original", "faster")]
        print(rows, dimensions, k, f"{ours.seconds:.3f}", f"{float(ours.summary('gap')):.3%}",
              *(f"{seconds / ours.seconds:.1f}\t{objective / float(ours.summary('objective')) - 1:.3%}"
                for seconds, objective in peers), sep="\t")


def equal_times() -> None:
    """capclust gets the time that FasterPAM has taken."""
    print("rows\tk\tfaster_seconds\tour_seconds\tfaster_worse_by\tgap")
    for rows, k in ((2000, 5), (2000, 20), (2000, 100), (5000, 10), (5000, 100), (20_000, 20)):
        write_synthetic_points("points.tsv", rows)
        seconds, objective = run_pam("points.tsv", k, "faster")
        ours = run(f"capclust -k {k} -t {seconds} -p summary points.tsv")
        print(rows, k, f"{seconds:.2f}", f"{ours.seconds:.2f}", f"{objective / float(ours.summary('objective')) - 1:.3%}",
              f"{float(ours.summary('gap')):.2%}", sep="\t")


def net_command(k: int, customers: int, metric: str, seed: int) -> str:
    """Facilities are 90% full, on average. With an even seed they differ, and have costs and more room."""
    share = write_synthetic_roads(customers, seed) / k / 0.9
    capacities = ",".join(f"{share * (1 + f / k * (seed % 2 == 0)):.0f}" for f in range(k))
    costs = ",".join(str((3000 + 2000 * f) * (seed % 2 == 0)) for f in range(k))
    return f"netfac --net net.tsv --capacity {capacities} --open-cost {costs} --metric {metric} homes.tsv"


def small_nets() -> None:
    print("netfac, 3 for 20\tseed\tseconds\tobjective\tstatus\tcbc\ttimes_as_long")
    for seed, metric in enumerate(("manhattan", "manhattan", "chebyshev", "chebyshev"), start=1):
        command = net_command(3, 20, metric, seed)
        ours = median_run(f"{command} --exact -p summary")
        cbc, theirs = run_cbc(command)
        print(metric, seed, f"{ours.seconds:.3f}", ours.summary("objective"), ours.summary("status"), theirs,
              f"{cbc.seconds / ours.seconds:.0f}", sep="\t")
    print("netfac, 5 for 30\tproven_of_20\tmedian_seconds\tmost_seconds")
    for metric in ("euclidean", "manhattan", "chebyshev"):
        runs = [run(f"{net_command(5, 30, metric, seed)} --exact -t 10 -p summary") for seed in range(1, 21)]
        seconds = [r.seconds for r in runs]
        print(metric, sum(r.summary("status") == "optimal" for r in runs), f"{statistics.median(seconds):.3f}",
              f"{max(seconds):.2f}", sep="\t")


def lots_beside_peers(options: str) -> None:
    command = f"lotfit {options} {PAPER_LOTS} 1100.tsv"
    ours = median_run(f"{command} -p summary")
    score = run(f"{command} -p summary --method score -t 1 || true")
    cbc, objective = run_cbc(command)
    excess = float(score.summary("objective") or "nan") / float(ours.summary("objective")) - 1
    print(options, ours.summary("objective"), ours.summary("status"), f"{ours.seconds:.3f}", f"{100 * excess:.3f}",
          f"{cbc.seconds:.1f}", objective, f"{cbc.seconds / ours.seconds:.0f}", sep="\t")


def lot_types() -> None:
    total = write_synthetic_demand("1100.tsv", 1100, 5, 10)
    write_synthetic_demand("11000.tsv", 11_000, 5, 10)
    print("lotfit\tobjective\tstatus\tseconds\tscore_worse_by_%\tcbc_seconds\tcbc_objective\tcbc_ratio")
    for options in (*(f"-k {k} --total 5%" for k in (1, 3, 5)), f"-k 2 --total {total + 1}",
                    f"-k 3 --total {total * 8 // 10}:{total * 17 // 20}"):
        lots_beside_peers(options)
    print("lotfit\tseconds_1100\tseconds_11000\tratio\tMB_11000\tstatuses")
    for options in (f"-k 3 {PAPER_LOTS}", f"-k 5 {PAPER_LOTS}", "-k 5"):
        small, large = (median_run(f"lotfit {options} --total 5% -p summary {n}.tsv") for n in (1100, 11000))
        print(options, f"{small.seconds:.3f}", f"{large.seconds:.3f}", f"{large.seconds / small.seconds:.1f}",
              f"{large.megabytes:.0f}", f"{small.summary('status')} {large.summary('status')}", sep="\t")
    write_synthetic_demand("large.tsv", 20_000, 30, 60)
    for options in ("-k 5 --under 3 1100.tsv", "-k 5 --min-lots 400 1100.tsv", "-k 32 --min-lots 100 1100.tsv",
                    "--open-cost 50 1100.tsv", "-k 5 large.tsv", "-k 30 large.tsv"):
        ours = run(f"lotfit --total 5% -p summary {options}")
        print(f"lotfit {options}: a gap of {float(ours.summary('gap')):.2%} in {ours.seconds:.2f} s")
    write_synthetic_demand("twelve.tsv", 1300, 12, 40)
    for k in (3, 5, 10):
        ours = run(f"lotfit -k {k} --per-size 0:5 --lot-size 12:30 --multiplier 1:3 -p summary twelve.tsv")
        print(f"lotfit -k {k} among 1,159,533,584 lot types: a gap of {100 * float(ours.summary('gap')):.2f}%"
              f" in {ours.seconds:.1f} s and {ours.megabytes:.0f} MB")
