/** What a method keeps from one sample of a sweep for the next. Samples with another geometry begin afresh. */
import { studyFingerprint } from '../../../model/fingerprint.ts';
import type { ProjectStudy } from '../../../model/project.ts';
import type { ScatteringStudy } from '../../../model/scattering.ts';
import type { ProjectWaveCondition } from '../../../model/schema/scattering.ts';

const OPERATOR = 'wave operator';

/** The same for two studies that differ only in what drives them, and in where they are read. */
function operatorKey({ project, name }: ScatteringStudy): string {
  const written = project.studies!.find((study) => study.name === name)!;
  const { conditions = [] } = written as { conditions?: ProjectWaveCondition[] };
  const bare = {
    ...written,
    conditions: conditions.map((each) => (each.type === 'impedance' ? each : { ...each, value: undefined })),
    sources: undefined,
    directions: undefined,
    sweep: undefined,
  };
  return studyFingerprint({ ...project, studies: [bare as ProjectStudy] }, name);
}

export class Reuse {
  private readonly memory: Map<string, unknown> | undefined;
  private readonly study: ScatteringStudy;

  constructor(memory: Map<string, unknown> | undefined, study: ScatteringStudy) {
    this.memory = memory;
    this.study = study;
  }

  /** Whether a later sample may follow. */
  get isInSweep(): boolean {
    return this.memory !== undefined;
  }

  /** What was last kept, if the operator is still the same. Otherwise that is let go. */
  kept<Value>(): Value | undefined {
    const entry = this.memory?.get(OPERATOR) as { key: string; value: Value } | undefined;
    if (entry && entry.key === operatorKey(this.study)) return entry.value;
    this.memory?.delete(OPERATOR);
    return undefined;
  }

  keep(value: unknown): void {
    this.memory?.set(OPERATOR, { key: operatorKey(this.study), value });
  }
}
