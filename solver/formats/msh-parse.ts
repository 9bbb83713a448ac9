/** The sections of a Gmsh .msh file (2.2 and 4.1, text and binary, either byte order) as they stand in it. */
import type { Origin } from '../model/refusal.ts';
import { MESH_ITEM_LIMIT } from './cell-list.ts';
import { MshCursor } from './msh-cursor.ts';
import { MSH_ELEMENT_TYPES, type MshElementType } from './msh-types.ts';

export interface MshEntity {
  readonly dimension: number;
  readonly tag: number;
  readonly physicalTags: readonly number[];
  /** Tags of the entities one dimension down that bound it, negative where reversed. */
  readonly boundary: readonly number[];
}

/** Successive nodes that lie on one entity. */
export interface MshNodeBlock {
  readonly dimension: number;
  readonly entity: number;
  /** The index of its first node in `MshFile.points`. */
  readonly first: number;
  readonly count: number;
  /** `dimension` numbers a node (u; u, v; ...), or none where the file is not parametric. */
  readonly parameters: readonly number[];
}

export interface MshElementBlock extends MshElementType {
  readonly entity: number;
  readonly physicalTags: readonly number[];
  /** Indices into `MshFile.points`, in Gmsh's order. */
  readonly nodes: Uint32Array;
}

export interface MshFile {
  readonly version: string;
  readonly binary: boolean;
  readonly physicalNames: readonly { readonly dimension: number; readonly tag: number; readonly name: string }[];
  /** Empty in version 2. */
  readonly entities: readonly MshEntity[];
  /** x, y, z of each node. */
  readonly points: Float64Array;
  readonly nodeBlocks: readonly MshNodeBlock[];
  readonly elementBlocks: readonly MshElementBlock[];
}

interface Nodes {
  readonly indexOfTag: Map<number, number>;
  readonly coordinates: number[];
  readonly blocks: MshNodeBlock[];
}

/** Elements whose nodes are still tags, since $Nodes need not come first. */
interface TaggedBlock {
  readonly type: MshElementType;
  readonly entity: number;
  readonly physicalTags: readonly number[] | undefined;
  readonly tags: number[];
}

export function parseMsh(bytes: Uint8Array, origin: Origin): MshFile {
  const cursor = new MshCursor(bytes, origin);
  const nodes: Nodes = { indexOfTag: new Map(), coordinates: [], blocks: [] };
  let version = '';
  let physicalNames: MshFile['physicalNames'] = [];
  let entities: MshEntity[] = [];
  let tagged: TaggedBlock[] = [];
  for (let word = cursor.word(); word !== ''; word = cursor.word()) {
    if (!word.startsWith('$')) continue;
    cursor.section = word;
    cursor.restOfLine();
    const old = version.startsWith('2');
    if (word === '$MeshFormat') version = readFormat(cursor);
    else if (version && word === '$PhysicalNames') physicalNames = physicalNames.concat(readNames(cursor));
    else if (version && word === '$Entities') entities = entities.concat(readEntities(cursor, false));
    else if (version && word === '$PartitionedEntities') entities = entities.concat(readEntities(cursor, true));
    else if (version && (word === '$Nodes' || word === '$ParametricNodes')) (old ? readNodes2 : readNodes4)(cursor, nodes);
    else if (version && word === '$Elements') tagged = tagged.concat((old ? readElements2 : readElements4)(cursor));
    else {
      cursor.skipSection();
      continue;
    }
    cursor.endSection();
  }
  cursor.section = '';
  if (!version) cursor.fail('no $MeshFormat has been found', 'Save the mesh from Gmsh in version 4.1 or 2.2.');
  const physicalTagsOf = new Map(entities.map((entity) => [`${entity.dimension} ${entity.tag}`, entity.physicalTags]));
  const indexOf = (tag: number): number =>
    nodes.indexOfTag.get(tag) ?? cursor.fail(`node ${tag}, which an element uses, is missing`);
  const elementBlocks = tagged.map(({ type, entity, physicalTags, tags }) => ({
    ...type,
    entity,
    physicalTags: physicalTags ?? physicalTagsOf.get(`${type.dimension} ${entity}`) ?? [],
    nodes: new Uint32Array(tags.map(indexOf)),
  }));
  const points = new Float64Array(nodes.coordinates);
  return { version, binary: cursor.binary, physicalNames, entities, points, nodeBlocks: nodes.blocks, elementBlocks };
}

