import type { Preset } from '#preset/preset';

export const partB: readonly Preset[] = [];
