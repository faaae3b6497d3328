import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { difference, frameAt, probe, soundAt } from '#test/inspect';
import { ff } from '#test/tools';

describe('frames', () => {
  testExample('frames', ({ output }) => {
    expect(readdirSync(output)).toHaveLength(4);
    expect(difference(frameAt(`${output}/frame-0003.png`), frameAt('clip.mp4', 2))).toBeLessThan(1);
  });

  test('saves each frame of a variable rate once, under the name given', async () => {
    await run(['frames', 'vfr.mkv', '-o', '100%/%02d.jpg']);
    expect(readdirSync('100%')).toHaveLength(20);
    expect(await refusal(['frames', 'vfr.mkv', '-o', '100%/%02d.jpg'])).toContain('already exists');
  });
});

describe('convert-image', () => {
  testExample('convert-image', ({ output }) => {
    expect(probe(output)).toMatchObject({ size: '160x120', video: { codec_name: 'mjpeg' } });
    expect(difference(frameAt(output).at(30, 20), frameAt('photo.png').at(60, 40))).toBeLessThan(6);
  });

  test('what is see-through becomes white in a JPEG', async () => {
    ff('-f lavfi -i color=red:s=16x16,format=rgba,pad=33:17:color=black@0 -frames:v 1 clear.png');
    const { at } = frameAt((await run('convert-image clear.png -o flat.JPEG --quality 90')).output);
    expect(difference([...at(4, 4), ...at(28, 4)], [255, 0, 0, 255, 255, 255])).toBeLessThan(3);
  });
});

testExample('scenes', ({ output, report }) => {
  expect(report.times).toEqual([0, 1, 2]);
  expect(readdirSync(output)).toHaveLength(3);
  expect(difference(frameAt(`${output}/scene-0002.jpg`), frameAt('montage.mp4', 1))).toBeLessThan(8);
});

testExample('waveform', ({ output }) => {
  const { width, height, at } = frameAt(output);
  const thickness = (x) => Array.from({ length: height }, (_, y) => at(x, y)[2]).filter((blue) => blue > 0).length;
  const loudToQuiet = soundAt('speech.wav', 0).level - soundAt('speech.wav', 2.5).level;
  const thicknessNear = (time) =>
    [0, 1, 2, 3, 4, 5].reduce((sum, x) => sum + thickness(Math.round((time / 12) * width) + x), 0);
  expect([width, height]).toEqual([640, 120]);
  expect(loudToQuiet).toBeGreaterThan(3);
  expect(thicknessNear(0)).toBeGreaterThan(thicknessNear(2.5) * 1.2);
});

describe('spectrogram', () => {
  testExample('spectrogram', ({ output }) => expect(probe(output).video.width).toBeGreaterThan(1280));

  test('a tone at a quarter of the sample rate is a line across the middle', async () => {
    ff('-f lavfi -i sine=f=2000:r=8000:d=3 high.wav');
    const { at, height } = frameAt((await run('spectrogram high.wav --size 64x120')).output);
    expect(height).toBe(120);
    const rows = Array.from({ length: height }, (_, y) => at(32, y).reduce((sum, value) => sum + value));
    expect(Math.abs(rows.indexOf(Math.max(...rows)) - 60)).toBeLessThan(3);
  });
});

describe('contact-sheet', () => {
  testExample('contact-sheet', ({ output }) => {
    expect(probe(output).size).toBe('1280x540');
    expect(difference(frameAt(output).at(970, 500), frameAt('clip.mp4', 3.8).at(10, 140))).toBeLessThan(10);
  });

  test.for([
    ['close keyframes', 'in.mp4', 48, 10, /-skip_frame nokey/],
    ['a transport stream', 'in.ts', 48, 10, /-skip_frame nokey/],
    ['a long file', 'in.mkv', 400, 5, /-noaccurate_seek/],
    ['one keyframe', 'in.mp4', 100, 9999, /^ffmpeg -i/],
    ['fewer frames than tiles', 'in.mp4', 0.8, 10, /^ffmpeg -i/],
  ])('fills each tile from its own part of %s', async ([, input, length, gop, method]) => {
    // The picture brightens steadily, so a tile's grey says where it comes from.
    ff(
      `-f lavfi -i "color=s=32x32:r=5:d=${length},geq=40+180*T/${length}:128:128" -c:v libx264 -g ${gop} -sc_threshold 0 ${input}`,
    );
    const { output, command } = await run(`contact-sheet ${input} --columns 3 --rows 2 -o sheet.png`);
    expect(command).toMatch(method);
    const { at } = frameAt(output);
    for (let tile = 0; tile < 6; tile++) {
      const luma = 16 + (at((tile % 3) * 32 + 16, Math.floor(tile / 3) * 32 + 16)[0] * 219) / 255;
      expect(Math.abs(((luma - 40) / 180) * 6 - (tile + 0.5))).toBeLessThan(length < 1 ? 1.6 : 0.5);
    }
  });

  test('names both lengths of a cut-off file', async () => {
    expect((await run('contact-sheet truncated.mkv')).warnings.join()).toMatch(/claims 4\.0 s.*ends at [12]\.\d s/);
  });
});
