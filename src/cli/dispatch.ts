import { existsSync } from 'node:fs';
import { Refusal } from '#plan/refusal';
import { quoteCommand } from '#plan/shell-quoting';
import { fieldsOf, isPositional } from '#preset/preset';
import { readTypedPath } from '#runner/typed-path';
import manifest from '../../package.json' with { type: 'json' };
import type { App } from './app.ts';
import { type Command, isEntryId, requireEntry } from './commands/command.ts';
import { wrongUsage } from './commands/help.ts';
import { COMMANDS, findCommand } from './commands/index.ts';
import { EXIT, type ExitCode } from './exit-codes.ts';
import { parseChain } from './grammar/chain.ts';
import { type Flags, onlyPrints, readFlags } from './grammar/flags.ts';
import { type Line, splitLeadingFlags } from './grammar/line.ts';
import { GLOBAL_OPTIONS, parseOptions } from './grammar/options.ts';
import { perform } from './jobs/perform.ts';
import { recipeFromText } from './jobs/recipes.ts';

/** Does what a line says. Its first word after any flags decides: a command, a preset, ffmpeg itself, an entry or a file. */
export async function dispatch(app: App, line: Line): Promise<ExitCode> {
  const { leading, name, rest } = splitLeadingFlags(line.words);
  if (leading.includes('--version')) {
    app.screen.result(manifest.version);
    return EXIT.done;
  }
  const values = parseOptions(leading, GLOBAL_OPTIONS, { owner: 'fftool' }).values;
  const pasted = line.pasted ?? (await pastedAsWords(name, rest));
  if (pasted !== undefined) {
    const flags = useFlags(app, values);
    const recipe = await recipeFromText(pasted);
    return perform(app, { ...recipe, output: flags.output ?? recipe.output }, flags, 'required');
  }
  const command = findCommand(name ?? 'help');
  if (command) return runCommand(app, command, rest, values);
  if (name?.startsWith('#') && isEntryId(name) && app.inShell) {
    const { offerActions } = await import('./dialog/pick-entry.ts');
    const outcome = await offerActions(app, requireEntry(app, name), COMMANDS, useFlags(app, values));
    return typeof outcome === 'number' ? outcome : EXIT.done;
  }
  return runPreset(app, name ?? '', rest, values);
}

async function runCommand(
  app: App,
  command: Command,
  words: readonly string[],
  leading: ReadonlyMap<string, string>,
): Promise<ExitCode> {
  const { least, most } = command.words;
  const asksForHelp = words[0] === '--help' || words[0] === '-h';
  // The flags of a command that is being explained are that command's own.
  const rawAt = command.name === 'explain' ? words.findIndex((word) => /^ff(mpeg|probe)$/.test(word)) : -1;
  const idAt = command.parsesItself ? words.findIndex(isEntryId) : -1;
  const untouchedFrom = [rawAt, idAt, words.length].find((index) => index >= 0);
  const rules = { owner: command.name, freeText: most === undefined && !command.parsesItself };
  const parsed = parseOptions(words.slice(0, untouchedFrom), [...(command.options ?? []), ...GLOBAL_OPTIONS], rules);
  const positionals = [...parsed.positionals, ...words.slice(untouchedFrom)];
  const options = new Map([...leading, ...parsed.values]);
  const flags = useFlags(app, options);
  if ((flags.help || asksForHelp) && command.name !== 'help') return showHelp(app, command.name, flags);
  if (positionals.length < least || positionals.length > (most ?? positionals.length))
    throw wrongUsage(command, positionals[most ?? positionals.length]);
  if (
    flags['dry-run'] &&
    CHANGES_DATA.includes(command.name) &&
    positionals.length > (command.name === 'config' ? 1 : 0)
  ) {
    throw new Refusal(`${command.name} has no --dry-run.`, {
      advice: 'Nothing was changed. Leave the flag out to do it.',
    });
  }
  return (await command.run(app, { words: positionals, options, flags })) ?? EXIT.done;
}

const CHANGES_DATA = ['note', 'pin', 'unpin', 'forget', 'save', 'config'];

async function runPreset(
  app: App,
  name: string,
  words: readonly string[],
  leading: ReadonlyMap<string, string>,
): Promise<ExitCode> {
  const catalog = await app.catalog();
  if (!catalog.find(name) && (existsSync(readTypedPath(name)) || /\.\w{2,4}$/.test(name))) {
    const { positionals, values } = parseOptions(words, GLOBAL_OPTIONS, { owner: 'fftool' });
    if (positionals[0] !== undefined) {
      throw new Refusal('The preset comes before the file.', {
        advice: `Write it as: ${catalog.search(positionals[0])[0]?.name ?? 'PRESET'} ${quoteCommand([name])}`,
      });
    }
    return (await import('./offer-presets.ts')).offerPresets(
      app,
      name,
      useFlags(app, new Map([...leading, ...values])),
    );
  }
  const isSentence = words.length > 0 && words.every((word) => /^[\p{L}\d']+$/u.test(word));
  const preset = catalog.require(
    isSentence && !catalog.find(name) ? [name, ...words].join(' ') : name,
    COMMANDS.map((command) => command.name),
  );
  const { links, values } = parseChain(preset, words, catalog);
  const flags = useFlags(app, new Map([...leading, ...values]));
  if (flags.help) return showHelp(app, preset.name, flags);
  // A line with flags of its own says all that its writer wants to say.
  const isWhole = links.some((link) =>
    fieldsOf(link.preset).some((field) => !isPositional(field) && field.name in link.answers),
  );
  return perform(app, { links, output: flags.output }, flags, isWhole ? 'required' : 'unanswered');
}

async function showHelp(app: App, topic: string, flags: Flags): Promise<ExitCode> {
  return (await findCommand('help')?.run(app, { words: [topic], options: new Map(), flags })) ?? EXIT.done;
}

/** A command that the system's shell has split into words already, or has passed on in quotes. */
async function pastedAsWords(name: string | undefined, rest: readonly string[]): Promise<string | undefined> {
  if (name === 'ffmpeg' || name === 'ffprobe') return quoteCommand([name, ...rest]);
  if (!name || rest.length > 0 || !/ff(mpeg|probe)\S*\s/i.test(name)) return undefined;
  const { looksLikeCommand, repairCommand } = await import('#plan/raw/repair');
  return looksLikeCommand(name) ? repairCommand(name) : undefined;
}

function useFlags(app: App, values: ReadonlyMap<string, string>): Flags {
  const flags = readFlags(values);
  app.screen.reserved = flags.json || onlyPrints(flags);
  return flags;
}
