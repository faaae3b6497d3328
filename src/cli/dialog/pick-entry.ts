import type { Entry } from '#history/entry';
import { Refusal } from '#plan/refusal';
import { countOf } from '#plan/wording';
import { withDefault } from '#shell/form/ask-field';
import { BACK, type Choice, type Prompts, type Suggestion } from '#shell/prompts/prompts';
import { style } from '#shell/text/style';
import { entryDetail, entryLabel, renderEntry } from '#shell/views/entry';
import type { App } from '../app.ts';
import { type Command, requireEntry } from '../commands/command.ts';
import type { ExitCode } from '../exit-codes.ts';
import type { Flags } from '../grammar/flags.ts';
import { readQuery } from '../grammar/query.ts';

/** Only these are read from the log. More words narrow the rest down. */
const MOST_ROWS = 50;

/** The searchable list that `history` and Ctrl-R open. */
export async function pickEntry(
  app: App,
  initial: string,
  commands: readonly Command[],
  flags: Flags,
): Promise<ExitCode | undefined> {
  const prompts = await app.prompts();
  let search = initial;
  let status = '';
  const suggest = (head: string): { rows: Suggestion[]; preselect: true } => {
    search = head;
    const { rows, total, problem } = searchEntries(app, head, MOST_ROWS);
    status = problem ?? (total === 0 && head === '' ? 'The history is empty' : countOf(total, 'match', 'matches'));
    return { rows, preselect: true };
  };
  for (;;) {
    const help = (): string => `${status} · try #tag status:failed since:7d in:. · Esc leaves`;
    const picked = await prompts.text({
      prefix: `${style('cyan', '?')} ${style('bold', 'History')} `,
      initial: search,
      suggest,
      help,
    });
    if (picked === BACK) return undefined;
    if (!/^#\d+$/.test(picked)) continue;
    const outcome = await offerActions(app, requireEntry(app, picked), commands, flags);
    if (outcome !== BACK) return outcome;
  }
}

export function searchEntries(
  { history }: App,
  text: string,
  limit: number,
): { rows: Suggestion[]; total: number; problem?: string } {
  try {
    const { matches, total } = history.search(readQuery(text), { limit, order: 'best' });
    const rows = matches.map(({ entry, repeats }) => ({
      label: entryLabel(entry),
      detail: entryDetail(entry, repeats),
      text: `#${entry.id}`,
      final: true,
    }));
    return { rows, total };
  } catch (error) {
    // A filter that is still being typed.
    if (error instanceof Refusal) return { rows: [], total: 0, problem: error.advice ?? error.message };
    throw error;
  }
}

/** Shows an entry and what can be done with it. Each action is the command of the same name. */
export async function offerActions(
  app: App,
  entry: Entry,
  commands: readonly Command[],
  flags: Flags,
): Promise<ExitCode | undefined | typeof BACK> {
  const prompts = await app.prompts();
  app.screen.say(`${renderEntry(entry, app.screen.width)}\n`);
  for (;;) {
    const action = await prompts.menu(actionsFor(entry));
    if (action === BACK) return BACK;
    const words = await wordsFor(action, entry, prompts);
    const command = commands.find(({ name }) => name === action.command);
    if (!words || !command) continue;
    const options = new Map(action.command === 'rerun' && action.asks ? [['another-file', 'yes']] : []);
    const exitCode = await command.run(app, { words: [String(entry.id), ...words], options, flags });
    if (action.command !== 'explain') return exitCode;
  }
}

interface Action {
  readonly command: string;
  readonly asks?: boolean;
}

function actionsFor(entry: Entry): Choice<Action>[] {
  const hasInput = entry.values.input !== undefined || (entry.preset === null && !entry.needsShell);
  return [
    { name: 'Rerun', detail: 'The same job again, as a new entry', value: { command: 'rerun' } },
    ...(hasInput
      ? [{ name: 'Another file', detail: 'The same job on another input', value: { command: 'rerun', asks: true } }]
      : []),
    { name: 'Edit', detail: 'Its form, filled in', value: { command: 'edit' } },
    { name: 'Copy', detail: 'Its command, to the clipboard', value: { command: 'copy' } },
    { name: 'Explain', detail: 'What each flag does', value: { command: 'explain' } },
    { name: 'Note', detail: 'A few words to find it by; #words are tags', value: { command: 'note' } },
    {
      name: entry.pinned ? 'Unpin' : 'Pin',
      detail: 'Pinned entries come first',
      value: { command: entry.pinned ? 'unpin' : 'pin' },
    },
    { name: 'Save as preset', detail: 'Give it a name of its own', value: { command: 'save' } },
    { name: 'Forget', detail: 'Remove it from the disk', value: { command: 'forget' } },
  ];
}

/** The words that follow the ID. Undefined if the user backs out. */
async function wordsFor({ command }: Action, entry: Entry, prompts: Prompts): Promise<string[] | undefined> {
  if (command === 'forget') {
    const sure = await prompts.menu([
      { name: 'Keep it', value: false },
      { name: `Forget #${entry.id} for good`, value: true },
    ]);
    return sure === true ? [] : undefined;
  }
  if (command !== 'note' && command !== 'save') return [];
  const question =
    command === 'note'
      ? { ...withDefault('Note', undefined), initial: entry.note }
      : { ...withDefault('Name', undefined), help: 'Like small-gif' };
  const typed = await prompts.text(question);
  return typed === BACK ? undefined : [typed.trim()];
}
