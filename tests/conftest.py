from contextlib import nullcontext

import pytest

from sympy_sparsefactor._kernels.native import lib

from .paths import general_path, restore_small_path

# These folders test parts of the general path, on inputs that the small path would take.
_GENERAL = {"attempts", "dense", "factoring", "gcd", "interpolation", "lifting", "recovery", "reductions", "splitting"}


@pytest.fixture(autouse=True)
def path_under_test(request):
    restore_small_path()
    with general_path() if request.path.parent.name in _GENERAL else nullcontext():
        yield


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
