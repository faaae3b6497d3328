import type { Preset } from '#preset/preset';
import { boomerang } from './boomerang.ts';
import { concat } from './concat.ts';
import { crossfade } from './crossfade.ts';
import { cutOut } from './cut-out.ts';
import { loop } from './loop.ts';
import { remux } from './remux.ts';
import { reverse } from './reverse.ts';
import { split } from './split.ts';
import { trim } from './trim.ts';

export const partB: readonly Preset[] = [trim, cutOut, split, concat, crossfade, reverse, loop, boomerang, remux];
