# For a tag such as v0.2.0: runs every test, attaches what users download to the tag's release, and publishes the site.
# In the repository's settings, set Pages to build from GitHub Actions, and let the environment github-pages accept tags.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

concurrency: release

jobs:
  # As root on Debian, `npm test` installs the three browsers that it drives.
  test:
    runs-on: ubuntu-latest
    container: rust:bookworm
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: The tag is the packages' version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: rustup target add wasm32-unknown-unknown && rustup component add rustfmt clippy
      - run: npm test

  # The page is the same everywhere, so it is built once.
  web:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: rustup target add wasm32-unknown-unknown
      - id: pages
        uses: actions/configure-pages@v5
      - name: Build the single file, the site and the npm package
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
        run: |
          npm run build
          mkdir -p target/assets
          cp dist/subspace-lab.html target/assets/
          tar -czf target/assets/subspace-lab-site.tar.gz -C dist .
          npm pack --pack-destination target/assets
      - uses: actions/upload-artifact@v4
        with:
          name: web
          path: target/assets
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  native:
    needs: web
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, name: linux-x64 }
          - { os: ubuntu-22.04-arm, name: linux-arm64 }
          - { os: macos-latest, name: macos-arm64 }
          - { os: macos-15-intel, name: macos-x64 }
          - { os: windows-latest, name: windows-x64, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v4
        with:
          name: web
          path: web
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - name: Build and try the command
        env:
          NAME: ${{ matrix.name }}
          PROGRAM: subspace-lab${{ matrix.suffix }}
        run: |
          cargo build --release --locked
          "target/release/$PROGRAM" generate | "target/release/$PROGRAM" cluster - --format csv
          mkdir assets
          tar -czf "assets/subspace-lab-$NAME.tar.gz" LICENSE-MIT LICENSE-APACHE -C target/release "$PROGRAM"
          cp web/subspace-lab.html python/subspace_lab/lab.html
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out assets --target-dir target/wheel
          manylinux: auto
      # An empty pythonpath makes the tests import the wheel, and not the source beside them.
      - name: Test the wheel
        run: |
          pip install assets/*.whl pytest pandas polars
          python -m pytest -o pythonpath= python/tests/test_estimator.py python/tests/test_functions.py
      - uses: actions/upload-artifact@v4
        with:
          name: native-${{ matrix.name }}
          path: assets

  publish:
    needs: [test, native]
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: "{web,native-*}"
          path: assets
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" assets/* --verify-tag --notes "CHANGELOG.md says what is new, and how to upgrade."
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
      - id: deploy
        uses: actions/deploy-pages@v5
