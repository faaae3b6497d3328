import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { frameHashes, probe } from '#test/inspect';
import { ff } from '#test/tools';
import { framesOf, span, traceFrames } from '#test/trace';

const partsIn = (folder) =>
  readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));

describe('split', () => {
  testExample('split', ({ output }) => {
    const hashes = frameHashes('clip.mp4');
    expect(partsIn(output).map(frameHashes)).toEqual([hashes.slice(0, 20), hashes.slice(20)]);
    expect(probe(partsIn(output)[0]).video.start_time).toBe('0.000000');
  });

  test('says on which keyframes a copy is cut', async () => {
    const { output, warnings } = await run('split b-frames.mp4 --at 1,4');
    expect(warnings.join()).toContain('keyframes at 0:01.6, 0:04.8.');
    expect(partsIn(output).map((part) => probe(part).frames)).toEqual([40, 80, 80]);
  });

  test('re-encodes where keyframes are too sparse, with each frame in one part, unless told to copy', async () => {
    const { output, warnings } = await run('split plain.mp4 --parts 3');
    expect(warnings.join()).toContain('too far apart');
    const traced = partsIn(output).map((part) => traceFrames(framesOf(part), framesOf('plain.mp4')));
    expect(traced).toEqual([span(0, 7), span(7, 14), span(14, 20)]);
    expect(await refusal('split plain.mp4 --parts 3 --mode copy')).toContain('--mode exact');
  });

  test('gives each chapter a file with its title', async () => {
    const parts = partsIn((await run('split tracks.mkv --chapters')).output).map(probe);
    expect(parts.map(({ format, frames, audio }) => [format.tags.title, frames, audio.length])).toEqual([
      ['One', 10, 2],
      ['Two', 10, 2],
    ]);
  });

  test.for(['wav', 'flac'])('divides .%s sound into parts that know their length', async (extension) => {
    ff(`-f lavfi -i sine=d=5 tone.${extension}`);
    const lengths = partsIn((await run(`split tone.${extension} --every 3`)).output).map(
      (part) => probe(part).duration,
    );
    expect(lengths).toEqual([expect.closeTo(3, 0.7), expect.closeTo(2, 0.7)]);
  });

  test.for([
    ['--chapters', 'has no chapters'],
    ['--every 10', 'in one part'],
    ['--every 1 --at 2', 'exactly one way'],
  ])('refuses %s', async ([flags, message]) => {
    expect(await refusal(`split clip.mp4 ${flags}`)).toContain(message);
  });
});

describe('remux', () => {
  testExample('remux', ({ output, command }) => {
    expect(command).toBe('ffmpeg -i clip.mkv -c copy -movflags +faststart clip-remux.mp4');
    expect(probe(output).format.tags.major_brand).toBe('isom');
    expect(frameHashes(output)).toEqual(frameHashes('clip.mkv'));
  });

  test.for([
    ['clip.mp4 --to webm', 'WebM cannot hold the H.264 picture'],
    ['pcm.mov --to mp4', 'MP4 cannot hold the PCM sound'],
  ])('refuses %s, and points to convert', async ([line, message]) => {
    expect(await refusal(`remux ${line}`)).toMatch(new RegExp(`${message}[^]*Use convert`));
  });
});
