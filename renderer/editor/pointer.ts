/** What the pointer does on the model: hovering, picking, dragging a grip or a box, and the clicks of each tool. The rest is the camera's. */
import type { DOMAttributes, MouseEvent, PointerEvent } from 'react';
import { pick, pickFaces } from '../document/picking.ts';
import { currentProject } from '../document/store.ts';
import { useWorkspace } from '../document/workspace.ts';
import { view, type Pixel } from '../view/camera.ts';
import { CLICK_PIXELS, isAdding, pixelOf, pixelsBetween } from '../view/presses.ts';
import { facesOfBodies, pickBodies, pickBody, pickedBodies } from './bodies.ts';
import { bodyAt, edgeAt, groundAt, hitsAt, inBox, present } from './sight.ts';
import { setTool, useEditor, usePointer, type Hover, type Tool } from './store.ts';
import { aimAt, clickWhileDrawing, drawTool, endChain } from './tools/drawing.ts';
import { gripAt, type Drag, type Grip } from './tools/grips.ts';
import { modelPointAt, takePoint, truePointAt } from './tools/points.ts';
import { areaAt, toggleArea } from './tracing.ts';

interface Press {
  readonly from: Pixel;
  readonly grip: Grip | undefined;
  /** Whether a drag makes a box, or else draws from one corner to the other. With neither, nor a grip, it is the camera's. */
  readonly boxes: boolean;
  readonly draws: boolean;
  drag?: Drag;
  moved: boolean;
}

let press: Press | undefined;

/** Whether a click gives the tool a point. A change takes one for its axis or mirror, once it has its bodies. */
function takesPoints(tool: Tool | undefined, adding: boolean): boolean {
  if (tool?.kind === 'change')
    return tool.operation !== 'move' && tool.operation !== 'linearArray' && pickedBodies().length > 0 && !adding;
  return tool?.kind === 'measure' || tool?.kind === 'probe';
}

function targetAt(pixel: Pixel, adding: boolean): Hover {
  const { filter, tool } = useEditor.getState();
  if (filter === 'bodies' || tool?.kind === 'change') return { body: bodyAt(pixel) };
  const { picked, seeThrough } = useWorkspace.getState();
  if (currentProject().dimension === 2) {
    const edge = edgeAt(pixel);
    if (edge !== undefined) return { face: present()!.preview.edges[edge].faces[0] };
    // A near miss must not throw away the edges that are picked.
    return adding && picked.faces.length > 0 ? {} : { body: bodyAt(pixel) };
  }
  if (filter === 'edges') return { edge: edgeAt(pixel) };
  const hits = hitsAt(pixel);
  if (hits[0]?.face === undefined) return { body: bodyAt(pixel) };
  // Seen through, each click at the same place goes one face deeper.
  const faces = [...new Set(hits.map(({ face }) => face))];
  return { face: faces[seeThrough && !adding && picked.faces.length === 1 ? faces.indexOf(picked.faces[0]) + 1 : 0] ?? faces[0] };
}

function hover(event: MouseEvent): void {
  const { tool } = useEditor.getState();
  const [pixel, free] = [pixelOf(event), event.altKey];
  const grip = gripAt(pixel);
  const snap =
    tool?.kind === 'draw'
      ? aimAt(tool, pixel, free)?.snap
      : !grip && takesPoints(tool, isAdding(event))
        ? modelPointAt(pixel, { free })
        : undefined;
  const picks = tool?.kind !== 'draw' && !takesPoints(tool, isAdding(event));
  const next = grip
    ? { grip: grip.id }
    : tool?.kind === 'trace'
      ? { area: areaAt(tool, groundAt(pixel)) }
      : picks
        ? targetAt(pixel, isAdding(event))
        : {};
  usePointer.setState((now) => ({
    pixel,
    free,
    snap,
    hover: JSON.stringify(next) === JSON.stringify(now.hover) ? now.hover : next,
  }));
}

export function pickNothing(): void {
  pick(undefined, false);
  useEditor.setState({ edges: [] });
  if (pickedBodies().length > 0) pickBodies([]);
}

export function pickEdges(edges: readonly number[]): void {
  pickNothing();
  useEditor.setState({ edges });
}

