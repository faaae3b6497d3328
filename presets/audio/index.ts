import type { Preset } from '#preset/preset';

export const audioPresets: readonly Preset[] = [];
