import { writeFileAtomic } from '../../scenarios/files/write.js';
import { escapeHtml, htmlPage } from './html.js';
import { type Cell, matrix } from './matrix.js';
import { pageScript } from './page-script.js';
import { LIMITS, record } from './record.js';
import { REPORT_STYLE } from './report-style.js';
import { runSection } from './run-section.js';
import type { Subject } from './subject.js';

/** The runs of a page share the limit on marks, but each gets at least so many. */
const MIN_MARKS = 50_000;

export interface Report {
  readonly title: string;
  readonly summary?: string;
  readonly cells?: readonly Cell[];
  readonly runs: readonly Subject[];
}

/** Writes one self-contained page, and returns a warning for each thing that it had to leave out. */
export function writeHtmlReport(path: string, { title, summary = '', cells = [], runs }: Report): string[] {
  const limits = { ...LIMITS, marks: Math.max(MIN_MARKS, Math.floor(LIMITS.marks / runs.length)) };
  const opened = cells.find(({ status, run }) => status === 'failed' && run)?.run ?? runs[0];
  const warnings: string[] = [];
  const sections = runs.map((subject, index) => {
    const recorded = record(subject, limits);
    warnings.push(...recorded.omissions.map((omission) => `${path}, ${subject.title}: ${omission}`));
    return runSection(`run-${index + 1}`, subject, recorded, subject === opened);
  });
  const isTitleOfItsRun = runs.length === 1 && runs[0]!.title === title;
  const body = [
    isTitleOfItsRun ? '' : `<h1>${escapeHtml(title)}</h1><p class="muted">${escapeHtml(summary)}</p>`,
    '<noscript><p class="known">Timelines and graphs need JavaScript.</p></noscript>',
    matrix(cells, runs),
    ...sections,
  ];
  writeFileAtomic(path, htmlPage({ title, body: body.join('\n'), style: REPORT_STYLE, script: pageScript() }));
  return warnings;
}
