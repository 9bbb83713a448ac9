/** Gmsh .msh files as cells with the names of their physical groups. A group with no name goes by its number. */
import { refuse, type Origin } from '../model/refusal.ts';
import type { CellBlock, ImportedMesh } from './imported.ts';
import { parseMsh, type MshElementBlock } from './msh-parse.ts';

export function readMsh(bytes: Uint8Array, origin: Origin): ImportedMesh {
  const file = parseMsh(bytes, origin);
  const names = new Map(file.physicalNames.map(({ dimension, tag, name }) => [`${dimension} ${tag}`, name]));
  const blocks: CellBlock[] = [];
  for (const { shape, dimension, order, nodesPerCell, nodes, physicalTags } of joinRepeats(file.elementBlocks)) {
    if (shape === 'point' || nodes.length === 0) continue;
    if (order > 2) {
      refuse(origin, `The mesh has elements of order ${order}, and Greenfield reads orders 1 and 2. Save it with "gmsh -order 2".`);
    }
    const groups = new Set(physicalTags.map((tag) => names.get(`${dimension} ${tag}`) || String(tag)));
    blocks.push({ shape, nodesPerCell, nodes, groups: [...groups] });
  }
  if (blocks.length === 0) {
    refuse(
      origin,
      'The Gmsh file has no elements. Mesh the model before saving it, and put its surfaces or volumes in physical groups.',
    );
  }
  const format = `msh ${file.version}${file.binary ? ' (binary)' : ''}`;
  return { kind: 'mesh', format, unit: undefined, repairs: [], points: file.points, blocks };
}

/** Version 2 lists an entity's elements once for each physical group that it is in. */
function joinRepeats(blocks: readonly MshElementBlock[]): MshElementBlock[] {
  const joined: MshElementBlock[] = [];
  const seen = new Map<string, number>();
  for (const block of blocks) {
    const key = `${block.shape} ${block.entity} ${block.nodes.length} ${block.nodes.subarray(0, block.nodesPerCell).join()}`;
    const index = seen.get(key);
    if (index !== undefined && joined[index].nodes.every((node, at) => node === block.nodes[at])) {
      joined[index] = { ...block, physicalTags: [...joined[index].physicalTags, ...block.physicalTags] };
    } else {
      seen.set(key, joined.push(block) - 1);
    }
  }
  return joined;
}
