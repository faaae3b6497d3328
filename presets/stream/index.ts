import type { Preset } from '#preset/preset';

export const streamPresets: readonly Preset[] = [];
