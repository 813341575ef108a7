"""How near lotdemand comes to the true demand, and to later sales."""
import re
from pathlib import Path

import numpy

from harness import run
from synthetic import write_synthetic_sales

TRUE_CURVE = numpy.array([0.10, 0.45, 0.25, 0.20])


def demand_of(arguments: str) -> numpy.ndarray:
    """A row for each branch, in the order of their names."""
    rows = sorted(line.split("\t") for line in run(f"lotdemand {arguments}").output.splitlines()[1:])
    return numpy.array([row[1:] for row in rows], dtype=float)


def with_one_curve(demand: numpy.ndarray) -> numpy.ndarray:
    return numpy.outer(demand.sum(axis=1), demand.sum(axis=0)) / demand.sum()


def errors(arguments: str, truth: numpy.ndarray) -> list[str]:
    """Of equation 1, of one curve for the chain, and of --shrink."""
    plain, shrunk = (demand_of(f"--total {truth.sum()} {option} {arguments}") for option in ("", "--shrink"))
    return [f"{numpy.abs(estimate - truth).sum():.0f}" for estimate in (plain, with_one_curve(plain), shrunk)]


def size_curves() -> None:
    print("demand for a pack of 12\tsold out\tplain\t--in-stock")
    for mean in (12, 30, 60):
        write_synthetic_sales("sales.tsv", numpy.tile(TRUE_CURVE, (100, 1)), 20, mean, (2, 4, 4, 2))
        sold_out, offers = map(int, re.findall(r"\d+", run("lotdemand --supply supply.tsv sales.tsv").messages)[:2])
        sums = [demand_of(f"--total 100 --supply supply.tsv {option} sales.tsv").sum(axis=0) for option in ("", "--in-stock")]
        print(mean, f"{sold_out / offers:.0%}", *("/".join(f"{size:.1f}" for size in curve) for curve in sums), sep="\t")
    print("branches differ by\tpieces a branch\tequation 1\tone curve\t--shrink")
    for spread, mean in ((0, 4), (0.3, 4), (0.3, 40), (0.8, 4), (0.8, 40)):
        curves = TRUE_CURVE * numpy.exp(numpy.random.default_rng(1).normal(0, spread, (200, 1)) * numpy.linspace(-1, 1, 4))
        write_synthetic_sales("sales.tsv", curves / curves.sum(axis=1, keepdims=True), 5, 2 * mean)
        print(spread, 5 * mean, *errors("--until 17 sales.tsv", demand_of("--total 10000 --from 18 sales.tsv")), sep="\t")


def public_forecasts(folder: Path) -> None:
    for path in folder.rglob("apparel-sales.tsv"):
        print("until\tequation 1\tone curve\t--shrink")
        for until, after in (("04-30", "05-01"), ("05-15", "05-16"), ("05-31", "06-01")):
            print(until, *errors(f"--until 2022-{until} '{path}'", demand_of(f"--total 11000 --from 2022-{after} '{path}'")), sep="\t")
