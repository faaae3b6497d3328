import { execaSync } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate } from '#plan/formula';
import { computed, measured } from '#plan/parts';
import { sh } from '#plan/script/sh';
import { sampleOf } from '#test/nasty-text';

const level = measured('norm:level', /(.*)/);
const { formula } = fc.letrec((tie) => ({
  formula: fc.tuple(fc.constantFrom('+', '-', '*', '<', '>', '&&', '||', 'min', 'max'), tie('operand'), tie('operand')),
  operand: fc.oneof({ maxDepth: 2 }, fc.constantFrom(level, -3, 0, 2.5, 7), tie('formula')),
}));

const inScript = (value, lines) =>
  sh.block([`norm_level=${value}`, ...lines], { hasTempFolder: false, measured: [level] }).join('\n');

test('a script works a formula out as the runner does', () => {
  const formulas = sampleOf(formula, 120);
  const lines = formulas.map((each) => `${sh.compute(computed('x', each, 4))}; echo "$x"`);
  const { stdout } = execaSync('sh', { input: inScript(-23.5, lines) });
  const expected = formulas.map((each) => Number(evaluate(each, new Map([['norm:level', '-23.5']])).toFixed(4)) + 0);
  expect(stdout.split('\n').map((text) => Number(text) + 0)).toEqual(expected);
});

test('silence, measured as -inf, is below every level in both', () => {
  const isSilent = ['<', level, -70];
  expect(evaluate(isSilent, new Map([['norm:level', '-inf']]))).toBe(1);
  expect(execaSync('sh', { input: inScript('-inf', sh.when(isSilent, ['echo silent'])) }).stdout).toBe('silent');
});
