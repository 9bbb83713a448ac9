/** The geometry in three.js, with a colour for each face, and picking. It draws only when something changed. */
import * as three from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Preview } from '../../solver/model/messages.ts';
import { oncePerFrame, view } from '../view/camera.ts';
import { frameAround, inFrame } from '../view/frame.ts';
import { gather, shadingOf } from '../view/surface-shading.ts';

const PICK_PIXELS = 9;

export interface Appearance {
  readonly faceColors: readonly string[];
  readonly regionColors: readonly string[];
  readonly edges: boolean;
  readonly seeThrough: boolean;
}

function geometryOf(attributes: Record<string, Float32Array>): three.BufferGeometry {
  const geometry = new three.BufferGeometry();
  for (const [name, values] of Object.entries(attributes)) geometry.setAttribute(name, new three.BufferAttribute(values, 3));
  return geometry;
}

/** Gives each owner's colour to its run of `repeat` vertices. */
function spread(colors: readonly string[], owners: Uint32Array | Int32Array, repeat: number, target: Float32Array): void {
  const linear = colors.map((color) => new three.Color(color).toArray());
  for (let index = 0; index < target.length; index++) target[index] = linear[owners[Math.floor(index / (3 * repeat))]][index % 3];
}

export class ModelScene {
  private readonly renderer = new three.WebGLRenderer({ antialias: true, alpha: true });
  private readonly scene = new three.Scene();
  private readonly light = new three.DirectionalLight('white', 1.75);
  private readonly solid = new three.Mesh(
    new three.BufferGeometry(),
    new three.MeshLambertMaterial({
      vertexColors: true,
      side: three.DoubleSide,
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    }),
  );
  private readonly outline = new three.LineSegments(
    new three.BufferGeometry(),
    new three.LineBasicMaterial({ color: '#232a33' }),
  );
  private readonly fill = new three.Mesh(
    new three.BufferGeometry(),
    new three.MeshBasicMaterial({ vertexColors: true, side: three.DoubleSide, depthWrite: false }),
  );
  private readonly edges = new LineSegments2(new LineSegmentsGeometry(), new LineMaterial({ vertexColors: true, linewidth: 3 }));
  private readonly unsubscribe: () => void;
  private preview: Preview | undefined;
  /** Of each cell in turn, in the frame. */
  private corners: Float32Array = new Float32Array();
  private tree: MeshBVH | undefined;
  private disposed = false;

  constructor(container: HTMLElement) {
    container.append(this.renderer.domElement);
    this.edges.renderOrder = 1;
    this.scene.add(new three.AmbientLight('white', 1.8), this.light);
    this.unsubscribe = view.subscribe(this.draw);
  }

  show(preview: Preview | undefined): void {
    this.preview = preview;
    this.tree = undefined;
    for (const part of [this.solid, this.outline, this.fill, this.edges]) part.removeFromParent().geometry.dispose();
    this.draw();
    if (!preview) return;
    const { surface, fill } = preview;
    const frame = frameAround(preview.box);
    const positions = inFrame(frame, surface.points);
    this.corners = gather(positions, surface.cells, 3);
    if (fill) {
      this.fill.geometry = geometryOf({ position: inFrame(frame, fill.points), color: new Float32Array(fill.points.length) });
      this.fill.geometry.setIndex(new three.BufferAttribute(fill.cells, 1));
      this.edges.geometry = new LineSegmentsGeometry()
        .setPositions(this.corners)
        .setColors(new Float32Array(this.corners.length));
      this.scene.add(this.fill, this.edges);
    } else {
      const { normals, outline } = shadingOf(surface, positions);
      this.solid.geometry = geometryOf({ position: this.corners, normal: normals, color: new Float32Array(normals.length) });
      this.outline.geometry = geometryOf({ position: gather(positions, outline, 3) });
      this.scene.add(this.solid, this.outline);
    }
  }

  paint({ faceColors, regionColors, edges, seeThrough }: Appearance): void {
    if (!this.preview) return;
    const { surface, fill } = this.preview;
    const colors = fill ? this.edges.geometry.attributes.instanceColorStart : this.solid.geometry.attributes.color;
    spread(faceColors, surface.faces, surface.cornersPerCell, colors.array as Float32Array);
    colors.needsUpdate = true;
    if (fill) {
      spread(regionColors, fill.regions, 1, this.fill.geometry.attributes.color.array as Float32Array);
      this.fill.geometry.attributes.color.needsUpdate = true;
    }
    this.outline.visible = edges;
    if (this.solid.material.transparent !== seeThrough) {
      this.solid.material.setValues({ transparent: seeThrough, opacity: seeThrough ? 0.4 : 1, depthWrite: !seeThrough });
      this.solid.material.needsUpdate = true;
    }
    this.draw();
  }

  /** The faces under a pixel of the viewport, nearest first. */
  facesAt(x: number, y: number): number[] {
    if (!this.preview) return [];
    const caster = new three.Raycaster();
    caster.setFromCamera(new three.Vector2((2 * x) / view.width - 1, 1 - (2 * y) / view.height), view.camera);
    const { faces } = this.preview.surface;
    if (this.preview.fill) return this.segmentsNear(caster.ray.origin.setZ(0)).map((segment) => faces[segment]);
    this.tree ??= new MeshBVH(this.solid.geometry, { indirect: true });
    const hits = this.tree.raycast(caster.ray, three.DoubleSide).toSorted((a, b) => a.distance - b.distance);
    return [...new Set(hits.map(({ faceIndex }) => faces[faceIndex!]))];
  }

  dispose(): void {
    this.disposed = true;
    this.unsubscribe();
    this.show(undefined);
    this.renderer.dispose();
    this.renderer.forceContextLoss();
    this.renderer.domElement.remove();
  }

  private segmentsNear(point: three.Vector3): number[] {
    const line = new three.Line3();
    const foot = new three.Vector3();
    let nearest: number[] = [];
    let least = PICK_PIXELS / view.pixelsPerUnit;
    for (let segment = 0; 6 * segment < this.corners.length; segment++) {
      line.start.fromArray(this.corners, 6 * segment);
      line.end.fromArray(this.corners, 6 * segment + 3);
      const distance = line.closestPointToPoint(point, true, foot).distanceTo(point);
      if (distance < least) [least, nearest] = [distance, [segment]];
    }
    return nearest;
  }

  private readonly draw = oncePerFrame(() => {
    if (this.disposed) return;
    const { renderer } = this;
    const size = renderer.getSize(new three.Vector2());
    if (size.x !== view.width || size.y !== view.height || renderer.getPixelRatio() !== devicePixelRatio) {
      renderer.setDrawingBufferSize(view.width, view.height, devicePixelRatio);
    }
    // From over the viewer's left shoulder, so that the three visible sides of a box differ.
    this.light.position.set(-0.2, 0.55, 1).applyQuaternion(view.camera.quaternion);
    renderer.render(this.scene, view.camera);
  });
}
