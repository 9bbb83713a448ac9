/** Extruded and revolved profiles, and discs, as flat faces with exact curves that Gmsh then sweeps. */
import { bezierText, BrepWriter, type CurveText, ellipseText, lineText } from '../../formats/brep-writer.ts';
import type { PlanePoint } from '../../formats/imported.ts';
import type { Box, Shape, Vector } from '../../model/model.ts';
import { refuse } from '../../model/refusal.ts';
import { lobattoNodes } from '../../numerics/polynomials.ts';
import { addScaled, between, boxAround, boxDiagonal, boxOf, distance, scale, subtract } from '../../numerics/vector.ts';
import { compose, move, moveBack, movedBox, turn, type Motion } from '../placement.ts';
import { distance as planeDistance } from '../planar/plane.ts';
import type { ProfilePart, ProfilePiece } from '../planar/profile.ts';
import { BoxTree, grown } from '../spatial/box-tree.ts';
import { type Leaf, type Mark } from './plan.ts';
import { named, numbers, type Script, type Shapes, type Workspace } from './script.ts';

const DEGREE = 12;

const lifted = ([x, y]: PlanePoint): Vector => [x, y, 0];

/** The Bezier points of the polynomial through a curve at Chebyshev's extrema, by Newton's form. */
function interpolatingPoles(at: (t: number) => PlanePoint): Vector[] {
  const nodes = lobattoNodes(DEGREE + 1);
  const differences = nodes.map((node) => lifted(at(node)));
  for (let order = 1; order <= DEGREE; order++) {
    for (let node = DEGREE; node >= order; node--) {
      differences[node] = scale(subtract(differences[node], differences[node - 1]), 1 / (nodes[node] - nodes[node - order]));
    }
  }
  let poles = [differences[DEGREE]];
  for (let node = DEGREE - 1; node >= 0; node--) {
    // Multiplies by t - node = (1 - node) t - node (1 - t), and adds the next difference.
    const lower = poles;
    poles = [...lower, lower[0]].map((pole, index) => {
      const share = index / lower.length;
      return addScaled(
        addScaled(differences[node], lower[Math.max(0, index - 1)], share * (1 - nodes[node])),
        pole,
        (share - 1) * nodes[node],
      );
    });
  }
  return [lifted(at(0)), ...poles.slice(1, -1), lifted(at(1))];
}

function fitErrorOf({ at }: ProfilePiece): number {
  const poles = interpolatingPoles(at);
  const errors = [0.04, 0.2, 0.44, 0.56, 0.8, 0.96].map((t) => {
    let row = poles;
    while (row.length > 1) row = row.slice(1).map((pole, index) => between(row[index], pole, t));
    return distance(row[0], lifted(at(t)));
  });
  return Math.max(...errors);
}

function curveOf(piece: ProfilePiece, motion: Motion, workspace: Workspace): CurveText {
  const placed = (point: Vector): Vector => workspace.inward(move(motion, point));
  if (piece.type === 'line') return lineText(placed(lifted(piece.from)), placed(lifted(piece.to)));
  if (piece.type === 'curve') return bezierText(interpolatingPoles(piece.at).map(placed));
  if (piece.type === 'spline') return bezierText(piece.controlPoints.map(lifted).map(placed), piece.weights);
  const [radii, [x, y]] =
    piece.type === 'arc'
      ? [
          [piece.radius, piece.radius],
          [1, 0],
        ]
      : [piece.radii, piece.majorAxis];
  const [start, end] = [piece.from, piece.to].map((point) => {
    const [dx, dy] = [point[0] - piece.center[0], point[1] - piece.center[1]];
    return Math.atan2((x * dy - y * dx) / radii[1], (x * dx + y * dy) / radii[0]);
  });
  const sweep = Math.atan2(Math.sin(end - start), Math.cos(end - start));
  const sign = Math.sign(sweep);
  const first = (sign * start + 2 * Math.PI) % (2 * Math.PI);
  const [major, minor] = [turn(motion, [x, y, 0]), turn(motion, [-sign * y, sign * x, 0])];
  return ellipseText(
    placed(lifted(piece.center)),
    major,
    minor,
    radii.map((radius) => radius / workspace.unit),
    first,
    first + sign * sweep,
  );
}

/** The profile in the xy plane of a motion. */
function profileText(parts: readonly ProfilePart[], motion: Motion, workspace: Workspace, tolerance: number): string {
  const writer = new BrepWriter(tolerance / workspace.unit);
  const placed = (point: PlanePoint): Vector => workspace.inward(move(motion, lifted(point)));
  const faces = parts.map(({ outer, holes }) => {
    const loops = [outer, ...holes].map((loop) => {
      const vertices = loop.map(({ from }) => writer.vertex(placed(from)));
      return loop.map((piece, index) =>
        writer.edge(curveOf(piece, motion, workspace), vertices[index], vertices[(index + 1) % loop.length]),
      );
    });
    return writer.face(placed(outer[0].from), motion.axes[0], motion.axes[1], loops);
  });
  return writer.text(faces);
}

