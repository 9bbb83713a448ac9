import { useEffect, useRef, useState } from 'react';
import type { Handle, Plane } from '../../solver/model/messages.ts';
import type { Dataset } from '../../solver/model/results.ts';
import { ask } from '../document/bridge.ts';
import { answerOf } from '../document/workspace.ts';

export interface Slice {
  readonly plane: Plane;
  readonly dataset: Dataset | undefined;
}

/** The latest slice that is ready. While the plane moves, each request is finished, and then the newest plane is taken. */
export function useSlice(solution: Handle, plane: Plane | undefined): Slice | undefined {
  const [slice, setSlice] = useState<Slice>();
  const working = useRef(false);
  useEffect(() => {
    if (!plane || working.current || slice?.plane === plane) return;
    working.current = true;
    void ask('slice', { solution, plane }).then((outcome) => {
      working.current = false;
      setSlice({ plane, dataset: answerOf(outcome) });
    });
  }, [solution, plane, slice]);
  return plane && slice;
}
