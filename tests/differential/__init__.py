"""Random differential testing: `python -m tests.differential --help`.

A kind of case is a generator function of a seed, which runs in the oracle's process. It yields one picklable call, is
sent what that call returned in the backend's process, and asserts that this is right. With the two apart, a crash, a
hang or a leak is known to be the backend's or the oracle's.
"""
