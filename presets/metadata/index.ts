import type { Preset } from '#preset/preset';

export const metadataPresets: readonly Preset[] = [];
