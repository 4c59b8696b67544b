import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { classifyTrace } from '../../../scenarios/traces/classify.js';
import { idle, record, refusal, switched, task, TYPING, woke, xorg } from './samples.js';

const [a, b, c] = [task('a', 1), task('b', 2), task('c', 3)];
const classify = async (events, options = {}, dialect = 'ftrace') =>
  classifyTrace(await record([switched(0, idle, 'R', idle), ...events], { dialect }), options);
const distances = ({ interactive }) => interactive.map(({ pid, distance }) => `${pid}@${distance}`);

test('finds the display server by name, and the path to each process', async () => {
  const result = await classify(TYPING);
  assert.equal(distances(result), ['100@0', '200@2', '300@4']);
  assert.equal(result.interactive[2].path, [100, 200, 300]);
  assert.equal([result.rankedBy, result.processes, result.edgesAllocated, result.overflows], ['distance', 4, 3, 0]);
});

test('follows edges both ways, but none from an interrupt', async () => {
  const result = await classify([woke(1, a, xorg), woke(2, xorg, b, { interrupt: true }), woke(3, b, c)]);
  assert.equal(distances(result), ['100@0', '1@2']);
});

test('threads are one node, and any of them names the display server', async () => {
  const [input, worker] = [task('InputThread', 101, { tgid: 100 }), task('worker', 9, { tgid: 1 })];
  const events = [woke(1, xorg, input), woke(2, input, worker), woke(3, worker, a), woke(4, a, b)];
  const result = await classify(events, { displayServer: '101' }, 'systrace');
  assert.equal(distances(result), ['100@0', '1@2', '2@4']);
  assert.equal(result.interactive[1].threads, [
    { pid: 1, name: 'a' },
    { pid: 9, name: 'worker' },
  ]);
});

test('edges halve each second, so a path needs all its edges at once', async () => {
  const result = await classify([woke(1, xorg, a), woke(2, xorg, a), woke(1.5e6, a, b), woke(2.5e6, a, c)]);
  assert.equal(distances(result), ['100@0', '1@2', '2@4']);
  assert.equal([result.searches, ...result.interactive.map(({ searches }) => searches)], [3, 3, 2, 1]);
});

test('a process that has exited links nobody', async () => {
  const events = (state) => [woke(1, xorg, a), woke(2, a, b), switched(3, a, state, b), switched(4, b, 'S', idle)];
  assert.equal(distances(await classify(events('S'))), ['100@0', '1@2', '2@4']);
  assert.equal(distances(await classify(events('X'))), ['100@0']);
});

test('counts the overflows of either array against its owner', async () => {
  const peers = Array.from({ length: 15 }, (_, index) => task('peer', 10 + index));
  const events = [...peers.map((peer) => woke(1, xorg, peer)), ...peers.slice(1).map((peer) => woke(2, peer, a))];
  const result = await classify(events);
  assert.equal(result.overflowed, [
    { pid: 100, name: 'Xorg', overflows: 3 },
    { pid: 1, name: 'a', overflows: 2 },
  ]);
  assert.equal([result.overflows, result.edgesAllocated], [5, 29]);
  assert.not(result.interactive.some(({ pid }) => pid === 10));
  assert.is((await classify(events, { edgeSlots: 15 })).overflows, 0);
});

test('marks a process that would stay real-time', async () => {
  const audio = task('audio', 5, { priority: 10 });
  const { interactive } = await classify([woke(1, xorg, audio), switched(2, xorg, 'S', audio), woke(3, audio, a)]);
  assert.equal(
    interactive.map(({ realTime }) => realTime),
    [false, true, false],
  );
});

test('prefers Xorg to a shell, and says when there was a choice', async () => {
  const result = await classify([woke(1, task('gnome-shell', 5), xorg), woke(2, xorg, task('Xorg', 700))]);
  assert.is(result.displayServer.pid, 100);
  assert.match(result.warnings.at(-1), /Took Xorg-100 .* not Xorg-700/);
});

test('asks for the display server when it is not there', async () => {
  assert.match(await refusal(classify([woke(1, a, b)])), /--display-server PID\. The busiest are a-1, b-2/);
  assert.match(await refusal(classify(TYPING, { displayServer: '7' })), /--display-server 7 matches no task/);
});

test.run();
