import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { newFolder } from './fftool.ts';
import { ffmpeg, wordsOf } from './tools.ts';

/** The built program. `npm test` builds it first. */
export const PROGRAM = fileURLToPath(new URL('../../dist/fftool.cjs', import.meta.url));

/** Starts the built program with no terminal. */
export function program(line, options = {}) {
  return execa(process.execPath, [PROGRAM, ...wordsOf(line)], {
    reject: false,
    ...(options.input === undefined && { stdin: 'ignore' }),
    ...options,
  });
}

/** Makes a program from a few lines of sh, in a folder of its own. */
export function script(name, body, folder = newFolder()) {
  const path = join(folder, name);
  writeFileSync(path, `#!/bin/sh\n${body}\n`);
  chmodSync(path, 0o755);
  return path;
}

/** The environment for an ffmpeg whose jobs run `body` first, where `$real` is the real one. Listings pass straight through. */
export function wrappedFfmpeg(body) {
  const real = `real='${ffmpeg.binaries.ffmpeg.path}'`;
  const path = script('ffmpeg', `${real}\ncase "$*" in *-progress*) ${body} ;; esac\nexec "$real" "$@"`);
  return { FFTOOL_FFMPEG: path, FFTOOL_FFPROBE: ffmpeg.binaries.ffprobe.path };
}

/** An ffmpeg that works no faster than the media plays, and notes its process ID, so that a job can be caught running. */
export function slowFfmpeg() {
  const pidFile = join(newFolder(), 'pid');
  return { pidFile, env: wrappedFfmpeg(`echo $$ >'${pidFile}'; exec "$real" -re "$@"`) };
}

export function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export async function until(condition, describe = () => String(condition)) {
  for (let waited = 0; waited < 60_000; waited += 15) {
    if (condition()) return;
    await setTimeout(15);
  }
  throw new Error(`Gave up waiting for ${describe()}`);
}
