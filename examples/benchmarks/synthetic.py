"""Writes synthetic inputs, the same each time."""
import numpy


def write_synthetic_points(path: str, count: int) -> None:
    points = numpy.random.default_rng(1).uniform(0, 1000, (count, 2))
    numpy.savetxt(path, points, fmt="%.3f", delimiter="\t", header="x\ty", comments="")


def write_synthetic_prices(path: str, count: int, has_costs: bool = False) -> None:
    """Distinct log-normal prices, with weights that have a long tail; and if asked, with costs under them."""
    rng = numpy.random.default_rng(1)
    prices = numpy.sort(rng.lognormal(3, 1, count)).round(4) + numpy.arange(count) * 1e-4
    rows = numpy.column_stack([rng.permutation(prices), numpy.ceil(rng.pareto(1.5, count))])
    if has_costs:
        rows = numpy.column_stack([rows, rows[:, 0] * rng.uniform(0.5, 1, count)])
    numpy.savetxt(path, rows, fmt=["%.4f", "%d"] + ["%.2f"] * has_costs, delimiter="\t",
                  header="price\tweight" + "\tcost" * has_costs, comments="")


def write_synthetic_demand(path: str, branches: int, sizes: int, mean: float) -> int:
    """Log-normal volumes, and bell-shaped profiles that are shifted and noisy. Returns the sum."""
    rng = numpy.random.default_rng(1)
    volumes = rng.lognormal(0, 0.4, (branches, 1))
    shifts = numpy.linspace(-1, 1, sizes) - rng.normal(0, 0.25, (branches, 1))
    profiles = numpy.exp(-shifts ** 2 / 0.8) * rng.gamma(10, 0.1, (branches, sizes))
    demand = profiles / profiles.sum(axis=1, keepdims=True) * volumes / volumes.mean() * mean
    numpy.savetxt(path, demand, fmt="%.3f", delimiter="\t", header="\t".join(f"W{s}" for s in range(sizes)),
                  comments="")
    return round(demand.sum())


def write_synthetic_customers(path: str, count: int) -> None:
    """Uniform in a square, with demands from 1 to 19."""
    rng = numpy.random.default_rng(1)
    rows = numpy.column_stack([rng.uniform(0, 1000, (count, 2)), rng.integers(1, 20, count)])
    numpy.savetxt(path, rows, fmt=["%.3f", "%.3f", "%d"], delimiter="\t", header="x\ty\tdemand", comments="")


def write_synthetic_roads(customers: int, seed: int) -> int:
    """100 scattered segments, and uniform customers. Returns their demand."""
    rng = numpy.random.default_rng(seed)
    starts, demands = rng.uniform(0, 1000, (100, 2)), rng.integers(1, 21, customers)
    numpy.savetxt("net.tsv", numpy.column_stack([starts, starts + rng.uniform(-150, 150, (100, 2))]),
                  fmt="%.2f", delimiter="\t", header="x1\ty1\tx2\ty2", comments="")
    numpy.savetxt("homes.tsv", numpy.column_stack([rng.uniform(0, 1000, (customers, 2)), demands]),
                  fmt="%.2f", delimiter="\t", header="x\ty\tdemand", comments="")
    return int(demands.sum())


def write_synthetic_city(size: int) -> int:
    """So many customers, most of them in 12 clusters, and a bent grid of at least as many segments."""
    rng = numpy.random.default_rng(1)
    side = int((size / 2) ** 0.5) + 2
    nodes = 100 * numpy.dstack(numpy.mgrid[:side, :side]) + rng.uniform(-30, 30, (side, side, 2))
    segments = [numpy.dstack(ends).reshape(-1, 4) for ends in ((nodes[1:], nodes[:-1]), (nodes[:, 1:], nodes[:, :-1]))]
    numpy.savetxt("net.tsv", numpy.vstack(segments), fmt="%.2f", delimiter="\t", header="x1\ty1\tx2\ty2", comments="")
    clustered = rng.normal(rng.uniform(0.15, 0.85, (12, 2))[rng.integers(0, 12, size)], 0.05)
    homes = 100 * side * numpy.where(rng.random((size, 1)) < 0.6, clustered, rng.random((size, 2)))
    demands = rng.integers(1, 10, size)
    numpy.savetxt("homes.tsv", numpy.column_stack([homes, demands]), fmt="%.2f", delimiter="\t",
                  header="x\ty\tdemand", comments="")
    return int(demands.sum())


