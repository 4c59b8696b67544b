import type { LoggedTask } from '../../impl/log/events.js';
import { type MovieSpec, plainSteps } from '../../impl/workload.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty, type Run } from '../property.js';
import { Effects } from './effects.js';
import { eventInWords } from './expected.js';
import { watchPrograms, watchUsers } from './programs.js';
import { Ticks } from './ticks.js';

const SHOWN = 'a frame was shown';
const DROPPED = 'a frame was dropped';
const BUFFER_FULL = 'a decoder found the buffer full';

class Movie {
  /** The frames before this one have been begun or passed over. */
  begun = 0;
  /** The frames before this one have been shown or dropped. */
  settled = 0;
  ready: number[] = [];
  lastDecodingNs = 0;
  readonly blockedDecoders: LoggedTask[] = [];
  readonly blockedViewers: LoggedTask[] = [];
  lastViewer: LoggedTask | undefined = undefined;
  readonly periodNs: number;

  constructor(readonly spec: MovieSpec) {
    this.periodNs = 1e9 / spec.framesPerSecond;
  }

  get isFull(): boolean {
    return this.ready.length >= this.spec.bufferFrames;
  }

  dueNs(frame: number): number {
    return this.spec.startNs + Math.floor((1e9 * frame) / this.spec.framesPerSecond);
  }

  /** §5.5: the first frame, from this one on, that is at most half a period late then. */
  firstInTime(from: number, atNs: number): number {
    let frame = from;
    while (this.dueNs(frame) + this.periodNs / 2 < atNs) frame += 1;
    return frame;
  }
}

/** What a viewer never got to is dropped when the run ends, unless the viewer has exited. */
function watchEnd(run: Run, movies: ReadonlyMap<string, Movie>): void {
  const { durationNs } = run.workload;
  const isOwed = (movie: Movie): boolean =>
    (movie.lastViewer?.state ?? 'dead') !== 'dead' && movie.firstInTime(movie.settled, durationNs) > movie.settled;
  watchPrograms(run, (task, spec) => {
    for (const step of plainSteps(spec.steps)) if (step.kind === 'showFrame') movies.get(step.movie)!.lastViewer = task;
  });
  run.on('frame', (event) => {
    if (event.atNs < durationNs) return;
    const movie = movies.get(event.movie)!;
    const isRight = isOwed(movie) && event.task === movie.lastViewer && event.dueNs === movie.dueNs(movie.settled++);
    if (!isRight || event.shown) run.fail(`the run ends with ${eventInWords(event)}`, { kind: 'end' });
  });
  run.on('end', () => {
    for (const [name, movie] of movies) {
      if (isOwed(movie)) run.fail(`frame ${movie.settled} of ${name} was neither shown nor dropped`, { kind: 'end' });
    }
  });
}

export const framesAddUp = defineProperty({
  name: 'frames-add-up',
  summary: 'Every frame that falls due is shown or dropped, once: shown if it is ready and at most half a frame late',
  workloads: machineWorkload,
  premises: [SHOWN, DROPPED, BUFFER_FULL],
  watch(run) {
    const effects = new Effects(run, ['frame'], ({ atNs }) => atNs < run.workload.durationNs);
    const ticks = new Ticks(run);
    const movies = new Map([...run.workload.movies].map(([name, spec]) => [name, new Movie(spec)]));
    const decodersOf = watchUsers(run, (step) => step.kind === 'decodeFrame' && step.movie);
    const viewersOf = watchUsers(run, (step) => step.kind === 'showFrame' && step.movie);
    const decoding = new Map<LoggedTask, { readonly frame: number; readonly sinceNs: number }>();
    watchEnd(run, movies);
    effects.followSteps({
      decodeFrame(task, { movie: name }, { atNs }) {
        const movie = movies.get(name)!;
        const work = decoding.get(task);
        if (work) {
          decoding.delete(task);
          movie.lastDecodingNs = atNs - work.sinceNs;
          movie.ready = [...movie.ready, work.frame].sort((a, b) => a - b);
          for (const viewer of movie.blockedViewers.splice(0)) effects.expectWake(viewer, task, 'message');
        } else if (movie.isFull) {
          run.reached(BUFFER_FULL);
          movie.blockedDecoders.push(task);
          effects.expectBlock(task, 'message', { kind: 'movie', name, suppliers: viewersOf(name) });
        } else {
          const foreseenNs = Math.min(movie.lastDecodingNs, movie.spec.bufferFrames * movie.periodNs);
          const frame = movie.firstInTime(movie.begun, atNs + foreseenNs);
          movie.begun = frame + 1;
          decoding.set(task, { frame, sinceNs: atNs });
        }
        return work !== undefined;
      },
      awaitFrame(task, { movie: name }, { atNs }) {
        const movie = movies.get(name)!;
        const [oldest] = movie.ready;
        if (oldest === undefined) {
          movie.blockedViewers.push(task);
          effects.expectBlock(task, 'message', { kind: 'movie', name, suppliers: decodersOf(name) });
          return false;
        }
        const dueNs = movie.dueNs(oldest);
        if (dueNs > atNs) effects.expectSleep(task, 'timer', ticks.roundUpNs(dueNs), dueNs);
        return true;
      },
      showFrame(task, { movie: name, drawing }, { atNs, resumed }) {
        // Its second half is a request to X.
        if (resumed) return undefined;
        const movie = movies.get(name)!;
        const current = movie.firstInTime(movie.settled, atNs);
        const isShown = movie.ready.includes(current) && movie.dueNs(current) <= atNs;
        for (; movie.settled < current + Number(isShown); movie.settled++) {
          const shown = movie.settled === current;
          run.reached(shown ? SHOWN : DROPPED);
          effects.expect({ type: 'frame', task, movie: name, dueNs: movie.dueNs(movie.settled), shown });
        }
        movie.ready = movie.ready.filter((frame) => frame >= movie.settled);
        if (!movie.isFull) effects.expectWake(movie.blockedDecoders.shift(), task, 'message');
        return !(isShown && drawing);
      },
    });
  },
});
