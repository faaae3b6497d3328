import type { Preset } from '#preset/preset';

export const partC: readonly Preset[] = [];
