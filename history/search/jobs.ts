import { Column, Mark, type Rows } from './rows.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
/** A run that is this old counts for half as much as one made now. */
const HALF_WEIGHT_MS = 7 * DAY_MS;
const UNSOUND_WEIGHT = 0.25;
const PINNED_WEIGHT = 1e9;

/** Groups the rows that are repeats of one job. Good until the rows change. */
export class Jobs {
  readonly #rows: Rows;
  /** For each row, the first row of its job, under which the job's figures are kept. */
  readonly #leaders: Int32Array;
  readonly #repeats: Int32Array;
  readonly #scores: Float64Array;

  constructor(rows: Rows, now: number) {
    this.#rows = rows;
    this.#leaders = new Int32Array(rows.count);
    this.#repeats = new Int32Array(rows.count);
    this.#scores = new Float64Array(rows.count);
    const leaders = new Map<number, number>();
    for (let row = 0; row < rows.count; row++) {
      const job = rows.get(row, Column.job);
      const leader = leaders.get(job) ?? row;
      if (leader === row) leaders.set(job, row);
      this.#leaders[row] = leader;
      this.#repeats[leader] = this.repeatsOf(row) + 1;
      this.#scores[leader] = this.scoreOf(row) + weigh(rows, row, now);
    }
  }

  repeatsOf(row: number): number {
    return this.#repeats[this.#leaders[row] ?? 0] ?? 0;
  }

  /** Higher for a job that is pinned, then for one that was run often and lately. */
  scoreOf(row: number): number {
    return this.#scores[this.#leaders[row] ?? 0] ?? 0;
  }

  /** Keeps one of the given rows for each job: a pinned one, else a noted one, else one that worked, else the newest. */
  fold(found: Int32Array): Int32Array {
    const folded = new Int32Array(found.length);
    const places = new Int32Array(this.#leaders.length).fill(-1);
    let count = 0;
    for (let next = 0; next < found.length; next++) {
      const row = found[next] ?? 0;
      const leader = this.#leaders[row] ?? 0;
      const place = places[leader] ?? -1;
      if (place === -1) {
        places[leader] = count;
        folded[count++] = row;
      } else if (this.#outranks(row, folded[place] ?? 0)) folded[place] = row;
    }
    return folded.subarray(0, count);
  }

  #outranks(row: number, other: number): boolean {
    const rows = this.#rows;
    const byMarks = rows.get(row, Column.marks) - rows.get(other, Column.marks);
    return (byMarks || rows.get(row, Column.time) - rows.get(other, Column.time)) > 0;
  }
}

function weigh(rows: Rows, row: number, now: number): number {
  const marks = rows.get(row, Column.marks);
  const age = Math.max(0, now - rows.get(row, Column.time));
  const weight = (marks & Mark.sound ? 1 : UNSOUND_WEIGHT) / (1 + age / HALF_WEIGHT_MS);
  return marks & Mark.pinned ? weight + PINNED_WEIGHT : weight;
}
