import { builtInSchedulers } from '../../impl/schedulers/index.js';
import { type Experiment, extrapolated } from './experiment.js';
import { measure } from './measurement.js';
import { appTask, testbed } from './testbed.js';
import { shareSteady } from './tolerances.js';

const JOBS = [0, 1, 2, 4, 8];

function lostDuringBuildPercent(scheduler: string, jobs: number): number {
  const build = jobs > 0 ? [appTask('kernel-build', { jobs })] : [];
  return measure(testbed([appTask('xine'), ...build], scheduler)).lostFramesPercent;
}

export const movieDuringBuild: Experiment = {
  title: 'A movie during a kernel build',
  setup: 'Xine at double size beside make, on every scheduler. The thesis poses this case but does not measure it.',
  claims: ['flow', 'flow-fair'].map((scheduler) =>
    extrapolated('Title', `Growth of frame loss during a build on ${scheduler}`, shareSteady, () => {
      const lost = JOBS.map((jobs) => lostDuringBuildPercent(scheduler, jobs));
      return Math.max(...lost) - lost[0]!;
    }),
  ),
  figures: [
    {
      name: 'movie-during-build',
      title: 'Frames that Xine loses during a kernel build',
      chart: () => ({
        kind: 'grid',
        x: { title: 'compilers at once' },
        y: { title: 'scheduler' },
        legend: 'frames lost (%)',
        data: builtInSchedulers.flatMap(({ name }) =>
          JOBS.map((jobs) => ({ x: jobs, y: name, series: lostDuringBuildPercent(name, jobs) })),
        ),
      }),
    },
  ],
};
