import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Entry } from '#history/entry';
import { extensionOf } from '#plan/paths';
import { Refusal } from '#plan/refusal';
import { quoteWord } from '#plan/shell-quoting';
import { fieldsOf } from '#preset/preset';
import { type Recipe, stagesOf } from '#preset/recipe';
import { PRESET_FORMAT_VERSION } from '#preset/user/schema';
import { isOccupied } from '#runner/output-name';
import { recipeFromEntry } from '../jobs/recipes.ts';
import { type Command, requireEntry } from './command.ts';

export const save: Command = {
  name: 'save',
  usage: 'ID NAME',
  summary: 'Make an entry a preset of your own',
  takes: 'id',
  changesDataFrom: 1,
  words: { least: 2, most: 2 },
  async run(app, { words: [id, typed = ''], flags }) {
    const entry = requireEntry(app, id);
    const name = typed.toLowerCase();
    const [{ checkPresetName }, { stringify }] = await Promise.all([import('../load-catalog.ts'), import('yaml')]);
    checkPresetName(name);
    const [path = '', ...otherSpellings] = ['yaml', 'yml'].map((extension) =>
      join(app.folders.presets, `${name}.${extension}`),
    );
    if (otherSpellings.some(isOccupied) || (isOccupied(path) && !flags.overwrite)) {
      throw new Refusal(`You already have a preset named ${name}.`, {
        advice: 'Choose another name, or add --overwrite to replace it.',
      });
    }
    const recipe = await recipeFromEntry(app, entry);
    const { command } = recipe.links[0].preset;
    const file = {
      version: PRESET_FORMAT_VERSION,
      summary: entry.note.replace(/(^|\s)#\S+/g, '').trim() || undefined,
      words: entry.tags.length > 0 ? entry.tags : undefined,
      extension: extensionOf(recipe.output ?? '') || undefined,
      ...(command === undefined ? { steps: stepsOf(recipe) } : { command: await withPlaceholders(command, entry) }),
    };
    mkdirSync(app.folders.presets, { recursive: true, mode: 0o700 });
    writeFileSync(path, stringify(file, { lineWidth: 0 }));
    app.reload('catalog');
    if (flags.json) app.screen.json({ name, path });
    else app.screen.done(`"${name}" is now a preset. Edit or share it: ${path}`);
  },
};

/** The input is left for the preset to ask, and so is anything that held a secret. */
function stepsOf(recipe: Recipe): Array<{ preset: string; values?: Record<string, string> }> {
  return stagesOf(recipe).map(({ preset, answers }) => {
    const values = fieldsOf(preset).flatMap(({ key, name, field }) => {
      const answer = answers[name] ?? field.saved;
      if (
        name === 'input' ||
        typeof answer !== 'string' ||
        /\{\{[\w-]+\}\}/.test(answer) ||
        (answer === 'no' && field.default === 'no')
      )
        return [];
      const [own] = fieldsOf({ fields: { [key]: { ...field, flag: undefined } } });
      return [[own?.name, field.kind === 'file' ? resolve(answer) : answer]];
    });
    return { preset: preset.name, ...(values.length > 0 && { values: Object.fromEntries(values) }) };
  });
}

/** The first input and output become placeholders. Further inputs, such as a logo, stay as defaults. */
async function withPlaceholders(text: string, { cwd, status }: Entry): Promise<string> {
  const { parseCommand } = await import('#plan/raw/parse');
  const command = parseCommand(text);
  if (command.kind === 'shell') {
    throw new Refusal(`A preset is one ffmpeg command, and this entry has ${command.reason}.`, {
      advice: 'Pin it or give it a note instead.',
    });
  }
  const firsts = ['input', 'output'].map((role) =>
    command.args.findIndex((arg) => arg.role === role && arg.target === 'file'),
  );
  const words = command.args.map(({ text: word, role, target }, index) => {
    const isLiteral = !word.includes('{{');
    if (firsts.includes(index) && isLiteral) return `{{${role}}}`;
    if (/^\{\{[\w-]+\}\}$/.test(word)) return word;
    return quoteWord(role === 'input' && target === 'file' && status !== 'imported' ? resolve(cwd, word) : word);
  });
  return [command.program, ...words].join(' ');
}
