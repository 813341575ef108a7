"""capclust's cover, center, k-means and connected groups."""
import sys

from harness import median_run, run, run_cbc
from synthetic import write_synthetic_clusters, write_synthetic_customers, write_synthetic_points, write_synthetic_tracts


def covering_proofs() -> None:
    print("capclust --exact, 500 rows\tobjective\tstatus\tseconds\tcbc\tcbc_seconds\ttimes_as_long")
    write_synthetic_customers("customers.tsv", 500)
    for model in ("cover -k 10 --max-distance 120", "cover -k 30 --max-distance 90", "cover -k 20 --max-distance 130",
                  "cover --max-distance 60",
                  "cover --max-distance 150", "cover --max-distance 100 --cover 90%", "center -k 10", "center -k 50"):
        command = f"capclust --model {model} customers.tsv"
        ours = run(f"{command} --exact -t 30 -p summary")
        cbc, theirs = run_cbc(command)
        print(model, ours.summary("objective"), ours.summary("status"), f"{ours.seconds:.2f}", theirs,
              f"{cbc.seconds:.2f}", f"{cbc.seconds / ours.seconds:.1f}", sep="\t")


def run_sklearn(path: str, k: int) -> tuple[float, float]:
    """Its seconds, less those to start Python and to read, and its objective."""
    script = (f"import numpy, time; from sklearn.cluster import KMeans; p = numpy.loadtxt('{path}', skiprows=1);"
              f" t = time.perf_counter(); m = KMeans({k}, n_init=10, random_state=1).fit(p);"
              " print(time.perf_counter() - t, m.inertia_)")
    seconds, objective = run(f'{sys.executable} -c "{script}"').output.split()
    return float(seconds), float(objective)


def means() -> None:
    print("kmeans, points\tk\tseconds\tsklearn_ratio\tsklearn_worse_by\tworse_by_in_its_time")
    write_synthetic_clusters("wide.tsv", 20_000, 20)
    write_synthetic_points("flat.tsv", 100_000)
    for path, k in (("wide.tsv", 8), ("flat.tsv", 100)):
        command = f"capclust --model kmeans -q -k {k} -p summary {path}"
        ours = median_run(command)
        seconds, objective = run_sklearn(path, k)
        timed = run(f"{command} -t {seconds}")
        print(path, k, f"{ours.seconds:.2f}", f"{seconds / ours.seconds:.1f}",
              *(f"{objective / float(own.summary('objective')) - 1:.4%}" for own in (ours, timed)), sep="\t")
    sized = run("capclust --model kmeans -q -k 8 --sizes 2000:3000 -p summary wide.tsv")
    print(f"wide.tsv with --sizes 2000:3000 takes {sized.seconds:.1f} s")


def large_models() -> None:
    print("command\trows\tseconds\tMB\tgap")
    jobs = [(write_synthetic_customers, 100_000, f"--model {model}")
            for model in ("center -k 100", "cover -k 100 --max-distance 40", "cover --max-distance 40",
                          "kmeans -k 100 --sizes equal")]
    for write, most, options in jobs + [(write_synthetic_tracts, 20_000, "-k 50 --connected --balance demand=5%")]:
        for rows in (most // 10, most):
            write("rows.tsv", rows)
            ours = run(f"capclust {options} -p summary rows.tsv")
            print(options, rows, f"{ours.seconds:.1f}", f"{ours.megabytes:.0f}", ours.summary("gap"), sep="\t")
