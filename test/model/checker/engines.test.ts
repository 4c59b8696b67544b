import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assign, createMachine, raise, stateIn } from 'xstate';
import { explore } from '../../../model/checker/explore.js';

const LIMIT = 600;

const region = (event) => ({
  initial: 'off',
  states: {
    off: { on: { [event]: 'on.past' } },
    on: {
      initial: 'low',
      on: { [event]: 'off' },
      onDone: 'off',
      states: {
        low: { after: { 5: 'deciding' } },
        deciding: { always: [{ guard: stateIn({ busy: { b: 'off' } }), target: 'high' }, { target: 'end' }] },
        high: { entry: raise({ type: 'count' }) },
        end: { type: 'final' },
        past: { type: 'history' },
      },
    },
  },
});

test('nested and parallel states, history, always, raise and after stay on the direct path', async () => {
  const machine = createMachine({
    context: { n: 0 },
    initial: 'busy',
    on: { count: { actions: assign({ n: ({ context }) => (context.n + 1) % LIMIT }) } },
    states: { busy: { type: 'parallel', states: { a: region('a'), b: region('b') } } },
  });
  const transition = machine.transition.bind(machine);
  let interpretedCount = 0;
  machine.transition = (...given) => (interpretedCount++, transition(...given));
  const { ok, states, transitions } = await explore({ machine, events: [{ type: 'a' }, { type: 'b' }] }, 'fastest');
  assert.ok(ok && states > 10 * LIMIT);
  // The spot checks compare a few steps with the interpreter's.
  assert.ok(interpretedCount < transitions / 50, `${interpretedCount} of ${transitions} steps were interpreted`);
});

test.run();
