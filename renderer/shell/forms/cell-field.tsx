import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { hasCell } from '../../../solver/model/resolve/cells.ts';
import { asCellProject, cellAround } from '../../document/cells.ts';
import { setValue } from '../../document/commands.ts';
import { lengthText } from '../../document/defaults.ts';
import { useGeometry } from '../../document/geometry.ts';
import { edit, useProject } from '../../document/store.ts';
import { IconButton, Segmented } from '../controls.tsx';
import { Complaints, useFaultsUnder } from './inputs.tsx';
import { VectorField, type FieldProps } from './value-fields.tsx';

/** The repeating cell: a box, lattice vectors, or whatever a lattice or an image implies. */
export function CellField({ field, path, dimension }: FieldProps): ReactElement {
  const project = useProject();
  const preview = useGeometry((geometry) => geometry.preview);
  const { cell } = project;
  const [size, vectors] = field.fields!.map((each) => ({ ...each, required: true }));
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const own = useFaultsUnder(path).filter((fault) => fault.path.length < (cell?.vectors ? 3 : 2));
  const start = (): void => {
    const implied = preview?.cell?.map((vector) => axes.map((axis) => lengthText(vector[axis], 15)));
    const isBox = implied?.every((vector, row) => vector.every((part, axis) => axis === row || part === 0));
    const written = implied && (isBox ? { size: axes.map((axis) => implied[axis][axis]) } : { vectors: implied });
    edit('Add cell', asCellProject({ ...project, cell: written ?? cellAround(preview, dimension) }, undefined));
  };
  const change = (kind: string): void => {
    const sides = axes.map((axis) => cell!.size?.[axis] ?? cell!.vectors?.[axis]?.[axis] ?? '1 mm');
    if (kind === 'Box') setValue('cell', path, { size: sides });
    else
      setValue('cell', path, { vectors: cell!.vectors ?? axes.map((row) => axes.map((axis) => (axis === row ? sides[row] : 0))) });
  };
  return (
    <div className="subform" role="group" aria-label={field.label}>
      <header>
        {field.label}
        {cell ? (
          <IconButton icon={X} label="Remove cell" onClick={() => setValue('cell', path, undefined)} />
        ) : (
          <IconButton icon={Plus} label="Add cell" onClick={start} />
        )}
      </header>
      <Complaints messages={own.map(({ message }) => message)} />
      {!cell && (
        <p className="note">
          {hasCell(project) ? "It is the lattice's repeating unit, or the image's extent. Add one to set another." : field.help}
        </p>
      )}
      {cell && (
        <Segmented label="Cell given as" options={['Box', 'Vectors']} value={cell.vectors ? 'Vectors' : 'Box'} onChange={change} />
      )}
      {cell && !cell.vectors && <VectorField field={size} path={[...path, 'size']} dimension={dimension} />}
      {cell?.vectors &&
        axes.map((row) => (
          <VectorField
            key={row}
            field={{ ...vectors, label: `Vector ${row + 1}` }}
            path={[...path, 'vectors', row]}
            dimension={dimension}
          />
        ))}
    </div>
  );
}
