/** What the user says of an image before it joins the model: its threshold, crop, voxel size, materials and study. */
import { useState, type ReactElement } from 'react';
import { formatNumber } from '../../solver/model/format.ts';
import { formsFor } from '../../solver/model/forms.ts';
import type { ImageInspection } from '../../solver/model/inspection.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import { previewValue } from '../../solver/model/preview.ts';
import { withDisplayUnit } from '../document/display-units.ts';
import { acceptImage, dimensionWithImage, type ImageChoices as Choices } from '../document/image-import.ts';
import { dismissImport, type PendingImport } from '../document/importing.ts';
import { namesAt } from '../document/json.ts';
import { useProject } from '../document/store.ts';
import { isEffective } from '../document/studies.ts';
import { suggestedThreshold } from '../document/threshold.ts';
import { Select } from './forms/inputs.tsx';
import { LibraryOptions } from './forms/material-options.tsx';
import { ImageSlice, PHASE_COLORS, type Crop } from './image-slice.tsx';
import { ImageFacts } from './import-images.tsx';

/** An image with more values than this is grey, and needs a threshold. */
const MOST_PHASES = 24;
/** The options that are no material. A material's option is its name after a colon. */
const [NEW, PORE] = ['new', 'pore'];

type Choice = string | null | undefined;

function PhaseSelect({ label, choice, onChange }: { label: string; choice: Choice; onChange(choice: Choice): void }): ReactElement {
  const present = namesAt(useProject(), ['materials']);
  const option = (name: string): ReactElement => (
    <option key={name} value={`:${name}`}>
      {name}
    </option>
  );
  return (
    <select
      aria-label={label}
      value={choice === undefined ? NEW : choice === null ? PORE : `:${choice}`}
      onChange={({ target: { value } }) => onChange(value === NEW ? undefined : value === PORE ? null : value.slice(1))}
    >
      <option value={NEW}>A new material</option>
      <option value={PORE}>None: a pore</option>
      {present.map(option)}
      <LibraryOptions present={present} prefix=":" />
    </select>
  );
}

function CropInputs({ size, crop, onChange }: { size: readonly number[]; crop: Crop; onChange(crop: Crop): void }): ReactElement {
  const input = (end: keyof Crop, axis: number): ReactElement => (
    <input
      type="number"
      aria-label={`Crop ${'xyz'[axis]} ${end === 'min' ? 'from' : 'up to'}`}
      min={0}
      max={size[axis]}
      defaultValue={crop[end][axis]}
      onChange={({ target }) => onChange({ ...crop, [end]: crop[end].with(axis, target.valueAsNumber) })}
    />
  );
  return (
    <div className="field" role="group" aria-label="Crop">
      <span className="label">Keep the voxels, counted from 0</span>
      {size.map((_, axis) => (
        <div key={axis} className="inputs">
          <span className="affix">{'xyz'[axis]} from</span>
          {input('min', axis)}
          <span className="affix">up to</span>
          {input('max', axis)}
        </div>
      ))}
    </div>
  );
}

/** The voxels of each phase in the whole image, or NaN where they were not counted. */
function phaseCounts({ counts }: ImageInspection, threshold: number | undefined): [string, number][] {
  const all = Object.entries(counts).sort(([a], [b]) => Number(a) - Number(b));
  if (threshold === undefined) return all;
  const countOf = (phase: number): number =>
    all.reduce((sum, [value, count]) => sum + (Number(Number(value) >= threshold) === phase ? count : 0), all.length > 0 ? 0 : NaN);
  return [0, 1].map((phase) => [String(phase), countOf(phase)]);
}

