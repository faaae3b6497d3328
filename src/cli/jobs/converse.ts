import type { Recipe } from '#preset/recipe';
import type { Keyboard } from '#shell/keyboard';
import type { App } from '../app.ts';
import type { ExitCode } from '../exit-codes.ts';
import type { Flags } from '../grammar/flags.ts';

export declare function converse(
  app: App,
  keyboard: Keyboard,
  recipe: Recipe,
  flags: Flags,
  asking: string,
): Promise<ExitCode>;
