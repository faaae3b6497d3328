import { resolve } from 'node:path';
import type { Ffmpeg } from '#ffmpeg/ffmpeg';
import type { Draft, Status } from '#history/entry';
import { parseNote } from '#history/note';
import { toArgv } from '#plan/argv';
import { pathArg } from '#plan/paths';
import type { Plan } from '#plan/plan';
import type { Dialect } from '#plan/script/dialect';
import { writeScript } from '#plan/script/script';
import { quoteCommand } from '#plan/shell-quoting';
import type { Answers } from '#preset/fields/field';
import { missingFolders } from '#runner/guard';
import type { Job } from '#runner/job';

/** A job as history keeps it. */
export function draftOf(job: Job, status: Status, note = ''): Draft {
  const { plan, recipe, inputs } = job;
  const [first, ...rest] = recipe.links;
  const commands = plan.steps.map((step) => toArgv(plan, step));
  const script = writeScript(plan);
  const [step] = plan.steps;
  const pasted = first.preset.command !== undefined && step ? commandText(plan, step) : undefined;
  return {
    status,
    cwd: plan.cwd ?? process.cwd(),
    preset: pasted ? null : first.preset.name,
    values: {
      ...storable(first.answers),
      ...(recipe.output === undefined ? {} : { output: plan.outputs[0]?.path ?? recipe.output }),
    },
    ...(rest.length > 0 && {
      chain: rest.map(({ preset, answers }) => ({ preset: preset.name, values: storable(answers) })),
    }),
    ...pasted,
    commands,
    ...(!pasted && script !== quoteCommand(commands[0] ?? []) && { script }),
    inputs: plan.cwd ? inputs.map((path) => resolve(path)) : [...inputs],
    outputs: plan.outputs.map(({ path }) => path),
    ...parseNote(note),
    warnings: [...plan.notices],
  };
}

/** The job as text that runs on this machine as it stands. */
export function scriptOf(
  { plan }: Job,
  { binaries }: Ffmpeg,
  options: { dialect?: Dialect; unattended?: boolean } = {},
): string {
  const [step] = plan.steps;
  const elsewhere = Object.entries(binaries).filter(([, { origin }]) => origin !== 'PATH');
  const programs = Object.fromEntries(elsewhere.map(([name, { path }]) => [name, path]));
  if (step?.program === 'sh' && !plan.cwd) return String(step.args.at(-1));
  const newFolders = plan.outputs.flatMap(({ path }) => missingFolders(pathArg(path)).slice(0, -1));
  return writeScript(plan, { ...options, programs, newFolders });
}

/** A pasted command as it would be typed again: with its outputs' own names, and no word of staging. */
function commandText(plan: Plan, step: Plan['steps'][number]): Pick<Draft, 'text' | 'needsShell'> {
  if (step.program === 'sh') return { text: String(step.args.at(-1)), needsShell: true };
  return { text: quoteCommand(toArgv({ ...plan, outputs: [] }, step)) };
}

function storable(answers: Answers): Draft['values'] {
  return Object.fromEntries(
    Object.entries(answers).map(([name, answer]) => [name, typeof answer === 'string' ? answer : [...answer]]),
  );
}
