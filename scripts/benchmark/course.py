"""The jobs of a graduate course: finite fields, curves, lattices, ideals and number fields."""

from collections.abc import Callable

import flint
from jobs import Job, Value, signed

LIBRARIES = 'LIB "primdec.lib"; LIB "normal.lib";'


def safe_prime(digits: int) -> int:
    half: int = 10 ** (digits - 1) // 2
    while not (flint.fmpz(half).is_prime() and flint.fmpz(2 * half + 1).is_prime()):
        half += 1
    return 2 * half + 1


def logarithm(about: str, p: int, base: int, value: int) -> Job:
    return Job(about, [], f"discrete_log({value}, {base}, {p})", f"znlog({value},Mod({base},{p}))", None)


def curve_order(bits: int) -> Job:
    p = 2**bits - 1
    while not flint.fmpz(p).is_prime():
        p -= 2
    in_gp = f"ellcard(ellinit([1,1],{p}))"
    return Job(f"a prime of {bits} bits", [], f"ec_order(y^2 = x^3 + x + 1) mod {p}", in_gp, None)


def square(size: int, bits: int) -> Value:
    return flint.fmpz_mat([[signed(bits) for _ in range(size)] for _ in range(size)])


def normal_form(size: int, name: str, in_gp: str) -> Job:
    return Job(f"{size} x {size}, with transforms", [square(size, 4)], f"{name}(a, transforms = true)", in_gp, None)


def short_vectors(about: str, gram: Value) -> Job:
    bound = min(gram[k, k] for k in range(gram.nrows()))
    return Job(about, [gram], f"short_vectors(a, {bound})", f"qfminim(a,{bound},,2)", None)


def roots_of_e8(_: int) -> Job:
    edges = [{k, k + 1} for k in range(6)] + [{2, 7}]
    cartan = [[2 if i == j else -int({i, j} in edges) for j in range(8)] for i in range(8)]
    return short_vectors("the roots of E8", flint.fmpz_mat(cartan))


def shortest_vectors(size: int) -> Job:
    basis = square(size, 6).lll()
    return short_vectors(f"dimension {size}", basis * basis.transpose())


def field(degree: int) -> Job:
    f = f"x^{degree} - 2^7*3^5*5"
    return Job(f"degree {degree}", [], f"integral_basis({f})", f"nfbasis({f})", None)


def class_number(digits: int) -> Job:
    d = f"-10^{digits} - 3"
    return Job(d, [], f"class_number({d})", f"qfbclassno({d})", None)


def minimal_primes(columns: int) -> Job:
    names = ",".join(f"v{k}" for k in range(1, 2 * columns + 1))
    minors = ",".join(f"v{k}*v{columns + k + 1}-v{k + 1}*v{columns + k}" for k in range(1, columns))
    singular = f"{LIBRARIES}ring r=0,({names}),dp;ideal i={minors};", "list l=minAssGTZ(i)"
    return Job(f"adjacent minors, 2 x {columns}", [], f"components([{minors}])", "", None, singular=singular)


def genus(degree: int) -> Job:
    f = f"x^{degree}+y^{degree}+x^3*y^2+x*y^5+x^5"
    singular = f"{LIBRARIES}ring r=0,(x,y),dp;ideal i={f};", "int g=genus(i)"
    return Job(f"degree {degree}", [], f"genus({f})", "", None, singular=singular)


def guess(count: int) -> Job:
    terms = f"[sum([binomial(m, k)^7 for k in 0..m]) for m in 0..{count - 1}]"
    return Job(f"{count} terms", [terms], "guess_recurrence(a, n, polynomial = true)", "", None)


def table(count: int) -> Job:
    in_gp = f"(()->my(T=Map());for(k=1,{count},mapput(T,7*k,k));#T)()"
    return Job(f"{count} keys", [], f"len(table([[7*k, k] for k in 1..{count}]))", in_gp, None)


COURSE: dict[str, tuple[int, Callable[[int], Job]]] = {
    "log-21": (21, lambda _: logarithm("modulo 10^20 + 39", 10**20 + 39, 3, 2)),
    "log-safe": (30, lambda n: logarithm(f"a safe prime of {n} digits", safe_prime(n), 4, 9)),
    "curve-order": (64, curve_order),
    "hermite": (60, lambda n: normal_form(n, "hermite_form", "mathnf(a,1)")),
    "smith": (60, lambda n: normal_form(n, "smith_form", "matsnf(a,1)")),
    "roots-e8": (8, roots_of_e8),
    "shortest": (30, shortest_vectors),
    "minimal-primes": (5, minimal_primes),
    "integral-basis": (12, field),
    "class-number": (12, class_number),
    "galois": (7, lambda _: Job("degree 7", [], "galois_group(x^7 - 7*x + 3)", "polgalois(x^7-7*x+3)", None)),
    "genus": (10, genus),
    "guess": (300, guess),
    "table": (10**6, table),
}
