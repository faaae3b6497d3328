import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatBytes, parseBytes, parseSize } from '#media/size';
import { formatClock, formatDuration, parseTime, timeArg } from '#media/time';

const SEEDED = { seed: 7, numRuns: 500 };

test.for([
  ['90', 90],
  ['1:30', 90],
  ['90:00', 5400],
  ['01:01:30.5', 3690.5],
  ['1m30s', 90],
  ['1m30', 90],
  ['1 min 30 s', 90],
  ['1H2M', 3720],
  ['1,5', 1.5],
  ['.5', 0.5],
  ['250ms', 0.25],
  [' 0 ', 0],
])('%j is %s seconds', ([text, seconds]) => expect(parseTime(text)).toBe(seconds));

test.for([
  '',
  'abc',
  '-1',
  '1:60',
  '1:60:00',
  '1:2:3:4',
  '1e3',
  '1h30',
  '1 2',
  '1..2',
  's',
  '9'.repeat(30),
  'Infinity',
])('%j is not a time', (text) => expect(parseTime(text)).toBeUndefined());

test('a time is read back as it was written, in every notation', () => {
  fc.assert(
    fc.property(fc.nat(400_000_000), (milliseconds) => {
      const seconds = milliseconds / 1000;
      const units = `${Math.floor(seconds / 60)}m${(milliseconds % 60_000) / 1000}s`;
      for (const text of [timeArg(seconds), formatClock(seconds, 3), units, String(seconds).replace('.', ',')])
        expect(parseTime(text)).toBe(seconds);
    }),
    SEEDED,
  );
});

test.for([
  ['720P', { shortSide: 720 }],
  ['4K', { shortSide: 2160 }],
  ['1280×720', { width: 1280, height: 720 }],
  ['1280 x 720', { width: 1280, height: 720 }],
  ['12,5 %', { percent: 12.5 }],
  ['0x720', undefined],
  ['0%', undefined],
  ['720', undefined],
  ['constructor', undefined],
])('the size %j', ([text, size]) => expect(parseSize(text)).toEqual(size));

test.for([
  ['10MB', 10_000_000],
  ['10 mb', 10_000_000],
  ['8MiB', 8_388_608],
  ['1,5 G', 1_500_000_000],
  ['0.29kB', 290],
  ['10', undefined],
  ['0MB', undefined],
])('the file size %j', ([text, bytes]) => expect(parseBytes(text)).toBe(bytes));

test('a file size is read back to within its rounding', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 2e12 }),
      (bytes) => Math.abs(parseBytes(formatBytes(bytes)) / bytes - 1) < 0.051,
    ),
    SEEDED,
  );
});

test('whatever is typed, a parser gives a usable value or none', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'0123456789.,:hmsxp%kib -e') }), (text) => {
      const figures = [parseTime(text), parseBytes(text), ...Object.values(parseSize(text) ?? {})].filter(
        (figure) => figure !== undefined,
      );
      return figures.every((figure) => Number.isFinite(figure) && figure >= 0);
    }),
    { ...SEEDED, numRuns: 5000 },
  );
});

test('lengths are shown as people say them', () => {
  expect([0.04, 26, 59.97, 252, 600, 7200].map(formatDuration)).toEqual([
    '0.04 s',
    '26.0 s',
    '1:00',
    '4:12',
    '10:00',
    '2:00:00',
  ]);
});
