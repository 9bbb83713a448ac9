/** Draws layers and a cloud with vtk.js, through the shared camera. Only the files named `vtk-` know that library. */
import '@kitware/vtk.js/Rendering/OpenGL/Profiles/Geometry.js';
import '@kitware/vtk.js/Rendering/OpenGL/Volume.js';
import '@kitware/vtk.js/Rendering/OpenGL/VolumeMapper.js';
import vtkCellArray from '@kitware/vtk.js/Common/Core/CellArray.js';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkLookupTable from '@kitware/vtk.js/Common/Core/LookupTable.js';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction.js';
import vtkPlane from '@kitware/vtk.js/Common/DataModel/Plane.js';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import type vtkAbstractMapper from '@kitware/vtk.js/Rendering/Core/AbstractMapper.js';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor.js';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction.js';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper.js';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer.js';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow.js';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor.js';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume.js';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper.js';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow.js';
import { type Color, colorAt, type Palette } from '../../solver/model/color-maps.ts';
import type { Plane } from '../../solver/model/messages.ts';
import type { Vector } from '../../solver/model/model.ts';
import { remembered } from '../document/json.ts';
import { oncePerFrame, view } from '../view/camera.ts';
import type { Display } from './display.ts';
import { type Cloud, type Layer, withoutJumps } from './layer.ts';
import { keptSides } from './planes.ts';
import { imageOf } from './vtk-isosurface.ts';

const INK: Color = [26, 31, 41];
const COLOR_STEPS = 1024;

/** VTK lists each cell as its count of corners, then the corners. */
function counted(cells: Uint32Array, corners: number): Uint32Array {
  const listed = new Uint32Array((cells.length / corners) * (corners + 1));
  for (let corner = 0, place = 0; corner < cells.length; corner++) {
    if (corner % corners === 0) listed[place++] = corners;
    listed[place++] = cells[corner];
  }
  return listed;
}

const polyDataOf = remembered((layer: Layer): vtkPolyData => {
  const { positions, cells, cornersPerCell, levels, normals } = withoutJumps(layer);
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(positions, 3);
  data[cornersPerCell === 3 ? 'setPolys' : 'setLines'](vtkCellArray.newInstance({ values: counted(cells, cornersPerCell) }));
  if (levels) data.getPointData().setScalars(vtkDataArray.newInstance({ name: 'levels', values: levels }));
  if (normals)
    data.getPointData().setNormals(vtkDataArray.newInstance({ name: 'normals', values: normals, numberOfComponents: 3 }));
  return data;
});

/** From the model towards the viewer. */
export const eyeDirection = (): Vector => view.camera.position.clone().sub(view.controls.target).normalize().toArray();

export class FieldScene {
  private readonly window = vtkRenderWindow.newInstance();
  private readonly canvas = vtkOpenGLRenderWindow.newInstance();
  private readonly interactor = vtkRenderWindowInteractor.newInstance();
  private readonly renderer = vtkRenderer.newInstance();
  /** A table, as a mapper looks up all its colours for each new layer, and a transfer function searches its nodes for each. */
  private readonly colors = vtkLookupTable.newInstance({ nanColor: [0.6, 0.6, 0.6, 1] });
  private readonly drawn = new Map<string, { readonly actor: vtkActor; layer: Layer | undefined }>();
  private volume: vtkVolume | undefined;
  private readonly unsubscribe: () => void;
  private cut: { readonly planes: readonly Plane[]; readonly clip: Display['clip'] } = { planes: [], clip: 'near' };
  private readonly clipping: vtkPlane[] = [];
  private readonly context: WebGL2RenderingContext;
  private disposed = false;

  constructor(container: HTMLElement) {
    // vtk.js would ask for it at the first drawing, and fail there. It is given the same one again.
    const context = this.canvas.getCanvas()!.getContext('webgl2', { powerPreference: 'high-performance' });
    if (!context) throw new Error('There is no WebGL 2 context.');
    this.context = context;
    this.canvas.setContainer(container);
    this.window.addView(this.canvas);
    this.window.addRenderer(this.renderer);
    // The volume mapper needs one. It is bound to no events, as the shared camera has the mouse.
    this.window.setInteractor(this.interactor);
    this.renderer.setBackground(0, 0, 0, 0);
    this.renderer.getActiveCamera().setParallelProjection(true);
    this.unsubscribe = view.subscribe(this.draw);
  }

  setPalette(palette: Palette): void {
    // A cyclic map goes round twice, for `withoutJumps`.
    const rounds = palette.map === 'Cyclic' ? 2 : 1;
    const table = Array.from({ length: COLOR_STEPS }, (_, step) => {
      const level = (rounds * step) / (COLOR_STEPS - 1);
      return colorAt(palette, level > 1 ? level - 1 : level);
    });
    this.colors.setMappingRange(0, rounds);
    this.colors.setTable(table);
    this.draw();
  }

  /** All that is drawn, by name. A layer that is the same object as before costs nothing. */
  setLayers(layers: ReadonlyMap<string, Layer>): void {
    for (const name of new Set([...this.drawn.keys(), ...layers.keys()])) {
      const [entry, layer] = [this.drawn.get(name) ?? this.add(name), layers.get(name)];
      entry.actor.setVisibility(layer !== undefined && layer.cells.length > 0);
      if (!layer || layer === entry.layer) continue;
      entry.layer = layer;
      const mapper = entry.actor.getMapper() as vtkMapper;
      mapper.setInputData(polyDataOf(layer));
      mapper.setScalarVisibility(layer.levels !== undefined);
      const [red, green, blue] = layer.levels ? [255, 255, 255] : (layer.color ?? INK);
      const look = entry.actor.getProperty();
      look.setColor(red / 255, green / 255, blue / 255);
      look.setLighting(layer.normals !== undefined);
      look.setAmbient(layer.normals ? 0.62 : 1);
      look.setDiffuse(layer.normals ? 0.42 : 0);
      look.setOpacity(layer.opacity ?? 1);
      look.setLineWidth(layer.width ?? 1);
    }
    this.draw();
  }

