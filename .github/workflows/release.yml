name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          # The older images, so that the binaries run on older C libraries too.
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      NAME: tsp-${{ matrix.target }}
      TSP: target/release/tsp${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update
      - run: cargo +stable build --release --locked
      - name: Try it
        run: |
          "$TSP" solve data/clustered1000.tsp --output best.tour
          "$TSP" eval data/clustered1000.tsp best.tour
      - name: Pack it
        run: |
          mkdir -p "$NAME/completions" packed
          cp "$TSP" README.md LICENSE-MIT LICENSE-APACHE "$NAME"
          for shell in bash zsh fish powershell; do
            "$TSP" completions "$shell" > "$NAME/completions/tsp.$shell"
          done
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "packed/$NAME.zip" "$NAME"
          else
            tar -czf "packed/$NAME.tar.gz" "$NAME"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ env.NAME }}
          path: packed

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum tsp-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" --notes "" tsp-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
