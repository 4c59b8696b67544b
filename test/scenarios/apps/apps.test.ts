import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { apps } from '../../../scenarios/apps/index.js';
import { simulate } from '../../../scenarios/simulate.js';

const WINDOWED = ['emacs', 'openoffice', 'xine', 'mplayer', 'quake', 'quake-demo', 'window-manager'];
const stressers = { name: 'hog', app: 'stresser', count: 10 };

function play(app, { rate = 0, task = {}, ...scenario } = {}) {
  const input = rate > 0 ? [{ to: 'app', rate }] : [];
  return simulate({ duration: '13s', warmup: '3s', tasks: [{ name: 'app', app, ...task }], input, ...scenario });
}

function share(result, owner) {
  const threads = result.tasks.filter(({ name }) => name.split('/')[0] === owner);
  return threads.reduce((sum, { cpuNs }) => sum + cpuNs, 0) / result.durationNs;
}

const framesOf = (result) => result.tasks.find(({ frames }) => frames).frames;

function lostShare(result) {
  const { shown, dropped } = framesOf(result);
  return dropped / (shown + dropped);
}

function assertBetween(value, low, high, what) {
  assert.ok(value >= low && value <= high, `${what}: ${value} is outside ${low} to ${high}`);
}

test('alone, each application takes the CPU share that the thesis gives', () => {
  assertBetween(share(play('emacs', { rate: 8 }), 'app'), 0.0016, 0.0018, 'emacs');
  assertBetween(share(play('openoffice', { rate: 8 }), 'app'), 0.025, 0.027, 'openoffice');
  assertBetween(share(play('mplayer'), 'app'), 0.135, 0.145, 'mplayer');
  assertBetween(share(play('xine'), 'app'), 0.39, 0.42, 'xine');
  assertBetween(share(play('xine'), 'X'), 0.2, 0.21, 'X under xine');
  assertBetween(share(play('kernel-build'), 'app'), 0.9, 0.99, 'kernel-build');
  assertBetween(share(play('quake-demo'), 'app'), 0.999, 1, 'quake-demo');
});

for (const order of ['first', 'last']) {
  const loaded = (app, scheduler, rate = 0) => {
    const tasks = [{ name: 'app', app }, stressers];
    return play(app, { scheduler, rate, tasks: order === 'first' ? tasks : tasks.toReversed() });
  };

  for (const scheduler of ['flow', 'flow-fair']) {
    test(`listed ${order} among 10 stressers on ${scheduler}, Quake keeps 90% and Xine loses under 3%`, () => {
      for (const rate of [2, 8, 100, 1000]) {
        assertBetween(share(loaded('quake', scheduler, rate), 'app'), 0.9, 1, `Quake at ${rate} events a second`);
      }
      assertBetween(lostShare(loaded('xine', scheduler)), 0, 0.03, 'frames lost');
    });
  }

  test(`listed ${order} among 10 stressers on linux-2.4, Quake gets about 1/11 and Xine loses many`, () => {
    assertBetween(share(loaded('quake', 'linux-2.4', 100), 'app'), 0.08, 0.1, 'Quake');
    assertBetween(lostShare(loaded('xine', 'linux-2.4')), 0.5, 0.95, 'frames lost');
  });
}

test('flow cannot tell the demo from a stresser', () => {
  const result = play('quake-demo', { tasks: [{ name: 'app', app: 'quake-demo' }, stressers] });
  assert.is(result.tasks[0].class, 'other');
  assertBetween(share(result, 'app'), 0.08, 0.1, 'the demo');
});

test('every application with a window, the demo apart, reads its input', () => {
  for (const app of WINDOWED) {
    let read = 0;
    const scenario = { duration: '2s', tasks: [{ name: 'app', app }], input: [{ to: 'app', rate: 200, until: '1s' }] };
    simulate(scenario, { observers: [(log) => log.on('read', () => (read += 1))] });
    assert.is(read, app === 'quake-demo' ? 0 : 200, app);
  }
});

test('with keyReleases an editor reads every event, and echoes every second one', () => {
  for (const app of ['emacs', 'openoffice']) {
    const pressesOnly = play(app, { rate: 8 }).tasks[0];
    const withReleases = play(app, { rate: 16, task: { with: { keyReleases: true } } }).tasks[0];
    assert.is(withReleases.pixelsDrawn, pressesOnly.pixelsDrawn, app);
    assert.is(withReleases.cpuNs - pressesOnly.cpuNs, 80 * 10_000, app);
  }
});

test('without input the editors and the window manager sleep', () => {
  for (const app of ['emacs', 'openoffice', 'window-manager']) assert.is(play(app).idleNs, 10e9, app);
});

test('a player that starts late loses no frames, at any setting that the CPU allows', () => {
  for (const app of ['xine', 'mplayer']) {
    const task = { start: '1s', with: { fps: 60, zoom: 0.5, phaseMs: 2.5 } };
    const result = play(app, { duration: '3.1s', warmup: '0s', task });
    assert.equal(framesOf(result), { shown: 120, dropped: 0 }, app);
  }
});

test('a build keeps as many compilers going as it has jobs', () => {
  let alive = 0;
  let most = 0;
  const countCompilers = (log) => {
    log.on('spawn', ({ parent }) => (most = Math.max(most, (alive += Number(parent !== undefined)))));
    log.on('exit', () => (alive -= 1));
  };
  const tasks = [{ name: 'build', app: 'kernel-build', with: { jobs: 3 } }];
  const result = simulate({ duration: '10s', tasks }, { observers: [countCompilers] });
  assert.is(most, 3);
  assert.ok(result.tasks.some(({ name }) => name === 'build/cc1#10'));
});

test('default windows leave each other in sight, in either order, and so do copies', () => {
  const tasks = apps.map(({ name }) => ({ name, app: name }));
  for (const listed of [tasks, tasks.toReversed()]) {
    const result = simulate({ scheduler: 'linux-2.4', duration: '2s', tasks: listed });
    const drawn = (name) => result.tasks.find((task) => task.name === name).pixelsDrawn;
    assert.is(drawn('emacs'), 320 * 240);
    assert.is(drawn('openoffice/editor'), 320 * 240);
    assert.is(drawn('window-manager'), 672 * 16);
    assert.ok(drawn('mplayer') >= 0.96 * 352 * 288 && drawn('xine/display') >= 0.99 * 704 * 576);
  }
  const input = [{ to: 'app-1', at: '4s' }];
  assert.is(play('emacs', { task: { count: 3 }, input }).tasks[0].pixelsDrawn, 6 * 13);
});

test.run();
