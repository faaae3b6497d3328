import type { Preset } from '#preset/preset';

export const infoPresets: readonly Preset[] = [];
