import type { Preset } from '#preset/preset';

export const generativePresets: readonly Preset[] = [];
