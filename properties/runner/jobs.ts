import { diffBatch, diffScenario, shrinkDifference } from '../diff/jobs.js';
import { judgeBatch, judgeScenario } from './batch.js';
import { minimise } from './minimise.js';
import { runModelCheck } from './model-checks.js';
import { replayRefutations } from './refutations.js';
import { replaySaved } from './saved.js';
import type { Suite } from './suite.js';

/** The units of work. Their inputs and outputs are plain data, so that they can cross to another thread. */
const jobs = {
  judgeBatch,
  judgeScenario,
  minimise,
  replayRefutations,
  replaySaved,
  runModelCheck,
  diffBatch,
  diffScenario,
  shrinkDifference,
};

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[1];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
/** A job that shrinks tells of each smaller result on the way. */
export type OnSmaller<Name extends JobName> = (smaller: JobOutput<Name>) => void;

/** Something that gets jobs done. */
export interface Executor {
  /** How many jobs it works on at once. */
  readonly width: number;
  run<Name extends JobName>(name: Name, input: JobInput<Name>, onSmaller?: OnSmaller<Name>): Promise<JobOutput<Name>>;
}

/** Does each job at once, on the calling thread. */
export function inlineExecutor(suite: Suite): Executor {
  return {
    width: 1,
    async run<Name extends JobName>(
      name: Name,
      input: JobInput<Name>,
      onSmaller: OnSmaller<Name> = () => {},
    ): Promise<JobOutput<Name>> {
      const job = jobs[name] as (suite: Suite, input: unknown, onSmaller: OnSmaller<Name>) => unknown;
      return (await job(suite, input, onSmaller)) as JobOutput<Name>;
    },
  };
}
