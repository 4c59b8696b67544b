import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeHtmlReport } from '../../../cli/pictures/report.js';
import { scratch } from '../../support/cli.js';
import { hog, HOSTILE_NAMES, MS, subject, TURNS } from './subjects.js';

function pageOf(report) {
  const path = join(scratch(), 'report.html');
  const warnings = writeHtmlReport(path, { title: 'report', ...report });
  return { html: readFileSync(path, 'utf8'), warnings };
}

test('has the same markup whatever the names', () => {
  const pageWith = (text) => {
    const violation = { sinceNs: 0, atNs: MS, message: text, tasks: [text] };
    const run = { ...subject({ duration: '5ms', tasks: [hog(text)] }, violation), title: text, command: text };
    const cell = { name: text, scheduler: text, status: 'failed', runs: 1, message: text, run };
    return pageOf({ title: `${text}.`, summary: text, cells: [cell, { ...cell, method: 'model' }], runs: [run] }).html;
  };
  const markupOf = (html) => html.replace(/(application\/json"[^>]*>)[^<]*/g, '$1').replace(/[^<>"']/g, '');
  for (const name of HOSTILE_NAMES) {
    const html = pageWith(name);
    assert.is(markupOf(html), markupOf(pageWith('plain')));
    assert.not.match(html.replaceAll('\n', ''), /[\p{Cc}\p{Bidi_Control}]/u);
  }
});

test('links results to their runs, and opens the first failure', () => {
  const runs = [subject(TURNS), subject(TURNS)];
  const cells = [
    { name: 'a', scheduler: 'one', status: 'known', runs: 1, run: runs[0] },
    { name: 'b', scheduler: 'two', status: 'failed', runs: 1, run: runs[1] },
  ];
  const { html } = pageOf({ cells, runs });
  assert.match(html, /badge known"[^>]* href="#run-1"/);
  assert.match(html, /badge failed"[^>]* href="#run-2"/);
  assert.equal(html.match(/id="run-\d"[^>]*/g), ['id="run-1"', 'id="run-2" open']);
});

test('says what it left out, both on the page and to its caller', () => {
  const { html, warnings } = pageOf({ runs: [subject({ ...TURNS, duration: '700500ms' })] });
  assert.is(warnings.length, 1);
  for (const text of [html, warnings[0]]) assert.match(text, /leaves out 100 seconds/);
});

test.run();
