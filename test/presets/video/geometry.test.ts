import { describe, expect, test } from 'vitest';
import { colorAt, quartersOf } from '#test/colors';
import { testExample } from '#test/example';
import { fftool, refusal, run } from '#test/fftool';
import { difference, frameAt, packetsOf, probe } from '#test/inspect';
import { ff } from '#test/tools';

describe('crop', () => {
  testExample('crop', ({ output }) => {
    ff('-i clip.mp4 -vf crop=100:80:10:20 -frames:v 1 expected.png');
    expect(difference(frameAt(output), frameAt('expected.png'))).toBeLessThan(4);
  });

  test.for([
    ['anamorphic.mp4', '120x120'],
    ['photo.png --size 33x21', '33x21'],
  ])('%s gives %s, in square pixels', async ([line, size]) => {
    const result = probe((await run(`crop ${line}`)).output);
    expect([result.size, result.video.sample_aspect_ratio ?? '1:1']).toEqual([size, '1:1']);
  });

  test('cuts edges', async () => {
    const frame = frameAt((await run('crop quarters.mp4 --left 80 --bottom 60')).output);
    expect([frame.width, frame.height, quartersOf(frame)]).toEqual([80, 60, 'lime lime lime lime']);
  });

  test.for([
    ['--size 160x120', 'which is 120×160'],
    ['--size 100x100 --x 30', 'Lower --x'],
    ['--top 80 --bottom 80', 'leave nothing'],
    ['--aspect 1:1 --width 10', 'more than one way'],
    ['--aspect wide:open', 'not a shape'],
  ])('refuses %s', async ([flags, cause]) => {
    expect(await refusal(`crop rotated.mp4 ${flags}`)).toContain(cause);
  });
});

describe('rotate', () => {
  testExample('rotate', ({ output }) => {
    const [before, after] = [frameAt('clip.mp4'), frameAt(output)];
    expect(probe(output).size).toBe('180x320');
    expect(difference(after.at(10, 20), before.at(20, 169))).toBeLessThan(8);
  });

  test.for([
    ['--degrees -90', 'lime white red blue'],
    ['--degrees 180 + flip --direction vertical', 'lime red white blue'],
  ])('%s', async ([flags, quarters]) => {
    expect(quartersOf(frameAt((await run(`rotate quarters.mp4 ${flags}`)).output))).toBe(quarters);
  });

  test('by metadata it copies, turns clockwise, and adds to the turn that a file has', async () => {
    const { output } = await run('rotate quarters.mp4 --mode metadata');
    expect(quartersOf(frameAt(output))).toBe('blue red white lime');
    expect(packetsOf(output)).toBe(packetsOf('quarters.mp4'));
    const back = await run(`rotate ${output} --degrees 270 --mode metadata`);
    expect(quartersOf(frameAt(back.output))).toBe('red lime blue white');
  });

  test('at a slant the frame grows, and the corners are filled', async () => {
    const frame = frameAt((await run('rotate quarters.mp4 --degrees 45 --color yellow')).output);
    expect([frame.width, colorAt(frame, 4, 4), colorAt(frame, 90, 40)]).toEqual([198, 'yellow', 'red']);
  });

  test('refuses what metadata cannot say', async () => {
    expect(await refusal('rotate quarters.mp4 --degrees 45 --mode metadata')).toContain('multiple of 90');
    expect(await refusal('rotate quarters.mp4 --mode metadata -o out.webm')).toContain('cannot be copied');
    expect(await refusal('rotate photo.png --mode metadata')).toContain('cannot be copied');
  });
});

describe('flip', () => {
  testExample('flip', ({ output }) => {
    expect(difference(frameAt(output).at(299, 170), frameAt('clip.mp4').at(20, 170))).toBeLessThan(8);
  });
});

describe('pad', () => {
  testExample('pad', ({ output }) => {
    const frame = frameAt(output);
    expect([frame.width, frame.height, colorAt(frame, 160, 66), colorAt(frame, 160, 254)]).toEqual([
      320,
      320,
      'white',
      'white',
    ]);
    expect(difference(frame.at(20, 240), frameAt('clip.mp4').at(20, 170))).toBeLessThan(8);
  });

  test.for([
    ['anamorphic.mp4 --border 10', '234x140'],
    ['quarters.mp4 --size 100x100', '100x100'],
  ])('%s gives %s', async ([line, size]) => {
    expect(probe((await run(`pad ${line}`)).output).size).toBe(size);
  });
});

describe('vertical', () => {
  testExample('vertical', ({ output }) => {
    const frame = frameAt(output);
    expect([frame.width, frame.height]).toEqual([180, 320]);
    expect(difference(frame.at(10, 200), frameAt('clip.mp4').at(18, 160))).toBeLessThan(8);
    expect(colorAt(frame, 90, 20)).not.toBe('black');
  });

  test('crops to the side that is asked for', async () => {
    const frame = frameAt((await run('vertical quarters.mp4 --mode crop --focus right')).output);
    expect([frame.width, frame.height, quartersOf(frame)]).toEqual([68, 120, 'lime lime white white']);
  });
});

describe('autocrop', () => {
  testExample('autocrop', ({ output, command }) => {
    const frame = frameAt(output);
    expect(command).toContain('crop=160:80:0:20');
    expect([frame.height, colorAt(frame, 0, 0), colorAt(frame, 159, 79)]).toEqual([80, 'yellow', 'yellow']);
  });

  test('says so when there is nothing but bars', async () => {
    const { exitCode, stderr } = await fftool('--yes autocrop letterboxed.mp4 --limit 250');
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('lower --limit')]);
  });
});
