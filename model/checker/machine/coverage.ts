import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';

export function allNodes(node: AnyStateNode): AnyStateNode[] {
  return [node, ...Object.values(node.states).flatMap(allNodes)];
}

/** False for a transition with neither target nor action, which is xstate's way to forbid an event. */
export function hasEffect(transition: AnyTransitionDefinition): boolean {
  return transition.target !== undefined || transition.actions.length > 0;
}

function describe(transition: AnyTransitionDefinition, siblings: readonly AnyTransitionDefinition[]): string {
  const trigger = transition.eventType === '' ? 'always' : `on ${transition.eventType}`;
  const position = siblings.length > 1 ? ` [${siblings.indexOf(transition)}]` : '';
  const targets = transition.target?.map((node) => node.id).join(', ');
  return `${transition.source.id} ${trigger}${position}${targets ? ` -> ${targets}` : ''}`;
}

/** Which of the transitions written in the machine have been taken. */
export class Coverage {
  readonly taken: Uint8Array;
  takenCount = 0;
  private readonly indices = new Map<AnyTransitionDefinition, number>();
  private readonly descriptions: string[] = [];

  constructor(machine: AnyStateMachine) {
    for (const node of allNodes(machine.root)) {
      for (const siblings of [...node.transitions.values(), node.always ?? []]) {
        for (const transition of siblings.filter(hasEffect)) {
          this.indices.set(transition, this.descriptions.push(describe(transition, siblings)) - 1);
        }
      }
    }
    this.taken = new Uint8Array(this.descriptions.length);
  }

  indexOf(transition: AnyTransitionDefinition): number | undefined {
    return this.indices.get(transition);
  }

  take(transition: AnyTransitionDefinition): void {
    const index = this.indexOf(transition);
    if (index === undefined || this.taken[index] === 1) return;
    this.taken[index] = 1;
    this.takenCount++;
  }

  neverTaken(): string[] {
    return this.descriptions.filter((_, index) => this.taken[index] === 0);
  }
}