function click(event: MouseEvent, grip: Grip | undefined): void {
  const { tool, edges } = useEditor.getState();
  const [pixel, adding] = [pixelOf(event), isAdding(event)];
  if (event.altKey && grip?.alter) return grip.alter();
  if (tool?.kind === 'draw') return clickWhileDrawing(pixel, event.altKey);
  if (takesPoints(tool, adding)) return void truePointAt(pixel, event.altKey).then((point) => point && takePoint(point));
  if (tool?.kind === 'trace') {
    const area = areaAt(tool, groundAt(pixel));
    return area === undefined ? undefined : toggleArea(area);
  }
  const { face, body, edge } = targetAt(pixel, adding);
  if (face !== undefined) pick(face, adding);
  else if (body !== undefined) pickBody(body, adding);
  else if (edge !== undefined)
    pickEdges(!adding ? [edge] : edges.includes(edge) ? edges.filter((other) => other !== edge) : [...edges, edge]);
  else if (!adding) pickNothing();
}

function pickInBox(from: Pixel, to: Pixel, adding: boolean): void {
  const { filter, tool, edges } = useEditor.getState();
  const found = inBox(from, to);
  if (tool?.kind === 'box') setTool(undefined);
  if (filter === 'bodies' || tool?.kind === 'change')
    pickBodies([...new Set([...(adding ? pickedBodies() : []), ...found.bodies])]);
  else if (filter === 'edges' && currentProject().dimension === 3)
    pickEdges([...new Set([...(adding ? edges : []), ...found.edges])]);
  else pickFaces(found.faces, adding);
}

/** True if there was a drag to give up. */
export function cancelDrag(): boolean {
  const dragging = press?.moved === true;
  press = undefined;
  usePointer.setState({ proposal: undefined, boxFrom: undefined });
  return dragging;
}

function down(event: PointerEvent): void {
  if (event.button !== 0) return;
  const { tool } = useEditor.getState();
  const from = pixelOf(event);
  const grip = event.shiftKey ? undefined : gripAt(from);
  const boxes = tool?.kind === 'box' || (event.shiftKey && (!tool || tool.kind === 'change'));
  const sketch = drawTool()?.sketch;
  const draws =
    sketch !== undefined &&
    !sketch.solid &&
    sketch.points.length === 0 &&
    ['rectangle', 'circle', 'ellipse'].includes(sketch.figure);
  press = { from, grip, boxes, draws, moved: false };
  if (!grip && !boxes && !draws) return;
  // The camera's controls never hear of this press.
  event.stopPropagation();
  event.currentTarget.setPointerCapture(event.pointerId);
}

function move(event: PointerEvent): void {
  const pixel = pixelOf(event);
  if (event.buttons === 0) return hover(event);
  if (!press) return usePointer.setState({ snap: undefined });
  if (!press.moved) {
    if (pixelsBetween(pixel, press.from) <= CLICK_PIXELS) return;
    press.moved = true;
    press.drag = press.grip?.begin(press.from);
    if (press.drag) view.hold();
    else usePointer.setState({ hover: {}, snap: undefined });
    if (press.draws) clickWhileDrawing(press.from, event.altKey);
  }
  if (press.drag) usePointer.setState({ pixel, proposal: press.drag(pixel, event.altKey) });
  else if (press.boxes) usePointer.setState({ pixel, boxFrom: press.from });
  else if (press.draws) hover(event);
}

function up(event: PointerEvent): void {
  if (event.button !== 0 || !press) return;
  const { from, grip, boxes, draws, moved } = press;
  const { proposal } = usePointer.getState();
  cancelDrag();
  if (!moved || (draws && drawTool())) click(event, grip);
  else if (grip) proposal?.commit?.();
  else if (boxes) pickInBox(from, pixelOf(event), isAdding(event));
  hover(event);
}

function doubleClick(event: MouseEvent): void {
  const { tool, filter } = useEditor.getState();
  if (tool?.kind === 'draw') return endChain();
  const body = tool || filter !== 'faces' || useWorkspace.getState().seeThrough ? undefined : bodyAt(pixelOf(event));
  if (body !== undefined) pickFaces(facesOfBodies([body]), isAdding(event));
}

export const POINTER_HANDLERS: DOMAttributes<HTMLElement> = {
  onPointerDownCapture: down,
  onPointerMove: move,
  onPointerUp: up,
  onPointerCancel: cancelDrag,
  onPointerLeave: () => usePointer.setState({ hover: {}, pixel: undefined }),
  onWheel: hover,
  onDoubleClick: doubleClick,
};
