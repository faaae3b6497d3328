import { writeFileSync } from 'node:fs';
import { ff } from '../tools.ts';

export const samples = {
  'chapters.txt': (path) => writeFileSync(path, '0:00 Introduction\n0:01.5 Café; a=b #1\n0:03 Questions\n'),
  'opening.txt': (path) => writeFileSync(path, '0:00 Opening\n'),
  /** 4 s. Black from 1 s to 2 s, and silent from 3 s. */
  'faulty.mp4': `-f lavfi -i "testsrc2=s=160x120:r=10:d=4,drawbox=t=fill:enable='between(t,1,1.95)'" -f lavfi -i sine=d=3,apad -t 4`,
  'small.mp4': (path, sample) => ff(`-i ${sample('clip.mp4')} -an -vf scale=160:90 -crf 30 ${path}`),
};
