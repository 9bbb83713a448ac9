/** The keys that lead from the top of a project to a value, such as ['materials', 'wool', 'thermalConductivity']. */
export type Path = readonly (string | number)[];

/** One thing that is wrong with the user's input. */
export interface Fault {
  /** Where the app shows it. Empty for the project or a file as a whole. */
  readonly path: Path;
  /** The place by its key and the user's own names, such as `bodies[0] "strap", shape.max`. */
  readonly place: string;
  /** The cause, then the cure, in whole sentences. */
  readonly message: string;
}

/** Bad input, as opposed to a defect of ours: exit status 2, and no stack trace. */
export class Refusal extends Error {
  readonly faults: readonly Fault[];

  constructor(faults: readonly Fault[]) {
    super(faults.map(({ place, message }) => (place ? `${place}: ${message}` : message)).join('\n'));
    this.name = 'Refusal';
    this.faults = faults;
  }
}

/** Where a part of the resolved model came from, so that later stages can refuse it by name. */
export type Origin = Pick<Fault, 'path' | 'place'>;

export const originOfKey = ({ path, place }: Origin, key: string): Origin => ({ path: [...path, key], place: `${place}.${key}` });

export function refuse(origin: Origin, message: string): never {
  throw new Refusal([{ path: origin.path, place: origin.place, message }]);
}
