const BARE = /^[\p{L}\p{M}\p{N}_@%+=:,./-]+$/u;
const ACTIVE_IN_DOUBLE_QUOTES = /["$`\\!]/;

/** Quotes one word for a POSIX shell, as lightly as is safe, because people read these commands. */
export function quoteWord(word: string): string {
  // zsh expands a leading "=" to the path of a command.
  if (BARE.test(word) && !word.startsWith('=')) return word;
  if (word.includes("'") && !ACTIVE_IN_DOUBLE_QUOTES.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}

export function quoteCommand(argv: readonly string[]): string {
  return argv.map(quoteWord).join(' ');
}
