/** The mesh in the viewport: clicks and boxes select, and a selected vertex can be dragged. */
import { LoaderCircle } from 'lucide-react';
import { useEffect, useRef, useState, type PointerEvent, type ReactElement } from 'react';
import { Plane, Vector3 } from 'three';
import type { MeshPicture } from '../../solver/model/operations/mesh.ts';
import { valueAt } from '../../solver/model/places.ts';
import { useProject } from '../document/store.ts';
import { usePreferences } from '../document/workspace.ts';
import { useCamera } from '../editor/overlays/lines.tsx';
import { ActionButton } from '../shell/controls.tsx';
import { view, type Pixel } from '../view/camera.ts';
import { frameAround } from '../view/frame.ts';
import { Marks } from '../view/overlays.tsx';
import { CLICK_PIXELS, isAdding, pixelOf, pixelsBetween } from '../view/presses.ts';
import { useScene } from '../view/use-scene.tsx';
import { MESH_ACTIONS } from './actions.ts';
import { useMeshLoading } from './loading.ts';
import { moveVertex } from './mending.ts';
import { MeshScene } from './mesh-scene.ts';
import { elementAt, elementsIn, PICK_PIXELS, pointOf, vertexAt } from './picking.ts';
import { elementsOn, facesOf, isImport, livePicture, NOTHING_SELECTED, selectElements, useMesh } from './store.ts';
import './mesh.css';

interface Drag {
  readonly kind: 'box' | 'vertex';
  readonly from: Pixel;
  readonly to: Pixel;
}

/** Sizes are set face by face, so in the solver's mesh an element stands for its face. */
function choose(picture: MeshPicture, elements: Uint32Array, adding: boolean): void {
  const byFaces = !isImport(picture) || useMesh.getState().pickMode === 'faces';
  selectElements(byFaces ? elementsOn(picture, facesOf(picture, elements)) : elements, adding);
}

/** Onto another vertex under the pointer, or else square to the line of sight. */
function dropVertex(picture: MeshPicture, vertex: number, pixel: Pixel): void {
  const other = vertexAt(picture, pixel, PICK_PIXELS);
  const plane = new Plane().setFromNormalAndCoplanarPoint(view.direction, pointOf(picture, vertex));
  moveVertex(vertex, other !== undefined && other !== vertex ? other : plane.projectPoint(view.rayAt(pixel).origin, new Vector3()));
}

function Overlay({ drag }: { drag: Drag | undefined }): ReactElement {
  useCamera();
  const { picture, vertex } = useMesh();
  const at = picture && vertex !== undefined ? view.pixelOf(pointOf(picture, vertex)) : undefined;
  const [x, y] = drag?.kind === 'vertex' ? drag.to : (at ?? []);
  return (
    <svg className="mesh-overlay" aria-hidden>
      {drag?.kind === 'box' && <path d={`M${drag.from}H${drag.to[0]}V${drag.to[1]}H${drag.from[0]}Z`} />}
      {drag?.kind === 'vertex' && <path d={`M${at}L${drag.to}`} />}
      {at && <circle cx={x} cy={y} r={6} />}
    </svg>
  );
}

export function MeshView(): ReactElement {
  useMeshLoading();
  const [scene, attach, notice] = useScene(MeshScene);
  const { picture, status, selected, boxing, source } = useMesh();
  const project = useProject();
  // An imported mesh is shown as it lies in its file, where the probes of a placed body would be astray.
  const isPlaced =
    typeof source === 'object' && ['mirror', 'rotate', 'translate'].some((key) => valueAt(project, [...source, key]));
  const edges = usePreferences((preferences) => preferences.edges);
  const [drag, setDrag] = useState<Drag>();
  const pressed = useRef<Pixel>(undefined);
  useEffect(() => scene?.show(picture), [scene, picture]);
  useEffect(() => scene?.paint(selected, edges), [scene, picture, selected, edges]);

  /** Before the camera's controls, which must not see a press that starts a drag of ours. */
  function press(event: PointerEvent): void {
    const [pixel, live, { vertex }] = [pixelOf(event), livePicture(), useMesh.getState()];
    pressed.current = event.button === 0 ? pixel : undefined;
    const isOnVertex = live && vertex !== undefined && pixelsBetween(pixel, view.pixelOf(pointOf(live, vertex))) <= PICK_PIXELS;
    if (!live || event.button !== 0 || !(boxing || isOnVertex)) return;
    event.stopPropagation();
    event.currentTarget.setPointerCapture(event.pointerId);
    setDrag({ kind: isOnVertex ? 'vertex' : 'box', from: pixel, to: pixel });
  }

  function release(event: PointerEvent): void {
    const [pixel, live, from, { pickMode, vertex }] = [pixelOf(event), livePicture(), pressed.current, useMesh.getState()];
    pressed.current = undefined;
    setDrag(undefined);
    if (!live || !from) return;
    if (pixelsBetween(pixel, from) > CLICK_PIXELS) {
      if (drag?.kind === 'box') choose(live, elementsIn(live, from, pixel), isAdding(event));
      else if (drag && vertex !== undefined) dropVertex(live, vertex, pixel);
    } else if (pickMode === 'vertex' && isImport(live)) {
      useMesh.setState({ ...NOTHING_SELECTED, vertex: vertexAt(live, pixel, Infinity) });
    } else choose(live, Uint32Array.from([elementAt(live, pixel) ?? []].flat()), isAdding(event));
  }

  const { pickMeshTriangles, pickMeshFaces, pickMeshVertex, pickMeshBox } = MESH_ACTIONS;
  return (
    <>
      <div
        ref={attach}
        className="stage mesh-stage"
        role="img"
        aria-label="Mesh"
        aria-busy={status === 'working'}
        tabIndex={-1}
        data-outdated={status === 'ready' ? undefined : true}
        data-boxing={boxing || undefined}
        onPointerDownCapture={press}
        onPointerMove={(event) => drag && setDrag({ ...drag, to: pixelOf(event) })}
        onPointerUp={release}
        onPointerCancel={() => setDrag(undefined)}
      />
      {notice}
      <Overlay drag={drag} />
      {picture && !isPlaced && <Marks frame={frameAround(picture.box)} />}
      {picture && (
        <div className="floating mesh-tools" role="toolbar" aria-label="Select in the mesh">
          {[...(isImport(picture) ? [pickMeshTriangles, pickMeshFaces, pickMeshVertex] : []), pickMeshBox].map((action) => (
            <ActionButton key={action.shortcut} action={action} />
          ))}
        </div>
      )}
      {picture && status === 'working' && (
        <p className="floating mesh-busy" role="progressbar">
          <LoaderCircle className="spin" /> Updating the mesh
        </p>
      )}
      {!picture && (
        <p className="mesh-absent muted">
          {status === 'working' && <LoaderCircle className="spin" />}
          {status === 'working'
            ? 'Meshing'
            : status === 'refused'
              ? 'The model cannot be meshed yet.'
              : 'Add a body to see its mesh.'}
        </p>
      )}
    </>
  );
}
