"""The solvers under a planner's rules."""
from harness import median_run, run, run_cbc
from synthetic import write_synthetic_accounts


def ruled_proofs() -> None:
    print("capclust --exact, rows\trules\tobjective\tstatus\tseconds\tcbc\ttimes_as_long")
    for rows in (50, 100):
        write_synthetic_accounts("accounts.tsv", rows, 200)
        for rules in ("--capacity 90:115", "--capacity 115 --limit volume=11.5", "--balance demand=10% --together chain",
                      "--capacity 115 --apart chain", "--capacity 90 --penalty 300"):
            command = f"capclust -k {rows // 10} {rules} accounts.tsv"
            ours = median_run(f"{command} --exact -t 30 -p summary")
            cbc, theirs = run_cbc(command)
            print(rows, rules, ours.summary("objective"), ours.summary("status"), f"{ours.seconds:.2f}", theirs,
                  f"{cbc.seconds / ours.seconds:.0f}", sep="\t")


def ruled_plans() -> None:
    limits = "--capacity 900:1100 --limit volume=110 --together chain"
    print("command\trows\tchain_spread\tseconds\tMB\tgap")
    for rows, spread, command in [(2000, 30, "capclust -k 20 --balance demand=0.5%,volume=0.5%"),
                                  (2000, 30, "capclust -k 20 --balance kind,size"),
                                  (2000, 30, "capclust -k 20 --model diameter --balance demand=0.5%"),
                                  (2000, 30, "grasp-part -k 20 --balance demand=0.5%,kind --together chain"),
                                  (10_000, 30, f"capclust -k 100 {limits}"),
                                  (100_000, 10, f"capclust -k 1000 {limits}"),
                                  (100_000, 300, f"capclust -k 1000 {limits}")]:
        write_synthetic_accounts("accounts.tsv", rows, spread)
        ours = run(f"{command} -p summary accounts.tsv")
        print(command, rows, spread, f"{ours.seconds:.1f}", f"{ours.megabytes:.0f}",
              f"{float(ours.summary('gap')):.2%}", sep="\t")
