"""Jobs of other kinds than the dense ones: sparse, symbolic, algebraic and numeric."""

import math
import random
from collections.abc import Callable
from dataclasses import replace

import flint
from jobs import Job, Value, factors, multivariate, over_z, signed

NAMES = ("x", "y", "z", "w", *(f"v{k}" for k in range(1, 101)))


def symbols(count: int) -> list[Value]:
    return list(flint.fmpz_mpoly_ctx.get(NAMES[:count], "lex").gens())


def scattered(count: int, terms: int, degree: int) -> Value:
    variables = symbols(count)
    return sum(signed(16) * math.prod(random.choices(variables, k=random.randint(1, degree))) for _ in range(terms))


def in_flint(about: str, inputs: list[Value], call: str, run: Callable[..., Value], compared: str = "r") -> Job:
    return Job(about, inputs, call, "", run, compared)


def dense_pair(n: int) -> list[Value]:
    f = (1 + sum(symbols(4))) ** n
    return [f, f + 1]


def sparse_pair(n: int) -> list[Value]:
    weights = [(1, 1), (1, 1), (2, 2), (3, 3), (5, 5)]
    orders = symbols(5), symbols(5)[::-1]
    return [(1 + sum(c * x**e for (c, e), x in zip(weights, order, strict=True))) ** n for order in orders]


def sparse_product(about: str, pair: list[Value]) -> Job:
    return in_flint(about, pair, "a*b", lambda a, b: a * b)


def sparse_quotient(about: str, pair: list[Value]) -> Job:
    return in_flint(about, [pair[0] * pair[1], pair[1]], "a/b", lambda a, b: a / b)


def sparse_gcd(n: int) -> Job:
    common, *others = (scattered(10, n, 40) for _ in range(3))
    inputs = [common * other for other in others]
    return in_flint(f"10 symbols, factors of {n} terms", inputs, "gcd(a, b)", lambda a, b: a.gcd(b))


def sparse_factors(n: int) -> Job:
    a = (scattered(8, n, 30) + 1) * (scattered(8, n, 30) + 1)
    return replace(factors(f"8 symbols, 2 factors of {n} terms", a), gp="")


def resultant(about: str, pair: list[Value]) -> Job:
    return Job(about, pair, "resultant(a, b, x)", "polresultant(a,b,x)", lambda a, b: a.resultant(b, "x"))


def discriminant(n: int) -> Job:
    x, *weights = symbols(n + 2)
    f = sum(c * x**k for k, c in enumerate(weights))
    return Job(f"generic, degree {n}", [f], "discriminant(a, x)", "poldisc(a,x)", lambda a: a.discriminant("x"))


def in_singular(about: str, count: int, declaration: str, calls: tuple[str, str], inputs: str, p: int = 0) -> Job:
    ring = f"ring R={p},({','.join(NAMES[:count])}),dp;option(redSB);{declaration};"
    return Job(about, [inputs], calls[0], "", None, singular=(ring, calls[1]))


def determinant(about: str, n: int, count: int, entry: Callable[[int, int], str]) -> Job:
    rows = [",".join(entry(i, j) for j in range(n)) for i in range(n)]
    declaration, text = f"matrix a[{n}][{n}]={','.join(rows)}", f"matrix([[{'],['.join(rows)}]])"
    return in_singular(f"{n} x {n}, {about}", count, declaration, ("det(a)", "poly r=det(a)"), text)


def katsura(n: int) -> list[Value]:
    xs = symbols(n + 1)
    span = range(-n, n + 1)
    squares = [sum(xs[abs(i)] * xs[abs(m - i)] for i in span if abs(m - i) <= n) - xs[m] for m in range(n)]
    return [*squares, sum(xs[abs(i)] for i in span) - 1]


def cyclic(n: int) -> list[Value]:
    xs = symbols(n)
    sums = [sum(math.prod(xs[(i + j) % n] for j in range(k)) for i in range(n)) for k in range(1, n)]
    return [*sums, math.prod(xs) - 1]


def ideal(about: str, equations: list[Value], solves: bool = False, p: int = 0) -> Job:
    """To solve, Singular finds a lexicographic basis and factors its first member; it isolates no root."""
    text, names = ",".join(map(str, equations)), ",".join(NAMES[: len(equations)])
    by_fglm = f"ideal g=std(a);ring S=0,({names}),lp;ideal r=fglm(R,g);list f=factorize(r[1])"
    call = f"solve(a, [{names}])" if solves else f"groebner(a, [{names}])" + (f" mod {p}" if p else "")
    calls = call, by_fglm if solves else "ideal r=std(a)"
    return in_singular(about, len(equations), f"ideal a={text}", calls, f"[{text}]", p)


def in_gp(about: str, bezout: str, gp: str) -> Job:
    return Job(about, [], bezout, gp, None)


def lattice(n: int) -> Job:
    a = flint.fmpz_mat([[random.getrandbits(25 * n), *(int(i == j) for j in range(n))] for i in range(n)])

    def reduce(a: Value) -> int:
        return int(a.lll(delta=0.75).nrows())

    return Job(f"knapsack, {n} rows of {25 * n} bits", [a], "lll(a)", "qflll(a~)", reduce, "len(r)")


def echelon(n: int) -> Job:
    a = flint.fmpq_mat([[flint.fmpq(signed(8), signed(8)) for _ in range(n + 20)] for _ in range(n)])
    return in_flint(f"{n} x {n + 20} fractions", [a], "rref(a)", lambda a: a.rref()[0][0, n], f"r[1, {n + 1}]")