function readFormat(cursor: MshCursor): string {
  const version = cursor.textNumber();
  if (version !== 4.1 && Math.floor(version) !== 2) {
    cursor.fail(`the version is ${version}, which Greenfield does not read`, 'Save the mesh from Gmsh in version 4.1 or 2.2.');
  }
  const binary = cursor.textNumber() === 1;
  cursor.sizeBytes = cursor.textNumber();
  if (binary) {
    if (cursor.sizeBytes !== 8 && (cursor.sizeBytes !== 4 || version < 4))
      cursor.fail(`the data size is ${cursor.sizeBytes}, not 8`);
    cursor.restOfLine();
    cursor.binary = true;
    const one = cursor.integer();
    if (one !== 1 && one !== 1 << 24) cursor.fail('the mark of the byte order is damaged');
    cursor.littleEndian = one === 1;
  }
  return String(version);
}

function readNames(cursor: MshCursor): MshFile['physicalNames'] {
  return Array.from({ length: cursor.checkCount(cursor.textNumber(), 1) }, () => ({
    dimension: cursor.textNumber(),
    tag: cursor.textNumber(),
    name: cursor.restOfLine().replace(/^"(.*)"$/s, '$1'),
  }));
}

function readIntegers(cursor: MshCursor, each = 1): number[] {
  return Array.from({ length: each * cursor.checkCount(cursor.size(), each) }, () => cursor.integer());
}

function readEntities(cursor: MshCursor, partitioned: boolean): MshEntity[] {
  if (partitioned) {
    cursor.size();
    readIntegers(cursor, 2); // ghost entities
  }
  const counts = [0, 1, 2, 3].map(() => cursor.checkCount(cursor.size(), 5));
  return counts.flatMap((count, dimension) =>
    Array.from({ length: count }, () => {
      const tag = cursor.integer();
      const parentDimension = partitioned ? cursor.integer() : dimension;
      if (partitioned) {
        cursor.integer();
        readIntegers(cursor);
      }
      cursor.skipReals(dimension === 0 ? 3 : 6);
      const physicalTags = readIntegers(cursor).map(Math.abs);
      const boundary = dimension === 0 ? [] : readIntegers(cursor);
      // A cut between partitions carries the tags of the entity that it cuts.
      return { dimension, tag, physicalTags: parentDimension === dimension ? physicalTags : [], boundary };
    }),
  );
}

function checkTotal(cursor: MshCursor, count: number, numbersEach: number): number {
  cursor.checkCount(count, numbersEach);
  if (count > MESH_ITEM_LIMIT) {
    cursor.fail(`a count of ${count} is past the limit of ${MESH_ITEM_LIMIT}`, 'Save a coarser mesh, or only its surface.');
  }
  return count;
}

function addTag(cursor: MshCursor, nodes: Nodes, tag: number): void {
  if (nodes.indexOfTag.has(tag)) cursor.fail(`node ${tag} is given twice`);
  nodes.indexOfTag.set(tag, nodes.indexOfTag.size);
}

/** The count that opens a section of version 2 is a line of text, in binary files too. */
function readTotal2(cursor: MshCursor, numbersEach: number): number {
  const count = cursor.textNumber();
  if (cursor.binary) cursor.restOfLine();
  return checkTotal(cursor, count, numbersEach);
}

