/** The parts of a pulse as fields, and the spectrum of any signal. */
import type { ReactElement } from 'react';
import { layOut } from '../../solver/model/chart.ts';
import { formatNumber, frequencyUnitOf, frequencyWords } from '../../solver/model/format.ts';
import type { FormField } from '../../solver/model/forms.ts';
import { MEASURES, type Measure } from '../../solver/model/measures.ts';
import type { Project, ProjectStudy, Value } from '../../solver/model/project.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { captionOf } from '../../solver/model/tensor-tables.ts';
import { speedIn } from '../../solver/model/wave-speeds.ts';
import { setValue } from '../document/commands.ts';
import { unitsForLength, useDisplayUnits } from '../document/display-units.ts';
import { useProject } from '../document/store.ts';
import { elementOf } from '../results/chart-view.tsx';
import { Segmented } from '../shell/controls.tsx';
import { ValueInput } from '../shell/forms/value-input.tsx';
import type { Rows } from '../time/times.ts';
import { numberOf } from '../waves/written.ts';
import { usualFrequency } from './defaults.ts';
import { endOfPulse, frequencyOfPulse, LEADS, type Pulse, PULSE_LABELS, type PulseKind, pulseOf, pulseText } from './pulses.ts';
import { mainMaterial } from './scales.ts';
import { spectrumOf } from './spectrum.ts';
import './dynamics.css';

type Part = readonly [label: string, measure: Measure];

const [DELAY, FREQUENCY]: Part[] = [
  ['Delay', MEASURES.time],
  ['Frequency', MEASURES.frequency],
];
const PARTS: Record<PulseKind, readonly Part[]> = {
  gaussian: [DELAY, ['Width', MEASURES.time]],
  ricker: [DELAY, FREQUENCY],
  burst: [['Cycles', MEASURES.number], FREQUENCY],
};

const numbersOf = (project: Project, { parts }: Pulse): number[] => parts.map((part) => numberOf(project, part));

/** How much of the run a plot shows, so that a short pulse can be seen. */
export const windowOf = (project: Project, pulse: Pulse | undefined, end: number): number =>
  Math.min(end, (pulse && Math.max(0, 1.5 * endOfPulse(pulse.kind, numbersOf(project, pulse)))) || end);

/** Its delay, over that which lets it start from rest. */
function leadOf(project: Project, pulse: Pulse): number {
  const [delay, second] = numbersOf(project, pulse);
  return { gaussian: delay / second / LEADS.gaussian, ricker: (delay * second) / LEADS.ricker, burst: 1 }[pulse.kind];
}

/** With less lead, a pulse starts above a thousandth of its peak. */
const ABRUPT = 0.66;

interface PulseProps {
  readonly pulse: Pulse;
  readonly field: FormField;
  readonly path: Path;
  readonly end: number;
}

export function PulseFields({ pulse, field, path, end }: PulseProps): ReactElement {
  const project = useProject();
  const set = (next: Pulse): void => setValue(field.label, path, pulseText(next));
  const asKind = (kind: PulseKind, from: Pulse): Pulse => {
    const frequency = frequencyOfPulse(from.kind, numbersOf(project, from));
    const usual = usualFrequency(project, project.studies?.[Number(path[1])]);
    return pulseOf(kind, frequency > 0 && frequency < Infinity ? frequency : usual, from.amplitude);
  };
  const change = (index: number, typed: Value): void => {
    const next: Pulse = { ...pulse, parts: index === 0 ? [String(typed), pulse.parts[1]] : [pulse.parts[0], String(typed)] };
    // A pulse that is made longer is delayed with it, unless a parameter sets its delay.
    const follows = index === 1 && /^[\d.e-]+ ?[a-zµ]*$/.test(pulse.parts[0]) && leadOf(project, next) < ABRUPT;
    if (typed !== '') set(follows ? { ...next, parts: [asKind(next.kind, next).parts[0], next.parts[1]] } : next);
  };
  const kinds = Object.keys(PULSE_LABELS) as PulseKind[];
  return (
    <div className="pulse">
      <Segmented
        label="Kind of pulse"
        options={Object.values(PULSE_LABELS)}
        value={PULSE_LABELS[pulse.kind]}
        onChange={(label) => {
          const kind = kinds.find((each) => PULSE_LABELS[each] === label)!;
          if (kind !== pulse.kind) set(asKind(kind, pulse));
        }}
      />
      <span className="label" title="It may vary in space, such as 100 kPa * gaussian(x, 0, 3 mm) under a transducer.">
        Amplitude
      </span>
      <ValueInput
        label="Amplitude"
        value={pulse.amplitude}
        unit={field.dimension?.unit}
        onFinish={(typed) => void (typed !== '' && set({ ...pulse, amplitude: String(typed) }))}
      />
      {PARTS[pulse.kind].flatMap(([label, { unit }], index) => [
        <span key={`${label} label`} className="label">
          {label}
        </span>,
        <ValueInput key={label} label={label} value={pulse.parts[index]} unit={unit} onFinish={(typed) => change(index, typed)} />,
      ])}
      {leadOf(project, pulse) < ABRUPT && (
        <p className="note caution">It starts with a jump at t = 0, which converges slowly. Lengthen its delay.</p>
      )}
      {endOfPulse(pulse.kind, numbersOf(project, pulse)) > 1.2 * end && (
        <p className="note caution">The run ends before this pulse does.</p>
      )}
    </div>
  );
}

const [WIDTH, HEIGHT] = [250, 120];

interface SpectrumProps {
  readonly label: string;
  readonly rows: Rows;
  readonly end: number;
  readonly study: ProjectStudy;
}

export function SpectrumPlot({ label, rows, end, study }: SpectrumProps): ReactElement | undefined {
  const [project, units] = [useProject(), useDisplayUnits()];
  const spectrum = spectrumOf(rows, end);
  if (!spectrum) return undefined;
  const { frequencies, sizes, peak, band } = spectrum;
  const { unit, hertz } = frequencyUnitOf(frequencies.at(-1)!);
  const series = [{ name: '', x: frequencies.map((frequency) => frequency / hertz), y: sizes }];
  const chart = { style: 'line', xLabel: captionOf('Frequency', unit), yLabel: 'Spectrum, over its peak', series } as const;
  const [low, high] = band.map((frequency) => frequencyWords(frequency, 2));
  const words =
    band[0] > 0 ? `Peak at ${frequencyWords(peak, 2)}, and half of it at ${low} and ${high}.` : `Half its peak at ${high}.`;
  const material = mainMaterial(project);
  const wavelength = speedIn(project, material, study) / (band[0] > 0 ? peak : band[1]);
  const { metresPerUnit, lengthUnit } = unitsForLength(units, wavelength);
  return (
    <figure className="formula-preview" aria-label={`Spectrum of ${label.toLowerCase()}`}>
      <svg role="img" aria-label="Spectrum" viewBox={`0 0 ${WIDTH} ${HEIGHT}`}>
        {layOut(chart, WIDTH, HEIGHT).marks.map(elementOf)}
      </svg>
      <p className="note">
        {words}{' '}
        {wavelength < Infinity && `A wavelength in ${material} is ${formatNumber(wavelength / metresPerUnit, 2)} ${lengthUnit}.`}
      </p>
    </figure>
  );
}
