/** VTK's XML unstructured grid. Each array is base64 of its length in bytes (64 bits) and its little-endian values. */
import type { Dataset, SurfaceDataset } from '../../model/results.ts';
import { escapeMarkup } from './markup.ts';

const VTK_CELL_TYPES = { 2: 3, 3: 5 } as const;

type Values = Float64Array | Int32Array | Uint8Array;
const TYPE_NAMES: Readonly<Record<number, string>> = { 8: 'Float64', 4: 'Int32', 1: 'UInt8' };

function dataArray(name: string, values: Values, components: number = 1, unit: string = ''): string {
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(values.byteLength));
  const data = Buffer.concat([length, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]).toString('base64');
  const label = unit && `<InformationKey name="UNITS_LABEL" location="vtkDataArray">${escapeMarkup(unit)}</InformationKey>`;
  const attributes = `type="${TYPE_NAMES[values.BYTES_PER_ELEMENT]}" Name="${escapeMarkup(name)}" NumberOfComponents="${components}"`;
  return `<DataArray ${attributes} format="binary">\n${data}\n${label}</DataArray>`;
}

/** Lengths are in metres and fields in SI. A surface also gives each cell's face and the regions on its two sides. */
export function vtuOf(dataset: Dataset | SurfaceDataset): string {
  const { points, cells, cornersPerCell, fields } = dataset;
  const count = cells.length / cornersPerCell;
  const scalar = fields.find(({ components }) => components === 1);
  const cellData =
    'faces' in dataset ? { face: dataset.faces, frontRegion: dataset.frontRegions, backRegion: dataset.backRegions } : {};
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    '<UnstructuredGrid>',
    `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${count}">`,
    scalar ? `<PointData Scalars="${escapeMarkup(scalar.name)}">` : '<PointData>',
    ...fields.map(({ name, values, components, unit }) => dataArray(name, values, components, unit)),
    '</PointData>',
    '<CellData>',
    ...Object.entries<Int32Array | Uint32Array | undefined>(cellData).map(([name, values]) =>
      dataArray(name, new Int32Array(values!)),
    ),
    '</CellData>',
    `<Points>\n${dataArray('Points', points, 3)}\n</Points>`,
    '<Cells>',
    dataArray('connectivity', new Int32Array(cells)),
    dataArray(
      'offsets',
      Int32Array.from({ length: count }, (_, cell) => (cell + 1) * cornersPerCell),
    ),
    dataArray('types', new Uint8Array(count).fill(VTK_CELL_TYPES[cornersPerCell])),
    '</Cells>',
    '</Piece>',
    '</UnstructuredGrid>',
    '</VTKFile>\n',
  ].join('\n');
}
