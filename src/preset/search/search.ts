import MiniSearch from 'minisearch';
import { stemmer } from 'stemmer';
import type { Preset } from '../preset.ts';

export function createPresetSearch(presets: readonly Preset[]): (query: string) => Preset[] {
  const index = new MiniSearch({
    fields: ['name', 'summary', 'words'],
    processTerm: (term) => stemmer(term.toLowerCase()),
  });
  index.addAll(presets.map(({ name, summary, words }, id) => ({ id, name, summary, words: words.join(' ') })));
  return (query) =>
    index.search(query, { prefix: true, fuzzy: 0.2, boost: { name: 3 } }).flatMap(({ id }) => presets[id] ?? []);
}
