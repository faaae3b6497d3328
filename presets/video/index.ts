import type { Preset } from '#preset/preset';
import { compress } from './compress.ts';
import { convert } from './convert.ts';
import { mute } from './mute.ts';
import { partB } from './part-b.ts';
import { partC } from './part-c.ts';
import { resize } from './resize.ts';
import { speed } from './speed.ts';

export const videoPresets: readonly Preset[] = [...partB, ...partC, convert, compress, resize, mute, speed];
