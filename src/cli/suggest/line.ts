import { existsSync } from 'node:fs';
import type { FfmpegBuild } from '#media/ffmpeg-build';
import type { Catalog } from '#preset/catalog';
import { fieldsOf, type Preset } from '#preset/preset';
import { canFollow } from '#preset/recipe';
import { readTypedPath } from '#runner/typed-path';
import { presetRow } from '#shell/pick-preset';
import type { Suggestion, Suggestions } from '#shell/prompts/prompts';
import { suggestPathWord } from '#shell/suggest/paths';
import type { App } from '../app.ts';
import { type Command, isEntryId } from '../commands/command.ts';
import { COMMANDS, findCommand } from '../commands/index.ts';
import { searchEntries } from '../dialog/pick-entry.ts';
import { optionsOf } from '../grammar/chain.ts';
import { splitLeadingFlags } from '../grammar/line.ts';
import { findOption, GLOBAL_OPTIONS, type Option } from '../grammar/options.ts';
import { type Head, readHead, suggestPathAtEnd, suggestWords } from './words.ts';

const MOST = { presets: 6, entries: 3, ids: 10 };

export interface Sources {
  readonly app: App;
  readonly catalog: Catalog;
  /** Undefined until it has been found, which the prompt does not wait for. */
  readonly ffmpeg: FfmpegBuild | undefined;
}

/** What the main prompt lists under the line: completions of a command line, or matches for plain words. */
export function suggestForLine(text: string, sources: Sources): Suggestions {
  const head = readHead(text);
  const { name, rest } = splitLeadingFlags(head.done);
  const preset = sources.catalog.find(name ?? '');
  const command = findCommand(name);
  if (text.trim() === '') return { rows: [] };
  if (/ff(mpeg|probe)(\.exe)?\s/i.test(text) && !command) return suggestPathAtEnd(text);
  if (command && !isPlainWords(command, [...rest, head.word]))
    return { rows: completeCommand(command, rest, head, sources) };
  if (preset) {
    const rows = completeChain(preset, rest, head, sources);
    const words = [...rest, head.word].filter(Boolean);
    const isLine =
      words.length === 0 ||
      words.some(looksLikeArgument) ||
      (rest.length === 0 && rows.some((row) => row.text.startsWith(text)));
    if (isLine) return { rows };
  }
  if (name === undefined && head.word.startsWith('-')) return { rows: suggestFlags(head, []) };
  if (!preset && !command && name !== undefined && [...rest, head.word].some(looksLikeArgument))
    return suggestPathAtEnd(text);
  return search(text.trim(), head, sources);
}

