import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeSnapshot, encodeSnapshot, type Snapshot } from './snapshot.ts';

const INDEX = 'history-index';
const SEAL = 'history-seal';

/** The files that make a long log quick to open. Losing them costs only time, so failures here pass in silence. */
export class IndexCache {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  load(): Snapshot | undefined {
    return attempt(() => decodeSnapshot(readFileSync(join(this.#folder, INDEX))));
  }

  save(snapshot: Snapshot): void {
    this.#replace(INDEX, encodeSnapshot(snapshot));
  }

  /** Removes the index and any half-written copy. This alone throws, since forgetting depends on it. */
  discard(): void {
    for (const name of attempt(() => readdirSync(this.#folder)) ?? []) {
      if (name.startsWith(INDEX)) rmSync(join(this.#folder, name), { force: true });
    }
  }

  /** The log's checksum, if it was noted when the log had this stamp. It saves reading the log to learn of edits. */
  sealedChecksum(stamp: string): number | undefined {
    const [sealedStamp, checksum] = attempt(() => readFileSync(join(this.#folder, SEAL), 'utf8').split(' ')) ?? [];
    return sealedStamp === stamp ? Number(checksum) : undefined;
  }

  seal(stamp: string, checksum: number): void {
    this.#replace(SEAL, [Buffer.from(`${stamp} ${checksum}`)]);
  }

  #replace(name: string, parts: readonly Buffer[]): void {
    const draft = join(this.#folder, `${name}.${process.pid}`);
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      for (const [place, part] of parts.entries()) writeFileSync(draft, part, { mode: 0o600, flag: place ? 'a' : 'w' });
      renameSync(draft, join(this.#folder, name));
    } catch {
      attempt(() => rmSync(draft));
    }
  }
}

/** For work on files that are not needed. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
