import type { Preset } from '#preset/preset';
import { trim } from './trim.ts';

export const partB: readonly Preset[] = [trim];
