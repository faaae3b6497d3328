import { closeSync, openSync, readSync } from 'node:fs';

/** The first bytes of a file, or all of them if it is shorter. */
export function readFileHead(path: string, length: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