  setCloud(cloud: Cloud | undefined): void {
    this.volume?.setVisibility(cloud !== undefined);
    this.draw();
    if (!cloud) return;
    const volume = (this.volume ??= this.addVolume());
    const mapper = volume.getMapper() as vtkVolumeMapper;
    const step = Math.max(Math.min(...cloud.spacing) / 2, 0.003);
    mapper.setInputData(imageOf(cloud, cloud.colors, 4));
    mapper.setSampleDistance(step);
    volume.getProperty().setScalarOpacityUnitDistance(0, cloud.reach);
  }

  /** The planes are in the frame, in the order of the slices. */
  setCut(planes: readonly Plane[], clip: Display['clip']): void {
    this.cut = { planes, clip };
    this.draw();
  }

  get isLost(): boolean {
    return this.context.isContextLost();
  }

  /** Draws the picture into a canvas, at this many of its pixels to one of the viewport's. */
  paint(target: CanvasRenderingContext2D, left: number, top: number, fineness: number): void {
    this.render(fineness);
    target.drawImage(this.canvas.getCanvas()!, left, top, view.width, view.height);
    this.draw();
  }

  dispose(): void {
    this.disposed = true;
    this.unsubscribe();
    this.canvas.setContainer(null);
    this.window.removeView(this.canvas);
    this.canvas.delete();
    this.interactor.delete();
    // A window has only so many contexts, and would drop one that is in use before it collected this.
    if (!this.isLost) this.context.getExtension('WEBGL_lose_context')?.loseContext();
  }

  private add(name: string): { actor: vtkActor; layer: Layer | undefined } {
    const mapper = vtkMapper.newInstance({ interpolateScalarsBeforeMapping: true, useLookupTableScalarRange: true });
    mapper.setLookupTable(this.colors);
    // Triangles lie a little back, so that lines show on them.
    mapper.setResolveCoincidentTopologyToPolygonOffset();
    mapper.setRelativeCoincidentTopologyPolygonOffsetParameters(1, 1);
    mapper.setRelativeCoincidentTopologyLineOffsetParameters(0, 0);
    const entry = { actor: vtkActor.newInstance(), layer: undefined };
    entry.actor.setMapper(mapper);
    this.renderer.addActor(entry.actor);
    this.drawn.set(name, entry);
    return entry;
  }

  private addVolume(): vtkVolume {
    const volume = vtkVolume.newInstance();
    volume.setMapper(vtkVolumeMapper.newInstance({ autoAdjustSampleDistances: false }));
    const [density, channels] = [vtkPiecewiseFunction.newInstance(), vtkColorTransferFunction.newInstance()];
    density.addPoint(0, 0);
    density.addPoint(255, 0.9);
    channels.addRGBPoint(0, 0, 0, 0);
    channels.addRGBPoint(255, 1, 1, 1);
    const look = volume.getProperty();
    look.setIndependentComponents(false);
    look.setInterpolationTypeToLinear();
    look.setScalarOpacity(0, density);
    look.setRGBTransferFunction(0, channels);
    this.renderer.addVolume(volume);
    return volume;
  }

  private applyCut(): void {
    const planes = keptSides(this.cut.planes, this.cut.clip, eyeDirection()).map(({ point, normal }, index) => {
      const plane = (this.clipping[index] ??= vtkPlane.newInstance());
      // A hair beyond the plane, so that a face that lies in it does not flicker against the slice.
      plane.setOrigin(point[0] + 2e-4 * normal[0], point[1] + 2e-4 * normal[1], point[2] + 2e-4 * normal[2]);
      plane.setNormal(...normal);
      return plane;
    });
    const clip = (mapper: vtkAbstractMapper, wanted: readonly vtkPlane[]): void => {
      const present = mapper.getClippingPlanes();
      if (present.length === wanted.length && wanted.every((plane, index) => plane === present[index])) return;
      mapper.removeAllClippingPlanes();
      for (const plane of wanted) mapper.addClippingPlane(plane);
      mapper.modified();
    };
    for (const { actor, layer } of this.drawn.values())
      clip(
        actor.getMapper()!,
        planes.filter((_, index) => layer?.uncutBy !== index && layer?.uncutBy !== 'none'),
      );
    if (this.volume) clip(this.volume.getMapper()!, planes);
  }

  private render(fineness: number): void {
    if (this.isLost) return;
    const { position, matrixWorld, zoom, far } = view.camera;
    const camera = this.renderer.getActiveCamera();
    camera.setPosition(...position.toArray());
    camera.setFocalPoint(...view.controls.target.toArray());
    camera.setViewUp(matrixWorld.elements[4], matrixWorld.elements[5], matrixWorld.elements[6]);
    camera.setParallelScale(1 / zoom);
    camera.setClippingRange(0.01, far);
    this.applyCut();
    this.canvas.setSize(Math.round(view.width * fineness), Math.round(view.height * fineness));
    this.renderer.updateLightsGeometryToFollowCamera();
    try {
      this.canvas.traverseAllPasses();
    } catch (error) {
      // The context may go in the middle of a frame.
      if (!this.isLost) throw error;
    }
  }

  private readonly draw = oncePerFrame(() => void (this.disposed || this.render(devicePixelRatio)));
}
