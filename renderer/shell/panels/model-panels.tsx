/** The forms of the model itself, and of its parameters, materials, bodies and boundaries. */
import { PaintBucket, Plus, Wrench, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formsFor } from '../../../solver/model/forms.ts';
import type { Preview } from '../../../solver/model/messages.ts';
import { valueAt } from '../../../solver/model/places.ts';
import type { Project } from '../../../solver/model/project.ts';
import type { Path } from '../../../solver/model/refusal.ts';
import { materialsNamedBy } from '../../../solver/model/resolve/bodies.ts';
import { hasCell } from '../../../solver/model/resolve/cells.ts';
import { STUDY_PROPERTIES } from '../../../solver/model/resolve/materials.ts';
import { WAVE_HEAT_KEYS } from '../../../solver/model/resolve/wave-materials.ts';
import { isWall } from '../../../solver/model/walls.ts';
import { setValue } from '../../document/commands.ts';
import { useDisplayUnits } from '../../document/display-units.ts';
import { useGeometry } from '../../document/geometry.ts';
import { withValue } from '../../document/json.ts';
import { useProject } from '../../document/store.ts';
import { select } from '../../document/workspace.ts';
import { BodyTools } from '../../editor/panels/picked-panels.tsx';
import { lengthWords } from '../../editor/shapes/amounts.ts';
import { drawingIn, resumeTracing } from '../../editor/tracing.ts';
import { stackOf } from '../../wall/stack.ts';
import { IconButton, plural } from '../controls.tsx';
import { CellField } from '../forms/cell-field.tsx';
import { Field, Fields } from '../forms/fields.tsx';
import { Complaints, FormFaults, Row, Select, useFaultsUnder } from '../forms/inputs.tsx';
import { NameField } from '../forms/name-fields.tsx';
import { FactList } from '../import-facts.tsx';
import { ImagePreview } from './image-preview.tsx';

const MOST_SELECTORS = 30;

export const faceNoun = (dimension: number): string => ['end', 'edge', 'face'][dimension - 1];

/** Stiffness has several spellings: those that the material uses, or else the usual one. */
function elasticProperties(material: unknown): string[] {
  const spellings = [
    ['youngsModulus', 'poissonsRatio'],
    ['youngsModuli', 'poissonsRatios', 'shearModuli'],
    ['stiffness'],
    ['lameModulus', 'shearModulus'],
    ['pressureWaveSpeed', 'shearWaveSpeed', 'density'],
  ];
  const used = spellings.filter((keys) => keys.some((key) => key !== 'density' && valueAt(material, [key]) !== undefined));
  return [...(used.length > 0 ? used.flat() : spellings[0]), 'thermalExpansion'];
}

function neededProperties(project: Project, material: Path): string[] {
  if (!project.studies?.length) return ['thermalConductivity', 'relativePermittivity'];
  const given = (key: string): string[] => (valueAt(project, [...material, key]) === undefined ? [] : [key]);
  return project.studies.flatMap((study) => {
    if (study.type === 'potential-integral') return study.kernel.material === material[1] ? ['youngsModulus', 'poissonsRatio'] : [];
    const properties = STUDY_PROPERTIES[study.type];
    if (study.type === 'flow') return ['density', 'viscosity', ...given('darcyPermeability')];
    if (study.type === 'layered-waves' || study.type === 'elastodynamics') {
      if (study.wave === 'string') return ['massPerLength'];
      const isFluid = study.wave === 'acoustic' || (study.wave === 'longitudinal' && given('soundSpeed').length > 0);
      return [...(isFluid ? ['soundSpeed'] : elasticProperties(valueAt(project, material)).slice(0, -1)), 'density'];
    }
    if (study.type === 'elastic-scattering') {
      const heat = study.referenceTemperature === undefined ? [] : WAVE_HEAT_KEYS;
      return [...elasticProperties(valueAt(project, material)).slice(0, -1), 'density', 'lossFactor', ...heat];
    }
    return properties.includes('youngsModulus') ? elasticProperties(valueAt(project, material)) : properties;
  });
}

