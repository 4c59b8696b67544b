import { counted } from '../terminal/text.js';
import { escapeHtml } from './html.js';
import type { Subject } from './subject.js';

/** The outcome of one check on one scheduler. */
export interface Cell {
  readonly name: string;
  readonly scheduler: string;
  readonly method?: string;
  readonly status: 'passed' | 'failed' | 'known';
  readonly runs: number;
  readonly message?: string;
  readonly detail?: string;
  /** The run that shows its violation. */
  readonly run?: Subject;
}

const LABELS = { passed: '✓ passed', failed: '✗ failed', known: '△ known' };

const LEGEND = `<p class="muted"><b class="passed">${LABELS.passed}</b>: no run broke it.
<b class="failed">${LABELS.failed}</b>: a run broke it, or the check itself fell short.
<b class="known">${LABELS.known}</b>: a stored counterexample still breaks it, as expected.
A dash: not checked. Point at a result for its reason or its number of runs; an underlined one leads to its run.</p>`;

function badge({ status, run, message, runs: runCount }: Cell, runs: readonly Subject[]): string {
  const index = run ? runs.indexOf(run) : -1;
  const attributes = `class="badge ${status}" title="${escapeHtml(message ?? counted(runCount, 'run'))}"`;
  if (index < 0) return `<span ${attributes}>${LABELS[status]}</span>`;
  return `<a ${attributes} href="#run-${index + 1}">${LABELS[status]}</a>`;
}

function section(title: string, content: string): string {
  return `<section class="card"><h2>${title}</h2>${content}</section>`;
}

function grid(cells: readonly Cell[], runs: readonly Subject[]): string {
  const schedulers = [...new Set(cells.map(({ scheduler }) => scheduler))];
  const rows = [...new Set(cells.map(({ name }) => name))].map((name) => {
    const columns = schedulers.map((scheduler) => {
      const here = cells.filter((cell) => cell.name === name && cell.scheduler === scheduler);
      return `<td>${here.map((cell) => badge(cell, runs)).join('<br>') || '<span class="badge muted">–</span>'}</td>`;
    });
    return `<tr><th scope="row">${escapeHtml(name)}</th>${columns.join('')}</tr>`;
  });
  const head = ['Property', ...schedulers].map((text) => `<th scope="col">${escapeHtml(text)}</th>`).join('');
  const table = `<table class="matrix"><thead><tr>${head}</tr></thead><tbody>${rows.join('\n')}</tbody></table>`;
  return `${LEGEND}<div class="scroll">${table}</div>`;
}

function list(cells: readonly Cell[], runs: readonly Subject[]): string {
  const rows = cells.map((cell) => {
    const subject = cell.method === 'model' ? cell.name : `${cell.name} on ${cell.scheduler}`;
    const text = escapeHtml(cell.message ?? cell.detail ?? counted(cell.runs, 'run'));
    return `<tr><td>${badge(cell, runs)}</td><th scope="row">${escapeHtml(subject)}</th><td>${text}</td></tr>`;
  });
  return `<div class="scroll"><table class="checks"><tbody>${rows.join('\n')}</tbody></table></div>`;
}

/** The failures with their reasons, properties by schedulers, and the checks of the models. */
export function matrix(cells: readonly Cell[], runs: readonly Subject[]): string {
  const failures = cells.filter(({ status }) => status === 'failed');
  const models = cells.filter(({ method }) => method === 'model' || method === 'conformance');
  const properties = cells.filter((cell) => !models.includes(cell));
  const sections: string[] = [];
  if (failures.length > 0) sections.push(section('Failures', list(failures, runs)));
  if (properties.length > 0) sections.push(section('Properties by scheduler', grid(properties, runs)));
  if (models.length > 0) sections.push(section('Models and conformance', list(models, runs)));
  return sections.join('\n');
}
