# Builds the installers with the current Electron, and starts each package.
name: Package

on:
  push:
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            program: /opt/Boresight/boresight-app
            display: xvfb-run -a
          - os: macos-latest
            program: dist/mac-arm64/Boresight.app/Contents/MacOS/Boresight
          - os: windows-latest
            program: dist/win-unpacked/Boresight.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci --ignore-scripts

      - name: Build the installers
        run: npm run package -- --publish never -c.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'

      - name: Install the deb, and run its command line and the AppImage's
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb ./dist/*.deb
          boresight --version
          images=(dist/*.AppImage)
          APPIMAGE_EXTRACT_AND_RUN=1 "${images[0]}" --no-sandbox --cli --version
      - name: Check the disk image
        if: runner.os == 'macOS'
        run: hdiutil verify dist/*.dmg
      - name: Run the command file
        if: runner.os == 'Windows'
        shell: cmd
        run: dist\win-unpacked\resources\bin\boresight.cmd --version

      - name: Smoke-test the package
        run: ${{ matrix.display }} npx vitest run test/install/package.test.ts
        env:
          BORESIGHT_PACKAGED: ${{ matrix.program }}
          BORESIGHT_REQUIRE_ALL: '1'

      - uses: actions/upload-artifact@v4
        with:
          name: boresight-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.dmg
            dist/*.exe
