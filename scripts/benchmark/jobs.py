"""The large jobs: their seeded inputs, and how each of the three systems is asked."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import flint

P = 2**60 - 93  # P - 1 holds no large power of two, so no transform works modulo P itself.
Value = Any  # python-flint's classes have no common base.


@dataclass
class Job:
    about: str
    inputs: list[Value]  # bound to `a` and `b`
    bezout: str
    gp: str  # empty if it is not asked
    flint: Callable[..., Value] | None
    compared: str = "r"  # the part of bezout's result `r` that FLINT's must equal
    dimensions: int = 1  # the input grows as this power of the scale
    singular: tuple[str, str] | None = None  # its declarations, and what is timed


def signed(bits: int) -> int:
    return random.getrandbits(bits) - (1 << (bits - 1)) or 1


def over_z(degree: int, bits: int) -> Value:
    return flint.fmpz_poly([signed(bits) for _ in range(degree)] + [abs(signed(bits))])


def over_p(degree: int, constant: int | None = None) -> Value:
    first = random.randrange(P) if constant is None else constant
    return flint.nmod_poly([first] + [random.randrange(P) for _ in range(degree - 1)] + [1], P)


def monomials(count: int, degree: int) -> list[tuple[int, ...]]:
    if count == 0:
        return [()]
    return [(e, *rest) for e in range(degree + 1) for rest in monomials(count - 1, degree - e)]


def multivariate(names: str, degree: int, terms: int | None = None) -> Value:
    support = monomials(len(names), degree)
    chosen = support if terms is None else random.sample(support, min(terms, len(support)))
    return flint.fmpz_mpoly_ctx.get(tuple(names), "lex").from_dict({m: signed(16) for m in chosen})


def matrix_z(n: int, bits: int) -> Value:
    return flint.fmpz_mat(n, n, [signed(bits) for _ in range(n * n)])


def matrix_p(n: int) -> Value:
    return flint.nmod_mat(n, n, [random.randrange(P) for _ in range(n * n)], P)


def product(about: str, make: Callable[[], Value], compared: str = "r", dimensions: int = 1) -> Job:
    return Job(about, [make(), make()], "a*b", "a*b", lambda a, b: a * b, compared, dimensions)


def gcd(about: str, make: Callable[[], Value]) -> Job:
    common = make()
    return Job(about, [common * make(), common * make()], "gcd(a, b)", "gcd(a,b)", lambda a, b: a.gcd(b))


def xgcd(about: str, n: int, make: Callable[[int], Value]) -> Job:
    return Job(about, [make(n), make(n - 1)], "xgcd(a, b)", "gcdext(a,b)", lambda a, b: a.xgcd(b)[1], "r[2]")


def resultant(about: str, n: int, make: Callable[[int], Value]) -> Job:
    return Job(about, [make(n), make(n - 1)], "resultant(a, b)", "polresultant(a,b)", lambda a, b: a.resultant(b))


def factors(about: str, a: Value) -> Job:
    return Job(about, [a], "factors(a)", "factor(a)", lambda a: len(a.factor()[1]), "len(r[2])")


def remainder(n: int) -> Job:
    return Job(f"degree {2 * n} by {n} mod p", [over_p(2 * n), over_p(n)], "rem(a, b)", "a%b", lambda a, b: a % b)


def elimination(n: int) -> Job:
    inputs = [multivariate("xy", n), multivariate("xy", n)]
    call = "resultant(a, b, y)"
    return Job(f"total degree {n}, 16 bits", inputs, call, f"pol{call}", lambda a, b: a.resultant(b, "y"), "r", 2)


def of_matrix(n: int, bits: int, bezout: str, gp: str, method: str) -> Job:
    return Job(f"{n} x {n}, {bits} bits", [matrix_z(n, bits)], bezout, gp, lambda a: getattr(a, method)(), "r", 2)


def series_inverse(n: int) -> Job:
    call, run = f"1/(a + O(x^{n}))", lambda a: a.inverse_series_trunc(n)
    return Job(f"{n} terms mod p", [over_p(n - 1)], call, call, run, "truncate(r)")


def series_exp(n: int) -> Job:
    call = f"exp(a + O(x^{n}))"
    return Job(f"{n} terms mod p", [over_p(n - 1, constant=0)], call, call, None)


def pade(n: int) -> Job:
    series = f"a + O(x^{2 * n + 1})"
    calls = f"pade({series}, x, {n}, {n})", f"bestapprPade({series}, {n})"
    return Job(f"type ({n}, {n}) mod p", [over_p(2 * n)], *calls, None)


def swinnerton_dyer(degree: int) -> Job:
    roots = degree.bit_length() - 1
    shifted = flint.fmpz_poly.swinnerton_dyer(roots)(flint.fmpz_poly([random.randint(1, 3), 1]))
    return replace(factors(f"Swinnerton-Dyer, degree {2**roots}", shifted), dimensions=2)


# The name, the size at scale 1, and the job of a given size.
DENSE: dict[str, tuple[int, Callable[[int], Job]]] = {
    "mul-p": (200_000, lambda n: product(f"degree {n} mod p", lambda: over_p(n))),
    "rem-p": (100_000, remainder),
    "gcd-p": (25_000, lambda n: gcd(f"degree {2 * n} mod p", lambda: over_p(n))),
    "xgcd-p": (20_000, lambda n: xgcd(f"degree {n} mod p", n, over_p)),
    "res-p": (20_000, lambda n: resultant(f"degree {n} mod p", n, over_p)),
    "mul-z": (10_000, lambda n: product(f"degree {n}, 1000 bits", lambda: over_z(n, 1000))),
    "gcd-z": (2_000, lambda n: gcd(f"degree {2 * n}, 600 bits", lambda: over_z(n, 300))),
    "xgcd-q": (120, lambda n: xgcd(f"degree {n}, 32 bits", n, lambda d: flint.fmpq_poly(over_z(d, 32)))),
    "res-z": (400, lambda n: resultant(f"degree {n}, 64 bits", n, lambda d: over_z(d, 64))),
    "res-xy": (18, elimination),
    "gcd-xyzw": (200, lambda n: gcd(f"4 symbols, factors of {n} terms", lambda: multivariate("wxyz", 16, n))),
    "gcd-int": (500_000, lambda n: gcd(f"{2 * n} bits", lambda: flint.fmpz(random.getrandbits(n)))),
    "matmul-p": (600, lambda n: product(f"{n} x {n} mod p", lambda: matrix_p(n), "r[1, 1]", 2)),
    "det-z": (250, lambda n: of_matrix(n, 32, "det(a)", "matdet(a)", "det")),
    "charpoly-z": (120, lambda n: of_matrix(n, 16, "charpoly(a, x)", "charpoly(a)", "charpoly")),
    "factor-p": (1_500, lambda n: factors(f"degree {n} mod p", over_p(n))),
    "factor-z": (100, lambda n: factors(f"6 of degree {n}, 64 bits", math.prod(over_z(n, 64) for _ in range(6)))),
    "factor-sd": (256, swinnerton_dyer),
    "inverse-p": (200_000, series_inverse),
    "exp-p": (10_000, series_exp),
    "pade-p": (5_000, pade),
}
