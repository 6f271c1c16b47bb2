import pytest

from .instruction_sets import NAMES, field_on
from .plain_polynomials import LIFTING_PRIME

FIELDS = [*((LIFTING_PRIME, name) for name in NAMES), (2**61 - 1, "portable"), (2**127 - 1, "portable")]


@pytest.fixture(params=FIELDS, ids=lambda recipe: f"{recipe[0].bit_length()}-bits-{recipe[1]}")
def each_prime_field(request):
    """A large prime field on each instruction set, and of each size of element."""
    return field_on(*request.param)
