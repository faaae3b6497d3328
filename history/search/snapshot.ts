import { createHash } from 'node:crypto';
import type { Coverage } from './coverage.ts';
import type { PackedRows } from './rows.ts';

export interface Snapshot {
  coverage: Coverage;
  rows: PackedRows;
}

/** Says how many bytes each part has. */
interface Contents {
  coverage: Coverage;
  count: number;
  cells: number;
  columns: number[][];
}

/** Seeds the digest. Change it when a snapshot's shape or meaning changes, and old ones are rebuilt. */
const LAYOUT = '1';
const DIGEST_BYTES = 20;

/** The cells, the text columns, a line of JSON that describes them, and a digest. Nothing large is copied. */
export function encodeSnapshot({ coverage, rows: { count, cells, texts, folders, tags } }: Snapshot): Buffer[] {
  const columns = [texts, folders, tags];
  const sizes = columns.map((blocks) => blocks.map(({ length }) => length));
  const contents: Contents = { coverage, count, cells: cells.byteLength, columns: sizes };
  const parts = [
    Buffer.from(cells.buffer, cells.byteOffset, cells.byteLength),
    ...columns.flat(),
    Buffer.from(`\n${JSON.stringify(contents)}`),
  ];
  return [...parts, digest(parts)];
}

/** Gives views of `bytes`, or undefined unless they are exactly what this version wrote. */
export function decodeSnapshot(bytes: Buffer): Snapshot | undefined {
  const body = bytes.subarray(0, -DIGEST_BYTES);
  if (!digest([body]).equals(bytes.subarray(body.length))) return undefined;
  const contents: Contents = JSON.parse(body.toString('utf8', body.lastIndexOf('\n')));
  const cells = new Float64Array(body.buffer, body.byteOffset, contents.cells / Float64Array.BYTES_PER_ELEMENT);
  let position = contents.cells;
  const take = (size: number): Buffer => {
    position += size;
    return body.subarray(position - size, position);
  };
  const [texts = [], folders = [], tags = []] = contents.columns.map((sizes) => sizes.map(take));
  return { coverage: contents.coverage, rows: { count: contents.count, cells, texts, folders, tags } };
}

function digest(parts: readonly Buffer[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1').update(LAYOUT)).digest();
}
