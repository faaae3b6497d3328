import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseBytes } from '#media/size';
import { runWithScript, testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { probe } from '#test/inspect';
import { provide } from '#test/samples';
import { ff } from '#test/tools';

function expectFills(path, limit) {
  expect(probe(path).bytes).toBeLessThanOrEqual(limit);
  expect(probe(path).bytes).toBeGreaterThanOrEqual(0.9 * limit);
}

describe('fit-size', () => {
  testExample('fit-size', ({ output, commands }) => {
    expectFills(output, 100_000);
    expect(probe(output)).toMatchObject({ size: '320x180', frames: 40, audio: [{ codec_name: 'aac' }] });
    expect(commands.slice(0, 2).map((argv) => argv[argv.indexOf('-pass') + 1])).toEqual(['1', '2']);
  });

  test('raises the bitrate when silent sound leaves its share unused', async () => {
    const make = () => ff(`-i ${provide('clip.mp4')} -af volume=0 -c:v copy -c:a pcm_s16le quiet.mov`);
    const { output, commands } = await runWithScript('fit-size quiet.mov --size 80kB', make);
    expect(commands.filter((argv) => argv.includes('-pass')).length).toBeGreaterThan(2);
    expectFills(output, 80_000);
  });

  test('refuses an impossible limit with one that works, by lowering the picture and sound', async () => {
    const [, smallest] = /would do is (.+?B)\./.exec(
      (await refusal('fit-size grain.mp4 --size 5kB')).replace(/\s+/g, ' '),
    );
    const { output, warnings } = await run(['fit-size', 'grain.mp4', '--size', smallest]);
    expect(probe(output).bytes).toBeLessThanOrEqual(parseBytes(smallest));
    expect(probe(output).video.height).toBeLessThan(180);
    expect(warnings.join()).toMatch(/lowered to \d+×\d+/);
  });

  test('copies a file that fits, even to the last byte', async () => {
    const { output } = await run(`fit-size clip.mkv --size ${probe(provide('clip.mkv')).bytes}B`);
    expect(readFileSync(output).equals(readFileSync('clip.mkv'))).toBe(true);
  });

  test('ends a chain', async () => {
    const { output } = await run('trim grain.mp4 --start 1 + mute + fit-size --size 60kB');
    expectFills(output, 60_000);
    expect(probe(output)).toMatchObject({ duration: expect.closeTo(2, 1), audio: [] });
  });
});
