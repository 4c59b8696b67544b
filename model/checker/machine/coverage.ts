import type { AnyTransitionDefinition } from 'xstate';
import { hasEffect, type Chart } from './chart.js';

function describe(transition: AnyTransitionDefinition): string {
  const { source, eventType } = transition;
  const siblings: readonly unknown[] = (eventType === '' ? source.always : source.transitions.get(eventType)) ?? [];
  const trigger = eventType === '' ? 'always' : `on ${eventType}`;
  const position = siblings.length > 1 ? ` [${siblings.indexOf(transition)}]` : '';
  const targets = transition.target?.map((node) => node.id).join(', ');
  return `${source.id} ${trigger}${position}${targets ? ` -> ${targets}` : ''}`;
}

/** Which of the transitions written in the machine have been taken. */
export class Coverage {
  takenCount = 0;
  private readonly untaken: Set<AnyTransitionDefinition>;

  constructor(chart: Chart) {
    this.untaken = new Set(chart.transitions.filter(hasEffect));
  }

  take(transitions: readonly AnyTransitionDefinition[]): void {
    for (const transition of transitions) if (this.untaken.delete(transition)) this.takenCount++;
  }

  neverTaken(): string[] {
    return [...this.untaken].map(describe);
  }
}
