import { createHash } from 'node:crypto';
import { safe } from '../terminal/text.js';
import { PAGE_STYLE } from './page-style.js';

/** Users' text as the content of an element or a quoted attribute. Control and direction marks are spelled out. */
export function escapeHtml(text: string): string {
  return safe(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A value for the page's script to read, which no text inside it can break out of. */
export function embedJson(id: string, value: unknown): string {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return `<script type="application/json" id="${escapeHtml(id)}">${json}</script>`;
}

export interface Page {
  /** Plain text. */
  readonly title: string;
  /** Markup. */
  readonly body: string;
  /** Rules to add to the common ones. */
  readonly style?: string;
  readonly script?: string;
}

/** A whole page. Its policy lets it load nothing, and run no script but the one given. */
export function htmlPage({ title, body, style = '', script }: Page): string {
  const allowed = script === undefined ? 'none' : `sha256-${createHash('sha256').update(script).digest('base64')}`;
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src '${allowed}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${PAGE_STYLE}${style}</style>
</head>
<body>
<main>
${body}
</main>
${script === undefined ? '' : `<script type="module">${script}</script>`}
</body>
</html>
`;
}