function search(text: string, head: Head, { app, catalog, ffmpeg }: Sources): Suggestions {
  const isOneWord = head.done.length === 0;
  const lower = text.toLowerCase();
  if (/^#\d*$/.test(text) || /^(exit|quit)$/.test(lower)) return { rows: [] };
  const commands = COMMANDS.filter(({ name }) => isOneWord && name.startsWith(lower)).map(
    ({ name, summary, words }): Suggestion => ({
      label: name,
      detail: summary,
      text: `${name} `,
      final: words.least === 0,
    }),
  );
  const paths =
    isOneWord && text.length > 1
      ? suggestPathWord('', head.word, 'any').filter((row) => row.text.toLowerCase().startsWith(lower))
      : [];
  const files = paths.map((row) => ({ ...row, final: row.text.endsWith(' ') }));
  if (/[/\\]|\.\w/.test(text) && (files.length > 0 || existsSync(readTypedPath(text))))
    return { rows: files, preselect: !existsSync(readTypedPath(text)) };

  const presets = /^#|:/.test(text) ? [] : catalog.search(text);
  const named = catalog.presets.filter(({ name }) => isOneWord && name.startsWith(lower));
  const ranked = [...new Set([...named, ...presets])].slice(0, MOST.presets).map((found) => presetRow(found, ffmpeg));
  const entries = text.length > 1 ? searchEntries(app, text, MOST.entries).rows : [];
  const rows = [
    ...ranked.slice(0, named.length),
    ...commands,
    ...ranked.slice(named.length),
    ...entries,
    ...files.slice(0, MOST.entries),
  ];
  const exact = rows.filter(({ label }) => label === lower);
  return { rows: [...exact, ...rows.filter((row) => !exact.includes(row))], preselect: true };
}

function completeChain(first: Preset, rest: readonly string[], head: Head, sources: Sources): Suggestion[] {
  const { catalog, ffmpeg } = sources;
  const plus = rest.lastIndexOf('+');
  if (plus >= 0 && plus === rest.length - 1) {
    const following = catalog.presets.filter((preset) => canFollow(preset) && preset.name.startsWith(head.word));
    return following.map((preset) => ({ ...presetRow(preset, ffmpeg, head.before), final: false }));
  }
  const preset = plus < 0 ? first : catalog.find(rest[plus + 1] ?? '');
  if (!preset) return [];
  const options = optionsOf(preset).filter(({ name }) => name !== 'input');
  const field = fieldsOf(preset).find(({ name }) => `--${name}` === rest.at(-1))?.field;
  if (field?.kind === 'file') return suggestPathWord(head.before, head.word, field.accepts);
  if (field?.choices && field.kind !== 'switch') return suggestWords(head, Object.entries(field.choices));
  const value = suggestValue(head, options);
  if (value) return value;
  const input = plus < 0 ? preset.fields.input : undefined;
  const wantsFile =
    input?.accepts && !head.word.startsWith('-') && (head.word !== '' || rest.length === 0 || input.kind === 'files');
  return wantsFile ? suggestPathWord(head.before, head.word, input.accepts) : suggestFlags(head, options);
}

function completeCommand(
  command: Command,
  rest: readonly string[],
  head: Head,
  { app, catalog }: Sources,
): Suggestion[] {
  const { takes, options = [], parsesItself } = command;
  const entry =
    parsesItself && isEntryId(rest[0])
      ? app.history.get(Number(rest[0]?.replace('#', '')) || (app.history.lastId() ?? 0))
      : undefined;
  const preset = catalog.find(entry?.preset ?? '');
  if (preset) return completeChain(preset, rest.slice(1), head, { app, catalog, ffmpeg: undefined });
  const value = suggestValue(head, options);
  if (value) return value;
  if (head.word.startsWith('-') && command.words.most !== undefined) return suggestFlags(head, options);
  if (head.word.startsWith('--')) return suggestFlags(head, options);
  if (head.word.startsWith('#') && rest.length + Number(takes !== 'id') > 0)
    return suggestWords(
      head,
      app.history.tags().map((tag) => [`#${tag}`]),
    );
  if (takes === 'path' || entry) return suggestPathWord(head.before, head.word, undefined);
  if (rest.length > 0 || takes === undefined) return [];
  if (takes === 'preset')
    return suggestWords(
      head,
      catalog.presets.map(({ name, summary }) => [name, summary]),
    );
  if (takes !== 'id')
    return suggestWords(
      head,
      takes.map((word) => [word]),
    );
  const recent = searchEntries(app, '', MOST.ids).rows.filter(({ text }) => text.startsWith(`#${head.word}`));
  return recent.map((row) => ({ ...row, text: `${head.before}${row.text.slice(1)} `, final: false }));
}

/** Undefined unless the word before is a flag that takes a value. */
function suggestValue(head: Head, options: readonly Option[]): Suggestion[] | undefined {
  const option = findOption(head.done.at(-1) ?? '', [...options, ...GLOBAL_OPTIONS]);
  if (!option?.value) return undefined;
  if (option.value === 'PATH' || option.value === 'DIR')
    return head.word === '' ? [] : suggestPathWord(head.before, head.word, undefined);
  return suggestWords(
    head,
    (option.choices ?? []).map((choice) => [choice]),
  );
}

function suggestFlags(head: Head, options: readonly Option[]): Suggestion[] {
  const unused = [...options, ...GLOBAL_OPTIONS].filter(
    ({ name }) => !head.done.slice(head.done.lastIndexOf('+') + 1).includes(`--${name}`),
  );
  return suggestWords(
    head,
    unused.map(({ name, help }) => [`--${name}`, help]),
  );
}

/** "show the waveform" and "save a frame" start like commands, and are none. */
function isPlainWords({ takes, name }: Command, [first = '']: readonly string[]): boolean {
  const isSomethingElse = name === 'explain' || (name === 'open' && looksLikeArgument(first));
  return takes === 'id' && !isSomethingElse && /^\p{L}/u.test(first) && !'last'.startsWith(first);
}

function looksLikeArgument(word: string): boolean {
  return /^[-+~]|[/\\*]|\.[a-z]\w*$/i.test(word) || (word !== '' && existsSync(word));
}
