const SEPARATOR = '\0';
/** Enough for about a megabyte, from which size Node keeps a string outside the heap and loads it twice as fast. */
const TEXTS_PER_BLOCK = 16_384;

type Encoding = 'latin1' | 'utf8';

/** One text for each row. It stays packed until it is first read, which for most commands is never. */
export class TextColumn {
  readonly #encoding: Encoding;
  #packed: readonly Buffer[];
  /** Sparse until unpacked: it then holds only the rows that were set since loading. */
  #texts: string[] = [];

  constructor(encoding: Encoding, packed: readonly Buffer[] = []) {
    this.#encoding = encoding;
    this.#packed = packed;
  }

  get all(): readonly string[] {
    if (this.#packed.length > 0) {
      const blocks = this.#packed.map((block) => block.toString(this.#encoding).split(SEPARATOR));
      const [first = [], ...rest] = blocks;
      this.#texts = Object.assign(first.concat(...rest), this.#texts);
      this.#packed = [];
    }
    return this.#texts;
  }

  set(row: number, text: string): void {
    this.#texts[row] = text.replaceAll(SEPARATOR, '');
  }

  /** In blocks, so that the whole column is never one huge string. */
  pack(): Buffer[] {
    const { all } = this;
    return Array.from({ length: Math.ceil(all.length / TEXTS_PER_BLOCK) }, (_, block) => {
      const texts = all.slice(block * TEXTS_PER_BLOCK, (block + 1) * TEXTS_PER_BLOCK);
      return Buffer.from(texts.join(SEPARATOR), this.#encoding);
    });
  }
}
