import { type Entry, STATUSES } from '../entry.ts';
import { commandKey, jobKey } from '../identity.ts';
import type { Extent } from '../log/reader.ts';
import { fingerprint, searchTextOf } from './keys.ts';

/** The numbers kept for each row. `job` and `command` are fingerprints, and `status` is a place in STATUSES. */
export const Column = { id: 0, offset: 1, length: 2, time: 3, status: 4, marks: 5, job: 6, command: 7 } as const;
type Column = (typeof Column)[keyof typeof Column];
const WIDTH = Object.keys(Column).length;

/** The bits of the `marks` column. A row with more to recommend it has the greater number. */
export const Mark = { sound: 1, noted: 2, pinned: 4 } as const;

const SEPARATOR = '\0';
const SPARE_ROWS = 1024;

export interface PackedRows {
  cells: Float64Array;
  texts: string;
  folders: string;
  tags: string;
}

/** One row for each ID ever used, in columns, because 100,000 objects would take too long to load. */
export class Rows {
  readonly texts: string[] = [];
  readonly folders: string[] = [];
  /** Each row's tags, with spaces between. */
  readonly tags: string[] = [];
  highestId = 0;
  /** Goes up with every change, so that what is worked out from the rows can tell when it is out of date. */
  revision = 0;
  #cells: Float64Array = new Float64Array();
  readonly #rowsById: number[] = [];

  constructor(packed?: PackedRows) {
    if (!packed?.cells.length) return;
    this.#cells = packed.cells;
    this.texts = packed.texts.split(SEPARATOR);
    this.folders = packed.folders.split(SEPARATOR);
    this.tags = packed.tags.split(SEPARATOR);
    for (let row = 0; row < this.count; row++) this.#register(this.get(row, Column.id), row);
  }

  get count(): number {
    return this.texts.length;
  }

  get(row: number, column: Column): number {
    return this.#cells[row * WIDTH + column] ?? 0;
  }

  rowOf(id: number): number | undefined {
    return this.#rowsById[id];
  }

  /** False for a row that only keeps its ID from being used again. */
  holdsEntry(row: number): boolean {
    return this.get(row, Column.length) > 0;
  }

  put(entry: Entry, { offset, length }: Extent): void {
    const row = this.vacate(entry.id);
    const marks =
      (entry.pinned ? Mark.pinned : 0) |
      (entry.note || entry.tags.length > 0 ? Mark.noted : 0) |
      (entry.status === 'failed' || entry.status === 'cancelled' ? 0 : Mark.sound);
    const [time, status] = [Date.parse(entry.createdAt), STATUSES.indexOf(entry.status)];
    const [job, command] = [fingerprint(jobKey(entry)), fingerprint(commandKey(entry))];
    this.#cells.set([entry.id, offset, length, time, status, marks, job, command], row * WIDTH);
    this.texts[row] = searchTextOf(entry);
    this.folders[row] = entry.cwd.replaceAll(SEPARATOR, '');
    this.tags[row] = entry.tags.join(' ').replaceAll(SEPARATOR, '');
  }

  /** Leaves the ID with an empty row, and returns that row. */
  vacate(id: number): number {
    const row = this.rowOf(id) ?? this.count;
    if ((row + 1) * WIDTH > this.#cells.length) this.#grow();
    this.#cells.fill(0, row * WIDTH, (row + 1) * WIDTH);
    this.#cells[row * WIDTH + Column.id] = id;
    this.texts[row] = this.folders[row] = this.tags[row] = '';
    this.#register(id, row);
    this.revision++;
    return row;
  }

  pack(): PackedRows {
    return {
      cells: this.#cells.subarray(0, this.count * WIDTH),
      texts: this.texts.join(SEPARATOR),
      folders: this.folders.join(SEPARATOR),
      tags: this.tags.join(SEPARATOR),
    };
  }

  #register(id: number, row: number): void {
    this.#rowsById[id] = row;
    if (id > this.highestId) this.highestId = id;
  }

  #grow(): void {
    const cells = new Float64Array((Math.ceil(this.count * 1.25) + SPARE_ROWS) * WIDTH);
    cells.set(this.#cells);
    this.#cells = cells;
  }
}
