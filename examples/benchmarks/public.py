"""Public instances, which are not part of Allot, from a folder."""
import statistics
from pathlib import Path

from harness import CBC_SECONDS, HERE, median_run, read_table, run, run_cbc


def public_proofs(folder: Path) -> None:
    """Both get the same time, and count with that if they have no proof."""
    print("capclust --exact\tobjective\tstatus\tseconds\tcbc_objective\tcbc_seconds")
    ratios = []
    for path in sorted(folder.rglob("pmedcap??.tsv")):
        command = f"capclust -k {5 if path.stem <= 'pmedcap10' else 10} --capacity 120 --round floor '{path}'"
        ours = run(f"{command} --exact -t {CBC_SECONDS} -p summary")
        cbc, objective = run_cbc(command)
        ratios.append(cbc.seconds / ours.seconds)
        print(path.stem, ours.summary("objective"), ours.summary("status"), f"{ours.seconds:.2f}", objective,
              f"{cbc.seconds:.1f}", sep="\t")
    if ratios:
        print(f"cbc takes {statistics.geometric_mean(ratios):.0f} times as long, in the geometric mean")


def public_sales(folder: Path) -> None:
    for path in folder.rglob("apparel-sales.tsv"):
        ours = median_run(f"lotdemand --total 11000 '{path}' | lotfit -k 4 --total 5% -p summary")
        print(f"lotdemand | lotfit -k 4 on {path.name}: {ours.summary('status')} in {ours.seconds:.2f} s")


def public_prices(folder: Path) -> None:
    for path in folder.rglob("spares-raf.tsv"):
        ours = median_run(f"kcenter-line -q -k 1:100 --alpha 1.05 -p summary '{path}'")
        print(f"kcenter-line -k 1:100 proves {ours.output.count('optimal')} plans for {path.name} in {ours.seconds:.2f} s")


def public_instances(folder: Path) -> None:
    print("file\tcommand\tbest_published\tobjective\tbetter_by_%\tgap\tseconds")
    for case in read_table(HERE / "instances.tsv"):
        path = next(folder.rglob(case["file"]), None)
        if path is None:
            print(case["file"], "is not in the folder", sep="\t")
            continue
        ours = run(f"{case['command']} -p summary '{path}'")
        objective, gain = ours.summary("objective"), ""
        if case["best_published"]:
            excess = float(objective) / float(case["best_published"]) - 1
            gain = f"{100 * excess * (1 if '--maximize' in case['command'] else -1) + 0.0:.3f}"
        print(case["file"], case["command"], case["best_published"], objective, gain, ours.summary("gap"),
              f"{ours.seconds:.1f}", sep="\t")
