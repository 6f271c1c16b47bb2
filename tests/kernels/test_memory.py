import numpy as np
import pytest

from sympy_sparsefactor._kernels import integers
from sympy_sparsefactor._kernels.memory import batches, copied, joined


@pytest.mark.parametrize("rows", [0, 1, 3, 4, 5, 12, 13])
@pytest.mark.parametrize("width", [0, 3, 100])
def test_batches_cover_the_rows(rows, width):
    parts = batches(rows, width, 10)
    assert [row for part in parts for row in range(part.start, part.stop)] == list(range(rows))
    assert all(0 <= (part.stop - part.start - 1) * width <= 10 for part in parts)


def test_arrays_of_several_batches():
    array = np.arange(900_000, dtype=np.int32).reshape(3, -1).T
    assert np.array_equal(copied(array, np.int64), array)
    assert np.array_equal(joined([array[:5], array[5:5], array[5:]]), array)


@pytest.mark.parametrize(("count", "bits"), [(300_000, 40), (3000, 10_000)])
def test_integers_of_several_batches(count, bits):
    values = [(-1) ** k * ((k << bits) + k) for k in range(count)]
    vector = integers.from_integers(values)
    assert integers.to_integers(vector) == integers.to_integers(integers.resized(vector, vector.shape[1] + 1)) == values