function readNodes2(cursor: MshCursor, nodes: Nodes): void {
  for (let left = readTotal2(cursor, 4); left > 0; left--) {
    addTag(cursor, nodes, cursor.integer());
    nodes.coordinates.push(cursor.real(), cursor.real(), cursor.real());
    if (cursor.section !== '$ParametricNodes') continue;
    const [dimension, entity] = [cursor.integer(), cursor.integer()];
    const parameters = Array.from({ length: dimension === 1 || dimension === 2 ? dimension : 0 }, () => cursor.real());
    nodes.blocks.push({ dimension, entity, first: nodes.indexOfTag.size - 1, count: 1, parameters });
  }
}

/** Reads the head of a section of version 4, then its blocks; `readBlock` gets the four numbers that open each. */
function readBlocks4(cursor: MshCursor, readBlock: (dimension: number, entity: number, kind: number, count: number) => void): void {
  const blockCount = cursor.checkCount(cursor.size(), 4);
  let left = checkTotal(cursor, cursor.size(), 2);
  cursor.size();
  cursor.size();
  for (let block = 0; block < blockCount; block++) {
    const [dimension, entity, kind] = [cursor.integer(), cursor.integer(), cursor.integer()];
    const count = cursor.checkCount(cursor.size(), 2);
    left -= count;
    if (left < 0 || dimension < 0 || dimension > 3) cursor.fail('the head of a block does not agree with that of its section');
    readBlock(dimension, entity, kind, count);
  }
}

function readNodes4(cursor: MshCursor, nodes: Nodes): void {
  readBlocks4(cursor, (dimension, entity, parametric, count) => {
    const parameters: number[] = [];
    nodes.blocks.push({ dimension, entity, first: nodes.indexOfTag.size, count, parameters });
    for (let node = 0; node < count; node++) addTag(cursor, nodes, cursor.size());
    for (let node = 0; node < count; node++) {
      nodes.coordinates.push(cursor.real(), cursor.real(), cursor.real());
      for (let axis = 0; parametric && axis < dimension; axis++) parameters.push(cursor.real());
    }
  });
}

function typeOf(cursor: MshCursor, number: number): MshElementType {
  const type = MSH_ELEMENT_TYPES.get(number);
  return type ?? cursor.fail(`elements are of type ${number}, which Greenfield does not read`, 'Save a mesh of order 1 or 2.');
}

function readElements2(cursor: MshCursor): TaggedBlock[] {
  const blocks = new Map<string, TaggedBlock>();
  const readElement = (number: number, tagCount: number): void => {
    const type = typeOf(cursor, number);
    const [physical = 0, entity = 0] = Array.from({ length: cursor.checkCount(tagCount, 1) }, () => cursor.integer());
    const key = `${number} ${entity} ${physical}`;
    const block = blocks.get(key) ?? { type, entity, physicalTags: physical ? [Math.abs(physical)] : [], tags: [] };
    blocks.set(key, block);
    for (let node = 0; node < type.nodesPerCell; node++) block.tags.push(cursor.integer());
  };
  for (let left = readTotal2(cursor, 2); left > 0;) {
    // Text: number, type, tag count. Binary: type, count of a run, tag count; then each element's number.
    const [first, second, tagCount] = [cursor.integer(), cursor.integer(), cursor.integer()];
    const run = cursor.binary ? second : 1;
    if (run < 1 || run > left) cursor.fail(`a run of ${run} elements does not agree with the count of the section`);
    for (let element = 0; element < run; element++) {
      if (cursor.binary) cursor.integer();
      readElement(cursor.binary ? first : second, tagCount);
    }
    left -= run;
  }
  return [...blocks.values()];
}

function readElements4(cursor: MshCursor): TaggedBlock[] {
  const blocks: TaggedBlock[] = [];
  readBlocks4(cursor, (_dimension, entity, number, count) => {
    const block: TaggedBlock = { type: typeOf(cursor, number), entity, physicalTags: undefined, tags: [] };
    for (let element = 0; element < count; element++) {
      cursor.size();
      for (let node = 0; node < block.type.nodesPerCell; node++) block.tags.push(cursor.size());
    }
    blocks.push(block);
  });
  return blocks;
}
