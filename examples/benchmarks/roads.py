"""Distances along the roads of OpenStreetMap."""
import statistics
import time
from pathlib import Path

import numpy
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from harness import REPEATS, median_run, run
from synthetic import write_synthetic_places, write_synthetic_region

CAR_ROADS = ("motorway,motorway_link,trunk,trunk_link,primary,primary_link,secondary,secondary_link,tertiary,"
             "tertiary_link,unclassified,residential,road,service,living_street,track")


def regions() -> None:
    print("nodes\tjob\tseconds\tMB\ttimes_osmium")
    for nodes in (500_000, 5_000_000):
        side = write_synthetic_region("region.opl", nodes)
        write_synthetic_places("homes.tsv", 10_000, side)
        write_synthetic_places("depots.tsv", 1000, side)
        run("osmium cat -O region.opl -o region.osm.pbf")
        reading = median_run("osmium fileinfo -e region.osm.pbf").seconds
        for job in ("", "--nearest 3"):
            ours = run(f"distmat --net region.osm.pbf --unit min --to depots.tsv {job} homes.tsv >/dev/null")
            print(nodes, job or "matrix", f"{ours.seconds:.1f}", f"{ours.megabytes:.0f}",
                  f"{ours.seconds / reading:.0f}", sep="\t")


def read_car_graph(path: Path) -> tuple[csr_matrix, numpy.ndarray]:
    """By the main rules of distmat's profile, and with flat distances in km. Also returns its nodes' degrees."""
    objects = [line.split() for line in run(f"osmium tags-filter '{path}' w/highway={CAR_ROADS} -f opl").output.splitlines()]
    nodes = [fields for fields in objects if fields[0][0] == "n"]
    numbers = {fields[0]: number for number, fields in enumerate(nodes)}
    degrees = numpy.array([(float(fields[-1][1:]), float(fields[-2][1:])) for fields in nodes])
    arcs: set[tuple[int, int]] = set()
    for fields in (fields for fields in objects if fields[0][0] == "w"):
        tags, way = set(fields[-2][1:].split(",")), [numbers[node] for node in fields[-1][1:].split(",")]
        if tags & {f"{key}={value}" for key in ("access", "vehicle", "motor_vehicle", "motorcar") for value in ("no", "private")}:
            continue
        arcs.update(zip(way, way[1:]) if "oneway=-1" not in tags else ())
        arcs.update(zip(way[1:], way) if not tags & {"oneway=yes", "junction=roundabout"} else ())
    tails, heads = numpy.array(sorted(arcs)).T
    lengths = numpy.hypot(*(111.2 * (degrees[tails] - degrees[heads]) * (1, numpy.cos(numpy.radians(degrees[0, 0])))).T)
    return csr_matrix((lengths, (tails, heads)), shape=(len(nodes), len(nodes))), degrees


def public_roads(folder: Path) -> None:
    """SciPy is timed only while it searches."""
    for path in folder.rglob("liechtenstein.osm.pbf"):
        places = path.with_name("liechtenstein-300.tsv")
        ours = median_run(f"distmat --bare --net '{path}' '{places}'")
        reading = median_run(f"osmium fileinfo -e '{path}'")
        graph, degrees = read_car_graph(path)
        sources = KDTree(degrees).query(numpy.loadtxt(places, skiprows=1, usecols=(1, 2)))[1]
        seconds = []
        for _ in range(REPEATS):
            started = time.perf_counter()
            theirs = dijkstra(graph, indices=sources)[:, sources]
            seconds.append(time.perf_counter() - started)
        matrix = numpy.array([line.split("\t")[1:] for line in ours.output.splitlines()[1:]], dtype=float)
        print(f"300 places: {ours.seconds:.2f} s and {ours.megabytes:.0f} MB, which is {ours.seconds / reading.seconds:.1f}"
              f" times what osmium takes to read; SciPy takes {statistics.median(seconds) / ours.seconds:.1f} times as long,"
              f" and differs by {numpy.median(abs(theirs[matrix > 0] / matrix[matrix > 0] - 1)):.2%} in the median")
