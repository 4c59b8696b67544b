name: gate

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - run: npm run lint && npm run typecheck && npm run format:check
      - run: npm test
      - run: npm run test:package

  verify:
    uses: ./.github/workflows/shards.yml
    with:
      # A fixed seed: the same commit always gets the same verdict.
      flags: --seed 1 --runs 2000
