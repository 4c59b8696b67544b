/** What all pages share: colours for light and dark, type, tables and cards. */
export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #ffffff; --ink: #1b2230; --muted: #5b6678; --line: #dde1e8; --accent: #1f62c9;
  --passed: #17753a; --failed: #c4262e; --known: #8f5a00;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #10141b; --card: #191f29; --ink: #e4e8ef; --muted: #9aa5b6; --line: #303948; --accent: #74a9ff;
    --passed: #5fd08a; --failed: #ff7b81; --known: #edb85a;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1280px; margin: 0 auto; padding: 24px 20px 48px; overflow-wrap: anywhere; }
h1 { font-size: 24px; margin: 0 0 4px; }
h2 { font-size: 19px; margin: 0 0 8px; }
h3 { font-size: 16px; margin: 28px 0 4px; }
p { margin: 4px 0 10px; }
a { color: var(--accent); }
code { font: 13px ui-monospace, monospace; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 4px 12px; border-bottom: 1px solid var(--line); text-align: left; }
thead th { color: var(--muted); font-size: 13px; }
.card { margin-top: 20px; padding: 20px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
.scroll { overflow-x: auto; }
.number { text-align: right; white-space: nowrap; }
.muted { color: var(--muted); }
.passed { color: var(--passed); }
.failed { color: var(--failed); }
.known { color: var(--known); }
`;
