import { execFileSync } from 'node:child_process';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cloneWarnings } from '../../../cli/clean-clone.js';
import { schedcheck, scratch } from '../../support/cli.js';

function project(source, files: Record<string, string> = { 'package-lock.json': '{}' }) {
  const folder = scratch({ 'package.json': JSON.stringify({ devDependencies: { schedcheck: source } }), ...files });
  execFileSync('git', ['init', '-q'], { cwd: folder });
  return folder;
}

test('init says how to mend a tarball that a clean clone would lack', () => {
  const { status, stderr } = schedcheck(['init'], { cwd: project('file:../my tools/s.tgz') });
  assert.is(status, 0);
  assert.match(stderr, "cp '../my tools/s.tgz' vendor/ && npm install --save-dev ./vendor/s.tgz");
});

test('a tarball in the project and a remote git URL need no warning', () => {
  assert.equal(cloneWarnings(project('file:vendor/s.tgz')), []);
  assert.equal(cloneWarnings(project('git+https://example.invalid/schedcheck.git')), []);
});

test('whatever else a clean clone would lack is named', () => {
  const ignoring = (pattern) => project('file:vendor/s.tgz', { 'package-lock.json': '{}', '.gitignore': pattern });
  assert.match(cloneWarnings(ignoring('*.tgz')).join(), 'git add --force vendor/s.tgz');
  assert.match(cloneWarnings(ignoring('.schedcheck/')).join(), 'cannot replay the counterexamples');
  assert.match(cloneWarnings(project('file:vendor/s.tgz', {})).join(), 'there is no package-lock.json');
  assert.match(cloneWarnings(project('git+file:///somewhere/schedcheck')).join(), 'outside the project');
  assert.match(cloneWarnings(scratch()).join(), 'no package.json here depends on schedcheck');
});

test('verify warns when --out hides the counterexamples in the usual folder', () => {
  const cwd = scratch({ '.schedcheck/fifo-order.flow.yaml': '' });
  const verify = (...flags) =>
    schedcheck(['verify', 'fifo-order', '--runs', '1', '--out', 'report', ...flags], { cwd });
  assert.match(verify().stderr, '--out report skips 1 counterexample saved in .schedcheck');
  assert.not.match(verify('--fresh').stderr, 'skips');
});

test.run();
