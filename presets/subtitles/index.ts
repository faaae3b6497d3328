import type { Preset } from '#preset/preset';

export const subtitlesPresets: readonly Preset[] = [];
