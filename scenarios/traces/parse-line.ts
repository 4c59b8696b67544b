export type TraceFormat = 'ftrace' | 'trace-cmd' | 'perf' | 'systrace';

/** A task as an event's fields give it. `priority` is the kernel's: under 100 is real-time, 120 is nice 0. */
export interface Sighting {
  readonly pid: number;
  readonly name: string;
  readonly priority: number;
}

/** What every event's line starts with: who was on which CPU, and when. */
export interface LineHead {
  /** Undefined where perf prints -1, for a thread that is exiting. */
  readonly pid: number | undefined;
  readonly name: string;
  readonly tgid: number | undefined;
  readonly cpu: number;
  /** Undefined where the line has no flags. */
  readonly inInterrupt: boolean | undefined;
  /** Kept apart from `nanoseconds`, because their sum can pass 2^53. */
  readonly seconds: number;
  readonly nanoseconds: number;
  /** The tool that prints lines of this shape. */
  readonly format: TraceFormat;
}

export type LeavingState = 'runnable' | 'blocked' | 'exited';

export type WakeEventName = 'sched_waking' | 'sched_wakeup' | 'sched_wakeup_new';

export type EventLine =
  | { kind: 'switch'; head: LineHead; previous: Sighting; next: Sighting; leavesAs: LeavingState }
  | { kind: WakeEventName; head: LineHead; wakee: Sighting };

export type ParsedLine =
  | EventLine
  | { kind: 'interrupt'; cpu: number; depthChange: 1 | -1 }
  | { kind: 'lost'; cpu: number | undefined }
  /** A scheduler event, but cut off or in no known form. */
  | { kind: 'damaged' };

const WORTH_PARSING = /sched_(?:switch|wak)|(?:irq|irq_handler|timer|timer_expire)_e(?:ntry|xit)|LOST|DROPPED/;
/** Names may hold anything, so a line is anchored on its CPU and time. `trace-cmd report -l` has no brackets. */
const ANCHOR =
  /(?:\[(\d{1,9})\]\s+(?:([\w.]{4,8})\s+)?|\s(\d{1,9})([a-zA-Z.][\w.]{3,7})\s+)(\d{1,12})\.(\d{1,9}):\s+(?:\d+\s+)?(\w+:)?(\w+):?\s*/;
const DASHED_TASK = /-(\d{1,9})\s*(?:\(\s*(\d{1,9}|-+)\))?$/;
const PERF_TASK = /(?:^|\s)(?:(-1|\d{1,9})\/)?(-1|\d{1,9})$/;

const KEYED_SWITCH =
  /^prev_comm=(.{0,64}) prev_pid=(\d{1,9}) prev_prio=(-?\d+) prev_state=(\S+) (==> )?next_comm=(.{0,64}) next_pid=(\d{1,9}) next_prio=(-?\d+)/;
const COMPACT_SWITCH = /^(.{0,64}):(\d{1,9}) \[(-?\d+)\] (\S+) (==> )(.{0,64}):(\d{1,9}) \[(-?\d+)\]/;
const KEYED_WAKE = /^comm=(.{0,64}) pid=(\d{1,9}) prio=(-?\d+)/;
const COMPACT_WAKE = /^(.{0,64}):(\d{1,9}) \[(-?\d+)\]/;

const EXIT_STATES = new Set(['X', 'x', 'Z', '16', '32', '64']);

const INTERRUPT_EVENT = /^(?:softirq|irq_handler|local_timer|hrtimer_expire)_(entry|exit)$/;
const LOSS = /^(?:\S+:\s+)?CPU:(\d{1,9}) \[(?:LOST (?:\d+ )?EVENTS|(?:\d+ )?EVENTS DROPPED)\]|^PERF_RECORD_LOST/;
const SCHEDULER_EVENT = /\d\S{0,4}\s+(?:sched:)?sched_(?:switch|waking|wakeup|wakeup_new)\b/;

