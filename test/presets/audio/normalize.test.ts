import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runWithScript, testExample } from '#test/example';
import { fftool, refusal, run } from '#test/fftool';
import { difference, frameAt, frameHashes, loudness, probe } from '#test/inspect';
import { provide } from '#test/samples';
import { ff } from '#test/tools';

function expectLevelled(path, { target = -16, track = 0 } = {}) {
  const { integrated, peak } = loudness(path, track);
  expect(Math.abs(integrated - target), `${integrated} LUFS`).toBeLessThanOrEqual(0.5);
  expect(peak).toBeLessThanOrEqual(-1);
}

function expectTruthful({ before, after }, input, output) {
  for (const [reported, path] of [
    [before, input],
    [after, output],
  ]) {
    const { integrated, peak } = loudness(path);
    expect(Math.abs(reported.integrated - integrated)).toBeLessThan(0.25);
    expect(Math.abs(reported.peak - peak)).toBeLessThan(0.25);
  }
}

describe('normalize', () => {
  testExample('normalize', ({ output, commands, command, report }) => {
    expectLevelled(output);
    expect(probe(output).audio[0]).toMatchObject({ codec_name: 'pcm_s16le', sample_rate: '44100' });
    expect(commands).toHaveLength(2);
    expect(command).toMatch(/^ffmpeg -i speech.wav -af volume=[\d.]+dB -c:a pcm_s16le speech-normalize.wav$/);
    expect(report.mode).toBe('linear');
    expectTruthful(report, 'speech.wav', output);
  });

  test('limits peaky sound, and corrects the gain until it reaches the target', async () => {
    const { output, report, commands } = await runWithScript('normalize drums.wav');
    expectLevelled(output);
    expect(commands.length).toBeGreaterThan(2);
    expect(report.mode).toBe('dynamic');
    expectTruthful(report, 'drums.wav', output);
  });

  test('fills the second loudnorm pass from the JSON of the first, and keeps the rate and depth', async () => {
    const make = () => ff(`-i ${provide('speech.wav')} -t 5 -sample_fmt s16 talk.flac`);
    const { output, commands, report } = await runWithScript(
      'normalize talk.flac --meter loudnorm --target broadcast',
      make,
    );
    expect(commands[0].join(' ')).toMatch(/-af loudnorm=I=-23:.*print_format=json/);
    expect(Number(/measured_I=([^:]+)/.exec(commands[1].join(' '))[1])).toBeCloseTo(
      loudness('talk.flac').integrated,
      0,
    );
    expect(report.mode).toBe('linear');
    expectLevelled(output, { target: -23 });
    expect(probe(output).audio[0]).toMatchObject({ sample_rate: '44100', bits_per_raw_sample: '16' });
  });

  test('narrows a wide range when asked, and says that this was dynamic', async () => {
    ff(`-f lavfi -i "anoisesrc=d=12:c=pink:r=22050:a=0.4:seed=1,volume='if(lt(t,6),0.25,1)':eval=frame" wide.wav`);
    const { output, report } = await run('normalize wide.wav --range 3 --target -20');
    expect(report.mode).toBe('dynamic');
    expectLevelled(output, { target: -20 });
    expect(loudness(output).range).toBeLessThan(loudness('wide.wav').range - 2);
    expect(probe(output)).toMatchObject({ duration: expect.closeTo(12, 1), audio: [{ sample_rate: '22050' }] });
  });

  test.for(['auto', 'loudnorm'])(
    'brings down one second that measures above 0 LUFS, with --meter %s',
    async (meter) => {
      ff(`-f lavfi -i "aevalsrc='0.99*sin(2*PI*3000*t)|0.99*sin(2*PI*3000*t)':d=1" loud.wav`);
      expect(loudness('loud.wav').integrated).toBeGreaterThan(0);
      expectLevelled((await run(`normalize loud.wav --meter ${meter}`)).output);
    },
  );

  test('levels each track by itself, under the limit even after lossy encoding, and copies the picture', async () => {
    ff(`-i ${provide('clip.mp4')} -i ${provide('drums.wav')} -map 0 -map 1 -c:v copy -c:a aac -b:a 160k two.mkv`);
    const { output, report } = await run('normalize two.mkv --target -18');
    for (const track of [0, 1]) expectLevelled(output, { target: -18, track });
    expect(report.tracks.map(({ mode }) => mode)).toEqual(['linear', 'dynamic']);
    expect(frameHashes(output)).toEqual(frameHashes('two.mkv'));
  });

  test('stands in the middle of a chain', async () => {
    const { output } = await runWithScript('volume speech.wav --gain -9 + normalize + convert-audio --format flac');
    expectLevelled(output);
  });

  test('warns when the target cannot be reached', async () => {
    ff(`-f lavfi -i "aevalsrc='0.5*sin(2*PI*900*t)*lt(mod(t,0.3),0.01)':d=1" ticks.wav`);
    expect((await run('normalize ticks.wav --target -6')).warnings.join()).toMatch(/reached -[\d.]+ LUFS, not -6/);
  });

  test('says plainly that silence, or a moment of sound, has no loudness', async () => {
    const { exitCode, stderr } = await fftool('normalize silence.wav --meter loudnorm --yes');
    expect([exitCode, readdirSync('.')]).toEqual([1, ['silence.wav']]);
    expect(stderr).toContain('the sound is silent');
    ff('-f lavfi -i sine=d=0.2 click.wav');
    expect(await refusal('normalize click.wav')).toContain('too short to have a loudness');
  });
});

describe('loudness', () => {
  testExample('loudness', ({ report, outputs }) => {
    const { integrated, range, peak } = loudness('speech.wav');
    expect(outputs).toEqual([]);
    expect(report).toMatchObject({
      integrated: expect.closeTo(integrated, 0),
      range: expect.closeTo(range, 0),
      truePeak: expect.closeTo(peak, 0),
    });
    expect(report.overTime.at(-1).time).toBeCloseTo(12, 0);
  });

  test('charts where the sound is', async () => {
    expect((await fftool('loudness memo.wav')).stdout).toMatch(/│ {5,}\S{6,12} {12,}\S{6,12}\n/);
  });
});

testExample('loudness-meter', ({ output }) => {
  expect(probe(output)).toMatchObject({ size: '640x480', duration: expect.closeTo(3, 0), audio: [{ channels: 2 }] });
  expect(difference(frameAt(output, 0), frameAt(output, 2.5)), 'the gauge has risen').toBeGreaterThan(0.5);
});
