import type { Preset } from '#preset/preset';
import { loudness } from './loudness.ts';
import { loudnessMeter } from './loudness-meter.ts';

export const partB: readonly Preset[] = [loudness, loudnessMeter];
