const RECOMPRESS = 'Only gzip is read as it is';

interface Signature {
  /** Matched against the file's first bytes, read as Latin-1. */
  readonly startsWith: string;
  readonly what: string;
  readonly convert: (file: string) => string;
}

const SIGNATURES: readonly Signature[] = [
  {
    startsWith: '\x17\x08\x44tracing',
    what: "trace-cmd's binary format. Turn it into text",
    convert: (file) => `trace-cmd report -t -i ${file} > trace.txt`,
  },
  ...['PERFILE2', '2ELIFREP', 'PERFFILE'].map((startsWith) => ({
    startsWith,
    what: "perf's binary format. Turn it into text",
    convert: (file: string) => `perf script --ns -i ${file} > trace.txt`,
  })),
  { startsWith: 'PK\x03\x04', what: `a zip archive. ${RECOMPRESS}`, convert: (file) => `unzip ${file}` },
  { startsWith: '\xfd7zXZ', what: `xz data. ${RECOMPRESS}`, convert: (file) => `xz -dc ${file} > trace.txt` },
  { startsWith: '(\xb5/\xfd', what: `zstd data. ${RECOMPRESS}`, convert: (file) => `zstd -dc ${file} > trace.txt` },
  { startsWith: 'BZh', what: `bzip2 data. ${RECOMPRESS}`, convert: (file) => `bzip2 -dc ${file} > trace.txt` },
];

const TAR_MAGIC_OFFSET = 257;

/** Why a file that starts with `head` is not a text trace, and the command that makes it one; undefined for text. */
export function explainBinary(head: Buffer, path: string): string | undefined {
  const bytes = head.toString('latin1');
  const file = shellWord(path);
  const known = SIGNATURES.find(({ startsWith }) => bytes.startsWith(startsWith));
  if (known) return `this is ${known.what}: ${known.convert(file)}`;
  if (bytes.startsWith('ustar', TAR_MAGIC_OFFSET)) return `this is a tar archive. Unpack it: tar -xf ${file}`;

  const toSystrace = `Turn it into text with Perfetto's converter: traceconv systrace ${file} trace.txt`;
  if (/TRACE:\r?\nx\x9c/.test(bytes)) return `this is compressed atrace output. ${toSystrace}`;
  if (!bytes.includes('\0')) return undefined;
  // A Perfetto trace has no magic number, only the protobuf tag of its first packet.
  if (bytes.startsWith('\n')) return `this looks like a binary Perfetto trace. ${toSystrace}`;
  return 'this is a binary file. Give the text that ftrace, `trace-cmd report`, `perf script` or systrace prints.';
}

/** The commands above are meant to be pasted, so a file's name must stay one word. */
function shellWord(path: string): string {
  return /^[\w./+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