def write_synthetic_road_grid(path: str, side: int) -> None:
    nodes = numpy.arange(side * side).reshape(side, side)
    ends = numpy.vstack([numpy.column_stack([a.ravel(), b.ravel()])
                         for a, b in ((nodes[1:], nodes[:-1]), (nodes[:, 1:], nodes[:, :-1]))])
    write_edges(path, ends)


def write_synthetic_random_net(path: str, nodes: int, edges: int) -> None:
    pairs = numpy.random.default_rng(1).integers(0, nodes, (edges, 2))
    write_edges(path, numpy.unique(numpy.sort(pairs), axis=0))


def write_edges(path: str, ends: numpy.ndarray) -> None:
    rows = numpy.column_stack([ends, numpy.random.default_rng(1).uniform(50, 150, len(ends))])
    numpy.savetxt(path, rows, fmt=["%d", "%d", "%.1f"], delimiter="\t", header="from\tto\tlength", comments="")


def write_synthetic_clusters(path: str, count: int, dimensions: int) -> None:
    """15 normal clusters that overlap."""
    rng = numpy.random.default_rng(1)
    points = rng.normal(size=(count, dimensions)) + rng.normal(size=(15, dimensions))[rng.integers(0, 15, count)]
    numpy.savetxt(path, points, fmt="%.3f", delimiter="\t", header="\t".join(f"c{d}" for d in range(dimensions)),
                  comments="")


def write_synthetic_accounts(path: str, count: int, spread: float) -> None:
    """Uniform in a square, with two sums and two categories. For every 20 rows there is a chain of three, which
    lie about `spread` from each other."""
    rng = numpy.random.default_rng(1)
    places, chains = rng.uniform(0, 1000, (count, 2)), count // 20
    for first in (chains, 2 * chains):
        places[first:first + chains] = (places[:chains] + rng.normal(0, spread, (chains, 2))).clip(0, 1000)
    with open(path, "w") as file:
        print("x\ty\tdemand\tvolume\tkind\tsize\tchain", file=file)
        for row, (x, y) in enumerate(places):
            print(f"{x:.3f}\t{y:.3f}", rng.integers(1, 20), f"{rng.uniform(0.1, 1.9):.2f}", "abc"[rng.integers(3)],
                  "SL"[rng.integers(2)], f"c{row % chains}" if row < 3 * chains else "", sep="\t", file=file)


def write_synthetic_region(path: str, nodes: int) -> float:
    """OpenStreetMap's OPL for a bent grid that lacks a fifth of its streets. Each street has five nodes between its
    crossings, every tenth line is a main road, and a tenth of the others are one-way. Returns its side in degrees."""
    rng = numpy.random.default_rng(1)
    side, step = round((nodes / 9) ** 0.5), 0.002
    numbers = numpy.arange(side * side).reshape(side, side)
    points = (step * (numpy.dstack(numpy.mgrid[:side, :side]) + rng.uniform(-0.3, 0.3, (side, side, 2)))).reshape(-1, 2)
    streets = numpy.vstack([numpy.column_stack([grid[:, :-1].ravel(), grid[:, 1:].ravel(),
                                                numpy.arange(side).repeat(side - 1) % 10 == 0])
                            for grid in (numbers, numbers.T)])
    streets = streets[(rng.random(len(streets)) < 7 / 9) | (streets[:, 2] == 1)]
    shares = numpy.arange(1, 6).reshape(1, 5, 1) / 6
    bends = points[streets[:, :1]] * (1 - shares) + points[streets[:, 1:2]] * shares
    points = numpy.vstack([points, (bends + rng.normal(0, step / 50, bends.shape)).reshape(-1, 2)])
    with open(path, "w") as file:
        file.writelines(f"n{n} x{x + 10:.7f} y{y + 47:.7f}\n" for n, (x, y) in enumerate(points.tolist(), start=1))
        for way, ((start, end, is_main), luck) in enumerate(zip(streets.tolist(), rng.random(len(streets)))):
            tags = "primary,maxspeed=70" if is_main else "residential,oneway=yes" if luck < 0.1 else "residential"
            inner = ",".join(f"n{side * side + 5 * way + n}" for n in range(1, 6))
            file.write(f"w{way + 1} Thighway={tags} Nn{start + 1},{inner},n{end + 1}\n")
    return step * (side - 1)