export function ImageChoices({ pending, inspection }: { pending: PendingImport; inspection: ImageInspection }): ReactElement {
  const { size, range, counts } = inspection;
  const project = useProject();
  const levels = Object.keys(counts);
  const isGrey = levels.length === 0 || levels.length > MOST_PHASES;
  const [isSplit, setSplit] = useState(isGrey);
  const [typed, setTyped] = useState(() => String(suggestedThreshold(inspection)));
  const [crop, setCrop] = useState<Crop>({ min: size.map(() => 0), max: [...size] });
  const [side, setSide] = useState('');
  const [chosen, setChosen] = useState<Choices['phases']>(new Map());
  const [study, setStudy] = useState<string>(
    project.studies?.find(({ type }) => isEffective(type))?.type ?? 'effective-conductivity',
  );

  const threshold = isSplit ? Number(typed || NaN) : undefined;
  const phases = phaseCounts(inspection, threshold);
  const total = size.reduce((product, count) => product * count);
  const places = new Map(phases.map(([value], place) => [Number(value), place]));
  const voxelSize = withDisplayUnit(side, 'm');
  const length = previewValue(project, voxelSize, { dimension: MEASURES.length });
  const isWithin = ({ min, max }: Crop): boolean =>
    size.every(
      (count, axis) =>
        [min[axis], max[axis]].every(Number.isInteger) && min[axis] >= 0 && min[axis] < max[axis] && max[axis] <= count,
    );
  const complaint = [
    dimensionWithImage(project, inspection) < inspection.dimension &&
      'This image is 3D, but the model is 2D. Import it into a new 3D model.',
    isSplit && !Number.isFinite(threshold) && 'The threshold must be a number.',
    !isWithin(crop) && `The crop must keep some whole voxels, within the image's ${size.join(' × ')}.`,
    side !== '' && !(length.value! > 0) && (length.fault ?? 'The voxel size must be above zero.'),
  ].find(Boolean);
  const accept = (): void =>
    acceptImage(pending, inspection, {
      voxelSize,
      threshold,
      crop: size.some((count, axis) => crop.max[axis] - crop.min[axis] < count) ? crop : undefined,
      phases: new Map(phases.map(([value]) => [value, chosen.get(value)])),
      study,
    });
  const studies = formsFor(3).studies.filter(({ type }) => isEffective(type));
  return (
    <>
      <div className="image-choices">
        <div>
          <ImageSlice
            inspection={inspection}
            crop={crop}
            colorOf={(value) =>
              PHASE_COLORS[(threshold === undefined ? places.get(value)! : Number(value >= threshold)) % PHASE_COLORS.length]
            }
          />
          <ImageFacts inspection={inspection} />
        </div>
        <div>
          <label className="field">
            <span className="label">Voxel size</span>
            <input value={side} placeholder="e.g. 2 um" autoFocus onChange={({ target }) => setSide(target.value)} />
          </label>
          <div className="field">
            <label className="check">
              <input
                type="checkbox"
                checked={isSplit}
                disabled={isGrey}
                onChange={() => (setSplit(!isSplit), setChosen(new Map()))}
              />
              Split into two phases at a threshold
            </label>
            {isSplit && (
              <div className="inputs">
                <input
                  type="range"
                  aria-label="Threshold slider"
                  min={range[0]}
                  max={range[1]}
                  step={levels.length > 0 && levels.every((level) => Number.isInteger(Number(level))) ? 1 : 'any'}
                  value={threshold || 0}
                  onChange={({ target }) => setTyped(formatNumber(target.valueAsNumber))}
                />
                <input aria-label="Threshold" value={typed} onChange={({ target }) => setTyped(target.value)} />
              </div>
            )}
          </div>
          <div className="field image-phases">
            <span className="label">Phases, with their shares of the whole image</span>
            {phases.map(([value, count], place) => {
              const label = isSplit ? ['Below', 'At or above'][place] : `Value ${value}`;
              return (
                <div key={value}>
                  <i className="swatch" style={{ background: PHASE_COLORS[place % PHASE_COLORS.length] }} />
                  {label}
                  <span className="muted">{Number.isNaN(count) ? '' : `${formatNumber((100 * count) / total, 3)} %`}</span>
                  <PhaseSelect
                    label={label}
                    choice={chosen.get(value)}
                    onChange={(choice) => setChosen(new Map(chosen).set(value, choice))}
                  />
                </div>
              );
            })}
          </div>
          <CropInputs size={size} crop={crop} onChange={setCrop} />
          <div className="field">
            <span className="label">Study</span>
            <Select label="Study" value={study} options={studies.map(({ type, label }) => [type, label])} onChange={setStudy} />
          </div>
        </div>
      </div>
      {project.bodies?.[0]?.image && <p className="note">It takes the place of the image "{project.bodies[0].name}".</p>}
      {complaint && <p className="fault">{complaint}</p>}
      <footer>
        {side === '' && <span className="note spacer">Give the voxel size, to import it.</span>}
        <button className="button" onClick={dismissImport}>
          Cancel
        </button>
        <button className="button primary" disabled={side === '' || Boolean(complaint)} onClick={accept}>
          Import
        </button>
      </footer>
    </>
  );
}
