"""Peak memory of loading and aligning 資治通鑑, with all its processes added up."""

from benchmarks import harness


def main() -> None:
    harness.start()
    seconds, peak = harness.watch(harness.command("load", harness.TONGJIAN))
    print(f"krx load KR2b0007: {seconds:.0f} s, at most {peak / 2**20:.0f} MiB in all processes")


if __name__ == "__main__":
    main()
