# Builds the Python package for each system, and tests every wheel there. The wheels are kept as artifacts.
name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # The page is the same everywhere, so it is built once.
  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: rustup target add wasm32-unknown-unknown && node scripts/build-page.js
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: python/subspace_lab/lab.html

  wheel:
    needs: page
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v4
        with:
          name: page
          path: python/subspace_lab
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out wheels
          manylinux: auto
      # An empty pythonpath makes the tests import the wheel, and not the source beside them.
      - run: |
          pip install wheels/*.whl pytest pandas polars
          python -m pytest -o pythonpath= python/tests/test_estimator.py python/tests/test_functions.py
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: wheels
