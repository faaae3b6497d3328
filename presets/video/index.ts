import type { Preset } from '#preset/preset';
import { compress } from './compress.ts';
import { convert } from './convert.ts';
import { crop } from './crop.ts';
import { flip } from './flip.ts';
import { fps } from './fps.ts';
import { mute } from './mute.ts';
import { partB } from './part-b.ts';
import { partC } from './part-c.ts';
import { resize } from './resize.ts';
import { rotate } from './rotate.ts';
import { speed } from './speed.ts';
import { stabilize } from './stabilize.ts';

export const videoPresets: readonly Preset[] = [
  ...partB,
  ...partC,
  convert,
  compress,
  resize,
  mute,
  speed,
  crop,
  rotate,
  flip,
  fps,
  stabilize,
];
