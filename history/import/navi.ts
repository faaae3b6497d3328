import { readDocument } from './document.ts';
import { splitLines } from './lines.ts';
import type { Snippet } from './snippet.ts';

/** A navi sheet is a commented script, plus `% tags` lines and `$ name: command` lines that suggest values. */
export function* readNavi(text: string): Generator<Snippet> {
  const script = text.replace(/^(?:[%;@]|\$ ?[\w-]+:).*/gm, '');
  const lines = splitLines(text);
  let tags: string[] = [];
  let read = 0;
  for (const snippet of readDocument(script, 'navi.cheat')) {
    for (; read < snippet.line; read++) {
      const line: string = lines.next().value?.text ?? '';
      if (line.startsWith('%')) tags = line.slice(1, 500).split(',');
    }
    yield { ...snippet, tags };
  }
}
