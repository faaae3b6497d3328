import { Refusal } from '#plan/refusal';
import type { Recipe } from '#preset/recipe';
import type { App } from '../app.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import { type Flags, onlyPrints } from '../grammar/flags.ts';
import { runWork } from './run-work.ts';
import { printWork, showWork } from './show-work.ts';
import { jobsOf, needsShell, prepareWork, writes } from './work.ts';

/** How much of the form to go through: every main field, those not yet answered, or only what cannot be defaulted. */
export type Asking = 'everything' | 'unanswered' | 'required';

/** Takes a recipe to its end: asks what is missing if there is someone to ask, shows the command, runs it. */
export async function perform(app: App, recipe: Recipe, flags: Flags, asking: Asking): Promise<ExitCode> {
  const { keyboard } = app;
  const converse = async (): Promise<typeof import('./converse.ts')> => import('./converse.ts');
  if (keyboard && !flags.yes && !onlyPrints(flags))
    return (await converse()).converse(app, keyboard, recipe, flags, asking);

  const work = await prepareWork(app, recipe, flags);
  if (onlyPrints(flags)) {
    await printWork(app, work, flags);
    return EXIT.done;
  }
  const jobs = jobsOf(work);
  if (keyboard && jobs.some(needsShell)) return (await converse()).converse(app, keyboard, recipe, flags, 'required');
  showWork(app, work);
  if (jobs.some(needsShell)) {
    throw new Refusal(
      'This line needs a shell, so it runs only after you confirm it at a terminal; --yes does not do that.',
      {
        advice: 'To run it from a script, pipe the output of --dry-run to sh.',
      },
    );
  }
  if (!flags.yes && jobs.some(writes)) {
    throw new Refusal('Nothing was run, because there is no terminal to ask at.', {
      advice: 'Add --yes to run it, or --dry-run to print it.',
    });
  }
  return (await runWork(app, work, flags)).exitCode;
}
