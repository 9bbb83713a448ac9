/**
 * What a study's result was solved from, as a short text. Saved projects hold these, so what goes into one must not change
 * between releases. Probes, other studies, unused materials, properties and parameters, and the order of keys are not in it.
 */
import { FormulaFault, tokensOf } from './formula/tokens.ts';
import { mentionsIn, referenceOf, rewritten } from './outputs/paths.ts';
import { isRecord, valueAt } from './places.ts';
import type { Project, ProjectBody } from './project.ts';
import { materialsNamedBy } from './resolve/bodies.ts';
import { ELASTIC_KEYS, STUDY_PROPERTIES } from './resolve/materials.ts';
import { DEFAULT_TOLERANCE } from './schema/studies.ts';

/** 128 bits from four multiply-and-rotate lanes. It tells edits apart, and is no defence against forgery. */
function hashOf(bytes: Uint8Array): string {
  let [a, b, c, d] = [0x6a09e667, 0x3c6ef372, 0x510e527f, 0x1f83d9ab];
  for (let index = 0; index < bytes.length + 16; index++) {
    const byte = index < bytes.length ? bytes[index] : bytes.length;
    a = Math.imul(a ^ byte, 0x9e3779b1) + d;
    b = Math.imul(b ^ ((a << 13) | (a >>> 19)), 0x85ebca6b);
    c = Math.imul(c ^ ((b << 17) | (b >>> 15)), 0xc2b2ae35);
    d = Math.imul(d ^ ((c << 11) | (c >>> 21)), 0x27d4eb2f);
  }
  return [a, b, c, d].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}

/** Keys whose text is a name and not a formula. */
const NAME_KEYS = [
  'name',
  'type',
  'material',
  'background',
  'body',
  'group',
  'on',
  'except',
  'terminals',
  'method',
  'file',
  'column',
  'probe',
];

function wordsOf(formula: string): string[] {
  try {
    return tokensOf(formula).map(({ text }) => text);
  } catch (error) {
    if (error instanceof FormulaFault) return [formula];
    throw error;
  }
}

const isEmpty = (value: unknown): boolean =>
  value === undefined || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/**
 * The project may be half finished. An import counts by its name; `readProjectFile` sees to a change in its content.
 * To count `--set`, pass the project that `withOverrides` gives.
 */
export const studyFingerprint = (project: Project, studyName: string): string => fingerprintOf(project, studyName, true);

/** A saved one as this release spells it. That of release 0.1 leaves out the ground of a settlement. */
export const renewedFingerprint = (project: Project, studyName: string, saved: string): string =>
  saved === fingerprintOf(project, studyName, false) ? studyFingerprint(project, studyName) : saved;

function fingerprintOf(project: Project, studyName: string, countsGround: boolean): string {
  const words = new Set<string>();
  const canonical = (value: unknown, key: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => canonical(item, key));
    if (isRecord(value)) {
      const keys = Object.keys(value).filter((inner) => !isEmpty(value[inner]));
      return keys.toSorted().map((inner) => [inner, canonical(value[inner], inner)]);
    }
    if (typeof value !== 'string') return value;
    if (NAME_KEYS.includes(key)) return value;
    const tokens = wordsOf(value);
    for (const token of tokens) words.add(token);
    return tokens.join(' ');
  };

  const studies = listOf(project.studies);
  const found = studies.find((study) => valueAt(study, ['name']) === studyName);
  const { name: _name, probes, outputs, ...study } = isRecord(found) ? found : ({} as Record<string, unknown>);
  const { tolerance = DEFAULT_TOLERANCE, method = 'auto', bodyResults = false } = study;
  const formulas = Object.entries(isRecord(outputs) ? outputs : {}).map(([name, formula]) => ({ name, text: String(formula) }));
  const paths = formulas.flatMap(({ text }) => mentionsIn(text).map(({ path }) => referenceOf(path)));
  const start = valueAt(study, ['initialTemperature', 'study']);
  const earlier = studies.findIndex((each) => start !== undefined && valueAt(each, ['name']) === start);
  const properties = (valueAt(STUDY_PROPERTIES, [String(study.type)]) ?? ['']) as string[];
  const substance = (material: unknown): unknown =>
    material === undefined ? undefined : properties.map((key) => valueAt(project, ['materials', String(material), key]));
  const ground = countsGround ? valueAt(study, ['kernel', 'material']) : undefined;
  const names = Object.keys(project.materials ?? {});
  const used = [
    project.background,
    ...listOf(project.bodies)
      .filter(isRecord)
      .flatMap((body) => materialsNamedBy(body as ProjectBody)),
  ];
  const inputs = canonical(
    {
      dimension: project.dimension,
      symmetry: project.symmetry === 'planar' ? undefined : project.symmetry,
      outside: substance(project.background),
      bodies: listOf(project.bodies).map((body) =>
        isRecord(body) ? { ...body, material: undefined, of: substance(body.material) } : body,
      ),
      boundaries: project.boundaries,
      mesh: project.mesh,
      cell: project.cell,
      // A cell's volume fractions list the materials in order, so all count up to the last that it uses.
      materials: String(study.type).startsWith('effective-')
        ? names.slice(0, 1 + names.findLastIndex((name) => used.includes(name))).map((name) => ({ name, of: substance(name) }))
        : undefined,
      // Those of coatings and images, which the list of a cell has already.
      inner: String(study.type).startsWith('effective-')
        ? undefined
        : listOf(project.bodies)
            .filter(isRecord)
            .flatMap((body) => materialsNamedBy(body as ProjectBody).slice(1))
            .flatMap((name) => (name ? [substance(name)] : [])),
      ground: ground === undefined ? undefined : ELASTIC_KEYS.map((key) => valueAt(project, ['materials', String(ground), key])),
      study: { ...study, tolerance, method, bodyResults },
      // Events and a reflection are found while the study is solved, so their probes count.
      watched: isRecord(study.events)
        ? Object.values(study.events).map((event) => valueAt(probes, [String(valueAt(event, ['probe']))]))
        : study.reflection && Object.values(probes ?? {}),
      // Outputs steer the solve, so they count, and so do the probes that they use.
      outputs: formulas.map(({ name, text }) => ({ name, formula: rewritten(text, () => ' result ') })),
      used: paths.map((path) => ({
        name: JSON.stringify(path),
        at: path.section === 'probes' ? valueAt(probes, [path.name ?? '']) : undefined,
      })),
      start: earlier < 0 || earlier >= studies.indexOf(found) ? undefined : { name: studyFingerprint(project, String(start)) },
    },
    '',
  );
  // The set grows while it is walked, which brings in the parameters that parameters use.
  const parameters: [string, unknown][] = [];
  for (const word of words) {
    const value = valueAt(project, ['parameters', word]);
    if (value !== undefined) parameters.push([word, canonical(value, '')]);
  }
  return hashOf(new TextEncoder().encode(JSON.stringify([inputs, parameters])));
}