def write_synthetic_places(path: str, count: int, side: float) -> None:
    """Uniform in that region."""
    places = numpy.random.default_rng(count).uniform(0, side, (count, 2)) + (47, 10)
    numpy.savetxt(path, places, fmt="%.6f", delimiter="\t", header="lat\tlon", comments="")


def write_synthetic_tracts(path: str, count: int) -> None:
    """Quadrilaterals of a bent grid that has 5% of its cells missing as lakes, with log-normal demands."""
    rng = numpy.random.default_rng(1)
    side = int((count / 0.95) ** 0.5) + 1
    corners = 1000 * (numpy.dstack(numpy.mgrid[:side + 1, :side + 1]) + rng.uniform(1, 1.6, (side + 1, side + 1, 2)))
    inner = [(x, y) for x in range(1, side - 1, 2) for y in range(1, side - 1, 2)]
    lakes = {inner[cell] for cell in rng.permutation(len(inner))[:side * side - count]}
    with open(path, "w") as file:
        print("WKT\tdemand", file=file)
        for x, y in (cell for cell in numpy.ndindex(side, side) if cell not in lakes):
            ring = ",".join("{:.0f} {:.0f}".format(*corners[x + a, y + b]) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0)))
            print(f"POLYGON (({ring}))\t{rng.lognormal(5, 0.7):.0f}", file=file)


def write_synthetic_sales(path: str, curves: numpy.ndarray, products: int, mean: float,
                          pack: tuple[int, ...] | None = None) -> None:
    """Poisson sales that fade over 60 days, for branches with these size curves and log-normal volumes. A branch
    would sell `mean` pieces of a product. With a pack, it gets one of those, as supply.tsv says, and can sell out."""
    rng = numpy.random.default_rng(1)
    paces = numpy.exp(-numpy.arange(60) / 30)
    rates = (rng.lognormal(0, 0.2, (products, 1, 1, 1)) * rng.lognormal(0, 0.2, (len(curves), 1, 1))
             * curves[:, :, None] * mean * paces / paces.sum())
    sold = rng.poisson(rates)
    sizes = ["S", "M", "L", "XL"]
    if pack:
        sold = numpy.diff(numpy.minimum(sold.cumsum(axis=3), numpy.array(pack)[:, None]), axis=3, prepend=0)
        with open("supply.tsv", "w") as file:
            print("product\tbranch\tsize\tsupplied", file=file)
            file.writelines(f"p{p}\tb{b}\t{sizes[s]}\t{pack[s]}\n" for p, b, s in numpy.ndindex(sold.shape[:3]))
    with open(path, "w") as file:
        print("product\tbranch\tsize\tday\tsold", file=file)
        file.writelines(f"p{p}\tb{b}\t{sizes[s]}\t{day}\t{sold[p, b, s, day]}\n" for p, b, s, day in zip(*sold.nonzero()))


def write_synthetic_villages(path: str, count: int, villages: int, spread: float) -> None:
    """Normal clusters of very unequal sizes, the smallest of one row. With no spread they are postcodes."""
    rng = numpy.random.default_rng(1)
    homes = numpy.append(rng.choice(villages - 1, count - 1, p=rng.dirichlet(numpy.ones(villages - 1))), villages - 1)
    points = rng.normal(rng.uniform(0, 1000, (villages, 2))[homes], spread)
    numpy.savetxt(path, points, fmt="%.3f", delimiter="\t", header="x\ty", comments="")


def write_synthetic_sites(path: str, count: int) -> None:
    """Uniform in the square of the points."""
    with open(path, "w") as file:
        print("id\tx\ty", file=file)
        file.writelines(f"s{s}\t{x:.1f}\t{y:.1f}\n"
                        for s, (x, y) in enumerate(numpy.random.default_rng(5).uniform(0, 1000, (count, 2))))


def write_synthetic_scales(path: str, large: float) -> None:
    """A matrix of 60 rows with distances under 8, but for three pairs that are large and two at inf."""
    matrix = numpy.triu(numpy.random.default_rng(1).uniform(0, 8, (60, 60)), 1)
    matrix[[0, 2, 4, 6, 8], [1, 3, 5, 7, 9]] = [large] * 3 + [numpy.inf] * 2
    with open(path, "w") as file:
        print("id", *(f"r{row}" for row in range(60)), sep="\t", file=file)
        for row, values in enumerate(matrix + matrix.T):
            print(f"r{row}", *(f"{value:.2f}" for value in values), sep="\t", file=file)
