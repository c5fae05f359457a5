name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # The licences of the code that is compiled in. The archives and the wheels include LICENSE-*.
  notices:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: cargo run --locked --package xtask -- notices
      - name: Add those of Rust's standard library
        run: cp "$(rustc --print sysroot)/share/doc/rust/COPYRIGHT-library.html" LICENSE-THIRD-PARTY-STD.html
      - uses: actions/upload-artifact@v7
        with:
          name: notices
          path: LICENSE-THIRD-PARTY*

  build:
    needs: notices
    strategy:
      matrix:
        include:
          # In Ubuntu 22.04, so that the binaries run on C libraries from glibc 2.35 on.
          - { os: ubuntu-24.04, container: "buildpack-deps:jammy", target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, container: "buildpack-deps:jammy", target: aarch64-unknown-linux-gnu }
          - { os: macos-26, target: aarch64-apple-darwin }
          - { os: macos-26-intel, target: x86_64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    defaults:
      run:
        shell: bash
    env:
      NAME: tsp-${{ matrix.target }}
      TSP: target/release/tsp${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - uses: actions/download-artifact@v8
        with:
          name: notices
      - run: cargo build --release --locked
      - name: Try it
        run: |
          "$TSP" solve data/clustered1000.tsp --output best.tour
          "$TSP" eval data/clustered1000.tsp best.tour
      - name: Pack it
        run: |
          mkdir -p "$NAME/completions" packed
          cp "$TSP" README.md LICENSE-* "$NAME"
          for shell in bash zsh fish powershell; do
            "$TSP" completions "$shell" > "$NAME/completions/tsp.$shell"
          done
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "packed/$NAME.zip" "$NAME"
          else
            tar -czf "packed/$NAME.tar.gz" "$NAME"
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ env.NAME }}
          path: packed

  wheels:
    needs: notices
    strategy:
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-26, macos-26-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v8
        with:
          name: notices
      # On Linux it builds in a manylinux container.
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out packed
          manylinux: auto
      - name: Try it
        run: |
          python -m pip install "$(echo packed/*.whl)[test]"
          python -m pytest
          python -m zipfile --list packed/*.whl | grep LICENSE-THIRD-PARTY
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}
          path: packed

  source-package:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: .ci/source-package packed
      - uses: actions/upload-artifact@v7
        with:
          name: source-package
          path: packed

  publish:
    if: github.ref_type == 'tag'
    needs: [build, wheels, source-package]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: sha256sum tsp-* tsp_solve-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" --notes "" tsp-* tsp_solve-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
