import { onTestFinished } from 'vitest';
import { ffmpeg } from './tools.ts';

/** Makes the ffmpeg under test a slim build until the test ends: `without('filters', 'zscale')`. */
export function without(kind, ...names) {
  const removed = names.filter((name) => ffmpeg.build[kind].delete(name));
  onTestFinished(() => {
    for (const name of removed) ffmpeg.build[kind].add(name);
  });
}
