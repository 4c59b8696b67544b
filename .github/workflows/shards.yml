name: shards

on:
  workflow_call:
    inputs:
      flags:
        description: Flags for schedcheck verify
        type: string
        required: true

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        index: [1, 2, 3, 4]
    env:
      FLAGS: ${{ inputs.flags }}
      INDEX: ${{ matrix.index }}
      COUNT: ${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      # Status 1 is a finding, which the merge reports. Anything higher fails the shard.
      - run: node dist/cli/main.js verify $FLAGS --shard "$INDEX/$COUNT" --reporter "json=shard-$INDEX.json" || test $? -eq 1
      - uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.index }}
          path: shard-${{ matrix.index }}.json
          overwrite: true

  merge:
    needs: shard
    # Also after a failed shard: a skipped job would count as a passed check, and merge refuses a gap.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
      - run: node dist/cli/main.js merge shard-*.json --out report --reporter github --reporter junit=report/junit.xml --html report/index.html
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: report
          overwrite: true
