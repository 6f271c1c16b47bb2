import pytest

from sympy_sparsefactor._kernels.native import lib


@pytest.fixture(autouse=True)
def kernels_free_their_memory():
    held = lib.sf_live_allocations()
    yield
    assert lib.sf_live_allocations() == held


@pytest.fixture
def magnified_work():
    """Kernels poll for interrupts, and start threads, on the smallest inputs."""
    lib.sf_magnify_work(2**20)
    yield
    lib.sf_magnify_work(1)
