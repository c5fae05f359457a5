name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: .cache/tsplib
          key: tsplib-${{ hashFiles('data/tsplib.tsv') }}
      - run: cargo run --package xtask -- fetch
      - run: TSPLIB_DIR="$PWD/.cache/tsplib" .ci/run

  aarch64:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add aarch64-unknown-linux-gnu
      - run: cargo check --locked --target aarch64-unknown-linux-gnu

  oldest-rust:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.91 --profile minimal
      - run: cargo +1.91 check --workspace --locked

  packages:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: cargo package --workspace --exclude xtask --locked
