import { Refusal } from '#plan/refusal';
import type { App } from './app.ts';
import type { ExitCode } from './exit-codes.ts';
import { parseChain } from './grammar/chain.ts';
import { readFlags } from './grammar/flags.ts';
import { perform } from './jobs/perform.ts';

export async function runLine(app: App, all: readonly string[]): Promise<ExitCode> {
  const at = all.findIndex((word) => !word.startsWith('-'));
  const name = all[at] ?? '';
  const words = all.toSpliced(at, 1);
  app.beginLine();
  try {
    const catalog = await app.catalog();
    const { links, values } = parseChain(catalog.require(name), words, catalog);
    const flags = readFlags(values);
    app.screen.reserved = flags.json || flags['dry-run'];
    return await perform(app, { links, output: flags.output }, flags, 'required');
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    app.screen.error(error.sentence);
    return 2;
  }
}