function distanceTo({ at }: ProfilePiece, point: PlanePoint): number {
  const away = (t: number): number => planeDistance(at(Math.min(1, Math.max(0, t))), point);
  let best = 0.5;
  for (let step = 1 / 8; step > 1e-13; step /= 4) {
    const from = best;
    for (let move = -4; move <= 4; move++) if (away(from + move * step) < away(best)) best = from + move * step;
  }
  return away(best);
}

interface Survey {
  readonly box: Box;
  /** The most by which the pieces that Gmsh is given miss the profile, or their own ends. */
  readonly deviation: number;
  readonly markAt: (point: PlanePoint, tolerance: number) => Mark | undefined;
}

function survey(parts: readonly ProfilePart[]): Survey {
  const pieces = parts.flatMap(({ outer, holes }) => [outer, ...holes]).flat();
  const boxes = pieces.map(({ at }) => boxOf(Array.from({ length: 33 }, (_, step) => lifted(at(step / 32)))));
  const tree = new BoxTree(boxes.map((box) => grown(box, 0.1 * boxDiagonal(box))));
  const missOf = (piece: ProfilePiece): number => {
    if (piece.type !== 'arc') return piece.type === 'curve' ? fitErrorOf(piece) : 0;
    return Math.max(...[piece.from, piece.to].map((end) => Math.abs(planeDistance(end, piece.center) - piece.radius)));
  };
  const markAt: Survey['markAt'] = (point, tolerance) => {
    const near = tree.near({ min: lifted(point), max: lifted(point) }, tolerance).map((index) => pieces[index]);
    const piece = near.find((candidate) => distanceTo(candidate, point) <= tolerance);
    return piece && { patch: piece.edge, groups: piece.groups };
  };
  return { box: boxAround(boxes), deviation: pieces.reduce((most, piece) => Math.max(most, missOf(piece)), 0), markAt };
}

export function extrusionLeaf(parts: readonly ProfilePart[], height: number, motion: Motion): Leaf {
  const { box, deviation, markAt } = survey(parts);
  return {
    sheet: false,
    box: movedBox({ min: box.min, max: [box.max[0], box.max[1], height] }, motion),
    deviation,
    write(script: Script): Shapes {
      const faces = script.read('Surface', profileText(parts, motion, script.workspace, 2 * deviation));
      return script.added(`Extrude {${numbers(...scale(motion.axes[2], height / script.workspace.unit))}} { ${named(faces)} }`);
    },
    markAt(point: Vector, tolerance: number): Mark | undefined {
      const [x, y, z] = moveBack(motion, point);
      return Math.abs(z - height / 2) < Math.abs(height / 2) ? markAt([x, y], tolerance) : undefined;
    },
  };
}

export function revolutionLeaf(shape: Shape, parts: readonly ProfilePart[], motion: Motion): Leaf {
  const { box, deviation, markAt } = survey(parts);
  if (box.min[0] < -1e-9 * boxDiagonal(box)) {
    const cause = `The profile reaches x = ${Number(box.min[0].toPrecision(4))} m, past the axis that it turns about.`;
    refuse(shape.origin, `${cause} Keep it in x >= 0, for example by an intersection with a rectangle.`);
  }
  return {
    sheet: false,
    box: movedBox({ min: [-box.max[0], -box.max[0], box.min[1]], max: [box.max[0], box.max[0], box.max[1]] }, motion),
    deviation,
    write(script: Script): Shapes {
      const upright = compose(script.twisted(motion), {
        axes: [
          [1, 0, 0],
          [0, 0, 1],
          [0, -1, 0],
        ],
        offset: [0, 0, 0],
      });
      const faces = script.read('Surface', profileText(parts, upright, script.workspace, 2 * deviation));
      const onAxis = script.workspace.inward(move(motion, [0, 0, box.min[1]]));
      const solids = script.added(`Extrude {{${numbers(...motion.axes[2])}}, {${numbers(...onAxis)}}, 2 * Pi} { ${named(faces)} }`);
      script.lines.push(`Delete { ${named(faces)} }`);
      return solids;
    },
    markAt(point: Vector, tolerance: number): Mark | undefined {
      const [x, y, z] = moveBack(motion, point);
      return markAt([Math.hypot(x, y), z], tolerance);
    },
  };
}

/** In the xy plane of a motion, about its origin. */
export function discLeaf(radius: number, motion: Motion): Leaf {
  return {
    sheet: true,
    box: movedBox({ min: [-radius, -radius, 0], max: [radius, radius, 0] }, motion),
    write(script: Script): Shapes {
      const [writer, [x, y]] = [new BrepWriter(0), motion.axes];
      const [center, size] = [script.workspace.inward(motion.offset), radius / script.workspace.unit];
      const start = writer.vertex(addScaled(center, x, size));
      const rim = writer.edge(ellipseText(center, x, y, [size, size], 0, 2 * Math.PI), start, start);
      return script.read('Surface', writer.text([writer.face(center, x, y, [[rim]])]));
    },
  };
}
