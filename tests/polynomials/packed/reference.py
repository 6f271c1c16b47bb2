"""Polynomials as plain dictionaries: the oracle for the packed ones."""

from collections import Counter

from sympy_sparsefactor._polynomials.packed.poly import Packed

PRIMES = [2, 3, 32003, 2**31 - 1, 2**61 - 1, 2**63 - 25, 2**64 - 59, 2**127 - 1, 2**128 - 159, 2**255 - 19]


def random_integer(rng, bits):
    """Nonzero, and often next to a power of two, where carries and signs go wrong."""
    size = rng.choice([bits, rng.randint(1, bits)])
    magnitude = rng.choice([rng.getrandbits(size), rng.getrandbits(size), 2**size, 2**size - 1])
    return rng.choice([-1, 1]) * (magnitude or 1)


def random_ring(rng):
    return rng.choice([0, 1, 1, 2, 2, 3, 3, 4, 5, 9, 17, 70]), rng.choice([0, 0, rng.choice(PRIMES)])


def random_terms(rng, nvars, modulus=0, most_terms=40):
    degree = rng.choice([1, 1, 2, 3, 7, 8, 30, 1000, 2**28])
    bits = rng.choice([1, 3, 10, 30, 31, 32, 62, 63, 64, 65, 127, 128, 300])
    pairs = [
        (tuple(rng.randint(0, degree) for _ in range(nvars)), random_integer(rng, bits))
        for _ in range(rng.choice([rng.randint(0, 3), rng.randint(1, most_terms), most_terms]))
    ]
    return collected(dict(pairs).items(), modulus)


def collected(pairs, modulus=0):
    sums = Counter()
    for monomial, coefficient in pairs:
        sums[monomial] += coefficient
    residues = {monomial: c % modulus if modulus else c for monomial, c in sums.items()}
    return {monomial: c for monomial, c in residues.items() if c}


def multiplied(f, g, modulus=0):
    pairs = ((tuple(map(sum, zip(m, n))), c * d) for m, c in f.items() for n, d in g.items())
    return collected(pairs, modulus)


def assert_holds(poly, expected):
    """The polynomial has these terms, in canonical form."""
    assert list(poly.to_dict().items()) == sorted(expected.items(), reverse=True)
    assert poly.bits == max([1, *(e.bit_length() for monomial in expected for e in monomial)])
    assert poly.limbs.shape[1] == max([1, *(max(c, ~c).bit_length() // 64 + 1 for c in expected.values())])
    rebuilt = Packed.from_dict(poly.nvars, expected, poly.modulus)
    assert poly == rebuilt
    assert hash(poly) == hash(rebuilt)
