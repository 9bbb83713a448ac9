/** What is drawn over either picture: the axes, a scale, and the marks of probes and point sources. */
import { useMemo, useSyncExternalStore, type ReactElement } from 'react';
import { Vector3 } from 'three';
import { formatNumber } from '../../solver/model/format.ts';
import type { Vector } from '../../solver/model/model.ts';
import { unitsForLength, useDisplayUnits } from '../document/display-units.ts';
import { pointOf, probesOf } from '../document/results.ts';
import { useProject, useStudy } from '../document/store.ts';
import { sourcesOf } from '../document/studies.ts';
import { valueWords } from '../time/times.ts';
import { view } from './camera.ts';
import { AXIS_COLORS } from './colors.ts';
import type { Frame } from './frame.ts';

const MOST_MARKS = 100;

/** A revolved section stands with its y upward. */
export function Axes({ dimension, isRevolved }: { dimension: number; isRevolved?: boolean }): ReactElement {
  useSyncExternalStore(view.subscribe, view.snapshot);
  const inverse = view.camera.quaternion.clone().invert();
  return (
    <svg className="axes" viewBox="-40 -40 80 80" aria-hidden>
      {AXIS_COLORS.slice(0, dimension).map((color, axis) => {
        const { x, y } = new Vector3().setComponent(isRevolved ? 2 * axis : axis, 1).applyQuaternion(inverse);
        return (
          <g key={color} stroke={color} fill={color}>
            <line x2={24 * x} y2={-24 * y} />
            {Math.hypot(x, y) > 0.1 && (
              <text x={32 * x} y={-32 * y}>
                {'xyz'[axis]}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}

function Scale({ frame }: { frame: Frame }): ReactElement {
  const { lengthUnit, metresPerUnit } = unitsForLength(useDisplayUnits(), (110 * frame.size) / view.pixelsPerUnit);
  const unitsPerPixel = frame.size / view.pixelsPerUnit / metresPerUnit;
  const power = 10 ** Math.floor(Math.log10(110 * unitsPerPixel));
  const length = ([5, 2].find((factor) => factor * power <= 110 * unitsPerPixel) ?? 1) * power;
  return (
    <div className="scale" style={{ width: length / unitsPerPixel }}>
      {formatNumber(length)} {lengthUnit}
    </div>
  );
}

/** `placeOf` gives where a point is drawn, on a deformed shape. */
export function Marks({ frame, placeOf }: { frame: Frame; placeOf?(point: Vector): Vector }): ReactElement {
  useSyncExternalStore(view.subscribe, view.snapshot);
  const project = useProject();
  const { index, study } = useStudy();
  const marks = useMemo(() => {
    const sources = sourcesOf(study).flatMap((source) => {
      const at = (source.type === 'point' || source.type === 'point-heat') && pointOf(project, source.at);
      return at ? [{ name: valueWords(source.value), at }] : [];
    });
    return [...probesOf(project, index), ...sources].slice(0, MOST_MARKS);
  }, [project, index, study]);
  return (
    <>
      <Scale frame={frame} />
      {marks.map(({ name, at }, position) => {
        const [left, top] = view.project(frame, placeOf?.(at) ?? at);
        return (
          <div key={position} className="mark" style={{ left, top }}>
            <span>{name}</span>
          </div>
        );
      })}
    </>
  );
}
