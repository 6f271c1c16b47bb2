"""Polynomials modulo p as lists, lowest coefficient first: the reference for the dense kernels."""

LIFTING_PRIME = 1125869858848769
PRIMES = [2, 3, 32003, 2**31 - 1, LIFTING_PRIME, 2**61 - 1]


def trim(a):
    while a and not a[-1]:
        a = a[:-1]
    return a


def random_poly(rng, degree, p, monic=False):
    return [rng.randrange(p) for _ in range(degree)] + [1 if monic else rng.randrange(1, p)]


def multiply(a, b, p):
    """By Kronecker substitution, so that long inputs stay quick."""
    if not a or not b:
        return []
    size = (2 * p.bit_length() + 32) // 8
    left, right = (int.from_bytes(b"".join(c.to_bytes(size, "little") for c in f), "little") for f in (a, b))
    digits = (left * right).to_bytes(size * (len(a) + len(b) - 1), "little")
    return [int.from_bytes(digits[i : i + size], "little") % p for i in range(0, len(digits), size)]


def product(polys, p):
    result = [1]
    for poly in polys:
        result = multiply(result, poly, p)
    return result


def divide(a, b, p):
    a, inverse, quotient = list(a), pow(b[-1], -1, p), []
    while len(a) >= len(b):
        quotient.append(a.pop() * inverse % p)
        shift = len(a) - len(b) + 1
        a[shift:] = [(c - quotient[-1] * d) % p for c, d in zip(a[shift:], b)]
    return quotient[::-1], trim(a)


def monic(a, p):
    return multiply(a, [pow(a[-1], -1, p)], p) if a else a


def gcd(a, b, p):
    while b:
        a, b = b, divide(a, b, p)[1]
    return monic(a, p)


def derivative(a, p):
    return trim([i * c % p for i, c in enumerate(a)][1:])
