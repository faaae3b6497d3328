import { createInterface } from 'node:readline';
import type { App } from './app.ts';
import { EXIT, type ExitCode } from './exit-codes.ts';
import { continues, isBlank, readTypedLine } from './grammar/typed-line.ts';
import { isKnown } from './prompt-loop.ts';
import { runLine } from './run-line.ts';

/** With no terminal, runs each line of standard input, with `flags` before it. The last failure is the exit code. */
export async function runPipedLines(app: App, flags: readonly string[]): Promise<ExitCode> {
  let exitCode: ExitCode | undefined;
  const run = async (text: string): Promise<void> => {
    const catalog = await app.catalog();
    const code = await runLine(app, () => {
      const line = readTypedLine(text, (name) => isKnown(name, catalog));
      return { ...line, words: [...flags, ...line.words] };
    });
    exitCode = code === EXIT.done ? (exitCode ?? code) : code;
  };
  let unfinished: string | undefined;
  for await (const line of createInterface({
    input: process.stdin,
    crlfDelay: Number.POSITIVE_INFINITY,
    signal: app.signal,
  })) {
    const text = unfinished === undefined ? line.trim() : `${unfinished}\n${line}`;
    unfinished = !isBlank(text) && continues(text) ? text : undefined;
    if (/^(exit|quit)$/i.test(text)) return exitCode ?? EXIT.done;
    if (unfinished === undefined && !isBlank(text)) await run(text);
    if (app.signal.aborted) break;
  }
  if (app.signal.aborted) return EXIT.interrupted;
  if (unfinished !== undefined) await run(unfinished);
  if (exitCode === undefined)
    app.screen.say('There is no terminal, and standard input had no lines to run. "fftool --help" shows the usage.');
  return exitCode ?? EXIT.done;
}
