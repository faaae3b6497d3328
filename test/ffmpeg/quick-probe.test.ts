import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Ffmpeg } from '#ffmpeg/ffmpeg';
import { newFolder } from '#test/fftool';
import { script } from '#test/program';
import { provide } from '#test/samples';
import { ffmpeg, inspector } from '#test/tools';

/** Which of some files reach the user's own ffprobe. */
async function askedOfOwn(origin, use) {
  const own = script(
    'ffprobe',
    `for last; do :; done; echo "$last" >>asked; exec '${ffmpeg.binaries.ffprobe.path}' "$@"`,
  );
  await use(await Ffmpeg.open({ ...ffmpeg.binaries, ffprobe: { path: own, origin } }, newFolder()));
  return existsSync('asked') ? readFileSync('asked', 'utf8').trim().split('\n') : [];
}

test.runIf(process.platform === 'linux' && inspector.build.bundled)(
  'the quick ffprobe gets only outputs and plain sound, and hands on what it is unsure of',
  async () => {
    const asked = await askedOfOwn('PATH', async (opened) => {
      expect((await opened.probe(provide('speech.wav'))).duration).toBe(12);
      await opened.probe(provide('plain.mp4', 'video-named.wav'));
      await opened.probeWritten(provide('plain.mp4'));
      await opened.probeWritten(provide('timecode.mov'));
    });
    expect(asked).toEqual(['video-named.wav', 'timecode.mov']);
  },
);

test('an ffprobe that the user chose reads everything', async () => {
  expect(await askedOfOwn('setting', (opened) => opened.probeWritten(provide('speech.wav')))).toEqual(['speech.wav']);
});
