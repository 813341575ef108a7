"""What time, size, threads and vector code do to the results."""
import statistics
from pathlib import Path

from harness import ROOT, median_run, read_table, run
from synthetic import (write_synthetic_city, write_synthetic_clusters, write_synthetic_customers,
                       write_synthetic_demand, write_synthetic_points, write_synthetic_prices)


def write_search_inputs() -> list[tuple[str, str]]:
    """Returns a name and a command for each search."""
    write_synthetic_points("points.tsv", 2000)
    write_synthetic_clusters("diverse.tsv", 500, 10)
    write_synthetic_customers("customers.tsv", 2000)
    write_synthetic_demand("twelve.tsv", 1300, 12, 40)
    write_synthetic_prices("prices.tsv", 2000)
    capacity = round(write_synthetic_city(2000) / 20 / 0.9)
    return [("grasp-part", "grasp-part -k 20 --sizes equal points.tsv"),
            ("--maximize", "grasp-part -k 20 --sizes equal --maximize diverse.tsv"),
            ("median, no capacity", "capclust -k 100 points.tsv"),
            *((model, f"capclust --model {model} -k 100 --capacity 220 customers.tsv")
              for model in ("median", "diameter", "centroid")),
            ("netfac", f"netfac --net net.tsv -k 20 --capacity {capacity} homes.tsv"),
            ("lotfit", "lotfit -k 10 --per-size 0:5 --lot-size 12:30 --multiplier 1:3 twelve.tsv"),
            ("kcenter-line", "kcenter-line -k 20 --alpha 1.2 --bounded --overlap prices.tsv")]


def searches() -> None:
    """The median and the worst of five seeds: above the best plan of any run, and above its own bound."""
    limits = (0.1, 1, 10)
    print("search", *(f"from_best_{t}" for t in limits), *(f"gap_{t}" for t in limits), sep="\t")
    for name, command in write_search_inputs():
        runs = [[run(f"{command} -q -t {t} -s {seed} -p summary") for seed in range(1, 6)] for t in limits]
        objectives = [[float(r.summary("objective")) for r in seeds] for seeds in runs]
        best = (max if "--maximize" in command else min)(sum(objectives, []))
        shortfalls = [[abs(value / best - 1) for value in seeds] for seeds in objectives]
        gaps = [[float(r.summary("gap") or "inf") for r in seeds] for seeds in runs]
        print(name, *(f"{statistics.median(values):.3%} {max(values):.3%}" for values in shortfalls + gaps), sep="\t")


def many_points() -> None:
    write_synthetic_points("5000.tsv", 5000)
    write_synthetic_points("100000.tsv", 100_000)
    for path, options in (("5000.tsv", "-k 50 --sizes equal"), ("100000.tsv", "-k 1000 --sizes equal")):
        one, two = (run(f"grasp-part -j {j} {options} --plan plan{j} -p summary {path}") for j in (1, 2))
        plans = "the same plan" if Path("plan1").read_bytes() == Path("plan2").read_bytes() else "ANOTHER PLAN"
        print(f"grasp-part {options} on {path}: objective {two.summary('objective')},"
              f" gap {float(two.summary('gap')):.0%}, in {two.seconds:.1f} s and"
              f" {two.megabytes:.0f} MB; one thread takes {one.seconds / two.seconds:.2f} times as long as two,"
              f" for {plans}")


def price_bands() -> None:
    Path("ladder.tsv").write_text("price\n" + "".join(f"{0.1 * 1.037 ** rung:.3f}\n" for rung in range(300)))
    ladder = "--relative --prices ladder.tsv --floor cost"
    print("kcenter-line -k 100\tseconds_100000\tseconds_1000000\tratio\tMB_1000000\tstatuses")
    for options in ("--alpha 1", "--alpha 1.2", "--alpha 1.06 --relative", "--alpha 1.2 --bounded",
                    f"{ladder} --alpha 1.1", f"{ladder} --alpha 1.05:1.051"):
        write_synthetic_prices("small.tsv", 100_000, "--floor" in options)
        write_synthetic_prices("large.tsv", 1_000_000, "--floor" in options)
        small, large = (median_run(f"kcenter-line -q -k 100 {options} --summary {name}.out {name}.tsv > /dev/null")
                        for name in ("small", "large"))
        statuses = [read_table(Path(f"{name}.out"))[0]["status"] for name in ("small", "large")]
        print(options, f"{small.seconds:.2f}", f"{large.seconds:.2f}", f"{large.seconds / small.seconds:.1f}",
              f"{large.megabytes:.0f}", " ".join(statuses), sep="\t")


