/** Solutions as a project keeps them, and their probes after the project has changed. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { SolvedStudy } from '../formats/project-file.ts';
import type { SteppedResult, TimeStep, Trace } from '../model/datasets.ts';
import { studyFingerprint } from '../model/fingerprint.ts';
import type { Probe, Study, Vector } from '../model/model.ts';
import { valueAt } from '../model/places.ts';
import type { Project } from '../model/project.ts';
import { Refusal } from '../model/refusal.ts';
import type { Quantities, Run, StudyResult } from '../model/results.ts';
import type { Solution, SolvedFields } from './method.ts';
import { openSolution } from './solve.ts';

export function solvedStudy(project: Project, study: Study, solution: Solution): SolvedStudy {
  const probePoints = Object.fromEntries(study.probes.map(({ name, at }) => [name, at]));
  return { ...solution, fingerprint: studyFingerprint(project, study.name), probePoints };
}

function isUnmoved({ probePoints }: SolvedStudy, { name, at }: Probe): boolean {
  return (valueAt(probePoints, [name]) as Vector | undefined)?.every((coordinate, axis) => coordinate === at[axis]) ?? false;
}

/** A probe that lies in no material at a step has no quantities there. One that is new or has moved has no history. */
async function stepsWithProbes(solved: SolvedStudy, probes: readonly Probe[], run: Run): Promise<SteppedResult> {
  const [result, steps] = [solved.result as SteppedResult, [] as TimeStep[]];
  const kept = new Set(probes.filter((probe) => isUnmoved(solved, probe)).map(({ name }) => name));
  const fields = kept.size < probes.length ? openSolution(solved.stored) : undefined;
  const nothing = (error: unknown): Quantities => {
    if (error instanceof Refusal) return {};
    throw error;
  };
  for (const [index, step] of result.steps!.entries()) {
    await nextTurn(undefined, { signal: run.signal });
    const [entries, then] = [[] as [string, Quantities][], fields?.at!(index)];
    for (const probe of probes)
      entries.push([probe.name, kept.has(probe.name) ? step.probes[probe.name] : await then!.probe(probe, run).catch(nothing)]);
    steps.push({ ...step, probes: Object.fromEntries(entries) });
  }
  const curves = Object.entries(result.histories?.probes ?? {}).filter(([name]) => kept.has(name));
  const keptOf = (traces: readonly Trace[]): Trace[] =>
    traces.filter(({ section, name }) => section !== 'probes' || kept.has(name));
  const { histories, spectra } = result;
  return {
    ...result,
    steps,
    histories: histories && {
      ...histories,
      probes: Object.fromEntries(curves),
      ...(histories.traces && { traces: keptOf(histories.traces) }),
    },
    ...(spectra && { spectra: { ...spectra, traces: keptOf(spectra.traces) } }),
  };
}

/** The stored result with just these probes. Those that are new or have moved are evaluated from the stored solution. */
export async function resultWithProbes(solved: SolvedStudy, probes: readonly Probe[], run: Run): Promise<StudyResult> {
  if ((solved.result as SteppedResult).steps) return stepsWithProbes(solved, probes, run);
  let fields: SolvedFields | undefined;
  const entries: [string, Quantities][] = [];
  for (const probe of probes) {
    await nextTurn(undefined, { signal: run.signal });
    const kept = isUnmoved(solved, probe) ? (valueAt(solved.result.probes, [probe.name]) as Quantities | undefined) : undefined;
    entries.push([probe.name, kept ?? (await (fields ??= openSolution(solved.stored)).probe(probe, run))]);
  }
  return { ...solved.result, probes: Object.fromEntries(entries) };
}
