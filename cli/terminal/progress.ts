import { SingleBar } from 'cli-progress';
import { safeLines } from './text.js';

const STEPS = 1000;
const ALMOST_DONE = 0.99;
const PLAIN_LINE_EVERY_MS = 10_000;

/** Shows on standard error how far the work is: a bar on a terminal, and now and then a plain line elsewhere. */
export class Progress {
  private readonly bar: SingleBar | undefined;
  private readonly timer: NodeJS.Timeout;

  /** `read` gives the share that is done, from 0 to 1, and a few words. */
  constructor(private readonly read: () => { share: number; status: string }) {
    const { CI, TERM } = process.env;
    if (process.stderr.isTTY && !CI && TERM !== 'dumb') {
      const format = '{bar} {percentage}%  {duration_formatted}  {status}';
      const looks = { barsize: 24, barCompleteChar: '█', barIncompleteChar: '░' };
      this.bar = new SingleBar({ format, ...looks, clearOnComplete: true, linewrap: true, gracefulExit: false });
      this.bar.start(STEPS, 0, { status: '' });
    }
    this.timer = setInterval(() => this.show(), this.bar ? 100 : PLAIN_LINE_EVERY_MS);
  }

  stop(): void {
    clearInterval(this.timer);
    this.bar?.stop();
  }

  private show(): void {
    const { share: estimate, status } = this.read();
    const share = Math.min(estimate, ALMOST_DONE);
    if (this.bar) this.bar.update(Math.floor(share * STEPS), { status: safeLines(status) });
    else process.stderr.write(`${Math.floor(share * 100)}%  ${safeLines(status)}\n`);
  }
}
