import type { ReactElement } from 'react';
import { BARE_NUMBER } from '../../../solver/model/display-units.ts';
import { prettyUnit } from '../../../solver/model/format.ts';
import { valueAt } from '../../../solver/model/places.ts';
import type { Value } from '../../../solver/model/project.ts';
import { setValue } from '../../document/commands.ts';
import { useDisplayUnits } from '../../document/display-units.ts';
import { wordsIn } from '../../document/references.ts';
import { useProject } from '../../document/store.ts';
import { unitWritten } from '../../document/written-units.ts';
import { Row, TextInput, valueOfText } from './inputs.tsx';
import type { FieldProps } from './value-fields.tsx';
import { meaningOf } from './value-input.tsx';

/** A parameter may have any dimension. One that is in use keeps its unit when a bare number is typed over it. */
export function ParameterField({ field, path }: FieldProps): ReactElement {
  const project = useProject();
  const units = useDisplayUnits();
  const value = valueAt(project, path) as Value;
  const unit = wordsIn(project).has(String(path[1])) ? unitWritten(project, value) : undefined;
  const bare = BARE_NUMBER.test(String(value)) && {
    note: `With no unit it is a pure number, or SI where a unit is needed. For a length, write ${value} ${units.lengthUnit}.`,
  };
  const finish = (text: string): void =>
    setValue(field.label, path, unit && BARE_NUMBER.test(text) ? `${text} ${unit}` : valueOfText(text));
  return (
    <Row label={field.label} help={field.help} path={path} {...meaningOf(project, [value], field, units)} {...bare}>
      <TextInput label={field.label} text={String(value)} unit={unit && prettyUnit(unit)} onFinish={finish} />
    </Row>
  );
}
