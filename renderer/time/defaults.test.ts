import { expect, test } from 'vitest';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { newItem } from '../waves/items.ts';

const project = { dimension: 1, materials: { lead: { meltingPoint: '327 degC' } }, bodies: [{ name: 'bar', material: 'lead' }] };
const added = (study, type) =>
  newItem(
    project,
    study,
    variantsOfStudy(project, study, 'conditions').find((variant) => variant.type === type),
  );

test('a new condition melts a solid, and freezes a liquid', () => {
  const liquid = { type: 'melting', initialPhase: 'liquid' };
  expect(added({ type: 'melting' }, 'temperature').value).toBe('347 degC');
  expect(added(liquid, 'convection').ambient).toBe('307 degC');
  expect(added(liquid, 'heat-flux').value).toMatch(/^-\d/);
});

test('a film that is all that drives a study has a fluid of another temperature', () => {
  const study = { type: 'transient-heat', initialTemperature: '20 degC' };
  const others = [{ initialTemperature: '800 degC' }, { conditions: [{ type: 'heat-flux' }] }];
  expect([{}, ...others].map((other) => added({ ...study, ...other }, 'convection').ambient)).toEqual([
    '100 degC',
    '20 degC',
    '20 degC',
  ]);
});
