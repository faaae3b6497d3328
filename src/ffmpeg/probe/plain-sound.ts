import { readFileHead } from './file-head.ts';

/** True for WAV and FLAC, told by their first bytes: formats so settled that any ffprobe reads them alike. */
export function isPlainSound(path: string): boolean {
  return /^(RIFF.{4}WAVE|fLaC)/s.test(readFileHead(path, 12).toString('latin1'));
}
