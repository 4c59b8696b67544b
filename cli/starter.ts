const PLUGIN = `import { defineClass, type Task } from 'schedcheck';

// Check it with: npx schedcheck verify --plugin my-class.ts
export default defineClass({
  name: 'slice',
  summary: 'Round robin with slices of 20 ms',
  position: { above: 'other' },

  // Called once for each simulated run, so all state belongs in here.
  create({ hz }) {
    const queue: Task[] = [];
    return {
      admit({ task }) {
        task.quantumTicks = Math.ceil(hz / 50);
        task.counterTicks = task.quantumTicks;
      },
      enqueue({ task }) {
        queue.push(task);
      },
      dequeue({ task }) {
        queue.splice(queue.indexOf(task), 1);
      },
      tick({ task, ticks, cpu }) {
        task.counterTicks -= ticks;
        if (task.counterTicks > 0) return;
        task.counterTicks = task.quantumTicks;
        queue.push(...queue.splice(queue.indexOf(task), 1));
        cpu.reschedule();
      },
      pick() {
        return queue[0];
      },
    };
  },
});
`;

const WORKFLOW = `name: schedcheck

on:
  push:
  pull_request:
  schedule:
    - cron: '17 3 * * *'

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      # A change is gated with a fixed seed; each night looks further with a fresh one.
      SEARCH: \${{ github.event_name == 'schedule' && format('--seed {0} --time 10m', github.run_id) || '--seed 1' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      # The counterexamples that you have committed in .schedcheck are replayed first.
      - run: npx --no-install schedcheck verify --plugin my-class.ts $SEARCH --reporter github --html schedcheck-report.html
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: schedcheck-report
          include-hidden-files: true
          path: |
            schedcheck-report.html
            .schedcheck
`;

/** What `schedcheck init` writes, by path. */
export const STARTER_FILES: Readonly<Record<string, string>> = {
  'my-class.ts': PLUGIN,
  '.github/workflows/schedcheck.yml': WORKFLOW,
};
