name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  schedule:
    - cron: "17 4 * * 1" # SymPy's master moves even when we do not
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    name: Lint, types, tests and sanitizers
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run

  tests:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}, ${{ matrix.sympy }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    # The manual does not yet claim the other systems.
    continue-on-error: ${{ matrix.os != 'ubuntu-latest' }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.10", sympy: "sympy==1.13.*" }
          - { os: ubuntu-latest, python: "3.14", sympy: sympy }
          - { os: ubuntu-latest, python: "3.14t", sympy: sympy }
          - { os: ubuntu-24.04-arm, python: "3.13", sympy: sympy }
          - { os: macos-latest, python: "3.13", sympy: sympy }
          - { os: windows-latest, python: "3.13", sympy: sympy }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install ".[test]" "${{ matrix.sympy }}"
      - run: python -m pytest -q -n auto --dist worksteal

  sympy-master:
    name: SymPy's master
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # A change in SymPy is no reason to hold back a pull request.
    continue-on-error: ${{ github.event_name == 'pull_request' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python -m pip install ".[test]" "sympy @ git+https://github.com/sympy/sympy"
      - run: python -m pytest -q -n auto --dist worksteal
      - run: python -m tests.bridge.sympy_suites polys -- -n auto --dist worksteal

  wheels:
    name: Wheels on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    continue-on-error: ${{ matrix.os != 'ubuntu-latest' }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python -m pip install build "cibuildwheel>=3.2"
      - run: python -m cibuildwheel --output-dir dist
      - if: matrix.os == 'ubuntu-latest'
        run: python -m build --sdist
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.os }}
          path: dist/
