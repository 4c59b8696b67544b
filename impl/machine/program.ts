import type { Step, TaskSpec } from '../workload.js';
import { actionsFor, type System } from './actions.js';
import { registration } from './registration.js';
import type { Instruction, Program, Thread } from './thread.js';

function jump(effect: (thread: Thread) => void): Instruction {
  return {
    role: 'jump',
    action: (thread) => {
      effect(thread);
      return true;
    },
  };
}

/** Flattens a task's steps, loops included, into instructions that end in an exit. */
export function compileProgram(spec: TaskSpec, system: System): Program {
  const instructions: Instruction[] = [];

  function addLoop(steps: readonly Step[], times: number, depth: number): void {
    if (times === 0) return;
    const start = instructions.length + 1;
    instructions.push(jump((thread) => (thread.passesLeft[depth] = times)));
    for (const step of steps) addStep(step, depth);
    if (instructions.length === start) {
      // Nothing but jumps would never return to the machine.
      instructions.pop();
      return;
    }
    instructions.push(
      jump((thread) => {
        if (--thread.passesLeft[depth]! > 0) thread.position = start;
      }),
    );
  }

  function addStep(step: Step, depth: number): void {
    if (step.kind === 'repeat') return addLoop(step.steps, step.times, depth + 1);
    const role = step.kind === 'sleep' ? 'sleep' : 'step';
    const time = 'time' in step ? step.time : undefined;
    actionsFor(step, system).forEach((action, index) => {
      instructions.push({ role, action, source: { step, time, isSecondHalf: index > 0 } });
    });
  }

  addLoop(spec.steps, spec.loops, 0);
  addStep({ kind: 'exit' }, 0);
  return { instructions, onLoad: registration(spec, system.resources) };
}
