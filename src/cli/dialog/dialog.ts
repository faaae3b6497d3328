import type { Slot } from '#preset/read-recipe';
import type { Recipe } from '#preset/recipe';
import type { Asking, Form } from '#shell/form/form';
import type { Prompts } from '#shell/prompts/prompts';
import type { App } from '../app.ts';
import type { Flags } from '../grammar/flags.ts';

/** What the user and fftool have settled so far about one job. */
export interface Dialog {
  readonly app: App;
  readonly prompts: Prompts;
  flags: Flags;
  form: Form;
  /** Every field of the recipe, as last read. */
  slots: readonly Slot[];
  openForm(recipe: Recipe, asking: Asking): Form;
}
