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

  other-targets:
    strategy:
      matrix:
        target: [aarch64-unknown-linux-gnu, aarch64-apple-darwin, x86_64-pc-windows-msvc]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: rustup target add ${{ matrix.target }}
      - run: cargo check --locked --target ${{ matrix.target }}

  oldest-rust:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install 1.91 --profile minimal
      - run: cargo +1.91 check --workspace --locked

  # The libraries' public items must stay as they were released.
  semver:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          # The whole history, so that the released commit is there.
          fetch-depth: 0
      - uses: ./.github/actions/rust
      - uses: obi1kenobi/cargo-semver-checks-action@v2
        with:
          package: tsp-instance, tsp-heuristics, tsp-localsearch, tsp-operators, tsp-ga, tsp-solve
          baseline-rev: e8d8e7641c45da6960c213d6431201f9da8cd2c7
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
