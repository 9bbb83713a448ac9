/** `greenfield check`. */
import { faceNoun } from '../../geometry/selecting/advice.ts';
import { formatBytes, formatPoint, formatSeconds } from '../../model/format.ts';
import { counted } from '../../model/places.ts';
import type { Forecast } from '../../model/results.ts';
import { methodFor, rehearseStudy } from '../../studies/solve.ts';
import { type Flags, threadsOf } from './flags.ts';
import { prepare } from './prepare.ts';
import { quietRun } from './progress.ts';
import { aligned } from './tables.ts';
import { EXIT, printJson, printLines, type Terminal } from './terminal.ts';

export async function check(file: string, flags: Flags, terminal: Terminal): Promise<number> {
  const { meshed } = await prepare(file, flags, terminal, false);
  const { model, mesh, boundaryFaces } = meshed;
  const forecasts: [string, Omit<Forecast, 'patches'> & { readonly method: string; readonly patches?: number }][] = [];
  for (const study of model.studies) {
    const forecast = await rehearseStudy(meshed, study, quietRun(terminal, threadsOf(flags)));
    forecasts.push([study.name, { method: methodFor(meshed, study).name, ...forecast, patches: forecast.patches?.length }]);
  }
  if (flags.json) {
    const boundaries = Object.fromEntries([...boundaryFaces].map(([name, faces]) => [name, { faces: faces.length }]));
    const { dimension, warnings } = mesh;
    printJson(terminal, {
      dimension,
      regions: mesh.regions.length,
      faces: mesh.faces.length,
      boundaries,
      warnings,
      studies: Object.fromEntries(forecasts),
    });
    return EXIT.done;
  }
  const noun = faceNoun(mesh);
  const span =
    mesh.faces.length > 0
      ? `, from ${formatPoint(mesh.box.min, mesh.dimension)} to ${formatPoint(mesh.box.max, mesh.dimension)}`
      : '';
  printLines(terminal.out, [
    `${file} is valid.`,
    ...aligned([
      ['', 'Geometry', `${mesh.dimension}D, ${counted(mesh.regions.length, 'region')}, ${counted(mesh.faces.length, noun)}${span}`],
      ...[...boundaryFaces].map(([name, faces]) => ['', `Boundary ${name}`, counted(faces.length, noun)]),
      ...forecasts.map(([name, { method, unknowns, bytes, seconds, timeSteps }]) => [
        '',
        `Study ${name}`,
        `${method}: about ${Math.round(unknowns)} unknowns, ${timeSteps ? `${timeSteps} steps, ` : ''}${formatBytes(bytes)} of memory and ${formatSeconds(seconds)} of time`,
      ]),
    ]),
    ...[...mesh.warnings, ...(forecasts.length === 0 ? ['The project has no study yet.'] : [])].map(
      (warning) => `  Warning: ${warning}`,
    ),
  ]);
  return EXIT.done;
}
