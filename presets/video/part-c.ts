import type { Preset } from '#preset/preset';
import { fitSize } from './fit-size.ts';
import { replaceAudio } from './replace-audio.ts';

export const partC: readonly Preset[] = [fitSize, replaceAudio];
