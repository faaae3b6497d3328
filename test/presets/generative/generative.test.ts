import { expect, test } from 'vitest';
import { testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { difference, frameAt, loudness, probe, soundAt } from '#test/inspect';
import { ff } from '#test/tools';

for (const name of ['mandelbrot', 'life', 'cellauto', 'sierpinski']) {
  testExample(name, ({ output }) => {
    expect(probe(output)).toMatchObject({ size: '160x90', frames: 60, duration: 2, video: { pix_fmt: 'yuv420p' } });
    expect(difference(frameAt(output), frameAt(output, 1.9)), 'movement').toBeGreaterThan(5);
  });
}

testExample('color', ({ output }) => {
  expect(probe(output)).toMatchObject({ size: '160x90', duration: 2 });
  expect(difference(frameAt(output, 1).at(80, 45), [255, 0, 0])).toBeLessThan(3);
});

testExample('gradient', ({ output }) => {
  const { at } = frameAt(output);
  expect(difference([...at(0, 0), ...at(159, 89)], [255, 0, 0, 0, 0, 255])).toBeLessThan(8);
  expect(difference(frameAt(output), frameAt(output, 1.9)), 'movement').toBeGreaterThan(1);
});

testExample('test-pattern', ({ output }) => {
  expect(probe(output)).toMatchObject({ size: '320x180', frames: 60 });
  expect(difference(frameAt(output).at(68, 40), [191, 191, 0]), 'the yellow bar').toBeLessThan(5);
  expect(Math.abs(soundAt(output, 1).pitch - 1000)).toBeLessThan(11);
});

testExample('tone', ({ output }) => {
  expect(probe(output).duration).toBe(2);
  expect(Math.abs(soundAt(output, 0, 1).pitch - 440)).toBeLessThan(2);
});

testExample('noise', ({ output }) => {
  expect(probe(output).duration).toBe(2);
  const levelAround = (pitch) => {
    ff(`-i ${output} -af bandpass=${pitch}:width_type=h:w=100 band.wav`);
    return soundAt('band.wav', 0, 2).level;
  };
  expect(levelAround(400) - levelAround(6400), 'pink noise falls 3 dB an octave').toBeCloseTo(12, -0.7);
});

test('a tone has the level asked for, and a pitch that the rate can hold', async () => {
  expect(loudness((await run('tone --level -6 --duration 1')).output).peak).toBeCloseTo(-6, 0);
  expect(await refusal('tone --frequency 30khz')).toContain('--sample-rate');
});

test('a colour keeps its value in HD, where players assume BT.709', async () => {
  const { output } = await run('color --color 20a040 --duration 0.1');
  expect(probe(output).video.color_space).toBe('bt709');
  // This green has a luma of 124 in BT.709, and of 111 in BT.601.
  expect(ff(`-i ${output} -vf crop=2:2 -f rawvideo -`).stdout[0]).toBeCloseTo(124, -0.8);
});