def many_customers() -> None:
    for count in (1000, 10_000, 100_000):
        write_synthetic_customers(f"{count}.tsv", count)
    print("capclust\tseconds_10000\tseconds_100000\tratio\tMB_100000\tgap_100000\tworst_overrun_of_t_2")
    for model in ("median", "diameter", "centroid"):
        command = f"capclust --model {model} --capacity 1100 -p summary"
        small, large = (run(f"{command} -k {count // 100} {count}.tsv") for count in (10_000, 100_000))
        overrun = max(run(f"{command} -k {count // 100} -t 2 {exact} {count}.tsv").seconds - 2
                      for count, exact in ((1000, "--exact"), (10_000, "--exact"), (100_000, "")))
        print(model, f"{small.seconds:.1f}", f"{large.seconds:.1f}", f"{large.seconds / small.seconds:.1f}",
              f"{large.megabytes:.0f}", large.summary("gap"), f"{overrun:.2f}", sep="\t")


def cities() -> None:
    print("netfac, customers\tk\tthreads\tseconds\tMB\tobjective\tgap")
    for size, threads in ((10_000, 2), (100_000, 2), (100_000, 1)):
        k = size // 500
        capacity = round(write_synthetic_city(size) / k / 0.9)
        ours = run(f"netfac --net net.tsv -k {k} --capacity {capacity} -j {threads} -p summary homes.tsv")
        print(size, k, threads, f"{ours.seconds:.1f}", f"{ours.megabytes:.0f}", ours.summary("objective"),
              f"{float(ours.summary('gap')):.2%}", sep="\t")


def growth() -> None:
    print("command\trows\tseconds\tMB\tseconds_at_10_times\tMB_at_10_times")
    grouped = """awk '{ print $0 "\\t" (NR > 1 ? NR % 50 + 1 : "group") }'"""
    for rows, command in [(20_000, "distmat --nearest 3"), (20_000, "distmat --within 1"),
                          (10_000, "grasp-part -k {hundredth} --sizes equal --effort 0.1"),
                          (500, "capclust -k {hundredth}"), (100_000, "pareto --rank --min x,y"), (100_000, "planreport"),
                          (100_000, "planreport --format geojson")]:
        runs = []
        for count in (rows, 10 * rows):
            write_synthetic_points("points.tsv", count)
            run(f"{grouped} points.tsv >plan.tsv")
            runs.append(run(f"{command.format(hundredth=count // 100)} plan.tsv >/dev/null"))
        print(command, rows, *(f"{r.seconds:.2f}\t{r.megabytes:.0f}" for r in runs), sep="\t")


def vectors() -> None:
    """Beside a build for plain x86-64, which must write the same."""
    run(f"make -s -j 2 -C '{ROOT}' BUILD=build/portable BIN=build/portable/bin CPPFLAGS=-DPORTABLE")
    write_synthetic_points("5000.tsv", 5000)
    print("vector code\tportable_ratio\toutput")
    for name, command in [("distmat", "distmat 5000.tsv"), *write_search_inputs()[:-1]]:
        effort = "" if name == "distmat" else "-q --effort 0.3"
        ours, portable = (median_run(f"{folder}{command} {effort} | cksum")
                          for folder in ("", f"'{ROOT}'/build/portable/bin/"))
        print(name, f"{portable.seconds / ours.seconds:.2f}", "same" if ours.output == portable.output else "DIFFERS",
              sep="\t")
