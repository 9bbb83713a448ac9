/** Writes surface meshes as binary STL, and as Gmsh's text format 4.1. */
import { pointAt } from '../model/datasets.ts';
import { groupBy, range } from '../numerics/arrays.ts';
import { boxOf, cross, length, normalize, subtract } from '../numerics/vector.ts';
import type { CellBlock, ImportedMesh } from './imported.ts';
import { MSH_ELEMENT_TYPES } from './msh-types.ts';

export type WrittenMesh = Pick<ImportedMesh, 'points' | 'blocks'>;

/** `corners` lists three points for each triangle. */
export function writeStl(points: Float64Array, corners: Uint32Array): Uint8Array {
  const bytes = Buffer.alloc(84 + (50 * corners.length) / 3);
  bytes.write('Greenfield surface mesh'.padEnd(80), 'latin1');
  bytes.writeUInt32LE(corners.length / 3, 80);
  for (let triangle = 0; 3 * triangle < corners.length; triangle++) {
    const [a, b, c] = range(3).map((corner) => pointAt(points, corners[3 * triangle + corner]));
    const normal = cross(subtract(b, a), subtract(c, a));
    [length(normal) > 0 ? normalize(normal) : normal, a, b, c].forEach((vector, place) =>
      vector.forEach((value, axis) => bytes.writeFloatLE(value, 84 + 50 * triangle + 12 * place + 4 * axis)),
    );
  }
  return bytes;
}

const typeOf = (block: CellBlock): number =>
  [...MSH_ELEMENT_TYPES].find(([, { shape, nodesPerCell }]) => shape === block.shape && nodesPerCell === block.nodesPerCell)![0];

/** Gmsh's names have no escapes, and at most 127 characters. */
const nameIn = (name: string): string => `"${name.replace(/["\p{Cc}\u2028\u2029]/gu, "'").slice(0, 127)}"`;

/** The blocks are all of lines, or all of surface cells. Those with the same names are one entity, and each name a physical group. */
export function writeMsh({ points, blocks }: WrittenMesh): Uint8Array {
  const dimension = blocks[0].shape === 'line' ? 1 : 2;
  const names = [...new Set(blocks.flatMap(({ groups }) => groups))];
  const entities = [...groupBy(blocks, ({ groups }) => JSON.stringify(groups)).values()];
  const nodes = range(points.length / 3);
  const { min, max } = boxOf(nodes.map((node) => pointAt(points, node)));
  let count = 0;
  const elements = entities.flatMap((own, entity) =>
    own.flatMap((block) => {
      const { nodesPerCell: width } = block;
      const cells = range(block.nodes.length / width);
      return [
        `${dimension} ${entity + 1} ${typeOf(block)} ${cells.length}`,
        ...cells.map(
          (cell) =>
            `${++count} ${block.nodes
              .slice(cell * width, (cell + 1) * width)
              .map((node) => node + 1)
              .join(' ')}`,
        ),
      ];
    }),
  );
  const sections = {
    MeshFormat: ['4.1 0 8'],
    ...(names.length > 0 && {
      PhysicalNames: [names.length, ...names.map((name, tag) => `${dimension} ${tag + 1} ${nameIn(name)}`)],
    }),
    Entities: [
      dimension === 1 ? `0 ${entities.length} 0 0` : `0 0 ${entities.length} 0`,
      ...entities.map(([{ groups }], entity) =>
        [entity + 1, ...min, ...max, groups.length, ...groups.map((name) => names.indexOf(name) + 1), 0].join(' '),
      ),
    ],
    Nodes: [
      `1 ${nodes.length} 1 ${nodes.length}`,
      `${dimension} 1 0 ${nodes.length}`,
      ...nodes.map((node) => node + 1),
      ...nodes.map((node) => pointAt(points, node).join(' ')),
    ],
    Elements: [`${blocks.length} ${count} 1 ${count}`, ...elements],
  };
  return Buffer.from(
    Object.entries(sections)
      .map(([name, lines]) => `$${name}\n${lines.join('\n')}\n$End${name}\n`)
      .join(''),
  );
}
