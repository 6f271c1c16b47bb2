"""The sizes beyond which input is refused, and the errors that name them."""

from .errors import LimitExceeded

MAX_EXPONENT = 2**31 - 1
MAX_VARIABLES = 100_000
MAX_GENERATORS = 4096  # in a SymPy expression, which costs the square of their number to read
MAX_NESTING = 10_000  # sums within sums
MAX_ARGUMENT_NESTING = 30  # inside the brackets of a name in text; SymPy prints such a generator by recursion
MAX_MODULUS_BITS = 8192
MAX_TERMS = 250_000_000
MAX_COEFFICIENT_BITS = 2**26
MAX_LIFTED_BITS = 2**21  # about half of what all the lifting primes multiply to
MAX_EXPANSION_BYTES = 2**33
MAX_DENSE_DEGREE = 2_000_000
MAX_IMAGE_DEGREE = 1_000_000
MAX_IMAGE_COEFFICIENTS = 50_000_000
# Past these, a probe counts as no polynomial: the different powers of a variable whose degree has no bound, the bits of
# a coefficient, and the bits of a numerator and its denominator together.
MAX_PROBED_POWERS = 4096
MAX_PROBED_BITS = 2**18
MAX_PROBED_FRACTION_BITS = 2**12

# A check at random points passes a wrong answer with a probability under 2 to the minus this.
SECURITY_BITS = 81


def check_exponent(exponent: int) -> None:
    if exponent > MAX_EXPONENT:
        raise LimitExceeded(f"an exponent exceeds the degree limit of {MAX_EXPONENT:,}")


def check_variables(count: int) -> None:
    if count > MAX_VARIABLES:
        raise LimitExceeded(f"{count:,} variables exceed the limit of {MAX_VARIABLES:,} variables")


def check_generators(count: int) -> None:
    if count > MAX_GENERATORS:
        raise LimitExceeded(f"the expression exceeds the limit of {MAX_GENERATORS:,} variables")


def check_modulus(modulus: int) -> None:
    """This comes before a test of primality, which cannot be interrupted."""
    if modulus.bit_length() > MAX_MODULUS_BITS:
        raise LimitExceeded(f"the modulus exceeds the limit of {MAX_MODULUS_BITS:,} bits")


def check_dense_degree(degree: int) -> None:
    check_exponent(degree)
    if degree > MAX_DENSE_DEGREE:
        raise LimitExceeded(f"degree {degree:,} exceeds the limit of {MAX_DENSE_DEGREE:,} for SymPy's dense lists")


def check_expansion(terms: int, exponent_words: int, coefficient_bits: int) -> None:
    """Refuse a product, power or quotient that has at least this size."""
    if terms > MAX_TERMS:
        raise LimitExceeded(f"the expansion exceeds the limit of {MAX_TERMS:,} terms")
    if coefficient_bits > MAX_COEFFICIENT_BITS:
        raise LimitExceeded(f"the expansion exceeds the limit of {MAX_COEFFICIENT_BITS:,} bits in a coefficient")
    if 8 * terms * (exponent_words + coefficient_bits // 64 + 1) > MAX_EXPANSION_BYTES:
        raise LimitExceeded(f"the expansion exceeds the size limit of {MAX_EXPANSION_BYTES >> 30} GiB")


def check_lifted_bits(bits: int) -> None:
    if bits > MAX_LIFTED_BITS:
        raise LimitExceeded(f"a factor exceeds the limit of {MAX_LIFTED_BITS:,} bits in a coefficient")


def check_image(degree: int, coefficients: int = 0) -> None:
    """Refuse a problem whose dense images are too large, once every cheap reduction has been made."""
    if degree > MAX_IMAGE_DEGREE:
        raise LimitExceeded(f"the problem reduces to degree {degree:,}, above the limit of {MAX_IMAGE_DEGREE:,}")
    if coefficients > MAX_IMAGE_COEFFICIENTS:
        raise LimitExceeded(f"the degrees exceed the limit of {MAX_IMAGE_COEFFICIENTS:,} coefficients in a dense image")


def check_lift(degree: int, size: int) -> None:
    """Refuse a Hensel lift whose matrices and series take this many bytes."""
    if size > MAX_EXPANSION_BYTES:
        raise LimitExceeded(f"lifting at degree {degree:,} exceeds the size limit of {MAX_EXPANSION_BYTES >> 30} GiB")
