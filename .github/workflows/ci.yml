name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - uses: actions/cache@v6
        with:
          path: .cache/tsplib
          key: tsplib-${{ hashFiles('data/tsplib.tsv') }}
      - run: cargo run --package xtask -- fetch
      - run: TSPLIB_DIR="$PWD/.cache/tsplib" .ci/run

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-26, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: cargo test --workspace --exclude tsp-python --locked --no-fail-fast

  arm-linux:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: rustup target add aarch64-unknown-linux-gnu
      - run: cargo check --locked --target aarch64-unknown-linux-gnu

  oldest-rust:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install 1.91 --profile minimal
      - run: cargo +1.91 check --workspace --locked

  # The libraries' public items must stay as they were released. `tsp-instance` is left out: it
  # only re-exports `tsp-core` and `tsp-formats`, and cargo-semver-checks reports an item from another
  # crate as missing. Its `released_api` test guards those paths instead.
  semver:
    strategy:
      fail-fast: false
      matrix:
        include:
          - release: e8d8e7641c45da6960c213d6431201f9da8cd2c7
            crates: tsp-heuristics, tsp-localsearch, tsp-operators, tsp-ga, tsp-solve
          - release: 9dded159e6f4de2e53846b1c088a9a1553eede56
            crates: tsp-heuristics, tsp-localsearch, tsp-operators, tsp-ga, tsp-prove, tsp-solve
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          # The whole history, so that the released commit is there.
          fetch-depth: 0
      - uses: ./.github/actions/rust
      - uses: obi1kenobi/cargo-semver-checks-action@v2
        with:
          package: ${{ matrix.crates }}
          baseline-rev: ${{ matrix.release }}
          feature-group: all-features
          # Additions pass and breaks fail, whatever the version number says.
          release-type: minor
          rust-toolchain: manual

  packages:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: cargo package --workspace --exclude xtask --exclude tsp-python --locked
      - run: .ci/source-package dist
        env:
          MATURIN_PEP517_ARGS: --profile dev
