import type { Preset } from '#preset/preset';
import { gif } from './gif.ts';
import { thumbnail } from './thumbnail.ts';

export const imagePresets: readonly Preset[] = [thumbnail, gif];
