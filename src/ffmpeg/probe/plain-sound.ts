import { closeSync, openSync, readSync } from 'node:fs';

/** True for WAV and FLAC, told by their first bytes: formats so settled that any ffprobe reads them alike. */
export function isPlainSound(path: string): boolean {
  const head = Buffer.alloc(12);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, head);
  } finally {
    closeSync(descriptor);
  }
  return /^(RIFF.{4}WAVE|fLaC)/s.test(head.toString('latin1'));
}
