# Checks every change. The main branch goes to Pages, and a tag such as v0.2.0 becomes a release.
name: Check and publish

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # `.ci/run` takes its tools from Debian. Ubuntu's Chromium is a snap, which the rigs cannot use.
    container:
      image: node:22-trixie
      options: --init --shm-size=1g
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run
      - name: Pack the program
        run: |
          mkdir release
          npm pack --ignore-scripts --pack-destination release
          cp dist/fieldbeam.html release
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: release
          if-no-files-found: error
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build

  pages:
    if: github.ref == 'refs/heads/main'
    needs: check
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4

  release:
    if: github.ref_type == 'tag'
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: release
      - name: Attach the single file and the package
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          gh release view "$GITHUB_REF_NAME" >/dev/null ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" fieldbeam.html ./fieldbeam-*.tgz --clobber
