import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { editor, password, select } from '@inquirer/prompts';
import { EndOfInput, type Keyboard } from '../input/keyboard.ts';
import { KEYS, type Key } from '../input/keys.ts';
import type { Screen } from '../screen.ts';
import { pad, truncate, widthOf } from '../text/layout.ts';
import { dim, style } from '../text/style.ts';
import { menuPrompt } from './menu-prompt.ts';
import { BACK, type Back, type Choice, type ChoiceQuestion, type Prompts, type TextQuestion } from './prompts.ts';
import { textPrompt } from './text-prompt.ts';

type Context = NonNullable<Parameters<typeof textPrompt>[1]>;

/** How a prompt learns of an interruption, and causes one. */
export interface Activity {
  readonly signal: AbortSignal;
  interrupt(): void;
}

/** Given for a line of text, which has its own use for Ctrl-D and may have one for a pasted block. */
interface LineHooks<Answer> {
  readonly onBlock: ((text: string, pasted: boolean) => Answer | undefined) | undefined;
}

/** Keys that readline would act on by itself, under names that it ignores. */
const RENAMED: Readonly<Record<string, string>> = { [KEYS.ctrlD]: 'eof', '\x12': 'search' };

/** Inquirer's prompts, fed one key at a time from the keyboard's queue, so that each takes only the keys meant for it. */
export class TerminalPrompts implements Prompts {
  readonly #screen: Screen;
  readonly #keyboard: Keyboard;
  readonly #activity: Activity;

  constructor(screen: Screen, keyboard: Keyboard, activity: Activity) {
    this.#screen = screen;
    this.#keyboard = keyboard;
    this.#activity = activity;
  }

  async text(question: TextQuestion): Promise<string | Back> {
    const answer = await this.#run((context) => textPrompt({ ...question, screen: this.#screen }, context), {
      onBlock: question.onBlock,
    });
    if (answer === false) throw new EndOfInput();
    return answer;
  }

  choose<Value>({ label, help = '', choices, initial }: ChoiceQuestion<Value>): Promise<Value | Back> {
    const screen = this.#screen;
    const column = Math.max(...choices.map(({ name }) => widthOf(name)));
    const rows = choices.map(({ name, detail, value }) => ({
      value,
      name: screen.paint(truncate(detail ? `${pad(name, column)}  ${dim(detail)}` : name, screen.width - 3)),
    }));
    const message = truncate(`${style('bold', label)}  ${dim(help)}`, screen.width - 3);
    const pageSize = Math.max(1, Math.min(12, screen.height - 4));
    return this.#run((context) =>
      select({ message, choices: rows, default: initial, pageSize, loop: false, theme: this.#theme() }, context),
    );
  }

  async menu<Value>(items: ReadonlyArray<Choice<Value>>): Promise<Value | Back> {
    const index = await this.#run((context) => menuPrompt({ items, screen: this.#screen }, context));
    const item = index === BACK ? undefined : items[index];
    return item ? item.value : BACK;
  }

  secret(label: string): Promise<string | Back> {
    return this.#run((context) =>
      password({ message: style('bold', label), mask: true, theme: this.#theme() }, context),
    );
  }

  async editor(text: string): Promise<string | Back> {
    const config = {
      message: 'Waiting for your editor',
      default: text,
      postfix: '.sh',
      waitForUserInput: false,
      theme: this.#theme(),
    };
    this.#keyboard.release();
    // The stock prompt would wait for a key after an editor that failed to start.
    const failed = new AbortController();
    const error = (message: string): string => {
      failed.abort(message);
      return '';
    };
    try {
      return await editor(
        { ...config, theme: { ...config.theme, style: { ...config.theme.style, error } } },
        this.#context(new PassThrough(), failed.signal),
      );
    } catch (problem) {
      if (!failed.signal.aborted) throw problem;
      this.#screen.error('Your editor could not be started. Set VISUAL or EDITOR to one that you have.');
      return BACK;
    }
  }

  async #run<Answer>(open: (context: Context) => Promise<Answer>, line?: LineHooks<Answer>): Promise<Answer | Back> {
    const { signal } = this.#activity;
    signal.throwIfAborted();
    const input = new PassThrough();
    const closing = new AbortController();
    const close = (): void => closing.abort();
    const redraw = (): void => {
      // A narrower terminal has folded the old rows onto more than the prompt knows to erase.
      this.#screen.control('\x1b[J');
      input.emit('keypress', undefined, { name: 'resize' });
    };
    signal.addEventListener('abort', close);
    this.#screen.terminal?.on('resize', redraw);
    const answer = open(this.#context(input, closing.signal));
    const settled = answer.then(close, close);
    try {
      const early = await this.#feed(input, closing.signal, line);
      signal.throwIfAborted();
      return early ?? (await answer);
    } finally {
      close();
      signal.removeEventListener('abort', close);
      this.#screen.terminal?.off('resize', redraw);
      await settled;
    }
  }

  /** Resolves to an answer only if a key ended the prompt from outside. */
  async #feed<Answer>(
    input: PassThrough,
    closed: AbortSignal,
    line: LineHooks<Answer> | undefined,
  ): Promise<Answer | Back | undefined> {
    for (let key = await this.#keyboard.next(closed); key; key = await this.#keyboard.next(closed)) {
      if (key.kind === 'block') {
        const answer = line?.onBlock?.(key.text, key.pasted);
        if (answer !== undefined) return answer;
        this.#keyboard.replay(key.text);
      } else if (key.text === KEYS.escape) return BACK;
      else if (key.text === KEYS.ctrlC) this.#activity.interrupt();
      else if (key.text === KEYS.ctrlD && !line) throw new EndOfInput();
      else send(key, input);
      // The prompt may have its answer now, and the next key is then for whatever follows.
      await setImmediate();
    }
    return undefined;
  }

  #context(input: PassThrough, signal: AbortSignal): Context {
    return { input, output: this.#screen.promptOutput(), signal, clearPromptOnDone: true };
  }

  #theme(): {
    prefix: string;
    style: Record<'message' | 'highlight' | 'help' | 'keysHelpTip', (text: never) => string>;
  } {
    const paint = (text: string): string => this.#screen.paint(text);
    const color = paint(style('cyan', ' ')).split(' ');
    const highlight = (row: string): string => `${color[0]}${row}${color[1]}`;
    return {
      prefix: paint(style('cyan', '?')),
      style: { message: paint, highlight, help: (text: string) => paint(dim(text)), keysHelpTip: () => '' },
    };
  }
}

function send({ kind, text }: Key, input: PassThrough): void {
  const name = kind === 'text' ? 'text' : RENAMED[text];
  // A run of text goes in whole, so that a long paste is drawn and searched for once.
  if (name) input.emit('keypress', kind === 'text' ? text : undefined, { name, sequence: text });
  else input.write(text);
}
