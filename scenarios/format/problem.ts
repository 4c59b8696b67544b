import { InputError } from '../../impl/errors.js';
import { quote } from './spelling.js';

/** The keys and list positions that lead from the top of a scenario to a value. */
export type Path = readonly (string | number)[];

/** Something about one field of a scenario. */
export interface Remark {
  readonly path: Path;
  /** The cause and the mend, in sentences. */
  readonly problem: string;
}

/** A scenario is not valid. A reader of files turns `path` into a line. */
export class ScenarioError extends InputError implements Remark {
  constructor(
    readonly path: Path,
    readonly problem: string,
  ) {
    super(describeRemark({ path, problem }));
  }
}

/** `tasks[0].steps[2].run: …` */
export function describeRemark({ path, problem }: Remark): string {
  return path.length === 0 ? problem : `${formatPath(path)}: ${problem}`;
}

function formatPath(path: Path): string {
  const parts = path.map((key) =>
    typeof key === 'string' && /^[\p{L}$][\p{L}\d_-]{0,40}$/u.test(key) ? `.${key}` : `[${quote(key)}]`,
  );
  return parts.join('').replace(/^\./, '');
}

/** 1,000,000 rather than 1000000, for limits in messages. */
export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}
