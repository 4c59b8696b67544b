import type { SimulationResult, TaskResult } from '../../impl/log/statistics.js';
import { DEFAULT_HZ } from '../format/compile.js';
import { parseDurationNs } from '../format/duration.js';
import type { Scenario } from '../format/scenario.js';
import { simulate } from '../simulate.js';
import { type Quantum, QuantumMeter, WaitMeter } from './meter.js';
import { percentWhere, sum } from './numbers.js';

/** One run, in the thesis's terms. A name stands for an application's threads, children and copies together. */
export class Measurement {
  private readonly result: SimulationResult;
  private readonly warmupNs: number;
  private readonly waitMeter: WaitMeter;
  private quantumMeter: QuantumMeter | undefined = undefined;
  private readonly tickNs: number;

  constructor(private readonly scenario: Scenario) {
    this.warmupNs = parseDurationNs(scenario.warmup ?? '0s');
    this.waitMeter = new WaitMeter(this.warmupNs);
    this.result = simulate(scenario, { observers: [this.waitMeter.observe] });
    this.tickNs = 1e9 / (scenario.hz ?? DEFAULT_HZ);
  }

  get idlePercent(): number {
    return (100 * this.result.idleNs) / this.result.durationNs;
  }

  get overheadPercent(): number {
    return (100 * this.result.overheadNs) / this.result.durationNs;
  }

  get lostFramesPercent(): number {
    const frames = this.result.tasks.flatMap((task) => task.frames ?? []);
    const lost = sum(frames.map(({ dropped }) => dropped));
    return (100 * lost) / (lost + sum(frames.map(({ shown }) => shown)));
  }

  cpuPercent(name: string): number {
    return (100 * this.cpuNs(name)) / this.result.durationNs;
  }

  billingRatio(name: string): number {
    return (sum(this.tasksOf(name).map(({ billedTicks }) => billedTicks)) * this.tickNs) / this.cpuNs(name);
  }

  quanta(name: string): Quantum[] {
    const { quanta } = (this.quantumMeter ??= this.meterQuanta());
    return this.tasksOf(name).flatMap((task) => quanta.get(task.name) ?? []);
  }

  /** Shortest first. */
  quantaMs(name: string): number[] {
    return this.quanta(name)
      .map(({ lengthNs }) => lengthNs / 1e6)
      .sort((a, b) => a - b);
  }

  quantaPerSecond(name: string): number {
    return (this.quanta(name).length * 1e9) / this.result.durationNs;
  }

  voluntaryPercent(name: string): number {
    return percentWhere(this.quanta(name), ({ isVoluntary }) => isVoluntary);
  }

  /** Of the busiest thread, as in §6.3.1. One that never ran has none, rather than a flattering 0. */
  meanLatencyMs(name: string): number {
    const { cpuNs, latencyNs } = this.busiest(name);
    return cpuNs > 0 ? latencyNs.mean / 1e6 : NaN;
  }

  /** Of the busiest thread's runnable time. */
  waitingPercent(name: string): number {
    const task = this.busiest(name);
    const waitedNs = this.waitMeter.waitedNs(task.name);
    return (100 * waitedNs) / (waitedNs + task.cpuNs);
  }

  /** Few runs are asked for their quanta, and repeating those is cheaper than keeping every run's. */
  private meterQuanta(): QuantumMeter {
    const meter = new QuantumMeter(this.warmupNs);
    simulate(this.scenario, { observers: [meter.observe] });
    return meter;
  }

  private cpuNs(name: string): number {
    return sum(this.tasksOf(name).map(({ cpuNs }) => cpuNs));
  }

  private busiest(name: string): TaskResult {
    return this.tasksOf(name).reduce((most, task) => (task.cpuNs > most.cpuNs ? task : most));
  }

  private tasksOf(name: string): TaskResult[] {
    return this.result.tasks.filter((task) => task.name.replace(/\/.*|-\d+$/, '') === name);
  }
}

/** Runs are deterministic, so the rows and figures that need the same one share it. */
export function oncePerScenario<Result>(run: (scenario: Scenario) => Result): (scenario: Scenario) => Result {
  const results = new Map<string, Result>();
  return (scenario) => {
    const key = JSON.stringify(scenario);
    const result = results.get(key) ?? run(scenario);
    results.set(key, result);
    return result;
  };
}

export const measure = oncePerScenario((scenario) => new Measurement(scenario));
