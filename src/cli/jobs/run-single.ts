import { deferredIn } from '#plan/parts';
import { quoteWord } from '#plan/shell-quoting';
import type { Job } from '#runner/job';
import { dim } from '#shell/text/style';
import { renderCommand } from '#shell/views/command';
import { showOutcome } from '#shell/views/outcome';
import { barWidthFor, JobProgress } from '#shell/views/progress';
import type { App } from '../app.ts';
import type { Flags } from '../grammar/flags.ts';
import { type Finished, runJob } from './run-job.ts';

export const REDRAW_INTERVAL = 200;

/** Runs one job with live progress, and shows how it ended. */
export async function runSingle(app: App, job: Job, flags: Flags): Promise<Finished> {
  const { screen, keyboard } = app;
  const progress = new JobProgress(job.plan);
  const stoppable = job.plan.steps.some((step) => step.stoppable);
  const relays = job.plan.steps.some(({ prints }) => prints === 'to-user');
  const hint = stoppable ? `${keyboard ? 'q or ' : ''}Ctrl-C stops it and keeps the file` : 'Ctrl-C stops it';
  const draw = (): void =>
    screen.live([
      `  ${progress.heading} ${dim(`· ${hint}`)}`,
      `  ${progress.meter(barWidthFor(screen.width))}`,
      dim(`  ${progress.latestLine}`),
    ]);
  const timer = setInterval(draw, REDRAW_INTERVAL);
  const stopListening = stoppable ? keyboard?.intercept('q', () => app.interrupt()) : undefined;
  let isFallback = false;
  const finished = await runJob(app, job, flags.note, {
    onStep(step, argv) {
      progress.startStep(step);
      const wasUnknown = deferredIn(step.args).some(({ kind }) => kind === 'measured' || kind === 'computed');
      if (wasUnknown) screen.say(dim(`  # ${step.label}, with the measured values:`));
      if (wasUnknown || isFallback) screen.say(renderCommand(argv.map(quoteWord), screen.width));
      isFallback = false;
    },
    onFallback() {
      screen.say(dim('  # That failed in a way that was foreseen, so this runs instead:'));
      isFallback = true;
    },
    onProgress: (update) => progress.update(update),
    onLog(line) {
      progress.latestLine = line.trim();
      // What a pasted command logs may be the whole point of it, as with ffprobe or volumedetect.
      if (relays && job.plan.outputs.length === 0) screen.say(line);
    },
    onOutput(chunk) {
      clearInterval(timer);
      return screen.relay(chunk);
    },
  }).finally(() => {
    clearInterval(timer);
    stopListening?.();
    screen.live([]);
  });
  showOutcome(screen, finished.outcome, finished.id, relays);
  if (flags.json) screen.json(finished.json);
  return finished;
}
