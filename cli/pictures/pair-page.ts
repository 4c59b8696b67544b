import { writeFileAtomic } from '../../scenarios/files/write.js';
import { embedJson, escapeHtml, htmlPage } from './html.js';
import { pageScript } from './page-script.js';
import { LIMITS, record } from './record.js';
import { REPORT_STYLE } from './report-style.js';
import { timeline, violationNote } from './run-section.js';
import type { Subject } from './subject.js';

const MAX_ROWS = 500;
const STYLE = `${REPORT_STYLE}.side h3 { margin-top: 16px; }`;

/** Runs of one scenario, one above the other. All its text is plain. */
export interface PairPage {
  readonly title: string;
  readonly isOk: boolean;
  readonly notes: readonly string[];
  readonly totals: string;
  readonly command?: string;
  /** Two; one if it broke down; none if there is nothing to show. */
  readonly runs: readonly Subject[];
  readonly header: readonly string[];
  /** A task's name, and then its figures. */
  readonly rows: readonly (readonly string[])[];
}

function figures({ header, rows }: PairPage): string {
  if (rows.length === 0) return '';
  const row = (tag: string, [name = '', ...cells]: readonly string[]): string =>
    `<tr><th class="task"><bdi>${escapeHtml(name)}</bdi></th>${cells.map((cell) => `<${tag} class="number">${escapeHtml(cell)}</${tag}>`).join('')}</tr>`;
  const body = rows.slice(0, MAX_ROWS).map((cells) => row('td', cells));
  const more = rows.length > MAX_ROWS ? `<p class="muted">And ${rows.length - MAX_ROWS} more.</p>` : '';
  return `<h3>Tasks</h3>
<div class="scroll"><table><thead>${row('th', header)}</thead><tbody>${body.join('\n')}</tbody></table></div>${more}`;
}

/** Writes one self-contained page, and returns a warning for each thing that it had to leave out. */
export function writePairPage(path: string, page: PairPage): string[] {
  const { title, isOk, notes, totals, command, runs } = page;
  const warnings: string[] = [];
  const sides = runs.map((subject, index) => {
    const { recording, omissions } = record(subject, {
      ...LIMITS,
      marks: LIMITS.marks / runs.length,
      graphs: Infinity,
    });
    warnings.push(...omissions.map((omission) => `${path}, ${subject.title}: ${omission}`));
    return `<div class="side"><h3><bdi>${escapeHtml(subject.title)}</bdi></h3>
${omissions.map((omission) => `<p class="omission known">${escapeHtml(omission)}</p>`).join('\n')}
${timeline(recording, index === runs.length - 1)}
${embedJson(`side-${index + 1}-data`, { ...recording, graphs: [] })}</div>`;
  });
  const card = `<section class="card pair">${runs[0] ? violationNote(runs[0]) : ''}
${command === undefined ? '' : `<p><code>${escapeHtml(command)}</code></p>`}
${sides.join('\n')}
${figures(page)}</section>`;
  const body = [
    `<h1><span class="${isOk ? 'passed' : 'failed'}">${isOk ? '✓' : '✗'}</span> <bdi>${escapeHtml(title)}</bdi></h1>`,
    `<p class="muted">${[...notes, totals].map(escapeHtml).join('<br>')}</p>`,
    ...(runs.length > 0 ? ['<noscript><p class="known">Timelines need JavaScript.</p></noscript>', card] : []),
  ];
  writeFileAtomic(path, htmlPage({ title, body: body.join('\n'), style: STYLE, script: pageScript() }));
  return warnings;
}
