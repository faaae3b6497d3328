import { describe, expect, test } from 'vitest';
import { colorAt, inkOf, quartersOf } from '#test/colors';
import { testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { difference, frameAt, probe, soundAt } from '#test/inspect';
import { ff } from '#test/tools';

describe('watermark', () => {
  testExample('watermark', ({ output }) => {
    const frame = frameAt(output, 3.9);
    expect([colorAt(frame, 283, 11), colorAt(frame, 309, 37)]).toEqual(['red', 'red']);
    expect(colorAt(frame, 316, 24)).not.toBe('red');
  });

  test('is sized, faded and timed as asked', async () => {
    const { output } = await run('watermark blank.mp4 --image logo.png --scale 25% --opacity 50% --margin 10 --end 1');
    expect(inkOf(frameAt(output, 0.9))).toEqual({ left: 230, top: 90, right: 310, bottom: 170 });
    expect(difference(frameAt(output).at(270, 130), [128, 0, 128])).toBeLessThan(6);
    expect(inkOf(frameAt(output, 1))).toBeUndefined();
  });

  test('a moving mark repeats to the end', async () => {
    const { output } = await run('watermark blank.mp4 --image letterboxed.mp4 --position center');
    expect([probe(output).frames, colorAt(frameAt(output, 1.9), 160, 90)]).toEqual([20, 'yellow']);
  });

  test('refuses a place outside the picture', async () => {
    expect(await refusal('watermark blank.mp4 --image logo.png --x 320')).toContain('outside the picture');
  });
});

describe('stack', () => {
  testExample('stack', ({ output, warnings }) => {
    expect(probe(output)).toMatchObject({ size: '560x180', video: { avg_frame_rate: '25/1' } });
    expect(probe(output).duration).toBeCloseTo(4, 0.7);
    expect(difference(frameAt(output, 3).at(330, 20), frameAt('other.mp4').at(6, 13))).toBeLessThan(8);
    expect(warnings.join()).toContain('Leaves out the sound of other.mp4');
  });

  test('fills a grid in reading order, from stills too', async () => {
    const { output } = await run('stack logo.png blank.mp4 letterboxed.mp4 --layout grid --color white --shortest');
    const frame = frameAt(output, 0.5);
    expect(
      [
        [16, 16],
        [48, 16],
        [32, 48],
        [6, 48],
      ].map(([x, y]) => colorAt(frame, x, y)),
    ).toEqual(['red', 'blue', 'yellow', 'white']);
    expect(probe(output)).toMatchObject({ size: '64x64', frames: 10 });
  });

  test('mixes the sounds', async () => {
    const { output } = await run('stack other.mp4 clip.mp4 --layout vertical --sound mix');
    expect(probe(output).size).toBe('160x210');
    expect(Math.abs(soundAt(output, 3).pitch - 440)).toBeLessThan(10);
    expect(soundAt(output, 1).pitch).toBeGreaterThan(600);
  });
});

describe('picture-in-picture', () => {
  testExample('picture-in-picture', ({ output }) => {
    expect(probe(output)).toMatchObject({ size: '320x180', frames: 40 });
    expect(difference(frameAt(output, 1).at(245, 125), frameAt('other.mp4').at(10, 15))).toBeLessThan(12);
    expect(difference(frameAt(output, 3), frameAt('clip.mp4', 3))).toBeLessThan(3);
  });

  test('a late, longer inset brings its sound in step and does not lengthen the video', async () => {
    const { output } = await run('picture-in-picture blank.mp4 --overlay clip.mp4 --start 1 --border white');
    expect([inkOf(frameAt(output, 0.9)), inkOf(frameAt(output, 1))?.right]).toEqual([undefined, 312]);
    expect([soundAt(output, 0.6).level < -60, soundAt(output, 1.1).level > -40]).toEqual([true, true]);
    expect(probe(output).frames).toBe(20);
  });
});

describe('chroma-key', () => {
  testExample('chroma-key', ({ output }) => {
    const [frame, photo] = [frameAt(output, 0.9), frameAt('photo.png')];
    expect([colorAt(frame, 80, 50), colorAt(frame, 80, 70), probe(output).frames]).toEqual(['red', 'gray', 10]);
    for (const x of [30, 130]) expect(difference(frame.at(x, 6), photo.at(2 * x, 12))).toBeLessThan(10);
  });

  test('fills with a colour', async () => {
    expect(quartersOf(frameAt((await run('chroma-key greenscreen.mp4 --fill blue')).output))).toBe(
      'blue blue blue blue',
    );
  });

  test('with no background the result is see-through', async () => {
    const { stdout } = ff(
      `-i ${(await run('chroma-key greenscreen.mp4')).output} -frames:v 1 -pix_fmt rgba -f rawvideo -`,
    );
    expect([10, 80, 150].map((x) => stdout[(50 * 160 + x) * 4 + 3])).toEqual([0, 255, 0]);
  });
});