function factsOf({ box, dimension, faces, regionBodies }: Preview): string[][] {
  const sides = box.max.slice(0, dimension).map((end, axis) => end - box.min[axis]);
  return [
    ['Size', lengthWords(...sides).replaceAll(',', ' ×')],
    ['Made of', `${plural(regionBodies.length, 'region')}, ${plural(faces.length, faceNoun(dimension))}`],
  ];
}

/** What the studies need of a material, in the form of whatever uses it. */
export function NeededValues({ name }: { name: string | null | undefined }): ReactElement | undefined {
  const project = useProject();
  const path = ['materials', name ?? ''];
  if (valueAt(project, path) === undefined) return undefined;
  const needed = formsFor(project.dimension).material.filter(({ key }) => neededProperties(project, path).includes(key));
  return (
    <>
      {needed.map((field) => (
        <Field key={field.key} field={field} path={[...path, field.key]} dimension={project.dimension} />
      ))}
    </>
  );
}

const SYMMETRY_NOTES = [
  'The section runs on unchanged along z. Results are per metre of depth.',
  'The section turns about the y axis, and x is the radius. Results are for the whole body.',
];

export function ModelPanel(): ReactElement {
  useDisplayUnits();
  const project = useProject();
  const { dimension, bodies } = project;
  const preview = useGeometry((geometry) => geometry.preview);
  const faults = useFaultsUnder([]);
  const [first, background, cell] = ['dimension', 'background', 'cell'].map((key) =>
    formsFor(3).project.find((field) => field.key === key)!,
  );
  return (
    <>
      <Row label={first.label} note={first.help}>
        <Select
          label={first.label}
          value={String(dimension)}
          options={[
            ['1', '1D'],
            ['2', '2D'],
            ['3', '3D'],
          ]}
          disabled={Boolean(bodies?.length)}
          onChange={(value) =>
            setValue(first.label, [], withValue({ ...project, dimension: Number(value) }, ['symmetry'], undefined))
          }
        />
      </Row>
      {dimension === 2 && (!hasCell(project) || project.symmetry) && (
        <Row label="Symmetry" note={SYMMETRY_NOTES[project.symmetry === 'axisymmetric' ? 1 : 0]}>
          <Select
            label="Symmetry"
            value={project.symmetry ?? 'planar'}
            options={[
              ['planar', 'Plane section'],
              ['axisymmetric', 'Axisymmetric'],
            ]}
            onChange={(value) => setValue('Symmetry', ['symmetry'], value === 'planar' ? undefined : value)}
          />
        </Row>
      )}
      <FormFaults value={faults.filter(({ path }) => path[0] !== 'cell' && path[0] !== 'materials')}>
        <Fields fields={[background]} path={[]} dimension={dimension} />
      </FormFaults>
      <NeededValues name={project.background} />
      {((!isWall(project) && project.symmetry !== 'axisymmetric') || project.cell) && (
        <CellField field={cell} path={['cell']} dimension={dimension} />
      )}
      {preview && !preview.cell && <FactList facts={factsOf(preview)} />}
    </>
  );
}

export function ParameterPanel({ path }: { path: Path }): ReactElement {
  const { dimension } = useProject();
  return (
    <>
      <NameField item={path} />
      <Field field={formsFor(dimension).parameter} path={path} dimension={dimension} />
    </>
  );
}

export function MaterialPanel({ path }: { path: Path }): ReactElement {
  const project = useProject();
  return (
    <>
      <NameField item={path} />
      <Fields
        fields={formsFor(project.dimension).material}
        path={path}
        dimension={project.dimension}
        usual={neededProperties(project, path)}
      />
    </>
  );
}

