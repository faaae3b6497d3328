import { Refusal } from '#plan/refusal';
import type { Answer } from '#preset/fields/field';
import { TooFewFiles } from '#preset/fields/files';
import type { Slot } from '#preset/read-recipe';
import { BACK, type Back, type Prompts, type Suggestions, type TextQuestion } from '../prompts/prompts.ts';
import { suggestPathAnswer } from '../suggest/paths.ts';
import { keepEnd } from '../text/layout.ts';
import { dim, style } from '../text/style.ts';

/** Typed in place of a value, it takes an optional one away. */
const UNSET = '-';
const LONGEST_DEFAULT = 32;

export interface FieldQuestion {
  readonly slot: Slot;
  /** What Enter alone answers, ahead of the field's own default. */
  readonly current: Answer | undefined;
  /** Why `current` will not do. */
  readonly problem: string | undefined;
  /** Throws a Refusal for a wrong answer. */
  check(answer: Answer | undefined): Promise<unknown>;
}

/** Asks until the answer is right. Undefined leaves the field to its default. */
export async function askField(prompts: Prompts, question: FieldQuestion): Promise<Answer | undefined | Back> {
  const { slot, check } = question;
  let { problem, current } = question;
  for (;;) {
    const answer = await askOnce(prompts, { ...question, current, problem });
    if (answer === BACK) return BACK;
    problem = await problemWith(() => check(answer ?? slot.suggested));
    if (problem === undefined) return answer;
    current = answer;
  }
}

export function labelOf(name: string): string {
  return name.replaceAll('-', ' ').replace(/^(fps|crf|url|lut)\b|^./, (start) => start.toUpperCase());
}

/** A question with a default, which Enter takes and Tab puts on the line to be changed. */
export function withDefault(label: string, usual: string | undefined): Pick<TextQuestion, 'prefix' | 'onEmptyTab'> {
  const shown = usual === undefined ? '' : `${dim(`(${keepEnd(usual, LONGEST_DEFAULT)})`)} `;
  return {
    prefix: `${style('cyan', '?')} ${style('bold', label)} ${shown}`,
    onEmptyTab: usual === undefined ? undefined : { text: usual },
  };
}

export function showAnswer(answer: Answer | undefined): string | undefined {
  return answer === undefined ? undefined : [answer].flat().join(', ');
}

function askOnce(prompts: Prompts, question: FieldQuestion): Promise<Answer | undefined | Back> {
  const { field, name } = question.slot;
  if (field.secret) return prompts.secret(labelOf(name));
  if (field.kind === 'choice' || field.kind === 'switch') return askChoice(prompts, question);
  return field.kind === 'files' ? askFiles(prompts, question) : askText(prompts, question);
}

function askChoice(prompts: Prompts, { slot, current, problem }: FieldQuestion): Promise<string | undefined | Back> {
  const { name, field, suggested } = slot;
  const unset = field.optional && suggested === undefined ? [{ name: 'unset', value: undefined }] : [];
  const choices = Object.entries(field.choices ?? {}).map(([value, detail]) => ({ name: value, detail, value }));
  const initial = [showAnswer(current), suggested].find((answer) => choices.some(({ value }) => value === answer));
  return prompts.choose<string | undefined>({
    label: labelOf(name),
    help: problem ?? field.help,
    choices: [...unset, ...choices],
    initial,
  });
}

async function askText(
  prompts: Prompts,
  { slot, current, problem }: FieldQuestion,
): Promise<Answer | undefined | Back> {
  const { name, field, suggested } = slot;
  const kept = problem ? undefined : current;
  const canUnset = kept !== undefined && field.optional;
  const typed = await prompts.text({
    ...withDefault(labelOf(name), showAnswer(kept) ?? suggested),
    initial: problem ? showAnswer(current) : undefined,
    help: canUnset ? `${field.help.replace(/; leave empty.*/, '')} · ${UNSET} for none` : field.help,
    error: problem,
    suggest: (head) =>
      field.kind === 'file' ? suggestPathAnswer(head, field.accepts, true) : suggestNamed(head, field.choices),
  });
  if (typed === BACK) return BACK;
  if (typed.trim() === '') return kept;
  if (canUnset && typed.trim() === UNSET) return undefined;
  return field.kind === 'text' || field.kind === 'file' ? typed : typed.trim();
}

/** One by one until an empty line, or all at once as a glob, a folder or a list. */
async function askFiles(
  prompts: Prompts,
  { slot: { field }, current, problem, check }: FieldQuestion,
): Promise<Answer | undefined | Back> {
  // One file given on the line, where more are needed, is the first of them.
  const isStart = problem !== undefined && (await problemWith(() => check(current), true)) === undefined;
  const items = isStart ? [current ?? []].flat() : [];
  let error = isStart ? undefined : problem;
  let initial = error && showAnswer(current);
  for (;;) {
    const kept = items.length === 0 && !problem ? current : undefined;
    const typed = await prompts.text({
      ...withDefault(`File ${items.length + 1}`, showAnswer(kept)),
      initial,
      error,
      help:
        items.length === 0 ? `${field.help} · or a glob or folder` : `Enter when done · so far: ${items.join(', ')}`,
      suggest: (head) => suggestPathAnswer(head, field.accepts, true),
    });
    if (typed === BACK && items.length === 0) return BACK;
    if (typed !== BACK && typed.trim() === '') return items.length > 0 ? items : kept;
    error = typed === BACK ? undefined : await problemWith(() => check([...items, typed]), true);
    initial = typed === BACK ? items.pop() : error && typed;
    if (typed === BACK || error) continue;
    items.push(typed);
    const files = items.length === 1 ? await check(items).catch(() => []) : [];
    if (Array.isArray(files) && files.length > 1) return items;
  }
}

function suggestNamed(head: string, choices: Readonly<Record<string, string>> = {}): Suggestions {
  const matching = Object.entries(choices).filter(([name]) => name.startsWith(head.toLowerCase()));
  return {
    rows: matching.map(([name, detail]) => ({ label: name, detail, text: name, final: true })),
    preselect: /^[a-z]/i.test(head),
  };
}

async function problemWith(check: () => Promise<unknown>, moreMayFollow = false): Promise<string | undefined> {
  try {
    await check();
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return moreMayFollow && error instanceof TooFewFiles ? undefined : error.sentence;
  }
}
