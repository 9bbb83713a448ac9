/** The geometry, coloured by the conditions of the study, with hover and picking. */
import { useEffect, useMemo, useRef, useState, type PointerEvent, type ReactElement } from 'react';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectCondition, ProjectStudy } from '../../solver/model/project.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { useGeometry, type GeometryState } from '../document/geometry.ts';
import { boundariesOf, conditionOfFaces, otherFaces, pick } from '../document/picking.ts';
import { useProject, useStudy } from '../document/store.ts';
import { usePreferences, useWorkspace } from '../document/workspace.ts';
import { view } from '../view/camera.ts';
import { conditionColors, materialColor, mix, PICKED_COLOR } from '../view/colors.ts';
import { frameAround } from '../view/frame.ts';
import { Marks } from '../view/overlays.tsx';
import { useScene } from '../view/use-scene.ts';
import { ModelScene } from './model-scene.ts';

/** A press that moves further than this is a drag. */
const CLICK_PIXELS = 4;
const PLAIN_EDGE = '#6b7683';

/** The faces of the boundary that is selected in the tree, or of the body where there are several. */
function facesOfSelection(project: Project, [section, key]: Path, { preview, boundaries }: GeometryState): readonly number[] {
  if (section === 'boundaries') return boundaries.faces.get(String(key)) ?? [];
  if (section !== 'bodies' || project.bodies?.length === 1) return [];
  return preview?.faces.flatMap(({ bodies }, face) => (bodies.includes(Number(key)) ? [face] : [])) ?? [];
}

function colorsOf(
  project: Project,
  study: ProjectStudy | undefined,
  geometry: GeometryState,
): { faces: string[]; regions: string[] } {
  const { surface, regionBodies, dimension } = geometry.preview!;
  const regions = regionBodies.map((body) =>
    materialColor(project, body === 'background' ? project.background : project.bodies?.[body]?.material),
  );
  const palette = conditionColors(study);
  const owners = conditionOfFaces(study, geometry);
  const faces: string[] = [];
  surface.faces.forEach((face, cell) => {
    const sides = (): number[] => [surface.backRegions[cell], surface.frontRegions[cell]];
    const plain = (): string =>
      regions[sides().find((region) => region >= 0 && region !== surface.unboundedRegion) ?? Math.max(...sides())];
    faces[face] ??= palette[owners[face]] ?? (dimension === 2 ? PLAIN_EDGE : plain());
  });
  return { faces, regions };
}

function HoverNote({ face }: { face: number }): ReactElement {
  const geometry = useGeometry();
  const { study } = useStudy();
  const condition = valueAt(study?.conditions, [conditionOfFaces(study, geometry)[face]]) as ProjectCondition | undefined;
  const unset = otherFaces(study, geometry).includes(face)
    ? 'No condition: insulated'
    : geometry.preview?.faces[face]?.exposed
      ? 'Terminal, at 0 V'
      : 'Between two materials';
  return (
    <div className="hover-note">
      {condition ? `${boundariesOf(condition).join(', ')}: ${condition.type.replace('-', ' ')}` : unset}
    </div>
  );
}

export function ModelView(): ReactElement {
  const [scene, attach] = useScene(ModelScene);
  const geometry = useGeometry();
  const { preview, status } = geometry;
  const project = useProject();
  const { study } = useStudy();
  const { picked, selection, seeThrough } = useWorkspace();
  const edges = usePreferences((preferences) => preferences.edges);
  const [hovered, setHovered] = useState<number>();
  const pressed = useRef<[number, number]>(undefined);
  const frame = useMemo(() => preview && frameAround(preview.box), [preview]);
  const colors = useMemo(() => geometry.preview && colorsOf(project, study, geometry), [project, study, geometry]);

  useEffect(() => {
    scene?.show(preview);
    if (frame) view.follow(frame);
  }, [scene, preview, frame]);

  useEffect(() => {
    if (!colors) return;
    const chosen = new Set(picked.faces.length > 0 ? picked.faces : facesOfSelection(project, selection, geometry));
    const faceColors = colors.faces.map((color, face) => {
      const shown = chosen.has(face) ? mix(color, PICKED_COLOR, picked.faces.length > 0 ? 1 : 0.75) : color;
      return face === hovered ? mix(shown, '#ffe9a8', 0.45) : shown;
    });
    scene?.paint({ faceColors, regionColors: colors.regions, edges, seeThrough });
  }, [scene, colors, project, geometry, picked, selection, hovered, edges, seeThrough]);

  function facesUnder({ currentTarget, clientX, clientY }: PointerEvent): number[] {
    const { left, top } = currentTarget.getBoundingClientRect();
    return scene && status === 'ready' ? scene.facesAt(clientX - left, clientY - top) : [];
  }

  function release(event: PointerEvent): void {
    const [x, y] = pressed.current ?? [Infinity, Infinity];
    if (event.button !== 0 || Math.hypot(event.clientX - x, event.clientY - y) > CLICK_PIXELS) return;
    const faces = facesUnder(event);
    const adding = event.ctrlKey || event.metaKey || event.shiftKey;
    // Seen through, each click at the same place goes one face deeper.
    const depth = seeThrough && !adding && picked.faces.length === 1 ? faces.indexOf(picked.faces[0]) + 1 : 0;
    pick(faces[depth] ?? faces[0], adding);
  }

  return (
    <>
      <div
        ref={attach}
        className="stage"
        role="img"
        aria-label="Model"
        aria-busy={status === 'working'}
        tabIndex={-1}
        data-outdated={status === 'ready' ? undefined : true}
        data-hovering={hovered === undefined ? undefined : true}
        onPointerDown={({ clientX, clientY }) => (pressed.current = [clientX, clientY])}
        onPointerMove={(event) => setHovered(event.buttons === 0 ? facesUnder(event)[0] : undefined)}
        onPointerLeave={() => setHovered(undefined)}
        onPointerUp={release}
        onKeyDown={({ key }) => key === 'Escape' && pick(undefined, false)}
      />
      {frame && <Marks frame={frame} />}
      {hovered !== undefined && <HoverNote face={hovered} />}
    </>
  );
}
