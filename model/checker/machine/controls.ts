import type { AnyMachineSnapshot, AnyStateNode } from 'xstate';
import type { Budget } from '../budget.js';
import type { Care } from '../care.js';
import { Choice } from '../direct/choice.js';
import type { Notes } from '../notes.js';
import { exactFingerprint, fingerprint } from '../packing/fingerprint.js';
import type { Constants } from '../packing/identity.js';
import { isRecord } from '../packing/parts.js';
import type { Chart } from './chart.js';
import { Configuration } from './configuration.js';
import { Control } from './control.js';
import { eagerNodes } from './eventless.js';
import { heldBy, type Outcome } from './interpreter.js';
import { pendingKey } from './pending.js';
import { StateName } from './state-names.js';

const CONTROL_BYTES = 2000;
const BYTES_PER_NODE = 8;

/** Numbers the controls met so far. When objects are kept, each state is a control, whose template has its context. */
export class Controls {
  readonly all: Control[] = [];
  private readonly byKey = new Map<string, Control>();
  private readonly configurations = new Map<string, Configuration>();
  private readonly names: StateName;
  private initialKeyCount: number | undefined;

  constructor(
    private readonly chart: Chart,
    private readonly care: Care,
    private readonly constants: Constants,
    private readonly budget: Budget,
    private readonly notes: Notes,
    private readonly allowsDirect: boolean,
  ) {
    this.names = new StateName(chart, chart.machine.root);
  }

  of(outcome: Outcome): Control {
    const { snapshot, pending } = outcome;
    // An assign can add keys but never remove one, so counting them is enough.
    const keyCount = isRecord(snapshot.context) ? Object.keys(snapshot.context).length : NaN;
    const hasInitialKeys = keyCount === (this.initialKeyCount ??= keyCount);
    const configurationKey = this.configurationKey(snapshot);
    const held = this.care.keepsObjects
      ? exactFingerprint(heldBy(outcome), this.constants)
      : snapshot.status !== 'active' && fingerprint([snapshot.output, snapshot.error]);
    const children = Object.keys(snapshot.children).sort();
    const rest = [hasInitialKeys, snapshot.status, this.historyKey(snapshot), children, pendingKey(pending), held];
    const key = configurationKey + JSON.stringify(rest);
    const known = this.byKey.get(key);
    if (known) return known;

    this.budget.claimHeap(CONTROL_BYTES + key.length);
    const configuration = this.configurations.get(configurationKey) ?? this.configure(configurationKey, snapshot);
    const control = new Control(this.all.length, snapshot, configuration, pending, hasInitialKeys);
    // Only the interpreter can tell an assigner which actors `system.get` finds.
    const isDirect = hasInitialKeys && configuration.isRegular && !pending.running.some(({ systemId }) => systemId);
    if (this.allowsDirect && isDirect && snapshot.status === 'active') control.choice = new Choice(control, []);
    this.all.push(control);
    this.byKey.set(key, control);
    return control;
  }

  private configure(key: string, snapshot: AnyMachineSnapshot): Configuration {
    this.budget.claimHeap(this.chart.nodes.length * BYTES_PER_NODE);
    const configuration = new Configuration(this.chart, this.names, snapshot, this.notes);
    this.configurations.set(key, configuration);
    return configuration;
  }

  private configurationKey({ value, _nodes: nodes }: AnyMachineSnapshot): string {
    const entryOrder = this.care.keepsEntryOrder ? this.numbers(orderedLeaves(nodes)) : [];
    return JSON.stringify([value, this.numbers(nodes).sort((a, b) => a - b), entryOrder]);
  }

  private historyKey({ historyValue }: AnyMachineSnapshot): string[] {
    const entries = Object.entries<AnyStateNode[]>(historyValue);
    return entries
      .map(
        ([id, nodes]) =>
          `${id} ${this.numbers(nodes)
            .sort((a, b) => a - b)
            .join()}`,
      )
      .sort();
  }

  private numbers(nodes: readonly AnyStateNode[]): number[] {
    return nodes.map((node) => this.chart.indexOf(node));
  }
}

/** The leaves whose order decides that of the eventless transitions. */
function orderedLeaves(nodes: readonly AnyStateNode[]): AnyStateNode[] {
  return nodes.filter((node) => eagerNodes([node]).length > 0);
}