export function BodyPanel({ path }: { path: Path }): ReactElement {
  const project = useProject();
  const { dimension } = project;
  const forms = formsFor(dimension);
  const faults = useFaultsUnder(path);
  const drafted = useGeometry(({ draft }) => draft !== undefined);
  const body = project.bodies![Number(path[1])];
  const { shape, image } = body;
  const applies = (key: string): boolean =>
    key in body || (key !== 'image' && key !== 'shape' && !image && (key === 'material' || hasCell(project)));
  const others = [...new Set(materialsNamedBy(body))].filter((name) => name && name !== body.material);
  const head = forms.body.filter(({ key }) => (key === 'name' || key === 'material') && applies(key));
  // The ends of a layer follow from the stack.
  const isLayer = isWall(project) && stackOf(project) !== undefined;
  const tail = forms.body.filter(({ key }) => key !== 'name' && key !== 'material' && applies(key) && !isLayer);
  return (
    <>
      {shape && !isWall(project) && <BodyTools />}
      <FormFaults value={faults.filter((fault) => !tail.some(({ key }) => key === fault.path[2]))}>
        <Fields fields={head} path={path} dimension={dimension} />
      </FormFaults>
      <NeededValues name={body.material} />
      {image ? <ImagePreview image={image} /> : !isLayer && <hr />}
      {drawingIn(shape)?.at && (
        <button className="button" onClick={() => resumeTracing(shape!)}>
          <PaintBucket /> Pick more areas of this drawing
        </button>
      )}
      {drafted && shape?.type === 'import' && faults.some((fault) => fault.path[2] === 'shape') && (
        <button className="button" onClick={() => select(['mesh'])}>
          <Wrench /> Open in the mesh editor
        </button>
      )}
      {tail.map((field) => (
        <Field key={field.key} field={field} path={[...path, field.key]} dimension={dimension} />
      ))}
      {isLayer && project.studies?.some(({ type }) => type === 'transient-heat') && (
        <details>
          <summary>Moving faces</summary>
          <Field field={forms.body.find(({ key }) => key === 'shape')!} path={[...path, 'shape']} dimension={dimension} />
        </details>
      )}
      {others.map((name) => (
        <div key={name} className="subform" role="group" aria-label={`Values of ${name}`}>
          <header>{name}</header>
          <NeededValues name={name} />
        </div>
      ))}
    </>
  );
}

export function BoundaryPanel({ path }: { path: Path }): ReactElement {
  const project = useProject();
  const { dimension } = project;
  const value = valueAt(project, path);
  const selectors = [value].flat();
  const faces = useGeometry(({ boundaries }) => boundaries.faces.get(String(path[1])));
  const own = useFaultsUnder(path).filter((fault) => Array.isArray(value) && typeof fault.path[2] !== 'number');
  return (
    <>
      <NameField item={path} />
      {faces && (
        <p className="note">Takes {plural(faces.length, faceNoun(dimension))}: those that meet every test of any one rule below.</p>
      )}
      <Complaints messages={own.map(({ message }) => message)} />
      {selectors.slice(0, MOST_SELECTORS).map((_, index) => (
        <div key={`${index} of ${selectors.length}`} className="subform">
          <header>
            Rule {index + 1}
            {selectors.length > 1 && (
              <IconButton
                icon={X}
                label={`Remove rule ${index + 1}`}
                onClick={() => setValue('boundary', [...path, index], undefined)}
              />
            )}
          </header>
          <Fields
            fields={formsFor(dimension).selector}
            path={Array.isArray(value) ? [...path, index] : path}
            dimension={dimension}
            usual={[]}
          />
        </div>
      ))}
      {selectors.length > MOST_SELECTORS && <p className="note">And {plural(selectors.length - MOST_SELECTORS, 'more rule')}.</p>}
      <button className="button" onClick={() => setValue('boundary', path, [...selectors, { exposed: true }])}>
        <Plus /> Add a rule
      </button>
    </>
  );
}
