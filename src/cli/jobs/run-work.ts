import type { App } from '../app.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import type { Flags } from '../grammar/flags.ts';
import { runBatch } from './run-batch.ts';
import type { Finished } from './run-job.ts';
import { runSingle } from './run-single.ts';
import { jobsOf, type Work } from './work.ts';

const EXIT_CODES = { done: EXIT.done, failed: EXIT.failed, cancelled: EXIT.interrupted } as const;

/** `finished` is there for a single job, and not for a batch. */
export async function runWork(
  app: App,
  work: Work,
  flags: Flags,
): Promise<{ exitCode: ExitCode; finished?: Finished }> {
  app.signal.throwIfAborted();
  const [job] = jobsOf(work);
  if (work.isBatch || !job) return { exitCode: await runBatch(app, work, flags) };
  const finished = await runSingle(app, job, flags);
  return { exitCode: EXIT_CODES[finished.outcome.status], finished };
}
