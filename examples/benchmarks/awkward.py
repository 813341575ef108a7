"""The shapes that real files have, huge input, and the clock."""
from pathlib import Path

from harness import read_table, run
from synthetic import (write_synthetic_customers, write_synthetic_points, write_synthetic_prices, write_synthetic_scales,
                       write_synthetic_sites, write_synthetic_villages)


def show_runs(*commands: str) -> None:
    """Each writes its plan too."""
    print("command\tobjective\tgap\tseconds\tMB")
    for command in commands:
        ours = run(f"{command} -q --digits 12 --summary summary.tsv >/dev/null")
        summary = read_table(Path("summary.tsv"))[-1]
        print(command, summary["objective"], f"{float(summary['gap'] or 'inf'):.2%}", f"{ours.seconds:.2f}",
              f"{ours.megabytes:.0f}", sep="\t")


def awkward_shapes() -> None:
    for name, spread in (("postcodes", 0), ("villages", 0.6), ("towns", 10)):
        write_synthetic_villages(f"{name}.tsv", 10_000, 30, spread)
    write_synthetic_points("1000.tsv", 1000)
    run("distmat --nearest 50 1000.tsv >pairs.tsv")
    for large in (1e4, 1e9):
        write_synthetic_scales(f"scales-{large:.0e}.tsv", large)
    show_runs("capclust -k 25 postcodes.tsv", "capclust -k 30 villages.tsv", "capclust -k 30 --capacity 3000 villages.tsv",
              "capclust -k 10 --model diameter postcodes.tsv", "capclust -k 10 --model diameter towns.tsv",
              *(f"{tool} -k 100 {path}" for tool in ("capclust --capacity 10", "capclust --capacity 10 --model diameter",
                                                    "grasp-part --sizes equal") for path in ("pairs.tsv", "1000.tsv")),
              *(f"grasp-part -k 4 --sizes equal --maximize scales-{large:.0e}.tsv" for large in (1e4, 1e9)))
    write_synthetic_villages("many.tsv", 100_000, 30, 0)
    print(f"distmat --nearest 3 on 100,000 rows at 30 places: {run('distmat --nearest 3 many.tsv >/dev/null').seconds:.2f} s")
    run("""awk '{ print $0 "\\t" (NR > 1 ? NR % 500 : "part") }' towns.tsv >parts.tsv""")
    one, two = (run(f"capclust -k 3 --capacity 8 --by part -j {threads} parts.tsv") for threads in (1, 2))
    print(f"500 parts take {two.seconds:.1f} s, and {one.seconds / two.seconds:.1f} times as long on one thread,"
          f" for {'the same plan' if one.output == two.output else 'ANOTHER PLAN'}")


def other_bounds() -> None:
    write_synthetic_customers("1000.tsv", 1000)
    write_synthetic_customers("2000.tsv", 2000)
    show_runs(*(f"capclust --model centroid {options} 1000.tsv" for options in ("-k 10", "-k 100 --capacity 110")),
              *(f"capclust --model diameter {options} 2000.tsv" for options in ("-k 10", "-k 30", "-k 100")),
              *(f"capclust --model diameter -k 100 --capacity 220 -s {seed} 2000.tsv" for seed in range(1, 6)))


def clocks() -> None:
    for count in (100_000, 200_000):
        write_synthetic_points(f"{count}.tsv", count)
    write_synthetic_customers("million.tsv", 1_000_000)
    write_synthetic_sites("sites.tsv", 2000)
    write_synthetic_prices("prices.tsv", 1_000_000)
    show_runs("grasp-part -k 3 -t 1 100000.tsv", "capclust --model diameter -k 3 -t 2 200000.tsv",
              "capclust --sites sites.tsv -k 100 -t 3 million.tsv",
              *(f"capclust --model {model} -k 3 -t 1 million.tsv" for model in ("median", "diameter", "centroid")),
              "kcenter-line -k 1:20 -p summary prices.tsv")
    for command in ("grasp-part -k 3 100000.tsv", "capclust --sites sites.tsv -k 100 million.tsv"):
        stopped = run(f"timeout 4 {command} -q --plan plan.tsv >/dev/null; test -s plan.tsv && rm plan.tsv")
        print(f"{command} ends {stopped.seconds - 4:.1f} s after SIGTERM")


def large_defaults() -> None:
    write_synthetic_points("25000.tsv", 25_000)
    write_synthetic_customers("100000.tsv", 100_000)
    show_runs("capclust -k 25 25000.tsv", "capclust -k 500 25000.tsv", "capclust -k 10 100000.tsv", "capclust -k 1000 100000.tsv",
              "capclust -k 100 --capacity 11000 100000.tsv", "capclust -k 1000 --capacity 1100 --model centroid 100000.tsv",
              "grasp-part -k 3 100000.tsv")


def million_rows() -> None:
    write_synthetic_customers("million.tsv", 1_000_000)
    show_runs(*(f"capclust -k 10000 --capacity 1100 --effort {effort} million.tsv" for effort in (1, 10)))
