import { expect, test } from 'vitest';
import { readDxf } from './dxf.ts';

const origin = { path: [], place: 'part.dxf' };
const section = (name, ...pairs) => [0, 'SECTION', 2, name, ...pairs, 0, 'ENDSEC'];
const textOf = (...pairs) => [...pairs, 0, 'EOF', ''].join('\n');
const read = (...pairs) => readDxf(Buffer.from(textOf(...pairs), 'latin1'), origin);
const circle = (layer, x, y, radius) => [0, 'CIRCLE', 8, layer, 10, x, 20, y, 40, radius];
const block = (name, ...pairs) => [0, 'BLOCK', 2, name, 10, 1, 20, 0, ...pairs, 0, 'ENDBLK'];
const close = (...values) => values.map((value) => expect.closeTo(value, 12));

test('units, layers, and what is ignored', () => {
  const drawing = read(
    ...section('HEADER', 9, '$INSUNITS', 70, 1),
    ...section('TABLES', 0, 'LAYER', 2, 'Cut', 62, 7, 0, 'LAYER', 2, 'Old', 62, -7),
    ...section(
      'ENTITIES',
      ...circle('CUT', 0, 0, 1),
      ...circle('Old', 0, 0, 2),
      ...circle('Cut', 0, 0, 3),
      67,
      1,
      0,
      'TEXT',
      1,
      '',
    ),
  );
  expect(drawing.unit).toEqual({ symbol: 'in', metres: 0.0254 });
  expect(drawing.strokes.map(({ group }) => group)).toEqual(['Cut']);
  expect(drawing.repairs.join()).toMatch(/1 TEXT.*"Old"/);
});

test('an extrusion direction of -z mirrors x', () => {
  const [{ stroke }] = read(...section('ENTITIES', 0, 'ARC', 10, 5, 20, 1, 40, 2, 50, 270, 51, 0, 230, -1)).strokes;
  expect(stroke).toMatchObject({
    center: close(-5, 1),
    first: close(-2, 0),
    second: close(0, 2),
    end: expect.closeTo(2 * Math.PI, 12),
  });
});

test('nested blocks are scaled, mirrored, turned and arrayed, and layer 0 takes the layer of its insert', () => {
  const { strokes } = read(
    ...section(
      'BLOCKS',
      ...block('hole', ...circle('0', 2, 0, 1)),
      ...block('Pair', 0, 'INSERT', 2, 'HOLE', 10, 1, 20, 0, 41, -2, 70, 2, 44, 10),
    ),
    ...section('ENTITIES', 0, 'INSERT', 8, '__proto__', 2, 'pair', 10, 100, 20, 0, 50, 90),
  );
  expect(strokes).toMatchObject(
    [-2, 8].map((y) => ({ group: '__proto__', stroke: { center: close(100, y), first: close(0, -2), second: close(-1, 0) } })),
  );
});

test('line endings, a byte order mark, decimal commas and binary files give the same strokes', () => {
  const pairs = section('ENTITIES', ...circle('A', 1.5, 2, 3));
  const expected = [
    { group: 'A', stroke: { type: 'arc', center: [1.5, 2], first: [3, 0], second: [0, 3], start: 0, end: 2 * Math.PI } },
  ];
  const text = textOf(...pairs);
  const binary = (wide) => {
    const chunks = [...pairs, 0, 'EOF'].map((value, index) => {
      if (index % 2 === 0) return Buffer.from(wide ? [value, 0] : [value]);
      return typeof value === 'string' ? Buffer.from(`${value}\0`) : Buffer.from(Float64Array.of(value).buffer);
    });
    return Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...chunks]);
  };
  const variants = [
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
    text.replaceAll('\n', '\r'),
    text.replace('1.5', '1,5'),
    binary(true),
    binary(false),
  ];
  for (const variant of variants) expect(readDxf(Buffer.from(variant), origin).strokes).toEqual(expected);
});

test('names in a code page, in UTF-8 and with escapes', () => {
  const names = ['\xd1\xeb\xee\xe9', 'voil\xc3\xa0', '\\U+00C4'];
  const { strokes } = read(
    ...section('HEADER', 9, '$DWGCODEPAGE', 3, 'ANSI_1251'),
    ...section('ENTITIES', ...names.flatMap((name) => circle(name, 0, 0, 1))),
  );
  expect(strokes.map(({ group }) => group)).toEqual(['Слой', 'voilà', 'Ä']);
});

test.each([
  [section('ENTITIES', ...circle('A', 0, 'abc', 1)), /CIRCLE at line 12 .* "abc" where a number belongs/],
  [[0, 'SECTION', 2, 'ENTITIES', ...circle('A', 0, 0, 1)], /cut short/],
  [section('ENTITIES', 0, '3DSOLID'), /only 1 3DSOLID.*STEP/],
  [[...section('BLOCKS', ...block('A', 0, 'INSERT', 2, 'A')), ...section('ENTITIES', 0, 'INSERT', 2, 'A')], /inside itself/],
  [[...section('BLOCKS', ...block('A')), ...section('ENTITIES', 0, 'INSERT', 2, 'A', 70, 30000, 71, 30000)], /passes the limit/],
  [section('ENTITIES', 0, 'SPLINE', 71, 1, 40, 0, 10, 0, 20, 0, 10, 1, 20, 1), /1 knots/],
])('refusal %#', (pairs, message) => expect(() => read(...pairs)).toThrow(message));
