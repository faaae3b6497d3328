import { Refusal } from '#plan/refusal';
import { fieldsOf, isPositional, type NamedField, type Preset } from '#preset/preset';
import { canExtend, canFollow } from '#preset/recipe';
import type { Screen } from '#shell/screen';
import { table, wrap } from '#shell/text/layout';
import { dim, style } from '#shell/text/style';
import type { App } from '../app.ts';
import { optionsOf } from '../grammar/chain.ts';
import { GLOBAL_OPTIONS, type Option } from '../grammar/options.ts';
import type { Command } from './command.ts';

const WAYS_IN = [
  ['trim', 'A preset: asks for each field in turn'],
  ['trim a.mp4 --end 30', 'A whole line'],
  ['trim a.mp4 --end 30 + gif', 'Several edits in one encode'],
  ['compress *.mov', 'A batch'],
  ['make it smaller', 'Plain words find the preset'],
  ['holiday.mp4', 'A file: offers the presets that suit it'],
  ['ffmpeg -i a.mov a.mp4', 'Any command: shown, run and recorded'],
] as const;

const KEYS = [
  ['Tab', 'Complete; on an empty line, browse the presets'],
  ['Up, Down', 'Earlier lines; move in a list'],
  ['Ctrl-R', 'Search the history'],
  ['Esc', 'Back one question'],
  ['Ctrl-C', 'Cancel the form or the run'],
  ['Ctrl-D, exit', 'Leave'],
] as const;

export function helpFor(commands: () => readonly Command[]): Command {
  return {
    name: 'help',
    usage: '[PRESET|COMMAND|flags]',
    summary: 'Fields, defaults and an example',
    takes: 'preset',
    words: { least: 0, most: 1 },
    async run(app, { words: [topic] }) {
      const { screen } = app;
      const command = commands().find(({ name }) => name === topic);
      if (topic === undefined || topic === 'ffmpeg' || topic === 'ffprobe') showOverview(app, commands());
      else if (topic === 'flags') section(screen, 'Flags', GLOBAL_OPTIONS.map(optionRow));
      else if (command) showCommand(screen, command);
      else
        showPreset(
          screen,
          (await app.catalog()).require(
            topic,
            commands().map(({ name }) => name),
          ),
        );
    },
  };
}

export function wrongUsage({ name, usage }: Command, extra: string | undefined): Refusal {
  const cause =
    extra === undefined ? `${name} needs more than that.` : `${name} does not know what to do with "${extra}".`;
  return new Refusal(cause, { advice: `Write it as: ${`${name} ${usage}`.trim()}` });
}

function showOverview({ screen, inShell }: App, commands: readonly Command[]): void {
  if (!inShell) {
    const about =
      'fftool builds, shows, runs and remembers ffmpeg commands. Alone it opens a shell; any line below also works after its name.';
    screen.result(
      `${wrap('', about, screen.width)}\n\n${style('bold', 'Usage:')} fftool [PRESET|COMMAND] [INPUT...] [--FIELD VALUE]...\n`,
    );
  }
  section(
    screen,
    'Commands',
    commands.map(({ name, usage, summary }) => [
      `${name} ${usage.replace(/ \[--.*|\|COMMAND.*(?=\])/, '')}`.trim(),
      summary,
    ]),
  );
  if (inShell) section(screen, 'Keys', KEYS);
  else section(screen, 'Flags', [...GLOBAL_OPTIONS.map(optionRow), ['--version', 'Show the version']]);
  section(screen, 'Type', WAYS_IN);
  const closing = inShell
    ? 'Scroll up for commands and keys. "help flags" lists the flags.'
    : 'Exit status: 0 done, 1 a run failed, 2 bad usage or input, 130 interrupted.';
  screen.result(dim(wrap('', closing, screen.width)));
}

function showCommand(screen: Screen, { name, usage, summary, options = [] }: Command): void {
  screen.result(`${style('bold', name)} ${usage}\n${wrap('  ', summary, screen.width)}`);
  if (options.length > 0) section(screen, 'Flags', options.map(optionRow));
}

function showPreset(screen: Screen, preset: Preset): void {
  const options = optionsOf(preset);
  const rows = fieldsOf(preset).flatMap((named, index): Array<readonly [string, string]> => {
    const option = options[index];
    const name =
      isPositional(named) || !option
        ? `${named.name.toUpperCase()}${named.field.kind === 'files' ? '...' : ''}`
        : optionRow(option)[0];
    const choices = named.field.kind === 'switch' ? [] : Object.entries(named.field.choices ?? {});
    return [
      [name, `${named.field.help}${dim(defaultNote(named))}`],
      ...choices.map(([choice, meaning]) => [`  ${choice}`, dim(meaning)] as const),
    ];
  });
  screen.result(wrap(`${style('bold', preset.name)}  `, preset.summary, screen.width));
  section(screen, 'Fields', rows);
  screen.result(`${style('bold', 'Example')}\n  ${preset.example}`);
  const leads = canExtend({ links: [{ preset, answers: {} }] });
  const place = canFollow(preset) ? { true: 'stand anywhere in', false: 'end' }[`${leads}`] : leads && 'start';
  if (place) screen.result(dim(wrap('', `It can ${place} a chain of edits joined by +.`, screen.width)));
}

function defaultNote({ field }: NamedField): string {
  if (field.kind === 'switch') return field.default === 'yes' ? ' (on unless --no-…)' : '';
  if (typeof field.default === 'string') return ` (default ${field.default})`;
  if (field.default) return ' (the default depends on the input)';
  return field.optional || field.accepts ? '' : ' (required)';
}

function optionRow({ name, short, value, help }: Option): readonly [string, string] {
  return [`${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`, help];
}

function section(screen: Screen, title: string, rows: ReadonlyArray<readonly [string, string]>): void {
  screen.result(
    `${style('bold', title)}\n${table(
      rows.map(([name, text]) => [style('cyan', name), text]),
      screen.width,
    )}`,
  );
}
