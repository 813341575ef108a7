"""The tools that do not search, beside SciPy, datamash and cat."""
import os
from pathlib import Path

import numpy

from harness import median_run, peer_seconds, run
from synthetic import write_synthetic_points, write_synthetic_random_net, write_synthetic_road_grid


def matrix_of_5000() -> None:
    write_synthetic_points("5000.tsv", 5000)
    scipy = peer_seconds(
        "import numpy; from scipy.spatial.distance import cdist; p = numpy.loadtxt('5000.tsv', skiprows=1)",
        "numpy.savetxt('matrix.tsv', cdist(p, p), fmt='%.10g', delimiter=chr(9))")
    os.remove("matrix.tsv")
    for threads in (1, len(os.sched_getaffinity(0))):
        ours = median_run(f"rm -f matrix.tsv; distmat -j {threads} --bare 5000.tsv > matrix.tsv")
        print(f"distmat -j {threads} writes 5,000 points in {ours.seconds:.2f} s and {ours.megabytes:.0f} MB;"
              f" cdist and savetxt take {scipy / ours.seconds:.1f} times as long")
    copy = median_run("rm -f copy.tsv; cat < matrix.tsv | cat > copy.tsv; rm copy.tsv")
    piped = median_run("rm -f copy.tsv; distmat --bare 5000.tsv | cat > copy.tsv; rm copy.tsv")
    print(f"through a pipe, distmat takes {piped.seconds / copy.seconds:.1f} times as long as cat")
    loadtxt = peer_seconds("import numpy", "numpy.loadtxt('matrix.tsv', skiprows=1)")
    # With a group for each row there is nothing to search, which leaves the reading.
    ours = median_run("grasp-part -k 5000 -p summary matrix.tsv")
    print(f"grasp-part reads that matrix in {ours.seconds:.2f} s and {ours.megabytes:.0f} MB;"
          f" loadtxt takes {loadtxt / ours.seconds:.1f} times as long")
    cat = median_run("cat matrix.tsv > /dev/null")
    print(f"that is {ours.seconds / cat.seconds:.1f} times as long as cat takes to read it")
    cdist = peer_seconds("import numpy; from scipy.spatial.distance import cdist; p = numpy.loadtxt('5000.tsv', skiprows=1)",
                         "cdist(p, p)")
    ours = median_run("distmat --bare 5000.tsv > /dev/null")
    print(f"cdist alone, which writes nothing, takes {cdist / ours.seconds:.2f} times as long as distmat")
    os.remove("matrix.tsv")


def shortest_paths() -> None:
    """SciPy only computes; distmat also reads the edges and writes the matrix."""
    write_synthetic_road_grid("grid.tsv", 70)
    write_synthetic_random_net("random.tsv", 2000, 20_000)
    print("distmat --edges\tseconds\tMB\tscipy_ratio\tscipy_ratio_to_one_thread")
    for path in ("grid.tsv", "random.tsv"):
        scipy = peer_seconds(
            "import numpy; from scipy.sparse import csr_matrix, csgraph;"
            f" e = numpy.loadtxt('{path}', skiprows=1); i = e[:, :2].astype(int); n = i.max() + 1",
            "csgraph.dijkstra(csr_matrix((e[:, 2], i.T), shape=(n, n)), directed=False)")
        ours, one = (median_run(f"distmat {threads} --edges {path} > /dev/null") for threads in ("", "-j 1"))
        print(path, f"{ours.seconds:.2f}", f"{ours.megabytes:.0f}", f"{scipy / ours.seconds:.1f}",
              f"{scipy / one.seconds:.1f}", sep="\t")


def fronts() -> None:
    """Synthetic rows: uniform in a cube, or on a sphere, where all are on the front."""
    rng = numpy.random.default_rng(1)
    print("pareto\tobjectives\trows_written\tseconds\tMB\ttimes_datamash")
    for shape, options in (("cube", ""), ("sphere", ""), ("cube", "--rank")):
        for count in (2,) if options else (2, 3, 5):
            rows = rng.random((1_000_000, count)) if shape == "cube" else abs(rng.normal(size=(100_000, count)))
            if shape == "sphere":
                rows /= numpy.linalg.norm(rows, axis=1, keepdims=True)
            numpy.savetxt("rows.tsv", rows, fmt="%.9f" if shape == "cube" else "%.14f", delimiter="\t",
                          header="\t".join("abcde"[:count]), comments="")
            ours = median_run(f"pareto {options} rows.tsv > front.tsv")
            datamash = median_run(f"datamash -H sum 1-{count} < rows.tsv")
            print(f"{shape} {options}", count, Path("front.tsv").read_text().count("\n") - 1, f"{ours.seconds:.3f}",
                  f"{ours.megabytes:.0f}", f"{ours.seconds / datamash.seconds:.2f}", sep="\t")


def sales_histories() -> None:
    """Synthetic rows in no order, which is the hardest: 1,100 branches, 6 sizes and 336 days."""
    print("lotdemand, 10,000,000 rows\tproducts\tseconds\tMB\ttimes_datamash")
    for products in (100, 2000):
        run(f"""awk 'BEGIN {{ print "product\\tbranch\\tsize\\tday\\tsold"; split("XS S M L XL XXL", sizes)
            while (row++ < 1e7) printf "P%05d\\tB%04d\\t%s\\t2022-%02d-%02d\\t%d\\n", rand() * {products},
                rand() * 1100, sizes[1 + int(rand() * 6)], 1 + rand() * 12, 1 + rand() * 28, 1 + rand() * 3
            }}' > sales.tsv""")
        datamash = median_run("datamash -H sum 5 < sales.tsv")
        for options in ("", "--sell-through 80"):
            ours = median_run(f"lotdemand {options} sales.tsv")
            print(options, products, f"{ours.seconds:.1f}", f"{ours.megabytes:.0f}",
                  f"{ours.seconds / datamash.seconds:.1f}", sep="\t")
    os.remove("sales.tsv")


def reports() -> None:
    write_synthetic_points("points.tsv", 100_000)
    run("capclust -q -k 1000 --capacity 105 -t 3 --groups groups.tsv points.tsv >plan.tsv")
    run("head -5 plan.tsv | cut -f 1-3 | planreport >small.html")
    made = median_run("planreport --groups groups.tsv plan.tsv >large.html")
    browser = ("chromium --headless --disable-gpu --disable-background-networking --user-data-dir=profile"
               f"{' --no-sandbox' if os.geteuid() == 0 else ''} --screenshot=page.png file://$PWD")
    small, large = (median_run(f"{browser}/{name}.html").seconds for name in ("small", "large"))
    print(f"A report of 100,000 rows: {made.seconds:.2f} s, {os.path.getsize('large.html') / 1e6:.1f} MB."
          f" Chromium starts and shows it in {large:.2f} s, {large / small:.1f} times a report of 4 rows.")