/** Reads one line of any dialect. Undefined for a line that says nothing about scheduling. */
export function parseLine(text: string): ParsedLine | undefined {
  if (!WORTH_PARSING.test(text)) return undefined;
  // Tabs and no-break spaces come from editors and web pages, never from the kernel.
  const line = text.trim().replace(/[\t\u00a0]/g, ' ');
  if (/^#(?:#|\s|$)/.test(line)) return undefined;
  const anchor = ANCHOR.exec(line);
  if (!anchor) return parseWithoutHead(line);

  const event = anchor[8] ?? '';
  const fields = line.slice(anchor.index + anchor[0].length);
  if (event === 'sched_switch') return parseSwitch(parseHead(line, anchor), fields);
  if (isWakeEvent(event)) return parseWake(event, parseHead(line, anchor), fields);

  const cpu = Number(anchor[1] ?? anchor[3]);
  if (event === 'PERF_RECORD_LOST') return { kind: 'lost', cpu };
  const interrupt = INTERRUPT_EVENT.exec(event);
  if (interrupt) return { kind: 'interrupt', cpu, depthChange: interrupt[1] === 'entry' ? 1 : -1 };
  return undefined;
}

function isWakeEvent(event: string): event is WakeEventName {
  return event === 'sched_waking' || event === 'sched_wakeup' || event === 'sched_wakeup_new';
}

function parseWithoutHead(line: string): ParsedLine | undefined {
  const loss = LOSS.exec(line);
  if (loss) return { kind: 'lost', cpu: loss[1] === undefined ? undefined : Number(loss[1]) };
  return SCHEDULER_EVENT.test(line) ? { kind: 'damaged' } : undefined;
}

function parseHead(line: string, anchor: RegExpExecArray): LineHead | undefined {
  const [, bracketedCpu, spacedFlags, bareCpu, joinedFlags, seconds, fraction = '', subsystem] = anchor;
  const who = line.slice(0, anchor.index).trimEnd();
  const isPerf = subsystem !== undefined;
  const task = (isPerf ? PERF_TASK : DASHED_TASK).exec(who);
  if (!task) return undefined;
  const [pid, tgid] = isPerf ? [task[2], task[1]] : [task[1], task[2]];
  const flags = spacedFlags ?? joinedFlags;
  let format: TraceFormat = tgid === undefined ? 'ftrace' : 'systrace';
  if (isPerf) format = 'perf';
  return {
    pid: knownPid(pid),
    name: who.slice(0, task.index).trimEnd(),
    tgid: knownPid(tgid),
    cpu: Number(bracketedCpu ?? bareCpu),
    // The context is the third flag, or the fourth on kernels with lazy preemption.
    inInterrupt: flags === undefined ? undefined : /^..+[hHsSzZ]/.test(flags),
    seconds: Number(seconds),
    nanoseconds: Number(fraction) * 10 ** (9 - fraction.length),
    format,
  };
}

function knownPid(text: string | undefined): number | undefined {
  return text === undefined || text.startsWith('-') ? undefined : Number(text);
}

function parseSwitch(head: LineHead | undefined, fields: string): ParsedLine {
  const keyed = KEYED_SWITCH.exec(fields);
  const match = keyed ?? COMPACT_SWITCH.exec(fields);
  if (!head || !match) return { kind: 'damaged' };
  const isKernelsOwnForm = keyed?.[5] !== undefined;
  return {
    kind: 'switch',
    head: isKernelsOwnForm || head.format === 'perf' ? head : { ...head, format: 'trace-cmd' },
    previous: sighting(match, 1),
    next: sighting(match, 6),
    leavesAs: leavingState(match[4] ?? ''),
  };
}

/** In a raw state the low byte says why the task sleeps; the mark for "preempted" is a bit above it. */
function leavingState(state: string): LeavingState {
  if (state === 'R' || state === 'R+' || Number(state) % 256 === 0) return 'runnable';
  return EXIT_STATES.has(state) ? 'exited' : 'blocked';
}

function parseWake(kind: WakeEventName, head: LineHead | undefined, fields: string): ParsedLine {
  const match = KEYED_WAKE.exec(fields) ?? COMPACT_WAKE.exec(fields);
  return head && match ? { kind, head, wakee: sighting(match, 1) } : { kind: 'damaged' };
}

function sighting(match: RegExpExecArray, first: number): Sighting {
  // Some printers show a deadline task's priority of -1 unsigned.
  return { name: match[first] ?? '', pid: Number(match[first + 1]), priority: Number(match[first + 2]) | 0 };
}