def hilbert_inverse(n: int) -> Job:
    a = flint.fmpq_mat.hilbert(n, n)
    return in_flint(f"Hilbert, {n} x {n}", [a], "inverse(a)", lambda a: a.inv()[0, 1], "r[1, 2]")


def series(n: int) -> Job:
    def expand() -> Value:
        flint.ctx.cap = n
        return flint.fmpq_series([0, 1], prec=n).tan().sin()[n - 1]

    calls = f"series(sin(tan(x)), x, {n})", f"sin(tan(x+O(x^{n})))"
    return Job(f"sin(tan(x)), {n} terms", [], *calls, expand, f"coeff(r, x, {n - 1})")


def constant(text: str, digits: int) -> Job:
    """GP keeps some constants once it has them, so each run asks for more digits."""
    gp = f"digits_={digits}+19*runs_++;default(realprecision,digits_);r={text}"
    return in_gp(f"{text} to {digits} digits", f"approx({text}, {digits})", gp)


def semiprime(bits: int) -> Job:
    odd = (flint.fmpz(random.getrandbits(bits) | 1 << bits | 1) for _ in iter(int, 1))
    primes = (n for n in odd if n.is_probable_prime())
    n = next(primes) * next(primes)
    return in_gp(f"semiprime of {len(str(n))} digits", f"factors({n})", f"factor({n})")


def power_mod(bits: int) -> Job:
    a, e, m = (random.getrandbits(bits) | 1 for _ in range(3))
    return in_gp(f"{bits} bits", f"{a}^{e} mod {m}", f"Mod({a},{m})^{e}")


def binary_factors(n: int) -> Job:
    text = f"[{','.join(random.choice('01') for _ in range(n))},1]"
    return in_gp(f"degree {n} mod 2", f"factors(poly({text}, x) mod 2)", f"factormod(Polrev({text}),2)")


def byte_field_factors(n: int) -> Job:
    def element() -> str:
        return "+".join(["0", *(f"y^{k}" for k in range(8) if random.getrandbits(1))])

    f, m = f"x^{n}+" + "+".join(f"({element()})*x^{k}" for k in range(n)), "y^8+y^4+y^3+y+1"
    return in_gp(f"degree {n} over GF(2^8)", f"factors({f} mod 2 mod {m})", f"factormod({f},[2,{m}])")


def field_factors(n: int) -> Job:
    n = 1 << n.bit_length() - 1
    calls = f"factors(x^{4 * n} + 1, over = rootof(y^{n} + 1, 1))", f"nffactor(y^{n}+1,x^{4 * n}+1)"
    return in_gp(f"x^{4 * n} + 1 over a field of degree {n}", *calls)


def real_roots(n: int) -> Job:
    call = "default(realprecision,30);r=polrootsreal(a)"
    return Job(f"T_{n}, 30 digits", [flint.fmpz_poly.chebyshev_t(n)], "approx(real_roots(a), 30)", call, None)


def complex_roots(n: int) -> Job:
    def isolate(a: Value) -> int:
        flint.ctx.dps = 30
        return len(a.complex_roots())

    return in_flint(f"degree {n}, 30 digits", [over_z(n, 16)], "approx(roots(a), 30)", isolate, "len(r)")


VARIED: dict[str, tuple[int, Callable[[int], Job]]] = {
    "mul-xyzw": (20, lambda n: sparse_product(f"(1 + x + y + z + w)^{n}, nearly squared", dense_pair(n))),
    "mul-sparse": (10, lambda n: sparse_product(f"5 symbols, Pearce's powers of {n}", sparse_pair(n))),
    "quo-xyzw": (16, lambda n: sparse_quotient(f"by (1 + x + y + z + w)^{n} + 1", dense_pair(n))),
    "quo-sparse": (8, lambda n: sparse_quotient(f"5 symbols, Pearce's powers of {n}", sparse_pair(n))),
    "power": (40, lambda n: in_flint(f"(1 + x + y + z + w)^{n}", dense_pair(1)[:1], f"a^{n}", lambda a: a**n)),
    "gcd-sparse": (100, sparse_gcd),
    "factor-sparse": (30, sparse_factors),
    "res-xyzw": (5, lambda n: resultant(f"4 symbols, degree {n}", [multivariate("xyzw", n) for _ in "ab"])),
    "discriminant": (7, discriminant),
    "det-powers": (8, lambda n: determinant("Vandermonde", n, n, lambda i, j: f"{NAMES[i]}^{j}")),
    "det-generic": (7, lambda n: determinant("all symbols", n, n * n, lambda i, j: NAMES[n * i + j])),
    "basis-p": (7, lambda n: ideal(f"cyclic {n} mod 32003", cyclic(n), p=32003)),
    "basis-q": (7, lambda n: ideal(f"Katsura {n} over Q", katsura(n))),
    "solve-katsura": (5, lambda n: ideal(f"Katsura {n}", katsura(n), solves=True)),
    "solve-cyclic": (5, lambda n: ideal(f"cyclic {n}", cyclic(n), solves=True)),
    "inverse-q": (80, hilbert_inverse),
    "rref-q": (50, echelon),
    "lll": (40, lattice),
    "factor-gf2": (4000, binary_factors),
    "factor-gf256": (120, byte_field_factors),
    "factor-nf": (16, field_factors),
    "real-roots": (300, real_roots),
    "complex-roots": (300, complex_roots),
    "series-q": (500, series),
    "log": (100_000, lambda n: constant("log(2)", n)),
    "exp": (100_000, lambda n: constant("exp(1/3)", n)),
    "harmonic": (100_000, lambda n: in_gp(f"{n} terms", f"sum([1/k for k in 1..{n}])", f"harmonic({n})")),
    "power-mod": (4096, power_mod),
    "semiprime": (82, semiprime),
}
