"""`python -m sympy_sparsefactor` reaches multiprocessing's workers, and is otherwise like plain python."""

import multiprocessing
import py_compile

import pytest

from .bridge.processes import ROOT, python

WORKERS = """
import multiprocessing, os, subprocess, sys
from concurrent.futures import ProcessPoolExecutor

def is_on():
    scope = sys.modules.get("sympy_sparsefactor._bridge.patch.scope")
    return bool(scope and scope.active())

class Report:
    def __init__(self):
        self.text = f"{is_on()} {sys.path[0] == os.path.dirname(__file__)}"

def child(context):
    with ProcessPoolExecutor(1, context) as executor:
        print("grandchild", executor.submit(Report).result().text, flush=True)

if __name__ == "__main__":
    context = multiprocessing.get_context(sys.argv[1])
    process = context.Process(target=child, args=(context,))
    process.start()
    process.join()
    subprocess.run([sys.executable, "-c", "import sys; print('unrelated', 'sympy' in sys.modules)"])
"""

LIKE_PYTHON = """
import atexit, pickle, sys, threading

class Mine:
    field: int

def show(when):
    main = sys.modules["__main__"]
    print(when, vars(main) is globals(), type(pickle.loads(pickle.dumps(Mine()))) is Mine, sys.argv, sys.path)
    print(main.__spec__ and main.__spec__.name, __package__, type(__loader__), type(__builtins__), Mine.__annotations__)

print(sorted(globals()), __file__, __doc__)
show("now")
atexit.register(show, "at exit")
threading.Thread(target=lambda: (threading.main_thread().join(), show("in a thread"))).start()
"""

POOL = """
import multiprocessing, os, sys
import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.patch import scope

WAS_ON_AT_IMPORT = scope.active()

def was_on():
    return WAS_ON_AT_IMPORT

if __name__ == "__main__":
    os.chdir(os.path.dirname(__file__))
    for _ in range(2):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(was_on), pool.apply(eval, ["__import__('sympy_sparsefactor').__file__"]) == sf.__file__)
        sf.disable()
"""


@pytest.mark.parametrize(("method", "target"), [("spawn", ["-m", "program"]), ("forkserver", ["program.py"])])
def test_workers_and_their_workers(tmp_path, method, target):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"there is no {method} here")
    (tmp_path / "program.py").write_text(WORKERS)
    run = python("-m", "sympy_sparsefactor", *target, method, cwd=tmp_path)
    assert (run.stdout, run.stderr) == ("grandchild True True\nunrelated False\n", "")


def test_a_pool_after_a_change_of_folder_and_after_disable(tmp_path):
    (tmp_path / "program.py").write_text(POOL)
    run = python("-m", "sympy_sparsefactor", tmp_path / "program.py", cwd=ROOT, PYTHONPATH="")
    assert (run.stdout, run.stderr) == ("True True\nFalse True\n", "")


@pytest.mark.parametrize("target", ["folder/__main__.py", "compiled.pyc", "folder", "-m folder"])
def test_the_program_sees_what_plain_python_shows(tmp_path, target):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder/__main__.py").write_text(LIKE_PYTHON)
    py_compile.compile(tmp_path / "folder/__main__.py", tmp_path / "compiled.pyc")
    plain = python(*target.split(), "-x", cwd=tmp_path)
    ours = python("-m", "sympy_sparsefactor", *target.split(), "-x", cwd=tmp_path)
    assert "at exit True True" in plain.stdout and "in a thread True True" in plain.stdout
    assert (ours.stdout, ours.stderr) == (plain.stdout, plain.stderr)
