/**
 * Whether a result from a file has the form of `SteppedResult`, on which every table and chart relies. Keys that are not named
 * here may hold anything. These are plain functions, since a result may have millions of quantities.
 */
import { isRecord } from '../model/places.ts';

type Test = (value: unknown) => boolean;

const isNumber: Test = (value) => typeof value === 'number';
const isText: Test = (value) => typeof value === 'string';

const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const byName =
  (test: Test): Test =>
  (value) =>
    isRecord(value) && Object.values(value).every(test);

function having(tests: Readonly<Record<string, Test>>): Test {
  const entries = Object.entries(tests);
  return (value) => isRecord(value) && entries.every(([key, test]) => test(value[key]));
}

const isComplex = having({ re: isNumber, im: isNumber });
/** JSON writes a gap as null. */
const isNumberList = listOf((value) => value === null || isNumber(value));
const isNumbers: Test = (value) => isNumber(value) || (Array.isArray(value) ? value.every(isNumbers) : isComplex(value));
const isQuantities = byName(having({ value: isNumbers, error: isNumber, unit: isText, bounds: optional(listOf(isNumbers)) }));

const isTable = having({
  title: isText,
  columns: listOf(having({ label: isText, unit: isText })),
  rows: listOf(having({ name: isText, values: isNumberList })),
});

const OUTPUTS = {
  probes: byName(isQuantities),
  boundaries: byName(isQuantities),
  bodies: optional(byName(isQuantities)),
  values: isQuantities,
  outputs: optional(isQuantities),
  tables: optional(listOf(isTable)),
};

const SERIES = {
  times: optional(isNumberList),
  values: isNumberList,
  errors: isNumberList,
};
const isTraces = listOf(having({ ...SERIES, name: isText, key: isText, component: optional(isText), unit: isText }));

const RUN = {
  ...OUTPUTS,
  steps: optional(listOf(having({ ...OUTPUTS, time: isNumber }))),
  events: optional(byName(isQuantities)),
  histories: optional(
    having({
      times: isNumberList,
      probes: byName(having(SERIES)),
      frontDepth: optional(having(SERIES)),
      traces: optional(isTraces),
    }),
  ),
  spectra: optional(having({ frequencies: isNumberList, traces: isTraces })),
  frames: optional(isNumberList),
  temperatureRange: optional(isNumberList),
  frequency: optional(isNumber),
  referenceImpedances: optional(isNumberList),
  directions: optional(listOf(isNumberList)),
};

export const isStudyResult = having({
  ...RUN,
  status: (value) => value === 'converged' || value === 'tolerance-not-met',
  method: isText,
  unknowns: isNumber,
  seconds: isNumber,
  warnings: listOf(isText),
  diagnostics: byName((value) => isNumber(value) || isNumberList(value)),
  samples: optional(listOf(having({ ...RUN, parameters: byName(isNumber), refused: optional(isText) }))),
  sweepMethod: optional(isText),
  statistics: optional(byName(having(RUN))),
});
