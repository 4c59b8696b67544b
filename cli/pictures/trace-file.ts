const CHUNK_CHARACTERS = 1 << 16;

/** The JSON object form of Chrome's trace event format, written a chunk at a time. */
export class TraceFile {
  private chunk = '{"displayTimeUnit":"ns","traceEvents":[';
  private separator = '\n';
  private lastId = 0;

  constructor(private readonly write: (chunk: string) => void) {}

  /** Processes, threads and flows are numbered together, as a viewer takes tid = pid for a main thread. */
  newId(): number {
    return ++this.lastId;
  }

  add(event: object): void {
    this.chunk += this.separator + JSON.stringify(event);
    this.separator = ',\n';
    if (this.chunk.length < CHUNK_CHARACTERS) return;
    this.write(this.chunk);
    this.chunk = '';
  }

  addProcess(name: string): number {
    const pid = this.newId();
    this.add({ ph: 'M', name: 'process_name', pid, tid: pid, args: { name } });
    return pid;
  }

  addThread(pid: number, name: string): number {
    const tid = this.newId();
    this.add({ ph: 'M', name: 'thread_name', pid, tid, args: { name } });
    this.add({ ph: 'M', name: 'thread_sort_index', pid, tid, args: { sort_index: tid } });
    return tid;
  }

  end(): void {
    this.write(`${this.chunk}\n]}\n`);
  }
}
