/** Every refusal that holds for the present project, from its text, its geometry, its probes and its last solve. */
import { useMemo } from 'react';
import { projectFaults } from '../../solver/model/preview.ts';
import type { Project } from '../../solver/model/project.ts';
import type { Fault } from '../../solver/model/refusal.ts';
import { isBlank } from './commands.ts';
import { withLabels } from './fault-words.ts';
import { useGeometry } from './geometry.ts';
import { remembered } from './json.ts';
import { useProbeFaults } from './results.ts';
import { useSolving } from './solving.ts';
import { useDocument } from './store.ts';

/** A material that is still to be chosen is a next step, and no fault until a solve is tried. */
const writtenFaults = remembered((project: Project) =>
  projectFaults(project).filter(({ path }) => path[0] !== 'materials' || !isBlank(project, path[1])),
);

export function useFaults(): readonly Fault[] {
  const sources = useDocument((document) => document.sources);
  const geometry = useGeometry(({ faults }) => faults);
  const boundaries = useGeometry((state) => state.boundaries.faults);
  const probes = useProbeFaults(({ faults }) => faults);
  const solve = useSolving(({ refusal }) => (refusal?.sources === sources ? refusal.faults : undefined));
  return useMemo(() => {
    const all = [...writtenFaults(sources.project), ...geometry, ...boundaries, ...probes, ...(solve ?? [])];
    return [...new Map(all.map((fault) => [JSON.stringify([fault.path, fault.message]), fault])).values()].map(withLabels);
  }, [sources, geometry, boundaries, probes, solve]);
}
