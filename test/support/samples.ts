import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { ff } from './tools.ts';

/**
 * Every file in samples/ exports `samples`. Each is the ffmpeg arguments that come before its name,
 * or a function that makes it at the path given.
 */
const RECIPES = Object.assign(
  {},
  ...Object.values(import.meta.glob('./samples/*.ts', { eager: true, import: 'samples' })),
);

export function isSample(name) {
  return Object.hasOwn(RECIPES, name);
}

/** The path of a sample that tests share, and must not change. */
export function sample(name) {
  const folder = join(inject('scratch'), 'samples');
  const path = join(folder, name);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  // Made aside and moved into place, because other workers may want it at the same time.
  const aside = join(mkdtempSync(join(folder, '.making-')), name);
  const recipe = RECIPES[name];
  if (typeof recipe === 'string') ff(`${recipe} ${aside}`);
  else recipe(aside, sample);
  if (!existsSync(path)) renameSync(aside, path);
  return path;
}

/** Copies a sample into the current folder. */
export function provide(name, as = name) {
  if (!existsSync(as)) cpSync(sample(name), as, { recursive: true });
  return as;
}
