import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { colorAt, quartersOf } from '#test/colors';
import { testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { difference, frameAt, probe } from '#test/inspect';
import { sample } from '#test/samples';
import { ff } from '#test/tools';

/** The steps between neighbours in a row of pixels, weighted towards the steep ones. */
function detail(path, time = 0) {
  const { pixels } = frameAt(path, time);
  return pixels.subarray(3).reduce((sum, value, index) => sum + (value - pixels[index]) ** 2, 0);
}

testExample('denoise', ({ output }) => {
  expect(detail(output, 0.8)).toBeLessThan(detail('grainy.mp4', 0.8) / 3);
});

testExample('sharpen', ({ output }) => {
  expect(detail(output)).toBeGreaterThan(detail('soft.mp4') * 1.15);
});

describe('blur', () => {
  testExample('blur', ({ output }) => {
    ff(
      `-i clip.mp4 -i ${output} -frames:v 1 -map 0:v -vf crop=80:40:0:0 a.png -frames:v 1 -map 1:v -vf crop=80:40:0:0 b.png`,
    );
    expect(detail('b.png')).toBeLessThan(detail('a.png') / 10);
    expect(
      difference(frameAt(output).pixels.subarray(320 * 3 * 42), frameAt('clip.mp4').pixels.subarray(320 * 3 * 42)),
    ).toBeLessThan(3);
  });

  test('pixelates an area at odd places, only for the time asked', async () => {
    const { output } = await run(
      'blur quarters.mp4 --size 41x41 --x 59 --y 39 --style pixelate --strength 50 --start 0.5',
    );
    const [before, during] = [frameAt(output, 0.4), frameAt(output, 0.5)];
    expect([colorAt(before, 62, 42), colorAt(during, 54, 34)]).toEqual(['red', 'red']);
    expect(difference(during.at(62, 42), during.at(96, 76))).toBeLessThan(10);
  });
});

describe('adjust', () => {
  testExample('adjust', ({ output }) => {
    const [[red, green, blue], before] = [frameAt(output).at(20, 170), frameAt('clip.mp4').at(20, 170)];
    expect(Math.max(red, green, blue) - Math.min(red, green, blue)).toBeLessThan(5);
    expect(green - (0.299 * before[0] + 0.587 * before[1] + 0.114 * before[2])).toBeGreaterThan(20);
  });

  test('applies a LUT with an awkward name, and keeps BT.709 colours true', async () => {
    const corners = [0, 1].flatMap((b) => [0, 1].flatMap((g) => [0, 1].map((r) => `${b} ${g} ${r}\n`)));
    writeFileSync("it's: a,b.cube", `LUT_3D_SIZE 2\n${corners.join('')}`);
    ff(
      '-f lavfi -i color=lime:s=32x32:d=0.1,format=rgb24,drawbox=0:0:16:32:red:fill -vf scale=out_color_matrix=bt709,format=yuv420p -colorspace bt709 hd.mp4',
    );
    const { output } = await run(['adjust', 'hd.mp4', '--lut', "it's: a,b.cube"]);
    expect(probe(output).video.color_space).toBe('bt709');
    expect(quartersOf(frameAt(output))).toBe('blue lime blue lime');
    expect(difference(frameAt(output).at(24, 8), frameAt('hd.mp4').at(24, 8))).toBeLessThan(3);
  });

  test('refuses to change nothing', async () => {
    expect(await refusal('adjust clip.mp4')).toContain('change nothing');
  });
});

describe('hdr-to-sdr', () => {
  testExample('hdr-to-sdr', ({ output }) => {
    expect(probe(output).video).toMatchObject({
      pix_fmt: 'yuv420p',
      color_transfer: 'bt709',
      color_primaries: 'bt709',
    });
    const [red, green, blue] = frameAt(output).at(10, 110);
    expect(red - Math.max(green, blue)).toBeGreaterThan(150);
  });

  test('takes the word of the user for a file that has lost its tags', async () => {
    ff(`-i ${sample('hdr.mp4')} -frames:v 2 -c:v rawvideo bare.nut`);
    expect(await refusal('hdr-to-sdr bare.nut')).toContain('--assume');
    const [red, green, blue] = frameAt((await run('hdr-to-sdr bare.nut --assume pq')).output).at(10, 110);
    expect(red - Math.max(green, blue)).toBeGreaterThan(150);
  });
});
