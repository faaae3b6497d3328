import { describe, expect, test } from 'vitest';
import { runWithScript, testExample } from '#test/example';
import { refusal, run } from '#test/fftool';
import { difference, frameAt, probe, soundAt } from '#test/inspect';
import { provide } from '#test/samples';
import { ff } from '#test/tools';

const soundPackets = (path) => ff(`-i ${path} -map 0:a -c copy -f md5 -`).stdout.toString();

describe('extract-audio', () => {
  testExample('extract-audio', ({ output }) => {
    expect(output).toMatch(/\.m4a$/);
    expect(probe(output).streams).toHaveLength(1);
    expect(soundPackets(output)).toBe(soundPackets('clip.mp4'));
  });

  test('takes a track by its language, and lists the tracks for a wrong one', async () => {
    expect(probe((await run('extract-audio tracks.mkv --track fra')).output).audio).toMatchObject([
      { tags: { language: 'fra' } },
    ]);
    expect(await refusal('extract-audio tracks.mkv --track 3')).toContain('1 (eng), 2 (fra)');
  });

  test('encodes the sound when copying it fails', async () => {
    const make = () => ff(`-i ${provide('plain.mp4')} -c:v copy -c:a adpcm_ima_qt old.mov`);
    const { output, warnings, command } = await runWithScript('extract-audio old.mov', make);
    expect(warnings.join()).toContain('could not be copied');
    expect(command).toContain('-c:a aac');
    expect(soundAt(output, 1).pitch).toBeCloseTo(440, -1.2);
  });
});

describe('convert-audio', () => {
  testExample('convert-audio', ({ output }) => {
    expect(probe(output).audio).toMatchObject([{ codec_name: 'mp3', bit_rate: '128000', sample_rate: '44100' }]);
  });

  test.for(['flac', 'm4a'])('keeps tags and cover art in %s', async (extension) => {
    const { format, cover } = probe((await run(`convert-audio cover.mp3 -o out.${extension}`)).output);
    expect([format.tags.title ?? format.tags.TITLE, cover.codec_name]).toEqual(['Song', 'png']);
  });

  test('carries tags into Ogg and out again', async () => {
    await run('convert-audio music.mp3 -o song.opus');
    const { format, audio } = probe(
      (await run('convert-audio song.opus --format mp3 --sample-rate 16k --channels mono')).output,
    );
    expect(format.tags.title).toBe('Theme');
    expect(audio).toMatchObject([{ sample_rate: '16000', channels: 1 }]);
  });

  test('refuses a rate that the format does not have', async () => {
    expect(await refusal('convert-audio music.mp3 --format opus --sample-rate 44.1k')).toContain('24000 or 48000');
    expect(await refusal('convert-audio music.mp3 --bitrate 500')).toContain('more than 320');
  });
});

describe('cover-art', () => {
  testExample('cover-art', ({ output }) => {
    expect(probe(output)).toMatchObject({ cover: { width: 320, height: 240 }, format: { tags: { title: 'Theme' } } });
    expect(soundPackets(output)).toBe(soundPackets('music.mp3'));
  });

  test('saves the very image, and removes it', async () => {
    const { output } = await run('cover-art cover.mp3 --action save');
    expect(difference(frameAt(output), frameAt(provide('logo.png')))).toBe(0);
    expect(probe((await run('cover-art cover.mp3 --action remove')).output).streams).toHaveLength(1);
  });
});

describe('audio-to-video', () => {
  testExample('audio-to-video', ({ output }) => {
    expect(probe(output)).toMatchObject({ size: '640x360', duration: expect.closeTo(3.1, 0.5) });
    expect(soundAt(output, 2.5).pitch).toBeCloseTo(220, -1.2);
    const frame = frameAt(output, 2.8);
    expect(difference(frame.at(20, 20), [0, 0, 0]), 'a bar beside the 4:3 image').toBeLessThan(5);
    expect(difference(frame.at(170, 20), frameAt('photo.png').at(60, 13))).toBeLessThan(12);
  });

  test('draws a moving waveform when there is no image', async () => {
    const { output } = await run('audio-to-video memo.wav --size 160x90');
    const lit = (time) => frameAt(output, time).pixels.filter((value) => value > 100).length;
    expect(lit(1.3)).toBeGreaterThan(5 * lit(2.5) + 100);
  });
});
