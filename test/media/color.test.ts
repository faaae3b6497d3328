import { expect, test } from 'vitest';
import { parseColor, splitColor } from '#media/color';
import { ff } from '#test/tools';

test.for([
  ['Dark Grey', 'darkgray'],
  ['lightgray', 'lightgrey'],
  ['#1E90FF', '0x1e90ff'],
  ['1e90ff@50%', '0x1e90ff@0.5'],
  ['#f80', '0xff8800'],
  ['transparent', 'black@0'],
  ['black@2', undefined],
  ['black@', undefined],
  ['red:t=fill', undefined],
  ['', undefined],
])('"%s" is %s', ([typed, color]) => {
  expect(parseColor(typed)).toBe(color);
});

test("knows each of ffmpeg's names, at ffmpeg's value", () => {
  const listed = [
    ...ff('-colors')
      .stdout.toString()
      .matchAll(/^(\w+) +#([\da-f]{6})$/gm),
  ];
  expect(listed.length).toBeGreaterThan(100);
  expect(listed.map(([, name]) => splitColor(parseColor(name)).digits)).toEqual(listed.map(([, , digits]) => digits));
});
