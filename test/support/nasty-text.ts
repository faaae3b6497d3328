import fc from 'fast-check';

const PIECES = [...' \t\n\'"`\\$!&|;:,=%#*?~^(){}[]<>-+@/.aZ0é動🎬\x1b\x07\x9b', '$(x)', '%d', '{{a}}', 'END', '\\n'];

/** Text made of whatever means something to a shell, a filter graph or a list file. */
export const nastyText = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 12 });

export const nastyName = nastyText.map((text) => text.replaceAll('/', '')).filter((text) => !/^\.{0,2}$/.test(text));

export function sampleOf(arbitrary, count) {
  return fc.sample(arbitrary, { seed: 20261220, numRuns: count });
}
