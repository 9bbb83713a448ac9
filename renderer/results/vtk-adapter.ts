/** The only file that knows vtk.js. It draws coloured triangles and plain lines, given in a `Frame`, through the shared camera. */
import '@kitware/vtk.js/Rendering/OpenGL/Profiles/Geometry.js';
import vtkCellArray from '@kitware/vtk.js/Common/Core/CellArray.js';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkPlane from '@kitware/vtk.js/Common/DataModel/Plane.js';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor.js';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction.js';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper.js';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer.js';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow.js';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow.js';
import type { Plane } from '../../solver/model/messages.ts';
import { oncePerFrame, view } from '../view/camera.ts';
import { COLOR_STOPS } from './color-map.ts';

export interface Layer {
  readonly positions: Float32Array;
  readonly cornersPerCell: 2 | 3;
  readonly cells: Uint32Array;
  /** Each point's place on the colour map, from 0 to 1. Without them the layer is dark, as an outline. */
  readonly levels?: Float32Array;
  /** Without them the layer is unlit, and has exactly the legend's colours. */
  readonly normals?: Float32Array;
}

/** VTK lists each cell as its count of corners, then the corners. */
function cellArray({ cells, cornersPerCell }: Layer): Uint32Array {
  const stride = cornersPerCell + 1;
  return Uint32Array.from({ length: (cells.length / cornersPerCell) * stride }, (_, index) =>
    index % stride === 0 ? cornersPerCell : cells[index - Math.ceil(index / stride)],
  );
}

function polyDataOf(layer: Layer): vtkPolyData {
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(layer.positions, 3);
  data[layer.cornersPerCell === 3 ? 'setPolys' : 'setLines'](vtkCellArray.newInstance({ values: cellArray(layer) }));
  const { levels, normals } = layer;
  if (levels) data.getPointData().setScalars(vtkDataArray.newInstance({ name: 'levels', values: levels }));
  if (normals)
    data.getPointData().setNormals(vtkDataArray.newInstance({ name: 'normals', values: normals, numberOfComponents: 3 }));
  return data;
}

export class FieldScene {
  private readonly window = vtkRenderWindow.newInstance();
  private readonly canvas = vtkOpenGLRenderWindow.newInstance();
  private readonly renderer = vtkRenderer.newInstance();
  private readonly colors = vtkColorTransferFunction.newInstance({ nanColor: [0.6, 0.6, 0.6, 1] });
  private readonly actors = new Map<string, vtkActor>();
  private readonly unsubscribe: () => void;
  private cut: { readonly plane: Plane; readonly layers: readonly string[] } | undefined;
  private readonly clipping = vtkPlane.newInstance();
  private disposed = false;

  constructor(container: HTMLElement) {
    COLOR_STOPS.forEach(([red, green, blue], index) =>
      this.colors.addRGBPoint(index / (COLOR_STOPS.length - 1), red / 255, green / 255, blue / 255),
    );
    this.canvas.setContainer(container);
    this.window.addView(this.canvas);
    this.window.addRenderer(this.renderer);
    this.renderer.setBackground(0, 0, 0, 0);
    this.renderer.getActiveCamera().setParallelProjection(true);
    this.unsubscribe = view.subscribe(this.draw);
  }

  /** Replaces or removes the layer of that name. */
  set(name: string, layer: Layer | undefined): void {
    const actor = this.actors.get(name) ?? this.addActor(name);
    actor.setVisibility(layer !== undefined && layer.cells.length > 0);
    this.draw();
    if (!layer) return;
    const mapper = actor.getMapper() as vtkMapper;
    mapper.setInputData(polyDataOf(layer));
    mapper.setScalarVisibility(layer.levels !== undefined);
    const look = actor.getProperty();
    if (layer.levels) look.setColor(1, 1, 1);
    else look.setColor(0.1, 0.12, 0.16);
    look.setAmbient(layer.normals ? 0.66 : 1);
    look.setDiffuse(layer.normals ? 0.38 : 0);
  }

  /** Takes away from these layers what lies between the plane and the viewer. */
  cutAway(plane: Plane | undefined, layers: readonly string[]): void {
    this.cut = plane && { plane, layers };
    this.draw();
  }

  dispose(): void {
    this.disposed = true;
    this.unsubscribe();
    this.canvas.setContainer(null);
    this.window.removeView(this.canvas);
    this.canvas.delete();
  }

  private addActor(name: string): vtkActor {
    const mapper = vtkMapper.newInstance({ interpolateScalarsBeforeMapping: true, useLookupTableScalarRange: true });
    mapper.setLookupTable(this.colors);
    // Triangles lie a little back, so that outlines show on them.
    mapper.setResolveCoincidentTopologyToPolygonOffset();
    mapper.setRelativeCoincidentTopologyPolygonOffsetParameters(1, 1);
    mapper.setRelativeCoincidentTopologyLineOffsetParameters(0, 0);
    const actor = vtkActor.newInstance();
    actor.setMapper(mapper);
    this.renderer.addActor(actor);
    this.actors.set(name, actor);
    return actor;
  }

  private applyCut(): void {
    if (this.cut) {
      const { point, normal } = this.cut.plane;
      const eye = view.camera.position.clone().sub(view.controls.target);
      const sign = eye.x * normal[0] + eye.y * normal[1] + eye.z * normal[2] > 0 ? -1 : 1;
      // A hair beyond the plane, so that a face that lies in it does not flicker against the slice.
      const beyond = (axis: number): number => point[axis] + 2e-4 * sign * normal[axis];
      this.clipping.setOrigin(beyond(0), beyond(1), beyond(2));
      this.clipping.setNormal(sign * normal[0], sign * normal[1], sign * normal[2]);
    }
    for (const [name, actor] of this.actors) {
      const mapper = actor.getMapper() as vtkMapper;
      const wanted = this.cut?.layers.includes(name) ?? false;
      if (wanted === mapper.getNumberOfClippingPlanes() > 0) continue;
      if (wanted) mapper.addClippingPlane(this.clipping);
      else mapper.removeAllClippingPlanes();
    }
  }

  private readonly draw = oncePerFrame(() => {
    if (this.disposed) return;
    const { position, matrixWorld, zoom, far } = view.camera;
    const camera = this.renderer.getActiveCamera();
    camera.setPosition(...position.toArray());
    camera.setFocalPoint(...view.controls.target.toArray());
    camera.setViewUp(matrixWorld.elements[4], matrixWorld.elements[5], matrixWorld.elements[6]);
    camera.setParallelScale(1 / zoom);
    camera.setClippingRange(0.01, far);
    this.applyCut();
    this.canvas.setSize(Math.round(view.width * devicePixelRatio), Math.round(view.height * devicePixelRatio));
    this.renderer.updateLightsGeometryToFollowCamera();
    this.window.render();
  });
}
