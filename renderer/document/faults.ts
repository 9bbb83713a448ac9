/** Every refusal that holds for the present project, from its text, its geometry, its probes and its last solve. */
import { useMemo } from 'react';
import { projectFaults } from '../../solver/model/preview.ts';
import type { Project } from '../../solver/model/project.ts';
import type { Fault } from '../../solver/model/refusal.ts';
import { useGeometry } from './geometry.ts';
import { remembered } from './json.ts';
import { useProbeFaults } from './results.ts';
import { useSolving } from './solving.ts';
import { useDocument } from './store.ts';

const writtenFaults = remembered((project: Project) => projectFaults(project));

export function useFaults(): readonly Fault[] {
  const sources = useDocument((document) => document.sources);
  const geometry = useGeometry(({ faults }) => faults);
  const boundaries = useGeometry((state) => state.boundaries.faults);
  const probes = useProbeFaults(({ faults }) => faults);
  const solve = useSolving(({ refusal }) => (refusal?.sources === sources ? refusal.faults : undefined));
  return useMemo(() => {
    const all = [...writtenFaults(sources.project), ...geometry, ...boundaries, ...probes, ...(solve ?? [])];
    return [...new Map(all.map((fault) => [JSON.stringify([fault.path, fault.message]), fault])).values()];
  }, [sources, geometry, boundaries, probes, solve]);
}
