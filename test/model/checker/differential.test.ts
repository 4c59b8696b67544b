// The real actor is the specification. For the full run: CHECKER_MACHINES=2000 npm test -- <this file>
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { explore } from '../../../model/checker/explore.js';
import { formatEvents } from '../../../model/checker/format-events.js';
import { diceOf, generatedMachine } from './generated-machines.js';
import { canReplay, printState, RealActor } from './real-actor.js';

const MACHINES = Number(process.env.CHECKER_MACHINES ?? 25);
const FIRST_SEED = Number(process.env.CHECKER_SEED ?? 1);
const [WALKS, STEPS, MAX_STATES] = [6, 25, 250];
/** The only refusals that a generated machine may earn. */
const ENDLESS = /Infinite loop|timers are pending at once|with the same id or systemId/;

const describe = (snapshot) => `${snapshot.status} ${snapshot.output} ${printState(snapshot)}`;

async function walk(world, dice) {
  const reached = new Set();
  for (let count = 0; count < WALKS; count++) {
    const real = new RealActor(world);
    reached.add(describe(real.snapshot));
    for (let step = 0; step < STEPS && real.options().length > 0; step++) {
      await real.take(dice.pick(real.options()));
      reached.add(describe(real.snapshot));
    }
  }
  return reached;
}

/** Claims of each state that it is never reached, so that the checker has to show the way to it. */
function denials(states) {
  let last = {};
  const described = (snapshot) =>
    (last.snapshot === snapshot ? last : (last = { snapshot, text: describe(snapshot) })).text;
  return Object.fromEntries([...states].map((state) => [state, (snapshot) => described(snapshot) !== state]));
}

const isStuck = (real) => {
  const { snapshot } = real;
  const outside = real.options().filter(({ event }) => !/^late|^xstate/.test(event.type));
  return (
    snapshot.status !== 'done' &&
    real.pending().every(({ isOptional }) => isOptional) &&
    !outside.some(({ event }) => snapshot.can(event))
  );
};

/** Returns what became of the machine. */
async function compare(seed, tally) {
  const world = generatedMachine(seed);
  const options = {
    machine: world.machine,
    events: world.events,
    maxStates: MAX_STATES,
    deadlockFree: true,
    steps: { 'never drops': (before, _, after) => after.context.n >= before.context.n },
    leadsTo: { returns: { from: ({ context }) => context.n > 0, to: ({ context }) => context.n === 0 } },
  };
  const ours = [];
  const always = { noted: (snapshot) => ours.push(snapshot) > 0 };
  const first = await explore({ ...options, always }, 'fastest').catch((error) => error);
  if (first instanceof Error) {
    assert.match(first.message, ENDLESS, first);
    return 'refused';
  }
  if (!first.complete) return 'large';

  const reached = new Set([describe(ours.at(-1)), ...(await walk(world, diceOf(-seed)))]);
  const fast = await explore({ ...options, always: denials(reached) }, 'fastest');
  const slow = await explore(options, 'interpreter');
  const sizeOf = ({ states, transitions, deadlocks, neverTaken }) => ({ states, transitions, deadlocks, neverTaken });
  assert.equal(sizeOf(fast), sizeOf(slow));
  const missed = [...reached].filter((state) => !fast.violations.some(({ name }) => name === state));
  assert.equal(missed, [], 'the actor reaches states that the checker does not');

  for (const { name, path, states, cycle = [], cycleStates = [] } of fast.violations) {
    const accepts = name === 'deadlock' ? isStuck : (real) => !reached.has(name) || describe(real.snapshot) === name;
    const isReal = await canReplay(world, [...path, ...cycle], [...states, ...cycleStates], accepts);
    assert.ok(isReal, `no actor follows the counterexample to ${name}: ${formatEvents(path)}`);
    tally.counterexamples++;
  }
  return 'compared';
}

test(`on ${MACHINES} generated machines, a real actor reaches only our states and replays our counterexamples`, async () => {
  const tally = { compared: 0, refused: 0, large: 0, counterexamples: 0 };
  let seed = FIRST_SEED;
  for (; tally.compared < MACHINES; seed++) {
    try {
      tally[await compare(seed, tally)]++;
    } catch (error) {
      error.message = `CHECKER_SEED=${seed}: ${error.message}`;
      throw error;
    }
  }
  if (process.env.CHECKER_MACHINES) console.log({ ...tally, nextSeed: seed });
  assert.ok(tally.refused + tally.large < MACHINES && tally.counterexamples > MACHINES * 4, JSON.stringify(tally));
});

test.run();
