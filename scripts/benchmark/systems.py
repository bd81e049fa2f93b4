"""Times one job in FLINT, PARI/GP, Singular or bezout, without reading and printing."""

import json
import math
import re
import subprocess
import time
from pathlib import Path

import flint
from jobs import Job, P, Value
from varied import NAMES

POINT = {name: 3 + k * (k + 1) for k, name in enumerate(NAMES)}
GP = ["gp", "-qf", "-s", "4G", "--default", "nbthreads=1"]
TIMEOUT = 60


def spelled(value: Value, for_gp: bool) -> str:
    if isinstance(value, flint.fmpz_mat | flint.fmpq_mat | flint.nmod_mat):
        rows = [",".join(map(str, row)) for row in value.tolist()]
        text = f"[{';'.join(rows)}]" if for_gp else f"matrix([[{'],['.join(rows)}]])"
    elif isinstance(value, flint.fmpz_mpoly) and for_gp:
        # GP's parser overflows on a long sum.
        text = f"vecsum([{str(value).replace(' - ', ',-').replace(' + ', ',')}])"
    elif isinstance(value, str | flint.fmpz | flint.fmpz_mpoly):
        text = str(value)
    else:
        text = f"{'Polrev' if for_gp else 'poly'}([{','.join(map(str, value.coeffs()))}], x)"
    if isinstance(value, flint.nmod_poly | flint.nmod_mat):
        text += f"*Mod(1,{P})" if for_gp else f" mod {P}"
    return text


def fingerprint(value: Value) -> int:
    """The value at POINT, modulo P."""
    if isinstance(value, flint.nmod_mat):
        value = value[0, 0]
    elif isinstance(value, flint.fmpz_mpoly):
        value = value(*(POINT[name] for name in value.context().names()))
    elif callable(value):
        value = value(POINT["x"])
    if isinstance(value, flint.fmpq):
        return int(value.p) * pow(int(value.q), -1, P) % P
    return int(value) % P


def time_flint(job: Job, runs: int) -> tuple[float, int | None]:
    """The best time, and the fingerprint of the answer."""
    if job.flint is None:
        return math.inf, None
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = job.flint(*job.inputs)
        times.append(time.perf_counter() - start)
    return min(times), fingerprint(result)


def time_gp(job: Job, runs: int) -> float:
    if not job.gp:
        return math.inf
    lines = ["[x,y,z,w];runs_=0;"] + [f"{name}={spelled(v, True)};" for name, v in zip("ab", job.inputs, strict=False)]
    lines += [f"t=getwalltime();r={job.gp};print(getwalltime()-t)"] * runs
    try:
        printed = subprocess.check_output(GP, input="\n".join(lines).encode(), timeout=TIMEOUT)
    except subprocess.TimeoutExpired as late:
        printed = late.stdout or b""
    return min((max(int(word), 1) / 1000 for word in printed.split()), default=math.inf)


def time_singular(job: Job, runs: int) -> float:
    if job.singular is None:
        return math.inf
    declarations, timed = job.singular
    script = f'{declarations}system("--ticks-per-sec",1000);int t=rtimer;{timed};print(rtimer-t);quit;'
    printed = (subprocess.check_output(["Singular", "-q"], input=script.encode(), timeout=TIMEOUT) for _ in range(runs))
    return min(max(int(text.split()[-1]), 1) / 1000 for text in printed)


def time_bezout(command: list[str], job: Job, runs: int, expected: int | None) -> tuple[float, float]:
    """The best time over fresh processes, and the peak megabytes of one, its inputs included."""
    lines = [f"{name} := {spelled(value, False)}" for name, value in zip("ab", job.inputs, strict=False)]
    point = ", ".join(f"{name} = {value}" for name, value in POINT.items())
    lines += [f"r := {job.bezout}", "0" if expected is None else f"lift(subs({job.compared}, {point}) mod {P})"]
    command = [*command, "--json", "--keep-going", f"--timeout={TIMEOUT}"]
    times = []
    for _ in range(runs):
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
            assert process.stdin and process.stdout
            print(*lines, sep="\n", file=process.stdin, flush=True)
            replies = [json.loads(process.stdout.readline()) for _ in lines]
            # Read while it lives: the figure from wait4 would include this process.
            kilobytes = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[0]
        for reply in replies:
            if "error" in reply:
                raise ValueError(reply["error"]["message"])
        if expected is not None and int(replies[-1]["result"]) != expected:
            raise ValueError("the answer differs from FLINT's")
        times.append(replies[-2]["seconds"])
    return min(times), int(kilobytes) / 1024
