"""Small inputs, timed as whole processes: starting, reading and printing included."""

import random
import subprocess
import time

from systems import GP

STATEMENTS = 20_000


def polynomial(degree: int) -> str:
    lower = "".join(f"{random.randint(-99, 99):+}*x^{k}" for k in range(degree - 1, 0, -1))
    return f"({random.randint(1, 99)}*x^{degree}{lower}+{random.randint(1, 99)})"


def statement(index: int) -> str:
    if index % 3 == 0:
        common = polynomial(3)
        return f"gcd({common}*{polynomial(5)}, {common}*{polynomial(4)})"
    if index % 3 == 1:
        return f"resultant({polynomial(8)}, {polynomial(7)})"
    return f"factor({polynomial(4)}*{polynomial(5)})"


def best_time(command: list[str], script: str, runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, input=script, text=True, stdout=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - start)
    return min(times)


def report(binary: str, runs: int) -> None:
    print("| job | PARI/GP | bezout | ratio |\n| --- | --: | --: | --: |")
    for name, script, repeats in [
        ("the README's gcd", "gcd(x^4-13*x^3+2*x^2-x-1, x^2-x-1)\n", 30 * runs),
        (f"{STATEMENTS} statements", "".join(f"{statement(i)}\n" for i in range(STATEMENTS)), runs),
    ]:
        # GP's default stack suffices here, and is quicker to start with.
        by_gp = best_time(GP[:2], script.replace("resultant", "polresultant"), repeats)
        ours = best_time([binary], script, repeats)
        print(f"| {name} | {by_gp:.4f} | {ours:.4f} | {ours / by_gp:.2f} |", flush=True)
