import type { ModelCheck, Sized } from '../specification.js';
import { BATCH_RUNS, desktop, GAME_RUNS, KEY_ECHOED, LOCK_GRANTED, LOCK_TICKS } from './specification.js';
import { NO_INVERSION, VI_RUNS, XTERM_RUNS, type DesktopScope } from './specification.js';
import type { Contention, Repair } from './state.js';

const upToTicks = (most: number): string => (most === 1 ? '1 tick' : `1 to ${most} ticks`);

function describeLock({ maxHoldTicks, maxDaemonTicks }: Contention): string {
  const daemon = maxDaemonTicks ? `, and then while a daemon works for ${upToTicks(maxDaemonTicks)}` : '';
  return `an indexer that holds vi's lock for ${upToTicks(maxHoldTicks)}${daemon}`;
}

function describeRepair({ loans, answers, inheritance, inputFirstTicks, reserveAfterTicks }: Repair): string {
  const parts = [
    loans && 'loans',
    answers && 'answers',
    inheritance && 'inheritance',
    inputFirstTicks && 'input first',
  ];
  const reserve = reserveAfterTicks ? `a reserve of 1 tick in ${reserveAfterTicks + 1}` : 'no reserve';
  return [...parts.filter(Boolean), reserve].join(', ');
}

function desktopCheck(name: string, scope: DesktopScope, refutes: readonly string[] = []): ModelCheck {
  const { batchJobs, pauses, lock, repair } = scope;
  const clauses = [
    `X, xterm, vi${batchJobs > 0 ? ', a batch job' : ''} and a game that ${pauses ? 'may pause' : 'never pauses'}`,
    ...(lock ? [describeLock(lock)] : []),
    `${scope.hz} Hz`,
    `${upToTicks(scope.maxStageTicks)} for each stage of a key`,
    `weights and counts stop at ${scope.maxCount}`,
    ...(repair ? [describeRepair(repair)] : []),
  ];
  return { name, bounds: clauses.join('; '), options: desktop(scope), refutes };
}

/** All that `flow-fair` has, scaled down. */
export const FLOW_FAIR = {
  hz: 5,
  traversal: 'one-way',
  batchJobs: 1,
  maxStageTicks: 1,
  maxCount: 2,
  pauses: false,
  repair: { loans: true, answers: true, inheritance: true, inputFirstTicks: 2, reserveAfterTicks: 3 },
} as const satisfies DesktopScope;

export function desktopChecks(sized: Sized): ModelCheck[] {
  const flow = { traversal: 'both', batchJobs: 0, maxStageTicks: 1, maxCount: 2, pauses: false } as const;
  const contended = { hz: sized(2, 5), lock: { maxHoldTicks: 2 } };
  return [
    desktopCheck('flow', { ...flow, hz: 10, maxCount: sized(2, 3) }, [VI_RUNS, KEY_ECHOED]),
    desktopCheck('flow-fair', { ...FLOW_FAIR, hz: sized(5, 10), maxStageTicks: sized(2, 1) }),
    desktopCheck('flow-fair-pauses', { ...FLOW_FAIR, pauses: true, maxStageTicks: sized(1, 3) }),
    desktopCheck('flow-loans-only', { ...FLOW_FAIR, repair: { loans: true } }, [GAME_RUNS, BATCH_RUNS]),
    desktopCheck('flow-lock', { ...flow, hz: 5, lock: { maxHoldTicks: sized(1, 3) } }, [
      XTERM_RUNS,
      VI_RUNS,
      GAME_RUNS,
      LOCK_GRANTED,
      KEY_ECHOED,
    ]),
    desktopCheck(
      'flow-fair-no-inheritance',
      { ...FLOW_FAIR, ...contended, repair: { ...FLOW_FAIR.repair, inheritance: false } },
      [NO_INVERSION, LOCK_TICKS],
    ),
    desktopCheck('flow-fair-lock', { ...FLOW_FAIR, ...contended, lock: { ...contended.lock, maxDaemonTicks: 1 } }),
  ];
}
