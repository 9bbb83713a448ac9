import { expect, test } from 'vitest';
import { renewedFingerprint, studyFingerprint } from './fingerprint.ts';
import { withOverrides } from './project.ts';
import { strap, strapWith } from './testing.ts';

const fingerprint = (changes) => studyFingerprint(strapWith(changes), 'leakage');

test.each([
  { 'studies.0.probes.added': [0, 0] },
  { 'studies.1': { name: 'other', type: 'electrostatics' } },
  { 'studies.0.tolerance': 0.001, 'studies.0.method': 'auto', 'studies.0.sources': [] },
  { 'parameters.spare': 4, 'studies.0.probes.middle': ['spare', 0] },
  { 'materials.spare': { thermalConductivity: 1 }, 'materials.brass.density': 8500 },
  { 'parameters.length': '100mm' },
  { boundaries: { coldEnd: { x: 'length' }, hotEnd: { x: 0 } } },
])('%j cannot change the result', (changes) => {
  expect(fingerprint(changes)).toBe(fingerprint({}));
});

test.each([
  { 'parameters.hot': '81 degC' },
  { 'parameters.mm': 1 },
  { 'materials.brass.thermalConductivity': 111 },
  { 'bodies.0.material': undefined },
  { 'bodies.0.shape.rotate': 1 },
  { background: 'brass' },
  { 'boundaries.top': { y: 0.02 } },
  { 'studies.0.tolerance': 1e-4 },
  { 'studies.0.bodyResults': true },
  { 'studies.0.conditions.1.coefficient': 26 },
  { studies: [] },
])('%j makes the result stale', (changes) => {
  expect(fingerprint(changes)).not.toBe(fingerprint({}));
});

test('a project keeps the fingerprint that release 0.1 saved with its results', () => {
  expect(fingerprint({})).toBe('2cab71e88ab299989d6bcb886b87dbb2');
});

test('the ground of a settlement counts, and what release 0.1 saved without it is still current', () => {
  const on = (youngsModulus, tolerance = 0.01) =>
    strapWith({
      'materials.clay': { youngsModulus, poissonsRatio: 0.3 },
      'studies.0': { name: 'raft', type: 'potential-integral', tolerance, kernel: { type: 'settlement', material: 'clay' } },
    });
  expect(studyFingerprint(on(1e7), 'raft')).not.toBe(studyFingerprint(on(2e7), 'raft'));
  const saved = '2f06197789cbf45fd90aa759db27b9f9';
  expect(renewedFingerprint(on(1e7), 'raft', saved)).toBe(studyFingerprint(on(1e7), 'raft'));
  expect(renewedFingerprint(on(1e7, 0.1), 'raft', saved)).toBe(saved);
});

test('parameters count through other parameters, and with their overrides', () => {
  const through = (base) => fingerprint({ 'parameters.hot': 'base + 1', 'parameters.base': base });
  expect(through(300)).not.toBe(through(301));
  expect(studyFingerprint(withOverrides(strap(), new Map([['hot', '5']])), 'leakage')).toBe(fingerprint({ 'parameters.hot': '5' }));
});
