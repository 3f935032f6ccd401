# Launches the Electron shell, which the project's own CI cannot, and builds the desktop packages.
name: Desktop

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2025, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      # The specs fail, and do not fall back to the browser, if Electron cannot be launched.
      OSCULANT_HOST: electron
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - name: Install, and download Electron
        run: |
          npm ci --ignore-scripts
          node node_modules/electron/install.js
          npm run build
      - name: Give Electron its sandbox and a display
        if: runner.os == 'Linux'
        run: |
          sudo chown root node_modules/electron/dist/chrome-sandbox
          sudo chmod 4755 node_modules/electron/dist/chrome-sandbox
          Xvfb :99 -screen 0 1920x1080x24 >/dev/null 2>&1 &
          echo "DISPLAY=:99" >> "$GITHUB_ENV"
      - name: Say what the machine has
        run: node dist/osculant.js doctor
      - name: Run the specs through Electron
        run: npx playwright test --project=quick --project=slow
      - name: Build the packages
        if: ${{ !cancelled() }}
        run: npm run dist
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: osculant-${{ matrix.os }}
          path: |
            release/*.AppImage
            release/*.tar.gz
            release/*.dmg
            release/*.exe
            test-results/
