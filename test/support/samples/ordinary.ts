import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ff } from '../tools.ts';

const CLIP =
  '-f lavfi -i testsrc2=s=320x180:r=10:d=4 -f lavfi -i sine=f=440:d=4:r=48000 -ac 2 -c:v libx264 -g 10 -c:a aac';

/** The files that the presets' examples name. */
export const samples = {
  /** 4 s, 320×180, 10 fps, a keyframe each second, a 440 Hz tone in stereo. */
  'clip.mp4': CLIP,
  'clip.mkv': CLIP,
  /** 2 s, 160×120, 25 fps, an 880 Hz tone in mono at 44.1 kHz. */
  'other.mp4': '-f lavfi -i smptebars=s=160x120:r=25:d=2 -f lavfi -i sine=f=880:d=2:r=44100',
  /** 12 s of quiet noise that swells as speech does. */
  'speech.wav': '-f lavfi -i anoisesrc=d=12:c=pink:r=44100:a=0.08:seed=1,tremolo=f=0.2:d=0.6',
  /** 3 s of 220 Hz in stereo. */
  'music.mp3': '-f lavfi -i sine=f=220:d=3:r=44100 -ac 2 -metadata title=Theme',
  'photo.png': '-f lavfi -i testsrc=s=320x240 -frames:v 1',
  /** 32×32 and red. */
  'logo.png': '-f lavfi -i color=red:s=32x32,format=rgba -frames:v 1',
  'subs.srt': (path) => writeFileSync(path, '1\n00:00:00,200 --> 00:00:01,500\nCafé, déjà vu à Noël\n'),
  /** Numbered late, with gaps and no padding. The red of each is twice its number. */
  shots(path) {
    mkdirSync(path);
    for (const number of [7, 8, 10, 11, 100]) {
      ff(
        `-f lavfi -i color=0x${(number * 2).toString(16).padStart(2, '0')}4080:s=64x48 -frames:v 1 ${join(path, `shot${number}.png`)}`,
      );
    }
  },
};
