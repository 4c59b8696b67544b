name: nightly

on:
  schedule:
    - cron: '17 3 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  verify:
    uses: ./.github/workflows/shards.yml
    with:
      # The run's id is a fresh seed that all shards share and that a re-run keeps.
      flags: --seed ${{ github.run_id }} --thorough --time 30m
