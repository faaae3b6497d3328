import { Refusal } from '#plan/refusal';
import type { Chapter, TextFile } from '../media.ts';
import { formatClock, formatDuration } from '../time.ts';
import { isFfmetadata, readFfmetadata } from './ffmetadata.ts';
import type { Mark } from './mark.ts';
import { readPlainList } from './plain-list.ts';

/** The chapters that a file gives to media of this length, and the numbers of the lines that were not understood. */
export function readChapters({ path, text }: TextFile, duration: number): { chapters: Chapter[]; skipped: number[] } {
  const { marks, skipped } = isFfmetadata(text) ? { marks: readFfmetadata(text), skipped: [] } : readPlainList(text);
  if (marks.length === 0) {
    throw new Refusal(`${path} has no chapters.`, {
      advice: 'Write one on each line, like "0:00 Introduction".',
      field: 'from',
    });
  }
  const chapters = marks.map((mark, index): Chapter => {
    const problem = findProblem(mark, marks[index - 1], duration);
    if (problem)
      throw new Refusal(`${path}, line ${mark.line}: ${problem}.`, { advice: 'Correct its time.', field: 'from' });
    const limit = marks[index + 1]?.start ?? duration;
    return { start: mark.start, end: Math.min(mark.end ?? limit, limit), title: mark.title };
  });
  return { chapters, skipped };
}

function findProblem({ start, end }: Mark, before: Mark | undefined, duration: number): string | undefined {
  if (!Number.isFinite(start) || start < 0 || Number.isNaN(end)) return 'the time of this chapter cannot be read';
  if (start >= duration)
    return `${formatClock(start, 3)} is past the end of the input, which is ${formatDuration(duration)} long`;
  if (before && start <= before.start) return `${formatClock(start, 3)} does not come after the chapter before it`;
  return end !== undefined && end <= start ? 'this chapter ends before it starts' : undefined;
}
